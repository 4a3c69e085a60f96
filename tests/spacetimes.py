"""Parameter files and measures for the tests that start from the thorn Exact."""

import numpy as np

TENSOR = ["xx", "xy", "xz", "yy", "yz", "zz"]

BASE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "Exact ADM ADMConstraints ADMAnalysis AlgebraicSlicing IOUtil IOScalar IOASCII"
ADMBase::initial_data = "exact"
ADMBase::initial_lapse = "exact"
Cactus::terminate = "iteration"
Cactus::cctk_itlast = 0
driver::global_nsize = 8
grid::dxyz = 0.1
time::dtfac = 0.25
IOScalar::outScalar_every = 1
IOScalar::outScalar_reductions = "minimum maximum norm2 norm_inf"
IOASCII::out1D_every = 1
IOASCII::out1D_y = no
IOASCII::out1D_z = no
"""
WITH_BSSN = BASE + 'ActiveThorns = "BSSN RungeKutta"\n'


def vector(name, values):
    return {f"{name}[{axis}]": value for axis, value in enumerate(values)}


WARPED = {"Exact::warp": 0.1, "ADMBase::initial_shift": "exact"} | vector("Exact::boost", [0.3, -0.2, 0.25])
KERR = WARPED | {"Exact::solution": "Kerr-Schild", "Exact::spin": 0.6}
MATTER = WARPED | {"Exact::solution": "ripples", "Exact::amplitude": 0.1, "Exact::wavelength": 7}
STATIC_FACTOR = {"Exact::static_conformal": True}

# Spacetimes in which no term of the equations vanishes.
GENERIC = {"vacuum": KERR, "matter": MATTER, "matter-psi": MATTER | STATIC_FACTOR}


def line(result, name):
    """The values along x, with one row for each output time, and their x."""
    table = np.loadtxt(result.directory / f"{name}.x.asc", ndmin=2)
    times = len(np.unique(table[:, 0]))
    return table[:, 12].reshape(times, -1), table[:, 9].reshape(times, -1)[0]


class Probe:
    """A tiny grid whose middle point is at the same place in the solution for every spacing."""

    PLACE = np.array([1.9, -1.3, 1.6])

    def __init__(self, spacing, order=2):
        self.middle = spacing / 2
        # Second derivatives of the initial Γ̃ reach further than any other stencil.
        ghosts = order // 2
        self.settings = {
            "driver::global_nsize": 4 * ghosts + 3,
            "driver::ghost_size": ghosts,
            "Derivatives::order": order,
            "grid::dxyz": spacing,
            "IOASCII::out1D_xline_y": self.middle,
            "IOASCII::out1D_xline_z": self.middle,
        } | vector("Exact::centre", (self.middle - self.PLACE).tolist())

    def values(self, result, names):
        """The variables at the middle point, at the last output."""
        lines = [line(result, name) for name in names]
        return np.array([values[-1, np.argmin(abs(x - self.middle))] for values, x in lines])


def thin_periodic_grid(points, ghosts=1):
    """One unit long in x, and as thin as the ghost zones allow."""
    return {
        "driver::periodic": True,
        "driver::ghost_size": ghosts,
        "driver::global_nsize": -1,
        "driver::global_nx": points + 2 * ghosts,
        "driver::global_ny": 3 * ghosts,
        "driver::global_nz": 3 * ghosts,
        "grid::dxyz": 1 / points,
    }


def observed_order(coarse, fine):
    """From errors at two spacings, the second half the first."""
    return np.log2(np.linalg.norm(coarse) / np.linalg.norm(fine))
