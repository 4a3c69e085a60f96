"""The fluid with a metric, a lapse and a shift that all change."""

import numpy as np
import pytest
from scipy.optimize import least_squares

MILLISECOND = 203.025
STAR = "tov/static.par"
PRESCRIBED = {"HydroBase::evolution_method": "static"}
MAXIMAL = {"BSSN::variant": "AF2", "ADMBase::lapse_evolution_method": "maximal", "MaximalSlicing::boundary": "static"}
STIFF = {"TOVSolver::TOV_Gamma": 3, "TOVSolver::TOV_K": 1e5}

# So thin that its own gravity does not matter.
GAUGE_WAVE = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives ADMBase StaticConformal TmunuBase ADM BSSN"
ActiveThorns = "Exact HydroBase HydroRoe ShockTube IOUtil IOASCII"
Cactus::terminate = "time"
Cactus::cctk_final_time = 0.25
driver::ghost_size = 2
driver::periodic = yes
time::dtfac = 0.25
ADMBase::initial_data = "exact"
ADMBase::initial_lapse = "exact"
ADMBase::initial_shift = "exact"
ADMBase::lapse_evolution_method = "exact"
ADMBase::shift_evolution_method = "exact"
Exact::solution = "shifted gauge wave"
Exact::amplitude = 0.1
HydroBase::initial_hydro = "shock tube"
HydroBase::evolution_method = "HydroRoe"
HydroBase::eos_gamma = 1.5
HydroRoe::atmosphere_density = 1e-20
ShockTube::position = 10
ShockTube::left_rho = 1e-10
ShockTube::left_press = 1e-10
ShockTube::left_vel = -0.2
ShockTube::left_tangential_vel = 0.3
IOASCII::out1D_dt = 0.25
IOASCII::out1D_vars = "HydroRoe::dens HydroRoe::scon HydroRoe::tau ADMBase::lapse ADMBase::shift"
"""


def coarse(cells, final_time):
    return {
        "driver::global_nsize": cells + 4,
        "grid::dxyz": 10.5 / cells,
        "Cactus::cctk_final_time": final_time,
        "IOScalar::outScalar_every": 1,
        "IOASCII::out1D_every": 4,
    }


@pytest.mark.parametrize("formulation, method, axis", [("BSSN", "ICN", "x"), ("ADM", "RK4", "y"), ("BSSN", "RK2", "z")])
def test_the_killing_energy_of_a_gauge_wave_is_conserved(blackthorn, formulation, method, axis):
    """The wave depends on x − t alone, so ∂_t + ∂_x is a Killing vector. The scheme does not know that."""

    def drift(cells):
        settings = {f"driver::global_n{name}": cells + 4 if name == axis else 6 for name in "xyz"}
        settings |= {"grid::dxyz": 1 / cells, "Exact::direction": axis, "ShockTube::direction": axis}
        run = blackthorn.run(
            GAUGE_WAVE, settings | {"ADMBase::evolution_method": formulation, "MoL::ODE_Method": method}
        )

        def line(name):
            table = np.loadtxt(run.directory / f"{name}.{axis}.asc")
            index = table[:, 5 + "xyz".index(axis)]
            return table[(index >= 2) & (index < cells + 2), 12].reshape(2, cells)

        momentum = line(f"scon[{'xyz'.index(axis)}]")
        before, after = (line("alp") * (line("tau") + line("dens")) - (line(f"beta{axis}") + 1) * momentum).sum(axis=1)
        return abs(after / before - 1)

    rough, fine = drift(32), drift(64)
    assert fine < 1e-4
    assert rough / fine > 3


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"ADMBase::evolution_method": "ADM"},
        {"ADMBase::evolution_method": "static", "ADMBase::lapse_evolution_method": "static"},
        {"HydroBase::equation_of_state": "ideal gas"},
        MAXIMAL,
        PRESCRIBED,
        PRESCRIBED | {"ADMBase::evolution_method": "ADM"},
        PRESCRIBED | MAXIMAL,
        PRESCRIBED | STIFF,
        STIFF,
    ],
    ids=[
        *("BSSN", "ADM", "fixed metric", "ideal gas", "AF2"),
        *("prescribed matter", "prescribed ADM", "prescribed AF2", "prescribed stiff", "stiff"),
    ],
)
def test_a_star_stays_in_equilibrium(blackthorn, settings):
    """Without its pressure or its weight, the star would be gone in this time."""
    run = blackthorn.run(STAR, coarse(14, 15) | {"IOScalar::outScalar_every": 10} | settings)
    for name in "rho.maximum", "alp.minimum":
        values = run.series(name)[1]
        assert values == pytest.approx(values[0], rel=0.03)


def test_a_star_has_the_same_bits_on_any_decomposition(blackthorn):
    settings = coarse(11, 2) | {"TOVSolver::velocity_perturbation": 0.05}
    one = blackthorn.run(STAR, settings)
    for other in (
        blackthorn.run(STAR, settings, ranks=2),
        blackthorn.run(STAR, settings, ranks=3),
        blackthorn.run(STAR, settings, ranks=4),
        blackthorn.run(STAR, settings, "--poison", threads=2),
    ):
        assert other.numbers() == one.numbers()
        assert other.summary["scalars"] == one.summary["scalars"]


@pytest.mark.parametrize("gas", ["polytrope", "ideal gas"])
def test_a_recovered_star_has_the_same_bits(blackthorn, gas):
    settings = coarse(11, 2) | {"TOVSolver::velocity_perturbation": 0.05, "HydroBase::equation_of_state": gas}
    whole = blackthorn.run(STAR, settings)
    settings |= {"IO::out_dir": "resumed", "IO::recover": "autoprobe", "IO::checkpoint_on_terminate": True}
    assert blackthorn.run(STAR, settings | {"Cactus::cctk_final_time": 0.7}).summary["iteration"] == 3
    resumed = blackthorn.run(STAR, settings, ranks=3)
    assert resumed.numbers() == whole.numbers()
    assert resumed.summary["scalars"] == whole.summary["scalars"]


def test_an_octant_agrees_with_the_full_grid(blackthorn):
    octant = blackthorn.run(STAR, coarse(8, 3))
    full = blackthorn.run(STAR, coarse(8, 3) | {"grid::domain": "full", "driver::global_nsize": 20})
    for name in "rho.maximum", "rho.average", "ham.norm2":
        assert octant.series(name)[1] == pytest.approx(full.series(name)[1], rel=1e-9)


def fundamental_frequency(time, density):
    """In kHz, from one damped sinusoid on a quadratic drift. The fit starts at the spectrum's highest peak."""
    ms, signal = time / MILLISECOND, density / density[0]

    def misfit(guess):
        phase, decay = 2 * np.pi * guess[0] * ms, np.exp(-guess[1] * ms)
        basis = np.column_stack([decay * np.cos(phase), decay * np.sin(phase), np.vander(ms, 3)])
        return basis @ np.linalg.lstsq(basis, signal, rcond=None)[0] - signal

    peak = min(np.arange(0.5, 8, 0.02), key=lambda frequency: np.linalg.norm(misfit([frequency, 0])))
    return least_squares(misfit, [peak, 0]).x[0]


@pytest.mark.slow
def test_the_star_rings_at_its_fundamental_frequency_for_six_milliseconds(blackthorn):
    run = blackthorn.run(STAR, {"driver::global_nsize": 32, "grid::dxyz": 0.4606})
    time, density = run.series("rho.maximum")
    assert time[-1] > 5.98 * MILLISECOND
    assert density == pytest.approx(density[0], rel=0.1)
    assert fundamental_frequency(time, density) == pytest.approx(1.4425, rel=0.03)


@pytest.mark.slow
def test_the_refined_star_holds_still_for_six_milliseconds(blackthorn):
    run = blackthorn.run("tov/refined.par")
    time, density = run.series("rho.maximum")
    assert time[-1] >= 6 * MILLISECOND
    assert density == pytest.approx(density[0], rel=0.01)
    assert fundamental_frequency(time, density) == pytest.approx(1.4425, rel=0.01)
    rest_mass = np.loadtxt(run.directory / "rest_mass..asc")[:, 12]
    assert rest_mass == pytest.approx(rest_mass[0], rel=1e-5)
    # Steady growth would make the last third 5/3 of the middle one.
    _, middle, last = (part.mean() for part in np.array_split(run.series("ham.norm2")[1], 3))
    assert last < 1.1 * middle
