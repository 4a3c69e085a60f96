"""The ground state against reference values and scaling laws, and its evolution."""

import numpy as np
import pytest
from harness import PARFILES
from scipy.integrate import solve_ivp

STAR = "boson_star/equilibrium.par"
FOURTH_ORDER = "boson_star/fourth_order.par"
FREQUENCY = 0.857575
FIXED_METRIC = {"ADMBase::evolution_method": "static", "ADMBase::lapse_evolution_method": "static"}
FIXED_FIELD = {"KleinGordon::evolution_method": "static"}

UNCORRECTED = {"KleinGordon::correct_truncation": False}
MAXIMAL = {"BSSN::variant": "AF2", "ADMBase::lapse_evolution_method": "maximal"}


def octant(cells, length=9.6):
    return {"driver::global_nsize": cells + 2, "grid::dxyz": length / cells}


def properties(blackthorn, settings):
    run = blackthorn.run(STAR, octant(4, 200) | {"Cactus::cctk_final_time": 0} | settings)
    return {name.removeprefix("BosonStar::"): value for name, value in run.summary["scalars"].items()}


def central_field(run):
    """The times, and φ at the point nearest the origin."""
    real, imaginary = (np.loadtxt(run.directory / f"phi_{part}..asc") for part in ("re", "im"))
    return real[:, 8], real[:, 12] + 1j * imaginary[:, 12]


@pytest.mark.parametrize(
    ("field", "mass", "frequency", "lapse"),
    [(0.26, 0.632753, FREQUENCY, 0.697257), (0.1, 0.532563, 0.936652, 0.873174)],
)
def test_reference_values(blackthorn, field, mass, frequency, lapse):
    star = properties(blackthorn, {"BosonStar::central_field": field})
    assert [star["mass"], star["frequency"], star["central_lapse"]] == pytest.approx([mass, frequency, lapse], rel=2e-6)


def shoot_in_the_areal_radius(field):
    """M, ω and α(0) in ds² = −α² dt² + a² dR² + R² dΩ², by bisection on w = ω / α at the centre."""

    def rates(R, y):
        mass, w, sigma, slope = y
        a2 = 1 / (1 - 2 * mass / R)
        motion = (w * sigma) ** 2 + slope**2 / a2
        d_log_lapse = a2 * (mass / R**2 + R * (motion - sigma**2) / 2)
        force = -(1 + a2 * (1 - (R * sigma) ** 2)) * slope / R + a2 * (1 - w**2) * sigma
        return [R**2 * (motion + sigma**2) / 2, -w * d_log_lapse, slope, force]

    def crosses_zero(_, y):
        return y[2]

    def turns_up(_, y):
        return y[3]

    crosses_zero.terminal, turns_up.terminal, turns_up.direction = True, True, 1
    low, high = 1, 2
    for _ in range(36):
        w = (low + high) / 2
        start, events = [0, w, field, 0], [crosses_zero, turns_up]
        shot = solve_ivp(rates, (1e-6, 200), start, "DOP853", events=events, rtol=1e-10, atol=1e-14)
        low, high = (low, w) if shot.t_events[0].size else (w, high)
    mass, far_w = shot.y[:2, -1]
    frequency = far_w * np.sqrt(1 - 2 * mass / shot.t[-1])
    return [mass, frequency, frequency / w]


@pytest.mark.parametrize("field", [0.1, 0.26])
def test_an_independent_integration_agrees(blackthorn, field):
    star = properties(blackthorn, {"BosonStar::central_field": field})
    found = [star["mass"], star["frequency"], star["central_lapse"]]
    assert found == pytest.approx(shoot_in_the_areal_radius(field), rel=1e-6)


@pytest.mark.parametrize("field", [0.01, 0.15, 0.6])
def test_first_law_and_exterior(blackthorn, field):
    """dM = ω dN along the family, and the radii are related as in Schwarzschild's metric."""
    below, star, above = (properties(blackthorn, {"BosonStar::central_field": field * f}) for f in (0.999, 1, 1.001))
    slope = (above["mass"] - below["mass"]) / (above["particle_number"] - below["particle_number"])
    assert slope == pytest.approx(star["frequency"], rel=1e-5)
    r = star["isotropic_radius"]
    assert star["radius"] == pytest.approx(r * (1 + star["mass"] / (2 * r)) ** 2, rel=1e-3)


def test_the_field_mass_only_sets_the_scale(blackthorn):
    def evolve(m):
        settings = {"KleinGordon::mass": m, "Cactus::cctk_final_time": 2 / m, "IOScalar::outScalar_every": 1}
        return blackthorn.run(STAR, octant(12, 9.6 / m) | settings)

    one, two = evolve(1), evolve(2)
    assert two.last("alp.minimum") == pytest.approx(one.last("alp.minimum"), rel=1e-12)
    assert two.last("charge.maximum") == pytest.approx(one.last("charge.maximum") / 4, rel=1e-12)
    for name, power in {"mass": -1, "frequency": 1, "particle_number": -2, "radius": -1}.items():
        assert two.summary["scalars"][f"BosonStar::{name}"] == one.summary["scalars"][f"BosonStar::{name}"] * 2**power


def test_initial_constraint_and_charge(blackthorn):
    coarse, fine = (blackthorn.run(STAR, octant(n, 18) | {"Cactus::cctk_final_time": 0}) for n in (24, 48))
    assert coarse.last("ham.norm2") / fine.last("ham.norm2") == pytest.approx(4, rel=0.08)
    particles = fine.summary["scalars"]["BosonStar::particle_number"]
    assert fine.last("charge.maximum") == pytest.approx(particles, rel=1e-5)


def test_points_on_the_symmetry_planes_count_once(blackthorn):
    run = blackthorn.run(STAR, octant(24, 18) | {"Cactus::cctk_final_time": 0, "grid::avoid_origin": False})
    assert run.last("charge.maximum") == pytest.approx(run.summary["scalars"]["BosonStar::particle_number"], rel=1e-4)


def test_a_refined_star_keeps_its_charge_and_follows_the_fine_grid(blackthorn):
    text = (PARFILES / FOURTH_ORDER).read_text() + 'ActiveThorns = "Regrid"\n'
    settings = {
        "driver::global_nsize": 22,
        "driver::ghost_size": 3,
        "grid::dxyz": 0.8,
        "Derivatives::dissipation": 0.05,
    }
    settings |= {"Cactus::cctk_final_time": 3.2, "IOScalar::outScalar_every": 1}
    box = {"driver::max_refinement_levels": 2, "Regrid::num_centres": 1, "Regrid::num_levels_1": 2}
    uniform, refined = blackthorn.run(text, settings), blackthorn.run(text, settings | box | {"Regrid::radius_1[1]": 6})
    particles = refined.summary["scalars"]["BosonStar::particle_number"]
    assert refined.series("charge.maximum")[1] == pytest.approx(particles, rel=2e-3)
    fine = blackthorn.run(text, settings | {"driver::global_nsize": 38, "grid::dxyz": 0.4})
    for name in "alp.minimum", "phi_abs.maximum":
        rough, boxed, sharp = (run.last(name) - run.series(name)[1][0] for run in (uniform, refined, fine))
        print(rough, boxed, sharp)
        assert abs(boxed - sharp) < 0.05 * abs(rough - sharp)


def evolution_errors(blackthorn, cells, settings, star=STAR):
    """How far φ, α and γ_xx are from the exact solution at t = 2.4, along the inner part of the x axis."""
    output = {"IOASCII::out1D_every": cells, "IOASCII::out1D_vars": "KleinGordon::field ADMBase::alp ADMBase::gxx"}
    run = blackthorn.run(star, octant(cells) | output | {"Cactus::cctk_final_time": 2.4} | settings)

    def start_and_end(name):
        table = np.loadtxt(run.directory / f"{name}.x.asc")
        table = table[(table[:, 9] > 0) & (table[:, 9] < 4.8)]
        return table[table[:, 0] == 0, 12], table[table[:, 0] == cells, 12]

    (phi, real), (_, imaginary) = start_and_end("phi_re"), start_and_end("phi_im")
    errors = {name: np.subtract(*start_and_end(name)) for name in ("alp", "gxx")}
    errors["phi"] = real + 1j * imaginary - phi * np.exp(2.4j * FREQUENCY)
    return {name: np.sqrt(np.mean(abs(error) ** 2)) for name, error in errors.items()}


@pytest.mark.parametrize(
    ("settings", "names"),
    [
        (FIXED_METRIC, ["phi"]),
        (FIXED_FIELD, ["alp", "gxx"]),
        (FIXED_FIELD | {"ADMBase::evolution_method": "ADM"}, ["alp", "gxx"]),
        ({}, ["phi", "alp", "gxx"]),
        ({"ADMBase::evolution_method": "ADM"}, ["phi", "alp", "gxx"]),
        ({"KleinGordon::evolution_method": "MoL"}, ["phi", "alp", "gxx"]),
        (UNCORRECTED, ["phi", "alp", "gxx"]),
    ],
    ids=["fixed metric", "fixed field", "fixed field ADM", "coupled", "coupled ADM", "coupled MoL", "uncorrected"],
)
def test_second_order(blackthorn, settings, names):
    coarse, fine = (evolution_errors(blackthorn, cells, settings) for cells in (20, 40))
    orders = {name: np.log2(coarse[name] / fine[name]) for name in names}
    assert orders == pytest.approx(dict.fromkeys(names, 2), abs=0.3)


@pytest.mark.slow
def test_fourth_order(blackthorn):
    coarse, fine = (
        evolution_errors(blackthorn, cells, {"driver::global_nsize": cells + 4, "time::dtfac": 0.25}, FOURTH_ORDER)
        for cells in (30, 45)
    )
    orders = {name: np.log(coarse[name] / fine[name]) / np.log(1.5) for name in fine}
    print(orders)
    assert orders == pytest.approx(dict.fromkeys(orders, 4), abs=0.5)


@pytest.mark.slow
def test_the_order_nears_two_on_finer_grids(blackthorn):
    coarse, fine = (evolution_errors(blackthorn, cells, {}) for cells in (40, 60))
    orders = {name: np.log(coarse[name] / fine[name]) / np.log(1.5) for name in fine}
    print(orders)
    assert orders == pytest.approx(dict.fromkeys(orders, 2), abs=0.12)


@pytest.mark.parametrize("settings", [MAXIMAL, MAXIMAL | FIXED_FIELD], ids=["coupled", "fixed field"])
def test_the_maximal_lapse_keeps_the_star(blackthorn, settings):
    run = blackthorn.run(STAR, octant(16) | {"Cactus::cctk_final_time": 3} | settings)
    for name in "alp.minimum", "phi_abs.maximum":
        values = run.series(name)[1]
        assert values == pytest.approx(values[0], rel=0.02)


SHORT = octant(10) | {"Cactus::cctk_final_time": 2.4, "IOScalar::outScalar_every": 1, "IOASCII::out1D_every": 5}


def test_an_octant_repeats_the_full_grid(blackthorn):
    eighth = blackthorn.run(STAR, SHORT)
    whole = blackthorn.run(STAR, SHORT | {"grid::domain": "full", "driver::global_nsize": 22})
    for name in ("phi_abs.maximum", "phi_abs.norm2", "charge.maximum", "alp.minimum", "ham.norm2"):
        assert whole.series(name)[1] == pytest.approx(eighth.series(name)[1], rel=1e-11)


@pytest.mark.parametrize("method", ["MacCormack", "MoL"])
def test_same_bits(blackthorn, method):
    settings = SHORT | {"KleinGordon::evolution_method": method}
    expected = blackthorn.run(STAR, settings).numbers()
    for ranks in (2, 3, 4):
        assert blackthorn.run(STAR, settings, ranks=ranks).numbers() == expected
    assert blackthorn.run(STAR, settings, "--poison", threads=2).numbers() == expected


@pytest.mark.parametrize(
    "scheme", [{}, MAXIMAL, {"KleinGordon::evolution_method": "MoL"}], ids=["MacCormack", "maximal", "MoL"]
)
def test_recovery_after_an_odd_step_keeps_the_alternation(blackthorn, scheme):
    settings = SHORT | scheme
    expected = blackthorn.run(STAR, settings).numbers()
    settings |= {"IO::out_dir": "resumed", "IO::recover": "autoprobe", "IO::checkpoint_on_terminate": True}
    assert blackthorn.run(STAR, settings | {"Cactus::cctk_final_time": 0.7}).summary["iteration"] == 3
    assert blackthorn.run(STAR, settings, ranks=2).numbers() == expected


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"grid::dxyz": 0.2}, "does not fit the grid"),
        ({"grid::domain": "bitant"}, "does not fit the grid"),
        ({"driver::max_refinement_levels": 2}, "MacCormack's scheme does not run on a refined grid"),
        ({"KleinGordon::mass": 0}, "massless"),
        ({"BosonStar::central_field": 0}, "central_field"),
        ({"BosonStar::central_field": 50}, "too extreme"),
        ({"KleinGordon::initial_field": "zero"}, "needs KleinGordon::initial_field"),
        ({"ADMBase::initial_data": "Cartesian Minkowski"}, "needs ADMBase::initial_data"),
    ],
)
def test_bad_input(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(STAR, settings)


def test_a_periodic_grid_gets_a_warning(blackthorn):
    settings = {"grid::domain": "full", "grid::dxyz": 1}
    assert "warning" not in blackthorn.check(STAR, settings).output
    assert "lacks the grid's period" in blackthorn.check(STAR, settings | {"driver::periodic": True}).output


@pytest.mark.slow
@pytest.mark.parametrize("star", [STAR, "boson_star/refined.par"])
def test_the_star_lasts(blackthorn, star):
    run = blackthorn.run(star, {"IOASCII::out0D_vars": "KleinGordon::field", "IOASCII::out0D_every": 5})
    times, phi = central_field(run)
    assert times[-1] * FREQUENCY > 149.5
    charge = run.series("charge.maximum")[1]
    frequency = np.polyfit(times, np.unwrap(np.angle(phi)), 1)[0]
    print(np.ptp(charge) / charge[0], frequency, min(abs(phi / phi[0])), max(abs(phi / phi[0])))
    assert charge == pytest.approx(charge[0], rel=0.02)
    assert frequency == pytest.approx(FREQUENCY, rel=0.03)
    assert abs(phi) == pytest.approx(abs(phi[0]), rel=0.1)


@pytest.mark.slow
def test_fourth_order_alone_outlasts_the_uncorrected_scheme(blackthorn):
    """That one blows up at t = 59. This star still contracts, and so is not held to its size."""
    times, charge = blackthorn.run(FOURTH_ORDER).series("charge.maximum")
    assert times[-1] * FREQUENCY > 149
    assert charge == pytest.approx(charge[0], rel=0.02)
