"""The star against published values, Newtonian theory and the constraints."""

import numpy as np
import pytest

STAR = "tov/static.par"


def initial(cells=10, reach=11, **star):
    return {f"TOVSolver::{name}": value for name, value in star.items()} | {
        "driver::global_nsize": cells + 4,
        "grid::dxyz": reach / cells,
        "Cactus::terminate": "iteration",
        "Cactus::cctk_itlast": 0,
    }


def properties(run):
    return {name.split("::")[1]: value for name, value in run.summary["scalars"].items() if "TOVSolver" in name}


def line(run, name):
    """The radius and the values along x, without ghosts and the boundary."""
    table = np.loadtxt(run.directory / f"{name}.x.asc")
    table = table[table[:, 9] > 0][:-2]
    return np.linalg.norm(table[:, 9:12], axis=1), table[:, 12]


def test_the_standard_star(blackthorn):
    star = properties(blackthorn.run(STAR, initial()))
    reference = {
        "mass": 1.40015973,
        "rest_mass": 1.50617624,
        "radius": 9.585624,
        "isotropic_radius": 8.125144,
        "central_lapse": 0.66986122,
    }
    assert {name: star[name] for name in reference} == pytest.approx(reference, rel=1e-7)
    assert star["radius_km"] == pytest.approx(14.15, abs=0.01)
    assert star["mass_kg"] == pytest.approx(2.784e30, rel=1e-3)


@pytest.mark.parametrize(
    "n, xi, mass_factor", [(0.5, 2.752698, 3.788651), (1.5, 3.653754, 2.714055), (3, 6.896849, 2.018236)]
)
def test_a_thin_star_is_a_lane_emden_polytrope(blackthorn, n, xi, mass_factor):
    rho = 1e-6
    K = 1e-9 / rho ** (1 / n)  # p / ρ = 1e-9 at the centre
    scale = np.sqrt((n + 1) * 1e-9 / (4 * np.pi * rho))
    settings = initial(reach=1.2 * xi * scale, TOV_K=K, TOV_Gamma=1 + 1 / n) | {"TOVSolver::TOV_Rho_Central[0]": rho}
    star = properties(blackthorn.run(STAR, settings))
    assert star["radius"] == pytest.approx(xi * scale, rel=1e-6)
    assert star["mass"] == pytest.approx(4 * np.pi * scale**3 * rho * mass_factor, rel=1e-6)


@pytest.mark.parametrize("star", [{}, {"TOV_K": 1e5, "TOV_Gamma": 3}], ids=["standard", "stiff"])
def test_the_constraint_converges_away_from_the_surface(blackthorn, star):
    errors = []
    for cells in 20, 40:
        run = blackthorn.run(STAR, initial(cells, 13, **star))
        r, ham = line(run, "ham")
        r /= properties(run)["isotropic_radius"]
        errors.append([np.sqrt(np.mean(ham[part] ** 2)) for part in (r < 0.7, (r > 1.2) & (r < 1.5))])
    assert np.divide(*errors) == pytest.approx(4, rel=0.25)


def test_the_grid_holds_the_rest_mass(blackthorn):
    scalars = blackthorn.run(STAR, initial(24)).summary["scalars"]
    assert scalars["HydroRoe::rest_mass"] == pytest.approx(scalars["TOVSolver::rest_mass"], rel=1e-3)


def test_perturbations_have_their_stated_profiles(blackthorn):
    output = {"IOASCII::out1D_vars": "HydroBase::rho HydroBase::w_lorentz"}
    plain = blackthorn.run(STAR, initial() | output)
    moved = blackthorn.run(STAR, initial(density_perturbation=0.1, velocity_perturbation=0.2) | output)
    r, rho = line(plain, "rho")
    phase = np.pi / 2 * r / properties(plain)["isotropic_radius"]
    inside = phase < np.pi / 2
    assert (line(moved, "rho")[1] / rho)[inside] == pytest.approx(1 + 0.1 * np.cos(phase[inside]), rel=1e-10)
    speed = np.sqrt(1 - line(moved, "w_lorentz")[1] ** -2)
    assert speed == pytest.approx(0.2 * np.sin(phase) * inside, rel=1e-9)


@pytest.mark.parametrize(
    "settings, reason",
    [
        ({"TOVSolver::TOV_Gamma": 1}, "Greater than 1"),
        ({"TOVSolver::TOV_Gamma": 1.1}, "no star of finite radius"),
        ({"TOVSolver::TOV_Rho_Central[0]": -1e-3}, "density is positive"),
        ({"TOVSolver::velocity_perturbation": 1}, "Slower than light"),
        ({"driver::global_nsize": 32}, "does not fit the grid"),
        ({"grid::domain": "bitant"}, "does not fit the grid"),
    ],
)
def test_impossible_stars_are_refused(blackthorn, settings, reason):
    assert reason in blackthorn.refuses(STAR, settings)


def test_a_different_equation_of_state_gets_a_warning(blackthorn):
    assert "not in equilibrium" not in blackthorn.check(STAR).output
    assert "not in equilibrium" in blackthorn.check(STAR, {"HydroBase::eos_k": 98}).output
