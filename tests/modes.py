"""Single Fourier modes of WaveToy, on which a scheme's effect is known exactly."""

import math

MODE = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Derivatives WaveToy IOUtil IOScalar"
driver::periodic = yes
grid::avoid_origin = no
Cactus::cctk_itlast = 1
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "WaveToy::state WaveToy::phi_error"
IOScalar::outScalar_reductions = "norm2 maximum"
"""


def line_grid(points, dimensions=1, width=1):
    """A box of side 1 along the first `dimensions` axes, and as thin as it can be along the others."""
    sizes = {f"driver::global_n{a}": (points if n < dimensions else width) + 2 * width for n, a in enumerate("xyz")}
    return sizes | {"grid::dxyz": 1 / points, "driver::ghost_size": width}


def wave_numbers(cycles, dimensions=1):
    return {f"WaveToy::wave_number[{n}]": cycles if n < dimensions else 0 for n in range(3)}


def growth(blackthorn, courant, dimensions=1, settings=None):
    """|λ|² of one step for the highest mode, whose frequency is 2 √dimensions / Δx."""
    points = 4
    mode = line_grid(points, dimensions) | wave_numbers(points // 2, dimensions) | {"time::dtfac": courant}
    result = blackthorn.run(MODE, mode | (settings or {}))
    omega = 2 * math.sqrt(dimensions) * points
    return result.last("phi.norm2") ** 2 + (result.last("pi.norm2") / omega) ** 2, result.output
