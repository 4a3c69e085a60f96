"""Modes of known functions. They also test Interpolation across ranks, symmetry planes and periodic faces."""

import numpy as np
import pytest

MODES = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "Exact WeylScalars Interpolation Multipole IOUtil"
Cactus::cctk_itlast = 0
driver::global_nsize = 24
driver::ghost_size = 2
grid::dxyz = 0.05
Derivatives::order = 4
ADMBase::initial_data = "exact"
Exact::solution = "linear wave"
Exact::direction = "z"
Exact::amplitude = 1e-7
Exact::wavelength = 1
Multipole::radius[0] = 0.4
"""


def mode(run, name, degree, order, radius=0.4):
    _, real, imaginary = np.loadtxt(run.directory / f"mp_{name}_l{degree}_m{order}_r{radius:.2f}.asc", ndmin=2)[-1]
    return real + 1j * imaginary


@pytest.mark.parametrize("domain", ["full", "bitant", "octant"])
def test_coordinates_are_dipoles(blackthorn, domain):
    variables = "grid::x{cmplx='grid::y' name='w'} grid::z"
    run = blackthorn.run(
        MODES, {"grid::domain": domain, "Exact::solution": "Minkowski", "Multipole::variables": variables}
    )
    expected = {("w", 1, 1): -0.4 * np.sqrt(8 * np.pi / 3), ("z", 1, 0): 0.4 * np.sqrt(4 * np.pi / 3)}
    for key in ((name, n, m) for name in "wz" for n in range(3) for m in range(-n, n + 1)):
        assert mode(run, *key) == pytest.approx(expected.get(key, 0), abs=1e-13)


def test_a_sphere_may_wrap_around_a_periodic_grid(blackthorn):
    """The mean of exp(ikz) over a sphere is sin(kr) / kr."""
    settings = {
        "driver::periodic": True,
        "Exact::amplitude": 0.5,
        "Exact::centre[2]": -0.25,
        "Multipole::variables": "ADMBase::gxx",
        "Multipole::radius[0]": 1.3,
    }
    run = blackthorn.run(MODES, settings, ranks=3)
    assert mode(run, "gxx", 0, 0, 1.3) == pytest.approx(np.sqrt(4 * np.pi) * (1 + 0.5 * np.sinc(2.6)), rel=1e-5)


def plane_wave_mode(degree, order):
    """For h_xx = −h_yy = A sin k(z − t), Ψ₄ is ḧ (1 + cos θ)² exp(2iφ) / 4, which has only m = 2."""
    z, weights = np.polynomial.legendre.leggauss(40)
    k = 2 * np.pi
    profile = -(k**2) * 1e-7 * np.sin(k * 0.4 * z) * (1 + z) ** 2 / 4
    harmonic = {2: np.sqrt(5 / 64 / np.pi), 3: np.sqrt(7 / 64 / np.pi) * (3 * z - 2)}[degree] * (1 + z) ** 2
    return 2 * np.pi * np.sum(weights * harmonic * profile) if order == 2 else 0


def test_psi4_of_a_plane_wave_as_kuibit_reads_it(blackthorn):
    from kuibit.simdir import SimDir

    run = blackthorn.run(MODES, {"Multipole::l_max": 3, "Cactus::cctk_itlast": 4, "Multipole::out_every": 2})
    detector = SimDir(str(run.directory)).gws[0.4]
    assert len(detector.available_lm) == 12
    for degree, order in detector.available_lm:
        series = detector.get_psi4_lm(degree, order)
        assert len(series) == 3
        assert series.y[0] == pytest.approx(plane_wave_mode(degree, order), abs=5e-8)
    assert abs(plane_wave_mode(2, 2)) > 4e-6


def test_the_sign_of_psi4_can_be_reversed(blackthorn):
    run = blackthorn.run(MODES, {"WeylScalars::reverse_sign": True})
    for order in (2, -2):  # which takes both the real and the imaginary part
        assert mode(run, "Psi4", 2, order) == pytest.approx(-plane_wave_mode(2, order), abs=5e-8)


def test_a_mode_that_does_not_vanish_on_the_axis_converges_at_second_order(blackthorn):
    """There exp(2iφ) is not smooth, which spoils the interpolation within a few cells."""

    def error(cells):
        settings = {"driver::global_nsize": cells + 4, "grid::dxyz": 1 / cells, "Multipole::ntheta": 96}
        return abs(mode(blackthorn.run(MODES, settings), "Psi4", 2, 2) - plane_wave_mode(2, 2))

    assert np.log2(error(20) / error(40)) == pytest.approx(2, abs=0.3)


def test_psi4_has_the_right_parities(blackthorn):
    misner = MODES + 'ActiveThorns = "MisnerData"\n'
    settings = {
        "ADMBase::initial_data": "misner_bh",
        "grid::dxyz": 0.3,
        "Multipole::radius[0]": 2.5,
        "Multipole::l_max": 4,
    }
    whole = blackthorn.run(misner, settings)
    eighth = blackthorn.run(misner, settings | {"grid::domain": "octant", "driver::global_nsize": 14})
    assert abs(mode(whole, "Psi4", 2, 0, 2.5)) > 1e-3
    for degree, order in [(2, 0), (2, 1), (2, 2), (3, -2), (4, 0), (4, 4)]:
        assert mode(eighth, "Psi4", degree, order, 2.5) == pytest.approx(mode(whole, "Psi4", degree, order, 2.5))


def test_same_bits(blackthorn):
    settings = {"Exact::direction": "xy", "Multipole::nradii": 2, "Multipole::radius[1]": 0.499}
    expected = blackthorn.run(MODES, settings).numbers()
    for ranks in (2, 3, 4):
        assert blackthorn.run(MODES, settings, "--poison", ranks=ranks).numbers() == expected


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Multipole::radius[0]": 0.51}, "does not fit"),
        ({"Multipole::nradii": 2}, "needs a positive radius"),
        ({"Multipole::nradii": 2, "Multipole::radius[1]": 0.401}, "two spheres"),
        ({"Multipole::l_max": 1}, "no mode up to"),
        ({"Multipole::ntheta": 2}, "more nodes"),
        ({"Multipole::variables": "ADMBase::gxq"}, "gxq"),
        ({"Multipole::variables": "ADMBase::gxx{sw=two}"}, "not an integer"),
        ({"Multipole::variables": "ADMBase::gxx{cmplx='ADMBase::curv'}"}, "one grid function"),
        ({"Multipole::variables": "ADMBase::gxx{name='../g'}"}, "only letters"),
        ({"Multipole::variables": "ADMBase::metric{name='g'}"}, "two variables"),
    ],
)
def test_bad_input(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(MODES, settings)
