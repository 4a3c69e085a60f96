"""The strain, the phase and the error budget, and encounters that are no quiet inspiral, on signals that are known."""

import json
import shutil

import numpy as np
import pytest
from binaries import FINAL_MASS, TIMES, Merger, change_json, change_tables, derivative, write_mode, write_tracks
from blackthorn_waveform.__main__ import main
from blackthorn_waveform.analysis import Analysis, Choices
from blackthorn_waveform.convergence import compare
from blackthorn_waveform.model import WINDOWS, Match, align_early
from blackthorn_waveform.orbit import Orbit, eccentricity_of, scattering_angle
from blackthorn_waveform.phase import gained_phase
from blackthorn_waveform.stars import SOLAR_MASS_IN_SECONDS
from blackthorn_waveform.toolkit import open_run
from blackthorn_waveform.uncertainty import estimate_error
from harness import ROOT
from kuibit.gw_utils import sYlm
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.special import erf, expit
from turning import wigner

RESULTS = ROOT / "results"


def analysis_of(folder, **choices):
    return Analysis(open_run(folder), Choices(**choices))


def test_the_strain_is_zero_until_the_waves_arrive():
    waves = analysis_of(RESULTS / "qc0").waves
    strain = np.abs(waves.strain[2, 2])
    assert strain[waves.times < -15].max() < 1e-3 * strain.max()


def cut_gw150914(folder, end):
    shutil.copytree(RESULTS / "gw150914", folder, ignore=shutil.ignore_patterns("mp_Psi4_l[34]*", "*ah3*"))
    for pattern, column in [("mp_*", 0), ("BH_*", 1), ("punc*", 8)]:
        change_tables(folder, pattern, lambda rows, column=column: rows[rows[:, column] <= end])
    return analysis_of(folder)


def test_a_run_that_stops_in_the_inspiral_has_the_waves_of_the_whole_run(tmp_path):
    whole = cut_gw150914(tmp_path / "whole", np.inf)
    for end in (300, 550, 750):
        part = cut_gw150914(tmp_path / str(end), end)
        rows = len(part.waves.times)
        strain = whole.waves.strain[2, 2][:rows]
        assert np.abs(part.waves.strain[2, 2] - strain).max() < 0.1 * np.abs(strain).max()
        assert part.report()["radiated_energy_so_far"] == pytest.approx(whole.radiated.energy[rows - 1], rel=0.02)
    assert any("only rough" in warning for warning in cut_gw150914(tmp_path / "plunge", 955).warnings)
    assert not any("only rough" in warning for warning in whole.warnings)


def test_the_phase_at_infinity_does_not_depend_on_the_sphere(tmp_path):
    merger = Merger()
    folder = merger.write(tmp_path / "run", radii=[30, 60])
    exact = np.diff(np.interp([40, 80], TIMES, np.unwrap(-np.angle(merger.strain(TIMES, 2)))))[0]
    near, far = (gained_phase(analysis_of(folder, radius=r).waves, 1, True, [40, 40]) for r in (30, 60))
    assert [phase.at(80, at_infinity=True) for phase in (near, far)] == pytest.approx([exact] * 2, abs=0.01)
    assert abs(near.at(80) - far.at(80)) > 0.05


def test_gw150914_lags_the_toolkit_and_its_lighter_hole_drifts():
    analysis = analysis_of(RESULTS / "gw150914")
    phase = gained_phase(analysis.waves, 1, True, None)
    lags = [theirs - phase.at(time) for time, theirs in [(400, 12.783), (600, 27.519), (800, 46.701)]]
    assert lags == pytest.approx([0.07, 0.31, 0.98], abs=0.01)
    heavier, lighter, _ = analysis.report()["error_budget"]["horizons"]
    assert abs(heavier["spin_drift"]) < 0.001
    assert (lighter["spin_drift"], lighter["irreducible_mass_drift"]) == pytest.approx((0.006, -0.0012), rel=0.2)
    assert any("horizon 2 changes" in warning for warning in analysis.warnings)


def test_several_spheres_remove_an_error_that_falls_with_the_radius(tmp_path):
    merger = Merger()
    folder = merger.write(tmp_path / "run")
    for radius in (30, 40, 50):
        change_tables(folder, f"mp_*r{radius}.00.asc", lambda rows, r=radius: rows * [1, *[1 + 60 / (r + 1) ** 2] * 2])
    several, one = analysis_of(folder).report(), analysis_of(folder, radius=50).report()
    assert (several["extrapolated_from"], one["extrapolated_from"]) == ([30, 40, 50], [50])
    assert (
        abs(several["radiated_energy"] / merger.energy - 1) < 0.01 < 0.04 < one["radiated_energy"] / merger.energy - 1
    )
    assert several["error_budget"]["spheres"]["peak_psi4"] == pytest.approx(0.037, abs=0.005)


@pytest.mark.parametrize("kind", ["power", "alternating", "stalled"])
def test_the_error_of_three_runs_covers_the_limit_and_a_fourth(kind):
    random = np.random.default_rng(6)
    for _ in range(40):
        points = random.integers(16, 33) + random.integers(4, 9) * np.arange(4)
        errors = {
            "power": points ** -random.uniform(1, 8),
            "alternating": (-random.uniform(0.1, 0.5)) ** np.arange(4),
            # The last two of the three agree by luck.
            "stalled": np.array([1, *[random.uniform(-0.2, 0.1)] * 2, 0]) + [0, 0, 1e-3, 0],
        }[kind]
        found = estimate_error((1 / points[:3]).tolist(), np.diff(errors[:3]).tolist()).error
        assert found >= max(abs(errors[2]), abs(errors[2] - errors[3]))


def test_the_errors_of_coarse_runs_of_r1_cover_the_finest():
    checks = compare([analysis_of(RESULTS / f"r1-{points}") for points in (16, 20, 24, 28, 36)]).checks()
    assert len(checks) == 2 and all(check["error"] > check["distance"] > 0.1 for check in checks)


@pytest.mark.parametrize("sense", [1, -1])
def test_an_early_alignment_shows_the_phase_that_builds_up_later(sense):
    def model(times):
        return np.exp(-1j * sense * (0.2 * times + 6e-5 * times**2))

    times = np.arange(100, 900.0)
    strain = 0.7j * model(times - 912) * np.exp(-1.5j * sense * (np.maximum(times - 500, 0) / 400) ** 3)
    aligned = align_early(times, strain, 900, 1, model)
    assert (aligned.leads[-1], aligned.delay) == pytest.approx((1.5, -12), abs=0.02)


@pytest.mark.parametrize("anomaly", [0, 1, 2])
def test_the_error_of_that_phase_covers_what_an_eccentricity_adds(anomaly):
    def model(times):
        return np.exp(-1j * (0.2 * times + 8e-5 * times**2))

    times = np.arange(100, 900.0)
    strain = model(times - 900) * np.exp(0.02j * np.sin(0.02 * times + anomaly))
    early, *others = (align_early(times, strain, 900, 1, model, part) for part in WINDOWS)
    report = Match("", times, strain, strain, 0, early, others).report()
    assert 0 < abs(report["phase_difference"]) < report["phase_difference_error"] < 1


def kepler(start, velocity, end):
    def rates(_, state):
        return [*state[3:], *(-state[:3] / np.linalg.norm(state[:3]) ** 3)]

    times = np.arange(0, end, 1.0)
    return Orbit(times, solve_ivp(rates, [0, end], [*start, *velocity], t_eval=times, rtol=1e-9).y[:3].T)


@pytest.mark.parametrize("eccentricity", [0.1, 0.6])
def test_the_eccentricity_of_keplers_orbit(eccentricity):
    orbit = kepler([30, 0, 0], np.sqrt((1 - eccentricity) / 30) * np.array([0, 0.6, 0.8]), 1300)
    assert eccentricity_of(orbit, 1) == pytest.approx(eccentricity, rel=0.03)


def test_a_scattering_has_rutherfords_angle_and_the_energy_of_its_burst(tmp_path):
    orbit = kepler([100, 16, 0], [-0.42, 0, 0], 800)
    energy, turning = 0.42**2 / 2 - 1 / np.hypot(100, 16), 16 * 0.42
    exact = 2 * np.arctan(1 / (np.sqrt(2 * energy) * turning))
    assert scattering_angle(orbit.part(orbit.times < 260), 1) is None

    # A burst, on the slow field of holes that are near the sphere at first, and go through it later.
    radius, folder = 120, Merger().write(tmp_path / "run", radii=[])
    times, late = orbit.times, (orbit.times - radius - 10 - 220) / 30
    news = 0.01 * np.exp(-(late**2) - 0.15j * times)
    field = 2e-5 * (1 + 1e3 * np.exp(-((orbit.distances / 2 - radius) ** 2) / 100))
    psi4 = np.gradient(news, times) + field
    for file in folder.glob("BH_*"):
        file.unlink()
    for mode, values in {(2, 2): psi4, (2, -2): psi4.conj(), (2, 0): 0 * psi4}.items():
        write_mode(folder, mode, radius, times, values / (radius - 1))
    place = orbit.apart[:, 0] + 1j * orbit.apart[:, 1]
    write_tracks(folder, times, place / 2, -place / 2)
    given = {"mass[1]": 0.4, "position_x[0]": 50, "position_x[1]": -50}
    given = {f"PunctureData::{name}": value for name, value in given.items()}
    change_json(folder / "provenance.json", lambda starts: starts[0]["parameters"].update(given))
    report = analysis_of(folder).report()
    assert report["encounter"] == "scattering" and report["radiated_angular_momentum"] is None
    assert abs(report["scattering_angle"] - exact) < report["scattering_angle_error"] < 0.05
    assert report["radiated_energy"] == pytest.approx(2 * (np.abs(news) ** 2).sum() / (16 * np.pi), rel=0.05)


def test_a_precessing_binary_with_modes_up_to_8_balances(tmp_path):
    merger = Merger(lopsided=True)
    own = {(n, m): merger.sources.get((n, m), 0 * TIMES) for n in range(2, 9) for m in range(-n, n + 1)}
    for n in range(5, 9):
        own[n, n] = 0.3 / n**3 * np.abs(own[2, 2]) * np.exp(-0.5j * n * merger.phase)
    angles = (0.02 * TIMES, 0.4, -0.02 * TIMES * np.cos(0.4))
    loud = [mode for mode, values in own.items() if values.any()]
    merger.sources = {(n, m): sum(wigner(n, m, k, angles) * own[j, k] for j, k in loud if j == n) for n, m in own}

    # The fluxes, from the strain at points of the sphere, and from ladder operators.
    strain = {mode: derivative(values, 2)[::4] for mode, values in merger.sources.items()}
    news = {mode: derivative(values, 3)[::4] for mode, values in merger.sources.items()}
    (cosines, weights), azimuths = np.polynomial.legendre.leggauss(10), np.arange(20) * np.pi / 10
    polar = np.array([[sYlm(-2, *mode, np.arccos(z), 0) for z in cosines] for mode in news])
    harmonics = polar[:, :, None] * np.exp(1j * np.outer([m for _, m in news], azimuths))[:, None]
    power = (np.abs(np.tensordot(np.array(list(news.values())), harmonics, (0, 0))) ** 2).sum(axis=0)
    power *= weights[:, None] * np.pi / 10 * 0.5 / (16 * np.pi)
    across = (power * np.outer(np.sqrt(1 - cosines**2), np.exp(1j * azimuths))).sum()
    momentum = np.array([across.real, across.imag, power.sum(axis=1) @ cosines])
    raised = sum(np.sqrt((n - m) * (n + m + 1)) * np.vdot(news[n, m + 1], strain[n, m]) for n, m in news if m < n)
    along = sum(m * np.vdot(news[n, m], strain[n, m]).imag for n, m in news)
    turning = np.array([raised.imag, -raised.real, along]) * 0.5 / (16 * np.pi)

    merger.adm_mass = np.hypot(FINAL_MASS, np.linalg.norm(momentum)) + power.sum()
    folder = merger.write(tmp_path / "run", radii=[200], end=370)
    total = turning + [0, 0, 0.68 * FINAL_MASS**2]
    scalars = {f"PunctureData::adm_angular_momentum[{n}]": total[n] for n in range(3)}
    change_json(folder / "summary.json", lambda summary: summary["scalars"].update(scalars))
    (folder / "puncturetracker-pt_loc..asc").unlink()
    report = analysis_of(folder).report()
    assert report["l_max"] == 8 and np.linalg.norm(turning[:2]) > 0.1 * turning[2]
    assert abs(report["energy_balance"]) < 1e-3 and report["error_budget"]["angular_momentum_balance"] < 0.01
    assert report["radiated_angular_momentum_vector"] == pytest.approx(turning, abs=0.02 * turning[2])
    assert report["radiated_momentum"] == pytest.approx(momentum, abs=0.03 * np.linalg.norm(momentum))


def write_table(file, columns):
    names = " ".join(f"{n}:{name}" for n, name in enumerate(["iteration", *columns], 1))
    np.savetxt(file, np.column_stack(np.broadcast_arrays(0, *columns.values())), header=f"data columns: {names}")


def write_stars(folder, end, second_line=0):
    """They merge at 1200 with 1180 Hz, and ring with 1650 Hz. The initial data's burst is the largest Ψ₄."""
    folder.mkdir()
    times, hertz = np.arange(-3000, end, 2.0), 2 * np.pi * SOLAR_MASS_IN_SECONDS
    late = times - 1200
    chirp = 1180 * (1 + np.logaddexp(0, -late / 5) * 5 / 200) ** (-3 / 8)
    frequency = chirp + (1650 - 1180) * expit((late - 60) / 8)
    size = (1 + erf(times / 20)) * (0.1 + 0.25 * np.exp(-((late / 130) ** 2)))
    strain = size * np.exp(-1j * cumulative_trapezoid(hertz * frequency, times, initial=0))
    strain *= 1 + second_line * expit((late - 200) / 8) * np.exp(-1j * hertz * 500 * late)
    psi4 = np.gradient(np.gradient(strain, times), times) + 0.004 * np.exp(-((times / 15) ** 2)) * np.cos(0.5 * times)
    areal = 3000 * (1 + 2.7 / 6000) ** 2
    delay = areal + 5.4 * np.log(areal / 5.4 - 1)
    for mode, values in {(2, 2): psi4, (2, -2): psi4.conj(), (2, 0): 0 * psi4}.items():
        write_mode(folder, mode, 3000, times + delay, values / areal)
    scalars = {"adm_mass": 2.7, "angular_momentum": 7.4, "omega": 0.00876, "star_mass[0]": 1.36, "star_mass[1]": 1.36}
    scalars |= {"tidal_deformability[0]": 2589, "tidal_deformability[1]": 2589}
    (folder / "summary.json").write_text(json.dumps({"scalars": {f"BinaryStars::{k}": v for k, v in scalars.items()}}))
    (folder / "provenance.json").write_text(json.dumps([{"thorns": ["HydroBase"]}]))

    times = np.arange(0, end, 10.0)
    thrown, passed = 0.01 * expit((times - 1300) / 20), 0.01 * expit((times - 2300) / 200)
    grid = {"time": times, "exterior_mass": 2.9, "disc_mass": 20 * thrown, "unbound_mass": thrown}
    inside = {"unbound_mass_inside": thrown - passed, "bernoulli_mass_inside": 2 * (thrown - passed)}
    write_table(folder / "ejecta.dat", grid | inside)
    write_table(folder / "ejecta_r200.00.dat", {"time": times, "unbound_mass": passed, "bernoulli_mass": 2 * passed})
    for name in ("unbound", "bernoulli"):
        write_table(
            folder / f"ejecta_{name}_speed_r200.00.dat", {"time": times, "0.25": 0.8 * passed, "0.75": passed / 5}
        )
    return folder


def test_a_merger_of_stars(tmp_path):
    folder = write_stars(tmp_path / "run", 2500)
    assert main([str(folder)]) == 0
    report = json.loads((folder / "waveform/report.json").read_text())
    assert report["merger_time"] == pytest.approx(1200, abs=8) and report["adm_angular_momentum"] == 7.4
    assert report["merger_frequency_hz"] == pytest.approx(1180, rel=0.03)
    assert report["postmerger_frequency_hz"] == pytest.approx(1650, rel=0.01)
    assert [report[name] for name in ("ejecta_mass", "disc_mass", "ejecta_speed")] == pytest.approx([0.01, 0.2, 0.35])
    assert (folder / "waveform/spectrum.png").is_file() and (folder / "waveform/ejecta.png").is_file()


@pytest.mark.parametrize("second_line", [0.3, 0.75])
def test_a_second_line_that_is_nearly_as_strong_gets_a_warning(tmp_path, second_line):
    report = analysis_of(write_stars(tmp_path / "run", 3500, second_line)).report()
    assert report["postmerger_frequency_hz"] == pytest.approx(1650, rel=0.01)
    assert any("nearly as strong at 21" in warning for warning in report["warnings"]) == (second_line == 0.75)


def test_a_remnant_that_stays_loud_is_read_on_the_largest_sphere(tmp_path):
    folder = write_stars(tmp_path / "run", 3500)
    areal = np.array([2000, 3000]) * (1 + 2.7 / np.array([4000, 6000])) ** 2
    sooner = np.diff(areal + 5.4 * np.log(areal / 5.4 - 1))[0]
    for mode in [(2, 2), (2, -2), (2, 0)]:
        times, real, imaginary = np.loadtxt(folder / f"mp_Psi4_l2_m{mode[1]}_r3000.00.asc").T
        values = (real + 1j * imaginary) * (1 + 1.2 * expit((times - 5500) / 200))
        write_mode(folder, mode, 3000, times, values)
        write_mode(folder, mode, 2000, times[times >= sooner] - sooner, values[times >= sooner] * areal[1] / areal[0])
    report = analysis_of(folder).report()
    assert report["radius"] == 3000 and report["merger_time"] == pytest.approx(1200, abs=8)
    assert sum("still radiates" in warning or "not all passed" in warning for warning in report["warnings"]) == 1


def write_star_series(folder):
    """The coarser run may add two levels in a collapse and the finer one only one, as tools/binary writes them."""
    runs = []
    for spacing, most_levels in [(32, 9), (24, 8)]:
        settings = {"Driver::max_refinement_levels": most_levels, "Regrid::num_centres": 3, "Regrid::active_2": "no"}
        settings |= {"Regrid::num_levels_1": 7, "Regrid::num_levels_2": 8, "Regrid::num_levels_3": 6}
        settings |= {"HydroBase::eos_thermal_gamma": 1.75, "BinaryStars::radial_velocity": 0.0}
        settings |= {"BinaryStars::l_max": most_levels, "HydroBase::eos_table": f"{spacing}/table"}
        runs.append(write_stars(folder / str(spacing), 2500))
        start = {"thorns": ["HydroBase"], "spacing": [spacing], "parameters": settings}
        (runs[-1] / "provenance.json").write_text(json.dumps([start]))
    return runs


def test_a_series_of_stars_goes_by_the_levels_of_their_inspiral(tmp_path):
    coarse, fine = write_star_series(tmp_path)
    assert main([str(fine), str(coarse)]) == 0
    assert json.loads((fine / "waveform/report.json").read_text())["convergence"]["spacings"] == [0.5, 0.375]


@pytest.mark.parametrize(
    ("file", "old", "new", "name"),
    [
        ("provenance.json", "1.75", "2.0", "HydroBase::eos_thermal_gamma"),
        ("provenance.json", "0.0", "-0.002", "BinaryStars::radial_velocity"),
        ("provenance.json", "/table", "/other", "HydroBase::eos_table"),
        ("provenance.json", '["HydroBase"]', "[]", "the matter"),
        ("summary.json", "2589", "2500", "tidal_deformability[0]"),
        ("summary.json", "0.00876", "0.0086", "omega"),
    ],
)
def test_different_stars_make_no_series(tmp_path, capsys, file, old, new, name):
    coarse, fine = write_star_series(tmp_path)
    (fine / file).write_text((fine / file).read_text().replace(old, new))
    assert main([str(fine), str(coarse)]) == 2
    assert f"different binaries, in {name}" in capsys.readouterr().err


@pytest.mark.parametrize("known", ["the earlier summary", "the parameters", "nothing"])
def test_stars_that_are_still_running_have_the_cutoff_of_their_orbit(tmp_path, known):
    folder = write_stars(tmp_path / "run", 250)
    finished = analysis_of(folder).report()
    (folder / "summary.json").rename(folder / (".summary.earlier.json" if "summary" in known else "elsewhere"))
    if known == "the parameters":
        settings = {"ADMBase::initial_data": "binary stars", "BinaryStars::separation": "30.4758"}
        (folder / "provenance.json").write_text(json.dumps([{"thorns": ["HydroBase"], "parameters": settings}]))
        write_table(folder / "adm_integrals_r160.00.dat", {"time": np.zeros(2), "mass": 2.7})
    report = analysis_of(folder).report()
    assert any("is a guess" in warning for warning in report["warnings"]) == (known == "nothing")
    if known != "nothing":
        assert report["cutoff_frequency"] == pytest.approx(finished["cutoff_frequency"], rel=0.03)


@pytest.mark.parametrize("shed", [0, 0.03])
def test_a_disc_that_predates_the_merger_gets_a_warning(tmp_path, shed):
    folder = write_stars(tmp_path / "run", 2500)
    table = np.loadtxt(folder / "ejecta.dat")
    names = ["time", "exterior_mass", "disc_mass", "unbound_mass", "unbound_mass_inside", "bernoulli_mass_inside"]
    grid = dict(zip(names, table[:, 1:].T, strict=True))
    # The stars' own outer layers are as thin as a disc from the start.
    grid["disc_mass"] += 0.04 + shed * np.minimum(grid["time"] / 300, 1)
    write_table(folder / "ejecta.dat", grid)
    warnings = analysis_of(folder).report()["warnings"]
    assert any("0.03 of the disc's mass of 0.27 had left" in warning for warning in warnings) == (shed > 0)
    assert sum("do not trust the disc" in warning for warning in warnings) == (shed > 0)


@pytest.mark.parametrize(
    ("end", "unknown", "cause"),
    [
        (1100, "merger_time", "the stars' merger"),
        (1100, "disc_mass", "follows a merger"),
        (1450, "postmerger_frequency_hz", "the run ends"),
    ],
)
def test_stars_that_were_not_followed_long_enough(tmp_path, end, unknown, cause):
    report = analysis_of(write_stars(tmp_path / "run", end)).report()
    assert report[unknown] is None and any(cause in warning for warning in report["warnings"])


TOOLKIT = """
ADMBase::initial_data = "twopunctures"
TwoPunctures::par_b = 2
TwoPunctures::center_offset[0] = 0.4  # of the centre
TwoPunctures::give_bare_mass = no
TwoPunctures::target_M_plus = 0.4
TwoPunctures::target_M_minus = 0.6
TwoPunctures::par_P_plus [1] = 0.2
TwoPunctures::par_P_minus[1] = -0.2
Multipole::variables = "WeylScal4::Psi4r{sw=-2 cmplx='WeylScal4::Psi4i' name='psi4'}"
"""


@pytest.mark.parametrize("files", ["all", "the finder's"])
def test_a_run_of_the_toolkit_has_its_masses_and_spins(tmp_path, files):
    merger = Merger()
    folder = merger.write(tmp_path / "run", radii=[40], sign=-1)
    times, columns = np.arange(0, 200.25, 0.5), {}
    for number in (1, 2, 3):
        rows = np.loadtxt(folder / f"BH_spin.ah{number}.dat")
        irreducible = rows[:, 6] * np.sqrt((1 + np.sqrt(1 - rows[:, 7] ** 2)) / 2)
        shape = np.loadtxt(folder / f"BH_diagnostics.ah{number}.gp")
        shape[:, 20], shape[:, 26] = 4 * np.pi * rows[:, 6], irreducible
        np.savetxt(folder / f"BH_diagnostics.ah{number}.gp", shape)
        # The surfaces are numbered otherwise, and the coordinates' spin is too small.
        measures = {"mass": rows[:, 6], "irreducible_mass": irreducible, "spin": -rows[:, 5]}
        measures |= {f"coordspin{axis}": 0.9 * rows[:, 2 + n] for n, axis in enumerate("xyz")}
        columns |= {f"qlm_{k}[{3 - number}]": np.interp(times, rows[:, 1], v, 0, 0) for k, v in measures.items()}
    for file in [*folder.glob("BH_spin*"), *folder.glob("*.json")]:
        file.unlink()
    (folder / "their.par").write_text(TOOLKIT)
    if files == "all":
        table = np.column_stack([np.outer(times, np.arange(12) == 8), *columns.values()])
        names = " ".join(f"{n}:{name}" for n, name in enumerate(columns, 13))
        np.savetxt(folder / "quasilocalmeasures-qlm_scalars..asc", table, header=f"0D\ndata columns: {names}")
        entries = {"ADM-energy": merger.adm_mass, "bh-position1x": 2.4, "bh-position2x": -1.6, "bh-momentum1y": 0.2}
        entries |= {"bh-momentum2y": -0.2, "bh-puncture-adm-mass1": 0.4, "bh-puncture-adm-mass2": 0.6}
        (folder / "TwoPunctures.bbh").write_text(
            "[metadata]\n" + "".join(f"initial-{k} = {v}\n" for k, v in entries.items())
        )
    analysis = analysis_of(folder)
    report = analysis.report()
    assert (report["final_mass"], report["final_spin"], report["common_horizon_time"]) == pytest.approx(
        (0.96, 0.68, 52)
    )
    assert analysis.run.hole_masses == [0.4, 0.6] and report["adm_angular_momentum"] == pytest.approx(0.8)
    assert report["adm_mass"] == (merger.adm_mass if files == "all" else None)
    assert np.interp(60, analysis.waves.times, analysis.waves.strain[2, 2]) == pytest.approx(
        merger.strain(60), rel=0.05
    )


def test_a_series_of_falls_has_errors_and_no_phase(tmp_path):
    runs = [Merger(head_on=True).write(tmp_path / str(h), radii=[40], spacing=h) for h in (1, 0.5)]
    change_tables(runs[0], "mp_*l2_m0*", lambda rows: rows * [1, 1.01, 1.01])
    assert main([str(run) for run in runs]) == 0
    report = json.loads((runs[1] / "waveform/report.json").read_text())
    assert (report["encounter"], report["phase"], report["convergence"]["phase_error"]) == ("head-on", None, None)
    assert report["convergence"]["radiated_energy"]["error"] == pytest.approx(0.0201 * report["radiated_energy"])
