"""Modes on spheres that moving boxes cross."""

import numpy as np
import pytest
from scipy.special import spherical_jn

# The faces of level 1's blocks are at multiples of 1/4. With an odd ntheta, nodes lie on the face z = 0.
WAVE = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives WaveToy Regrid Interpolation Multipole"
ActiveThorns = "IOUtil IOHDF5"
Cactus::cctk_itlast = 12
driver::global_nsize = 30
driver::ghost_size = 3
driver::periodic = yes
driver::max_refinement_levels = 2
grid::dxyz = 1.0 / 16
time::dtfac = 0.25
MoL::ODE_Method = "RK4"
Derivatives::order = 4
WaveToy::initial_data = "plane"
WaveToy::wave_number = [0, 0, 1 / 1.5]
Regrid::num_centres = 1
Regrid::num_levels_1 = 2
Regrid::radius_1[1] = 0.2
Regrid::position_x_1 = -0.5
Regrid::position_z_1 = 0.25
Regrid::velocity_x_1 = 6
Multipole::variables = "WaveToy::phi grid::x{cmplx='grid::y' name='w'}"
Multipole::nradii = 2
Multipole::radius = [0.25, 0.5]
Multipole::ntheta = 13
"""


def series(run, name, degree, order, radius):
    time, real, imaginary = np.loadtxt(run.directory / f"mp_{name}_l{degree}_m{order}_r{radius:.2f}.asc").T
    return time, real + 1j * imaginary


@pytest.mark.parametrize("centring", ["cell", "vertex"])
def test_modes_while_a_box_crosses_the_spheres(blackthorn, centring):
    """The coordinates are interpolated exactly, so a stale index or a point that counts twice would show."""
    run = blackthorn.run(WAVE, {"driver::refinement_centering": centring}, ranks=2)
    k = 2 * np.pi / 1.5
    for radius in (0.25, 0.5):
        for degree, order in ((n, m) for n in range(3) for m in range(-n, n + 1)):
            dipole = -radius * np.sqrt(8 * np.pi / 3) * ((degree, order) == (1, 1))
            assert series(run, "w", degree, order, radius)[1] == pytest.approx(dipole, abs=1e-13)
            time, values = series(run, "phi", degree, order, radius)
            size = np.sqrt(4 * np.pi * (2 * degree + 1)) * spherical_jn(degree, k * radius) * (order == 0)
            assert len(time) == 13
            assert values == pytest.approx(size * np.cos(k * time - degree * np.pi / 2), abs=2e-4)


def test_same_bits_across_a_recovery_on_other_ranks(blackthorn):
    settings = {"IO::out_dir": "parts", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    blackthorn.run(WAVE, settings | {"Cactus::cctk_itlast": 5})
    assert blackthorn.run(WAVE, settings, ranks=3).numbers() == blackthorn.run(WAVE).numbers()


def test_a_sphere_outside_the_coarsest_level_is_refused(blackthorn):
    message = blackthorn.refuses(WAVE, {"driver::periodic": False, "Multipole::radius": "[0.25, 0.8]"})
    assert "a sphere of radius 0.8 about the origin does not fit" in message
