"""PPM, WENO-Z, MP5, Marquina's solver and the hybrid equation of state, against exact solutions."""

import numpy as np
import pytest
from exact_riemann import Solution, State

BLAST, STRONG, STAR = "shock_tube/blast_wave.par", "shock_tube/strong_blast_wave.par", "tov/static.par"
EXACT = {
    BLAST: Solution(5 / 3, State(10, 40 / 3), State(1, 1e-6)),
    STRONG: Solution(5 / 3, State(1, 1000), State(1, 0.01)),
}
HIGH_ORDERS = ["PPM", "WENO-Z", "MP5"]

RIPPLE = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary ADMBase StaticConformal TmunuBase HydroBase HydroRoe ShockTube"
ActiveThorns = "IOUtil IOASCII"
Cactus::terminate = "time"
Cactus::cctk_final_time = 0.5
time::dtfac = 0.25
MoL::ODE_Method = "RK4"
HydroBase::initial_hydro = "shock tube"
HydroBase::evolution_method = "HydroRoe"
HydroBase::eos_gamma = 5.0 / 3
ShockTube::position = -10
ShockTube::right_press = 1
ShockTube::right_vel = 0.4
ShockTube::right_tangential_vel = 0.3
ShockTube::ripple_amplitude = 0.2
IOASCII::out1D_dt = 0.5
IOASCII::out1D_vars = "HydroBase::rho HydroBase::press"
"""


def scheme(reconstruction, solver="Roe", **options):
    chosen = {"reconstruction": reconstruction, "riemann_solver": solver} | options
    return {f"HydroRoe::{name}": value for name, value in chosen.items()} | {"driver::ghost_size": 3}


def tube(cells, axis="x", periodic=False):
    sizes = {f"driver::global_n{name}": cells + 6 if name == axis else 9 for name in "xyz"}
    sides = {"driver::periodic": True, f"driver::periodic_{axis}": periodic}
    return sizes | sides | {"grid::dxyz": 1 / cells, "ShockTube::direction": axis}


def profile(run, name, axis="x"):
    """The positions and the values, in the interior at the last output."""
    table = np.loadtxt(run.directory / f"{name}.{axis}.asc")
    table = table[table[:, 0] == table[-1, 0]][3:-3]
    return table[:, 9 + "xyz".index(axis)], table[:, 12]


def blast_error(blackthorn, problem, cells, settings):
    x, rho = profile(blackthorn.run(problem, tube(cells) | settings), "rho")
    return np.mean(abs(rho - EXACT[problem].profile("rho", x / 0.4)))


@pytest.mark.parametrize(
    "settings, axis, order",
    [
        (scheme("Godunov"), "x", 1),
        (scheme("MC"), "y", 2),
        (scheme("PPM"), "z", 2),
        (scheme("PPM", ppm_keep_extrema=True), "x", 4),
        (scheme("WENO-Z"), "y", 5),
        (scheme("MP5"), "z", 5),
        (scheme("WENO-Z", "HLLE"), "x", 5),
        (scheme("MP5", "Marquina"), "x", 5),
        # At one pressure ε goes as 1 / ρ, so this scheme sees a nonlinear flow.
        (scheme("WENO-Z", thermal_variable="eps"), "x", 2),
    ],
    ids=["Godunov", "MC", "PPM", "PPM with extrema", "WENO-Z", "MP5", "HLLE", "Marquina", "with eps"],
)
def test_a_smooth_wave_shows_the_order(blackthorn, settings, axis, order):
    def error(cells):
        x, rho = profile(blackthorn.run(RIPPLE, tube(cells, axis, periodic=True) | settings), "rho", axis)
        return np.mean(abs(rho - 1 - 0.2 * np.cos(2 * np.pi * (x - 0.4 * 0.5))))

    rough, fine = error(32), error(64)
    print(f"{fine:.2g} at order {np.log2(rough / fine):.2f}")
    assert np.log2(rough / fine) > order - 0.3


@pytest.mark.parametrize("reconstruction, solver", [("PPM", "Marquina"), ("WENO-Z", "Roe"), ("MP5", "Roe")])
def test_the_blast_waves_converge(blackthorn, reconstruction, solver):
    """A contact's error falls as Δx^(2/3) or faster, but the strong wave's thin shell is not yet resolved."""
    for problem, gain in (BLAST, 2), (STRONG, 1.2):
        rough, fine = (blast_error(blackthorn, problem, n, scheme(reconstruction, solver)) for n in (50, 200))
        print(f"{problem}: {fine:.3g}")
        assert rough > gain * fine


def test_marquinas_flux_is_about_as_sharp_as_roes(blackthorn):
    roe, marquina, hlle = (
        blast_error(blackthorn, BLAST, 100, scheme("Godunov", solver)) for solver in ("Roe", "Marquina", "HLLE")
    )
    assert len({roe, marquina, hlle}) == 3
    assert marquina == pytest.approx(roe, rel=0.25)


def test_steepening_sharpens_a_moving_contact(blackthorn):
    def width(detect):
        contact = {"ShockTube::position": -0.2, "ShockTube::ripple_amplitude": 0, "ShockTube::left_press": 1}
        contact |= {"ShockTube::left_vel": 0.4, "ShockTube::left_tangential_vel": 0.3}
        rho = profile(blackthorn.run(RIPPLE, tube(100) | contact | scheme("PPM", ppm_detect=detect)), "rho")[1]
        assert (min(rho), max(rho)) == pytest.approx((1, 10), rel=1e-10)
        return sum((rho > 1.1) & (rho < 9.9))

    assert width(True) < width(False)


@pytest.mark.parametrize("reconstruction", HIGH_ORDERS)
def test_gas_expands_into_vacuum(blackthorn, reconstruction):
    vacuum = {"ShockTube::right_rho": 0, "ShockTube::right_press": 0}
    run = blackthorn.run(BLAST, tube(100) | vacuum | scheme(reconstruction))
    x, rho = profile(run, "rho")
    assert np.mean(abs(rho - Solution(5 / 3, State(10, 40 / 3), State(1e-9, 1e-12)).profile("rho", x / 0.4))) < 0.06
    mass = run.series("dens.average")[1]
    assert mass == pytest.approx(mass[0], rel=1e-6)


def test_a_hybrid_gas_without_cold_pressure_is_an_ideal_one(blackthorn):
    ideal = tube(50) | scheme("WENO-Z")
    hybrid = {"equation_of_state": "hybrid", "eos_k": 1e-30, "eos_thermal_gamma": 5 / 3}
    one, other = (
        profile(blackthorn.run(BLAST, settings), "press")[1]
        for settings in (ideal, ideal | {f"HydroBase::{name}": value for name, value in hybrid.items()})
    )
    assert other == pytest.approx(one, abs=1e-6)


def test_a_shock_in_a_hybrid_gas_obeys_taubs_adiabat(blackthorn):
    """Two cold streams collide, and the shocked gas between them is at rest in another piece."""
    k, gammas, joint, thermal, speed = 0.05, (1.5, 2.2), 1.5, 1.6, 0.5
    eos = {"equation_of_state": "hybrid", "eos_k": k, "eos_pieces": 2, "eos_piece_density[0]": joint}
    eos |= {"eos_piece_gamma[0]": gammas[0], "eos_piece_gamma[1]": gammas[1], "eos_thermal_gamma": thermal}
    streams = {"left_rho": 1, "left_press": k, "right_press": k, "left_vel": speed, "right_vel": -speed}
    settings = {f"HydroBase::{name}": value for name, value in eos.items()}
    settings |= {f"ShockTube::{name}": value for name, value in streams.items()}
    run = blackthorn.run(BLAST, tube(200) | scheme("PPM", "Marquina") | settings)
    x = profile(run, "rho")[0]
    rho, press, eps = (np.mean(profile(run, name)[1][(x > 0.04) & (x < 0.08)]) for name in ("rho", "press", "eps"))
    assert rho > joint

    cold_press = k * joint ** gammas[0] * (rho / joint) ** gammas[1]
    at_joint = k * joint ** (gammas[0] - 1)
    cold_eps = at_joint / (gammas[0] - 1) + (cold_press / rho - at_joint) / (gammas[1] - 1)
    assert press == pytest.approx(cold_press + (thermal - 1) * rho * (eps - cold_eps), rel=1e-4)
    h, h_ahead = 1 + eps + press / rho, 1 + k * gammas[0] / (gammas[0] - 1)
    assert h**2 - h_ahead**2 == pytest.approx((h / rho + h_ahead) * (press - k), rel=0.01)


def star(cells, final_time):
    return {
        "driver::global_nsize": cells + 6,
        "grid::dxyz": 10.5 / cells,
        "Cactus::cctk_final_time": final_time,
        "IOScalar::outScalar_every": 2,
        "IOASCII::out1D_every": 4,
    }


# The core is in the second piece.
HYBRID_STAR = {
    "TOVSolver::equation_of_state": "HydroBase",
    "HydroBase::equation_of_state": "hybrid",
    "HydroBase::eos_pieces": 2,
    "HydroBase::eos_piece_density[0]": 5e-4,
    "HydroBase::eos_piece_gamma[1]": 2.5,
}


@pytest.mark.parametrize(
    "settings",
    [
        scheme("PPM", "Marquina"),
        scheme("WENO-Z") | {"HydroBase::equation_of_state": "ideal gas"},
        scheme("MP5", "HLLE") | HYBRID_STAR,
        scheme("MC") | HYBRID_STAR,
        scheme("WENO-Z") | HYBRID_STAR | {"HydroBase::equation_of_state": "piecewise polytrope"},
    ],
    ids=["PPM", "WENO-Z", "MP5 hybrid", "MC hybrid", "piecewise polytrope"],
)
def test_a_star_stays_in_equilibrium(blackthorn, settings):
    run = blackthorn.run(STAR, star(14, 15) | settings | {"IOScalar::outScalar_every": 10})
    for name in "rho.maximum", "alp.minimum":
        values = run.series(name)[1]
        assert values == pytest.approx(values[0], rel=0.03)


@pytest.mark.parametrize(
    "settings",
    [
        scheme("PPM", "Marquina", ppm_detect=True, ppm_keep_extrema=True) | HYBRID_STAR,
        scheme("WENO-Z") | {"HydroBase::equation_of_state": "ideal gas"},
        scheme("MP5", "HLLE"),
    ],
    ids=HIGH_ORDERS,
)
def test_the_same_bits_on_any_decomposition(blackthorn, settings):
    full = {"grid::domain": "full", "grid::dxyz": 1.1, "TOVSolver::velocity_perturbation": 0.05}
    settings = star(19, 1.5) | full | settings
    one = blackthorn.run(STAR, settings)
    for other in blackthorn.run(STAR, settings, ranks=4), blackthorn.run(STAR, settings, "--poison", threads=2):
        assert other.numbers() == one.numbers()
        assert other.summary["scalars"] == one.summary["scalars"]


def test_an_octant_agrees_with_the_full_grid(blackthorn):
    settings = star(8, 3) | scheme("PPM", "Marquina") | {"TOVSolver::velocity_perturbation": -0.1}
    octant = blackthorn.run(STAR, settings)
    full = blackthorn.run(STAR, settings | {"grid::domain": "full", "driver::global_nsize": 22})
    for name in "rho.maximum", "rho.average":
        assert octant.series(name)[1] == pytest.approx(full.series(name)[1], rel=1e-9)


def test_fluid_drains_only_where_the_lapse_is_low(blackthorn):
    """On a fixed metric the centre, with the lapse α, loses its fluid at the rate (1 − α / drain_lapse) / Δx."""
    output = {"IOScalar::outScalar_vars": "HydroRoe::dens ADMBase::alp", "IOScalar::outScalar_every": 1}
    plain, above, below = (
        blackthorn.run("tov/fixed_metric.par", star(14, 0.18) | scheme("MC", drain_lapse=lapse) | output)
        for lapse in (0, 0.6, 0.99)
    )
    assert above.numbers() == plain.numbers()
    rate = (1 - plain.last("alp.minimum") / 0.99) / 0.75
    assert below.last("dens.maximum") / plain.last("dens.maximum") == pytest.approx(np.exp(-rate * 0.1875), rel=1e-3)


@pytest.mark.slow
def test_an_unstable_star_collapses_to_a_hole_of_its_mass(blackthorn):
    run = blackthorn.run("tov/collapse.par")
    mass = run.summary["scalars"]["TOVSolver::mass"]
    horizon = np.loadtxt(run.directory / "BH_diagnostics.ah1.gp")
    time, irreducible_mass = horizon[:, 1], horizon[:, 26]
    print(time[0], time[-1], irreducible_mass / mass)
    assert time[-1] - time[0] > 100 * mass
    # The star's outer layers take some 10 M to fall in.
    assert irreducible_mass[time > time[0] + 10 * mass] == pytest.approx(mass, rel=0.01)
