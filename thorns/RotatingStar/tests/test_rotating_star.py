"""The star against the RNS code, the constraints and its own rotation law, on each symmetry of the grid."""

import re

import numpy as np
import pytest

STAR = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives ADMBase StaticConformal TmunuBase ADMConstraints"
ActiveThorns = "HydroBase RotatingStar IOUtil IOASCII"
Cactus::cctk_itlast = 0
driver::global_nsize = 12
driver::ghost_size = 2
grid::dxyz = 2
grid::domain = "bitant"
grid::rotation = 90
MoL::ODE_Method = "RK4"
ADMBase::initial_data = "rotating star"
ADMBase::initial_lapse = "rotating star"
ADMBase::initial_shift = "rotating star"
HydroBase::initial_hydro = "rotating star"
RotatingStar::axis_ratio = 0.65
IOASCII::out1D_every = 1
IOASCII::out1D_vars = "ADMBase::metric ADMBase::curv ADMBase::lapse ADMBase::shift HydroBase::rho HydroBase::vel"
"""
B8 = {"RotatingStar::axis_ratio": 0.6, "RotatingStar::rotation": "j-constant"}
STIFF_RING = {
    f"RotatingStar::{name}": value
    for name, value in {
        "Gamma": 3,
        "K": 1e5,
        "central_density": 3e-3,
        "rotation_scale": 0.3,
        "axis_ratio": 0.05,
    }.items()
}
COARSE = {"RotatingStar::radial_points": 128, "RotatingStar::angular_points": 10}


def properties(run):
    return {name.split("::")[1]: value for name, value in run.summary["scalars"].items() if "RotatingStar" in name}


def line(run, name, axis="x"):
    """The positions and values on the positive side of a line, without the boundary."""
    table = np.loadtxt(run.directory / f"{name}.{axis}.asc")
    table = table[table[:, 9] > 0][:-2]
    return table[:, 9:12], table[:, 12]


@pytest.mark.parametrize(
    "settings, expected",
    [
        ({}, [1.66570, 1.79760, 12.2998, 1.68861, 0.025686]),
        (B8, [1.89892, 2.06302, 11.2581, 2.50624, 0.019211]),
        ({"RotatingStar::central_density": 3.116e-3}, [1.86125, 2.04527, 9.6499, 1.88222, 0.039563]),
    ],
    ids=["BU7", "B8", "D4"],
)
def test_the_models_of_the_rns_code(blackthorn, settings, expected):
    star = properties(blackthorn.run(STAR, settings))
    found = [star[name] for name in ["mass", "rest_mass", "radius", "angular_momentum", "equatorial_omega"]]
    print(np.divide(found, expected) - 1, star)
    assert found == pytest.approx(expected, rel=3e-3)
    assert star["virial_error"] < 1e-4


def test_what_rns_prints_as_the_central_omega_of_b8(blackthorn):
    """Its column Omega_c has the Ω that a uniformly rotating star would need for the same lapses at its surface."""
    star = properties(blackthorn.run(STAR, B8))
    A, U = star["coordinate_radius"], star["equatorial_speed"]
    lag = A * (star["omega"] - star["equatorial_omega"])
    speed_per_omega = A * lag * (1 - U**2) / U
    uniform_speed = np.sqrt(1 - (1 - U**2) * np.exp(-(lag**2)))
    print(star["omega"], star["equatorial_omega"] + (uniform_speed - U) / speed_per_omega)
    assert star["equatorial_omega"] + (uniform_speed - U) / speed_per_omega == pytest.approx(0.031821, rel=3e-3)


def test_without_rotation_it_is_the_spherical_star_and_has_its_mirrors(blackthorn):
    octant = {"RotatingStar::axis_ratio": 1, "grid::domain": "octant", "grid::rotation": 0}
    star = properties(blackthorn.run(STAR, octant))
    assert [star["mass"], star["rest_mass"], star["radius"]] == pytest.approx([1.4001597, 1.5061762, 9.585624], 2e-5)
    assert star["omega"] == star["angular_momentum"] == 0


def test_a_slow_thin_star_is_chandrasekhars_polytrope(blackthorn):
    """For Γ = 2, the radii differ by (15 / 4) Ω² / (2π ρ_c) of their mean."""
    star = properties(blackthorn.run(STAR, {"RotatingStar::central_density": 1e-7, "RotatingStar::axis_ratio": 0.999}))
    assert 15 / 4 * star["omega"] ** 2 / (2 * np.pi * 1e-7) == pytest.approx(0.001, rel=5e-3)


def test_the_constraints_converge(blackthorn):
    errors = []
    for cells in 18, 36:
        settings = {"driver::global_nsize": cells + 4, "grid::dxyz": 15 / cells, "IOASCII::out1D_d": True}
        run = blackthorn.run(STAR, B8 | settings | {"IOASCII::out1D_vars": "ADMConstraints::ham ADMConstraints::momy"})
        errors.append([])
        for name in "ham", "momy":
            position, value = line(run, name, "d")
            r = np.linalg.norm(position, axis=1)
            errors[-1] += [np.sqrt(np.mean(value[part] ** 2)) for part in (r < 4.33, (r > 10.1) & (r < 17.3))]
    print(np.divide(*errors))
    assert np.divide(*errors) == pytest.approx(4, rel=0.25)


@pytest.mark.parametrize("seed", range(2))
def test_the_fluid_on_the_grid_follows_the_rotation_law(blackthorn, seed):
    rho, ratio, scale = np.random.default_rng(seed).uniform([5e-4, 0.5, 0.4], [3e-3, 0.9, 1.5])
    model = {"central_density": rho, "axis_ratio": ratio, "rotation_scale": scale}
    run = blackthorn.run(STAR, B8 | COARSE | {f"RotatingStar::{name}": value for name, value in model.items()})
    star, (position, density) = properties(run), line(run, "rho")
    alpha = line(run, "alp")[1]
    v, beta = (np.array([line(run, name)[1] for name in pair]) for pair in [("vel[0]", "vel[1]"), ("betax", "betay")])
    g = np.array([[line(run, "g" + "".join(sorted(a + b)))[1] for b in "xy"] for a in "xy"])
    around = np.array([-position[:, 1], position[:, 0]])
    omega = (alpha * v - beta)[1] / around[1]
    law = np.einsum("ijn,in,jn->n", g, v, around) / alpha / (1 - np.einsum("ijn,in,jn->n", g, v, v))
    inside = density > 0
    assert inside.sum() >= 3
    expected = (scale * star["coordinate_radius"]) ** 2 * (star["omega"] - omega)
    assert law[inside] == pytest.approx(expected[inside], rel=1e-9)


def test_each_symmetry_and_any_ranks_give_the_same_star(blackthorn):
    def along_x(settings, **how):
        output = {"IOASCII::out1D_vars": "ADMConstraints::ham ADMConstraints::momy ADMBase::kxy HydroBase::vel[1]"}
        run = blackthorn.run(STAR, B8 | COARSE | output | settings, **how)
        return np.array([line(run, name)[1] for name in ["ham", "momy", "kxy", "vel[1]"]])

    quarter = along_x({})
    assert np.array_equal(along_x({}, ranks=3), quarter)
    for domain, rotation, sides in [
        ("full", 0, (20, 20, 20)),
        ("bitant", 0, (20, 20, 12)),
        ("full", 180, (12, 20, 20)),
    ]:
        grid = {f"driver::global_n{axis}": side for axis, side in zip("xyz", sides, strict=True)}
        grid |= {"driver::global_nsize": -1, "grid::domain": domain, "grid::rotation": rotation}
        assert along_x(grid) == pytest.approx(quarter, rel=1e-9, abs=1e-15)


def test_a_star_of_nuclear_matter_has_its_rest_mass_on_the_grid(blackthorn):
    settings = {
        "HydroBase::equation_of_state": "hybrid",
        "HydroBase::eos_name": "SLy",
        "RotatingStar::equation_of_state": "HydroBase",
        "RotatingStar::central_density": 2e-3,
        "HydroBase::evolution_method": "HydroRoe",
        "driver::global_nsize": 28,
        "grid::dxyz": 0.4,
    }
    run = blackthorn.run(STAR + 'ActiveThorns = "HydroRoe"\n', settings)
    assert run.summary["scalars"]["HydroRoe::rest_mass"] == pytest.approx(properties(run)["rest_mass"], rel=2e-3)
    assert properties(run)["virial_error"] < 2e-4


def test_a_star_that_sheds_mass_is_told_the_limit(blackthorn):
    """BU9, with a ratio of 0.58, is the last of its sequence."""
    message = blackthorn.refuses(STAR, {"RotatingStar::axis_ratio": 0.5})
    assert 0.57 < float(re.search(r"sheds mass .* above ([\d.]+)", message)[1]) < 0.58


@pytest.mark.parametrize(
    "settings, reason",
    [
        ({"grid::domain": "octant", "grid::rotation": 0}, "would reverse the star's rotation"),
        ({"grid::domain": "quadrant", "grid::rotation": 0}, "would reverse the star's rotation"),
        ({"grid::dxyz": 1}, "does not fit the grid"),
        ({"RotatingStar::equation_of_state": "HydroBase"}, "no pressure when it is cold"),
        ({"RotatingStar::Gamma": 1.1}, "no star of finite radius"),
        (B8 | STIFF_RING, "does not converge"),
    ],
)
def test_impossible_stars_are_refused(blackthorn, settings, reason):
    assert reason in blackthorn.refuses(STAR, COARSE | settings)


@pytest.mark.parametrize(("matter", "is_undone"), [("ideal gas", False), ("polytrope", True), ("hybrid", True)])
def test_a_depletion_that_the_matter_undoes_gets_a_warning(blackthorn, matter, is_undone):
    settings = {"HydroBase::equation_of_state": matter, "RotatingStar::pressure_depletion": 0.02}
    if matter == "hybrid":
        settings |= {"HydroBase::eos_name": "SLy", "RotatingStar::equation_of_state": "HydroBase"}
    assert ("the pressure returns at once" in blackthorn.check(STAR, COARSE | settings).output) == is_undone
