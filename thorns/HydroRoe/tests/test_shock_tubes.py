"""Special-relativistic flows, against the exact solution of the Riemann problem."""

import numpy as np
import pytest
from exact_riemann import Solution, State

BLAST, STRONG = "shock_tube/blast_wave.par", "shock_tube/strong_blast_wave.par"
EXACT = {
    BLAST: Solution(5 / 3, State(10, 40 / 3), State(1, 1e-6)),
    STRONG: Solution(5 / 3, State(1, 1000), State(1, 0.01)),
}
COUNTS = ["hlle_fallbacks", "reconstruction_fallbacks", "atmosphere_resets", "energy_repairs", "speed_repairs"]


def tube(cells, axis="x", **states):
    sizes = {f"driver::global_n{name}": cells + 4 if name == axis else 6 for name in "xyz"}
    states = {f"ShockTube::{name}": value for name, value in states.items()}
    # Periodic sides cost less than boundaries.
    sides = {"driver::periodic": True, f"driver::periodic_{axis}": False}
    return sizes | sides | states | {"grid::dxyz": 1 / cells, "ShockTube::direction": axis}


def cube(cells, final_time, **states):
    return tube(cells, **states) | {
        "driver::global_nsize": cells + 4,
        "driver::periodic": False,
        "ShockTube::direction": "diagonal",
        "Cactus::cctk_final_time": final_time,
        "IOASCII::out1D_d": True,
    }


def profile(run, name, axis="x"):
    """x / t and the values, in the interior at the last output."""
    table = np.loadtxt(run.directory / f"{name}.{axis}.asc")
    table = table[table[:, 0] == table[-1, 0]]
    distance = table[:, 9:12].sum(axis=1) / np.sqrt(3) if axis == "d" else table[:, 9 + "xyz".index(axis)]
    return (distance / table[:, 8])[2:-2], table[2:-2, 12]


def error(run, exact, name="rho"):
    speeds, values = profile(run, "vel[0]" if name == "vel" else name)
    return np.mean(abs(values - exact.profile(name, speeds)))


def counts(run):
    return {name: run.summary["scalars"][f"HydroRoe::{name}"] for name in COUNTS}


@pytest.mark.parametrize(
    "problem, published",
    [(BLAST, [1.44795, 0.71402, 2.63930, 5.07078, 0.82840]), (STRONG, [18.5971, 0.96041, 0.091552, 10.4156, 0.98680])],
)
def test_the_exact_solver_gives_the_known_states(problem, published):
    exact = EXACT[problem]
    left, right = exact.left_of_contact, exact.right_of_contact
    assert [left.press, left.vel, left.rho, right.rho, exact.right_wave.shock_speed(right)] == pytest.approx(
        published, rel=1e-5
    )


def test_the_blast_wave_has_its_plateau_within_a_percent(blackthorn):
    run, exact = blackthorn.run(BLAST, tube(400)), EXACT[BLAST].left_of_contact
    for name, value in ("press", exact.press), ("vel[0]", exact.vel):
        speeds, values = profile(run, name)
        assert len(values) == 400
        assert values[(speeds > 0.22) & (speeds < 0.79)] == pytest.approx(value, rel=0.01)


@pytest.mark.parametrize("problem, gain", [(BLAST, 2.5), (STRONG, 1.5)])
def test_blast_waves_converge(blackthorn, problem, gain):
    coarse, fine = (blackthorn.run(problem, tube(cells)) for cells in (100, 400))
    for name in "rho", "press", "vel":
        assert error(coarse, EXACT[problem], name) > gain * error(fine, EXACT[problem], name)


def test_the_strong_blast_wave_has_no_spike_at_its_contact(blackthorn):
    run, exact = blackthorn.run(STRONG, tube(200)), EXACT[STRONG].left_of_contact
    speeds, press = profile(run, "press")
    assert max(press[speeds > 0.8]) == pytest.approx(exact.press, rel=0.05)
    assert max(profile(run, "vel[0]")[1]) == pytest.approx(exact.vel, rel=0.01)


@pytest.mark.parametrize("shear, tolerance", [(0, 0), (0.3, 1e-12)])
def test_the_three_axes_agree(blackthorn, shear, tolerance):
    """With two components of velocity, the recovery sums them in another order."""
    runs = {axis: blackthorn.run(BLAST, tube(50, axis, left_tangential_vel=shear)) for axis in "xyz"}
    for n, axis in (1, "y"), (2, "z"):
        pairs = [("rho", "rho"), ("press", "press"), ("vel[0]", f"vel[{n}]"), ("vel[1]", f"vel[{(n + 1) % 3}]")]
        for along_x, turned in pairs:
            assert max(abs(profile(runs["x"], along_x)[1] - profile(runs[axis], turned, axis)[1])) <= tolerance
        assert counts(runs[axis]) == counts(runs["x"])


def test_the_diagonal_follows_the_exact_solution(blackthorn):
    errors = []
    for cells in 12, 24:
        speeds, press = profile(blackthorn.run(BLAST, cube(cells, 0.3)), "press", "d")
        errors.append(np.mean(abs(press - EXACT[BLAST].profile("press", speeds))))
    assert errors[1] < min(0.7 * errors[0], 0.25)


def test_each_scheme_is_as_sharp_as_its_theory_says(blackthorn):
    def rho_error(reconstruction, solver="Roe"):
        scheme = {"HydroRoe::reconstruction": reconstruction, "HydroRoe::riemann_solver": solver}
        return error(blackthorn.run(BLAST, tube(100) | scheme), EXACT[BLAST])

    godunov = rho_error("Godunov")
    assert rho_error("MC") < rho_error("van Leer") < rho_error("minmod") < godunov < rho_error("Godunov", "HLLE")


def test_the_entropy_fix_opens_a_stationary_expansion_shock(blackthorn):
    # A shock in its own rest frame, with its sides exchanged, still satisfies the jump conditions.
    shock = Solution(5 / 3, State(1, 0.3), State(1, 0.1))
    behind, ahead = shock.right_of_contact, shock.right_wave.ahead
    boost = np.arctanh(shock.right_wave.shock_speed(behind))
    left, right = (State(s.rho, s.press, np.tanh(boost - np.arctanh(s.vel))) for s in (behind, ahead))
    states = {f"left_{k}": v for k, v in vars(left).items()} | {f"right_{k}": v for k, v in vars(right).items()}
    run = blackthorn.run(BLAST, tube(100, **states) | {"HydroRoe::reconstruction": "Godunov"})
    assert counts(run)["hlle_fallbacks"] == 0
    assert max(abs(np.diff(profile(run, "rho")[1]))) < 0.3 * (left.rho - right.rho)


def test_a_double_rarefaction_falls_back_to_hlle(blackthorn):
    states = {"left_rho": 1, "left_press": 0.4, "right_press": 0.4, "left_vel": -0.8, "right_vel": 0.8}
    run = blackthorn.run(BLAST, tube(100, **states))
    assert counts(run)["hlle_fallbacks"] > 0
    assert f"{counts(run)['hlle_fallbacks']:.0f} to HLLE" in run.output
    assert error(run, Solution(5 / 3, State(1, 0.4, -0.8), State(1, 0.4, 0.8))) < 0.02


@pytest.mark.parametrize("atmosphere", [1e-10, 1e-25])
def test_gas_expands_into_vacuum(blackthorn, atmosphere):
    run = blackthorn.run(BLAST, tube(200, right_rho=0, right_press=0) | {"HydroRoe::atmosphere_density": atmosphere})
    assert error(run, Solution(5 / 3, State(10, 40 / 3), State(1e-9, 1e-12))) < 0.03
    assert run.last("rho.minimum") == atmosphere
    assert counts(run)["atmosphere_resets"] > 0
    mass = run.series("dens.average")[1]
    assert mass == pytest.approx(mass[0], rel=1e-6)


def test_the_boundary_passes_a_flow_or_keeps_its_values(blackthorn):
    def edge(boundary):
        run = blackthorn.run(BLAST, tube(50) | {"HydroRoe::boundary": boundary, "Cactus::cctk_final_time": 0.9})
        return np.loadtxt(run.directory / "press.x.asc")[-1, 12]

    assert edge("flat") == pytest.approx(EXACT[BLAST].left_of_contact.press, rel=0.05)
    assert edge("static") == pytest.approx(1e-6, rel=1e-9)


def test_the_speed_limit_holds(blackthorn):
    limit = {"HydroRoe::max_lorentz_factor": 2, "IOScalar::outScalar_vars": "HydroBase::w_lorentz"}
    run = blackthorn.run(STRONG, tube(50) | limit)
    assert max(run.series("w_lorentz.maximum")[1]) == pytest.approx(2, rel=1e-12)
    assert counts(run)["speed_repairs"] > 0


def test_rest_mass_is_conserved_on_a_periodic_grid(blackthorn):
    settings = cube(10, 1, left_vel=0.5, right_tangential_vel=0.4) | {
        "driver::periodic": True,
        "driver::periodic_x": True,
    }
    run = blackthorn.run(BLAST, settings | {"IOScalar::outScalar_every": 1})
    assert np.ptp(run.series("rho.maximum")[1]) > 1
    mass = run.series("dens.average")[1]
    assert mass == pytest.approx(mass[0], rel=1e-14, abs=0)
    assert run.summary["scalars"]["HydroRoe::rest_mass"] == pytest.approx(mass[0], rel=1e-14)


def test_fallbacks_and_repairs_do_not_depend_on_the_decomposition(blackthorn):
    settings = cube(13, 0.2, left_tangential_vel=0.99, right_rho=0) | {"HydroRoe::max_lorentz_factor": 8}
    one = blackthorn.run(STRONG, settings)
    assert all(counts(one).values())
    for other in (
        blackthorn.run(STRONG, settings, ranks=2),
        blackthorn.run(STRONG, settings, ranks=3),
        blackthorn.run(STRONG, settings, ranks=4),
        blackthorn.run(STRONG, settings, "--poison", threads=2),
    ):
        assert other.numbers() == one.numbers()
        assert counts(other) == counts(one)


@pytest.mark.parametrize(
    "settings, reason",
    [
        ({"HydroBase::eos_gamma": 1}, "Greater than 1"),
        ({"ShockTube::left_rho": -1}, "cannot be negative"),
        ({"ShockTube::right_press": -1}, "cannot be negative"),
        ({"ShockTube::right_vel": 1}, "Slower than light"),
        ({"ShockTube::left_vel": 0.8, "ShockTube::left_tangential_vel": 0.8}, "speed of light"),
        ({"driver::ghost_size": 1}, "two cells"),
    ],
)
def test_impossible_input_is_refused(blackthorn, settings, reason):
    message = blackthorn.refuses(BLAST, settings)
    assert list(settings)[-1].lower() in message.lower()
    assert reason in message
