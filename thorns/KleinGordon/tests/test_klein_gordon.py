"""Waves against independent solutions, on flat, moving and self-gravitating backgrounds."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import erf

WAVE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase KleinGordon"
ActiveThorns = "RungeKutta ADM BSSN AlgebraicSlicing Exact IOUtil IOScalar IOASCII"
Cactus::terminate = "time"
Cactus::cctk_final_time = 0.5
driver::periodic = yes
time::dtfac = 0.25
KleinGordon::initial_field = "plane wave"
KleinGordon::mass = 3
IOASCII::out1D_vars = "KleinGordon::field"
IOASCII::out1D_dt = 0.5
IOScalar::outScalar_vars = "KleinGordon::charge KleinGordon::phi_abs"
IOScalar::outScalar_reductions = "maximum"
IOScalar::outScalar_every = 1
"""
MASS, END, K = 3, 0.5, 2 * np.pi
METHODS = ["MacCormack", "MoL"]
RK4 = {"MoL::ODE_Method": "RK4"}


def box(*cells, ghosts=1):
    """A periodic grid whose longest side is 1."""
    sizes = {f"driver::global_n{axis}": n + 2 * ghosts for axis, n in zip("xyz", cells, strict=True)}
    return sizes | {"grid::dxyz": 1 / max(cells), "driver::ghost_size": ghosts}


def wave_vector(*k):
    return {f"KleinGordon::wave_vector[{axis}]": value for axis, value in enumerate(k)}


def last_line(run, name):
    table = np.loadtxt(run.directory / f"{name}.x.asc")
    assert table[-1, 8] == pytest.approx(END)
    return table[table[:, 0] == table[-1, 0]]


def final_field(run):
    """The positions along a line, and φ there."""
    real, imaginary = last_line(run, "phi_re"), last_line(run, "phi_im")
    return real[:, 9:12], real[:, 12] + 1j * imaginary[:, 12]


def plane_wave_error(blackthorn, k, settings):
    x, phi = final_field(blackthorn.run(WAVE, wave_vector(*k) | {"KleinGordon::amplitude": 1} | settings))
    return abs(phi - np.exp(1j * (np.hypot(MASS, np.linalg.norm(k)) * END - x @ k))).max()


@pytest.mark.parametrize("method", METHODS)
def test_oblique_plane_wave(blackthorn, method):
    settings = {"KleinGordon::evolution_method": method}
    coarse, fine = (plane_wave_error(blackthorn, [K, -K, K], box(n, n, n) | settings) for n in (16, 32))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_the_correction_cancels_the_leading_dispersion(blackthorn, method):
    def error(is_corrected):
        settings = {"KleinGordon::evolution_method": method, "KleinGordon::correct_truncation": is_corrected}
        settings |= box(32, 1, 1) | {"time::dtfac": 0.1, "Cactus::cctk_final_time": 10, "IOASCII::out1D_dt": 1}
        run = blackthorn.run(WAVE, settings | wave_vector(K, 0, 0))
        real, imaginary = (np.loadtxt(run.directory / f"phi_{part}.x.asc") for part in ("re", "im"))
        exact = np.exp(1j * (np.hypot(MASS, K) * real[:, 8] - K * real[:, 9]))
        return abs(np.angle((real[:, 12] + 1j * imaginary[:, 12]) / exact)).max()

    # Differences of differences slow the wave by k⁴ Δx² / 6ω.
    lag = 10 * K**4 / 32**2 / (6 * np.hypot(MASS, K))
    assert error(False) == pytest.approx(lag, rel=0.05)
    assert error(True) < 0.05 * lag


def test_the_method_of_lines_follows_the_order_of_derivatives(blackthorn):
    settings = {"KleinGordon::evolution_method": "MoL", "Derivatives::order": 4, "time::dtfac": 0.01}
    coarse, fine = (plane_wave_error(blackthorn, [K, 0, 0], box(n, 2, 2, ghosts=2) | settings) for n in (8, 16))
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.2)


def test_the_method_of_lines_reaches_sixth_order(blackthorn):
    settings = {"KleinGordon::evolution_method": "MoL", "Derivatives::order": 6, "time::dtfac": 0.05} | RK4
    coarse, fine = (plane_wave_error(blackthorn, [K, 0, 0], box(n, 3, 3, ghosts=3) | settings) for n in (10, 20))
    assert np.log2(coarse / fine) == pytest.approx(6, abs=0.2)


def wave_on_shifted_gauge_wave(x, amplitude):
    """φ(x, END) exp(iKy) in ds² = −dt² + dx² + dy² + dz² + H (dt − dx)², from □φ = m²φ by Fourier collocation."""
    k = K * np.fft.fftfreq(len(x), 1 / len(x))

    def d(f):
        return np.fft.ifft(1j * k * np.fft.fft(f))

    def profile(t):
        return amplitude * np.sin(K * (x - t))

    # √−g = 1, g^tt = −(1 + H), g^tx = −H and g^xx = 1 − H. The second variable is −g^tμ ∂_μ φ.
    def rates(t, y):
        (phi, p), h = y.reshape(2, -1), profile(t)
        rate = (p - h * d(phi)) / (1 + h)
        return np.concatenate([rate, d((1 - h) * d(phi) - h * rate) - (K**2 + MASS**2) * phi])

    phi, h = np.exp(-1j * K * x), profile(0)
    start = np.concatenate([phi, (1 + h) * 1j * np.sqrt(MASS**2 + 2 * K**2) * phi + h * d(phi)])
    return solve_ivp(rates, (0, END), start, rtol=1e-9, atol=1e-9).y[: len(x), -1]


@pytest.mark.parametrize(
    ("method", "is_corrected", "order"),
    [("MacCormack", False, 2), ("MacCormack", True, 2), ("MoL", False, 2), ("MoL", False, 4)],
)
def test_wave_on_an_evolving_metric_with_shift(blackthorn, method, is_corrected, order):
    exact = ("initial_data", "initial_lapse", "initial_shift", "lapse_evolution_method", "shift_evolution_method")
    settings = {f"ADMBase::{name}": "exact" for name in exact} | {
        "ADMBase::evolution_method": "ADM",
        "Exact::solution": "shifted gauge wave",
        "Exact::amplitude": 0.2,
        "KleinGordon::amplitude": 1e-8,
        "KleinGordon::evolution_method": method,
        "KleinGordon::correct_truncation": is_corrected,
    }
    ghosts = order // 2
    if order > 2:
        settings |= RK4 | {"Derivatives::order": order, "ADMBase::evolution_method": "BSSN"}

    def error(n):
        x, phi = final_field(blackthorn.run(WAVE, box(n, n, ghosts, ghosts=ghosts) | wave_vector(K, K, 0) | settings))
        return abs(1e8 * phi * np.exp(1j * K * x[:, 1]) - wave_on_shifted_gauge_wave(x[:, 0], 0.2)).max()

    assert np.log2(error(32) / error(64)) == pytest.approx(order, abs=0.2)


def homogeneous_universe(amplitude):
    """φ and γ_xx at END for γ_ij = a² δ_ij with 1+log slicing, from the ADM equations."""

    def rates(_, y):
        a, expansion, lapse, phi, velocity = y  # H = −K / 3, and n^μ ∂_μ φ
        kinetic, potential = abs(velocity) ** 2 / 2, abs(MASS * phi) ** 2 / 2
        density, pressure = kinetic + potential, kinetic - potential
        acceleration = -3 * expansion**2 + 4 * np.pi * (density - pressure)
        force = -3 * expansion * velocity - MASS**2 * phi
        return lapse * np.array([a * expansion, acceleration, 6 * expansion, velocity, force])

    start = np.array([1, 0, 1, amplitude, 1j * MASS * amplitude])
    a, _, _, phi, _ = solve_ivp(rates, (0, END), start, rtol=1e-11, atol=1e-12).y[:, -1]
    return phi, a.real**2


@pytest.mark.parametrize("method", METHODS)
def test_the_coupling_is_second_order_in_time(blackthorn, method):
    phi, gxx = homogeneous_universe(0.1)
    settings = box(2, 2, 2) | {
        "ADMBase::evolution_method": "ADM",
        "ADMBase::lapse_evolution_method": "1+log",
        "KleinGordon::amplitude": 0.1,
        "KleinGordon::evolution_method": method,
        "IOASCII::out1D_vars": "KleinGordon::field ADMBase::gxx",
    }

    def errors(steps):
        run = blackthorn.run(WAVE, settings | {"time::dtfac": 1 / steps})
        return np.abs([final_field(run)[1][0] - phi, last_line(run, "gxx")[0, 12] - gxx])

    assert np.log2(errors(100) / errors(200)) == pytest.approx([2, 2], abs=0.1)


def test_momentum_density_of_a_plane_wave(blackthorn):
    """S_i = ω k_i A² and ρ = ω² A²."""
    output = {"IOScalar::outScalar_vars": "TmunuBase::eRho TmunuBase::eSy TmunuBase::eSxy KleinGordon::charge"}
    settings = box(4, 4, 4) | wave_vector(K, -K, 0) | {"KleinGordon::amplitude": 2, "Cactus::cctk_final_time": 0}
    run = blackthorn.run(WAVE, settings | output)
    frequency = np.sqrt(MASS**2 + 2 * K**2)
    expected = {"eRho": frequency**2, "eSy": -frequency * K, "eSxy": -K * K, "charge": frequency}
    assert {name: run.last(f"{name}.maximum") / 4 for name in expected} == pytest.approx(expected)


PACKET = {
    "driver::periodic": False,
    "driver::global_nsize": 18,
    "grid::domain": "octant",
    "grid::dxyz": 0.25,
    "KleinGordon::initial_field": "wave packet",
}


@pytest.mark.parametrize(
    ("method", "boundary"), [("MacCormack", "flat"), ("MacCormack", "static"), ("MoL", "radiative")]
)
def test_a_packet_disperses_and_the_boundary_stays_quiet(blackthorn, method, boundary):
    settings = {"KleinGordon::evolution_method": method, "KleinGordon::boundary": boundary, "KleinGordon::mass": 1}
    run = blackthorn.run(WAVE, PACKET | settings | {"Cactus::cctk_final_time": 40, "IOASCII::out1D_vars": ""})
    times, largest = run.series("phi_abs.maximum")
    assert largest[times > 30].max() < (1 if boundary == "static" else 0.2) * largest[0]


def test_the_corrected_weight_is_the_cell_average(blackthorn):
    """For a packet at rest ρ + S = m² |φ|², a Gaussian."""
    names = "eRho", "eSxx", "eSyy", "eSzz"
    settings = {"KleinGordon::correct_truncation": True, "KleinGordon::amplitude": 1, "Cactus::cctk_final_time": 0}
    run = blackthorn.run(WAVE, PACKET | settings | {"IOASCII::out1D_vars": " ".join(f"TmunuBase::{n}" for n in names)})
    tables = [np.loadtxt(run.directory / f"{name}.x.asc") for name in names]
    inside = (tables[0][:, 9] > 0) & (tables[0][:, 9] < 2)
    x, weight = tables[0][inside, 9:12], sum(table[inside, 12] for table in tables) / MASS**2
    average = np.prod(np.sqrt(2 * np.pi) * (erf(2**0.5 * (x + 0.125)) - erf(2**0.5 * (x - 0.125))), axis=1)
    assert abs(weight - average).max() < 0.1 * abs(np.exp(-2 * (x**2).sum(axis=1)) - average).max()


def test_the_correction_warns_of_a_long_step(blackthorn):
    settings = PACKET | {"KleinGordon::correct_truncation": True}
    assert "correct_truncation" not in blackthorn.check(WAVE, settings).output
    assert "unstable for time::dtfac above 0.5" in blackthorn.check(WAVE, settings | {"time::dtfac": 0.55}).output


@pytest.mark.parametrize(
    ("sound", "change", "cause"),
    [
        (box(8, 8, 8) | {"time::dtfac": 1.9}, {"time::dtfac": 2.1}, "Courant limit"),
        (box(8, 8, 8) | {"KleinGordon::evolution_method": "MoL"}, {"KleinGordon::mass": 70}, "Courant limit"),
        (
            box(8, 8, 8) | {"KleinGordon::initial_field": "wave packet", "KleinGordon::width": 0.15},
            {"KleinGordon::width": 0.3},
            "does not fit the grid's period",
        ),
    ],
)
def test_warnings(blackthorn, sound, change, cause):
    assert cause not in blackthorn.check(WAVE, sound).output
    assert cause in blackthorn.check(WAVE, sound | change).output


def test_an_unstable_step_is_a_blow_up(blackthorn):
    settings = box(16, 1, 1) | wave_vector(K, 0, 0) | {"time::dtfac": 50, "Cactus::cctk_final_time": 1000}
    assert "KleinGordon" in blackthorn.run(WAVE, settings, status=3).output


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (PACKET | wave_vector(0, 1, 0), "moves along y"),
        (PACKET | {"KleinGordon::boundary": "radiative"}, "needs KleinGordon::evolution_method"),
        (box(8, 8, 8) | wave_vector(5, 0, 0), "not a whole number"),
        (PACKET | {"KleinGordon::mass": -1}, "KleinGordon::mass"),
    ],
)
def test_bad_input(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(WAVE, settings)
