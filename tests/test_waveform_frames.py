"""tools/waveform gives the same physics for a run that is turned, or whose holes are numbered otherwise."""

import json
import shutil

import h5py
import numpy as np
import pytest
from binaries import Merger, change_json, change_tables, write_mode
from blackthorn_waveform.__main__ import main
from blackthorn_waveform.analysis import Analysis, Choices
from blackthorn_waveform.eccentricity import fit_ellipse
from blackthorn_waveform.export import export
from blackthorn_waveform.kerr import kerr_frequency
from blackthorn_waveform.run import InputError, Run
from harness import ROOT
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from turning import MODES, TRACKS, TURNS, turn_modes, turned_copy

SCALARS = """final_mass final_spin common_horizon_time radiated_energy radiated_angular_momentum adm_angular_momentum
    energy_balance angular_momentum_balance ringdown_frequency ringdown_damping kerr_frequency kerr_damping peak_time
    peak_psi4 peak_strain recoil_km_per_s main_mode ringdown_mode l_max"""
VECTORS = "final_spin_vector radiated_angular_momentum_vector recoil_velocity"


def exported(folder):
    """The report, the file's attributes with the holes' first positions, and its modes."""
    analysis = Analysis(Run(folder), Choices())
    export(analysis, folder / "wave.h5")
    with h5py.File(folder / "wave.h5") as file:
        found, times = dict(file.attrs), file["NRtimes"][:]
        found |= {f"position{n}{a}": file[f"position{n}{a}-vs-time/Y"][0] for n in (1, 2) for a in "xyz"}

        def read(name, n, m):
            return CubicSpline(file[f"{name}_l{n}_m{m}/X"], file[f"{name}_l{n}_m{m}/Y"])(times)

        modes = {mode: read("amp", *mode) * np.exp(1j * read("phase", *mode)) for mode in MODES}
    return analysis.report(), found, modes


def vector(attributes, name):
    return np.array([attributes[name + axis] for axis in "xyz"])


def check_same_physics(ours, theirs, matrix, vectors=("nhat", "LNhat", "spin1", "spin2", "position1", "position2")):
    for name in SCALARS.split():
        assert ours[0][name] is not None and ours[0][name] == pytest.approx(theirs[0][name], rel=1e-6, abs=1e-6), name
    for name in VECTORS.split():
        assert ours[0][name] == pytest.approx(matrix @ theirs[0][name], abs=1e-8), name
    for name in ("mass1", "mass2", "Omega", "simulation-type", "Lmax"):
        assert ours[1][name] == pytest.approx(theirs[1][name]), name
    for name in vectors:
        assert vector(ours[1], name) == pytest.approx(matrix @ vector(theirs[1], name), abs=1e-8), name


@pytest.fixture(scope="module")
def lopsided(tmp_path_factory):
    """Unequal holes, of which the lighter is the first and spins, with horizons that are centred on the tracks."""
    given = {"PunctureData::spin_z[0]": "0.016", "PunctureData::momentum_y[0]": "0.1"}
    folder = Merger(lopsided=True).write(tmp_path_factory.mktemp("frames") / "run", radii=[40], parameters=given)
    tracks = np.loadtxt(folder / TRACKS)
    for n in (0, 1):
        places = tracks[:, [22 + n, 32 + n, 42 + n]]
        change_tables(
            folder,
            f"BH_diagnostics.ah{n + 1}.gp",
            lambda rows, places=places: np.column_stack([rows[:, :2], places[: len(rows)], rows[:, 5:]]),
        )
    return folder, exported(folder)


@pytest.mark.parametrize("angles", TURNS)
def test_a_turned_run_gives_the_same_figures_and_turned_vectors(tmp_path, lopsided, angles):
    source, original = lopsided
    matrix = turned_copy(source, tmp_path / "run", angles)
    turned = exported(tmp_path / "run")
    assert original[0]["recoil_km_per_s"] > 10 and original[1]["simulation-type"] == "aligned-spins"
    check_same_physics(turned, original, matrix)
    assert turned[0]["main_axis"] == pytest.approx(matrix[:, 2], abs=1e-8)
    for mode, values in turn_modes(original[2], angles).items():
        assert turned[2][mode] == pytest.approx(values, abs=1e-8)


@pytest.mark.parametrize("angles", TURNS[::2])
def test_qc0_rings_as_a_kerr_hole_in_any_plane(tmp_path, angles):
    shutil.copytree(ROOT / "results/qc0", tmp_path / "flat")
    matrix = turned_copy(tmp_path / "flat", tmp_path / "run", angles)
    turned = exported(tmp_path / "run")
    # The holes are alike, so either may be the first.
    check_same_physics(turned, exported(tmp_path / "flat"), matrix, vectors=["LNhat"])
    assert abs(turned[0]["frequency_against_kerr"]) < 0.005


@pytest.mark.parametrize("angles", TURNS[:3])
def test_a_fall_along_any_line_has_its_real_mode(tmp_path, angles):
    source = Merger(head_on=True).write(tmp_path / "along z", radii=[40])
    matrix = turned_copy(source, tmp_path / "run", angles)
    original, turned = (Analysis(Run(folder), Choices()).report() for folder in (source, tmp_path / "run"))
    assert abs(matrix[:, 2] @ turned["main_axis"]) == pytest.approx(1)
    for name in ("main_mode", "peak_psi4", "radiated_energy", "ringdown_frequency", "kerr_frequency"):
        assert turned[name] == pytest.approx(original[name])


def test_waves_that_turn_against_the_hole_are_held_against_its_retrograde_mode(tmp_path, lopsided):
    turned_copy(lopsided[0], tmp_path / "run", TURNS[2])
    change_tables(tmp_path / "run", "BH_spin.ah3.dat", lambda rows: rows * [1, 1, -1, -1, -1, 1, 1, 1, 1])
    report = Analysis(Run(tmp_path / "run"), Choices()).report()
    assert report["kerr_frequency"] * report["final_mass"] == pytest.approx(kerr_frequency(-0.68).real)


def test_a_tilted_run_without_its_odd_modes_is_refused(tmp_path, lopsided):
    turned_copy(lopsided[0], tmp_path / "run", TURNS[3])
    for file in (tmp_path / "run").glob("mp_*_m*[13]_*"):
        file.unlink()
    with pytest.raises(InputError, match=r"does not turn about z.*lacks the modes \(2, -1\), \(2, 1\)"):
        Analysis(Run(tmp_path / "run"), Choices())


def test_turned_runs_converge_as_the_originals_do(tmp_path):
    for h in (1, 0.8, 0.6):
        source = Merger(phase_error=0.1 * h**3.5).write(tmp_path / f"source{h}", radii=[40], spacing=h)
        turned_copy(source, tmp_path / str(h), TURNS[4])
    assert main([str(tmp_path / str(h)) for h in (1, 0.8, 0.6)]) == 0
    report = json.loads((tmp_path / "0.6/waveform/report.json").read_text())
    assert report["convergence"]["phase_order"] == pytest.approx(3.5, abs=0.05)


def renumbered_copy(source, folder, horizons, punctures, holes):
    """Each list holds the new numbers of the old ones. The horizons count from 1, and the last is the common one."""
    shutil.copytree(source, folder, ignore=shutil.ignore_patterns("BH_*"))
    for old, new in enumerate(horizons, 1):
        for name in ("BH_spin.ah{}.dat", "BH_diagnostics.ah{}.gp"):
            shutil.copy(source / name.format(old), folder / name.format(new))

    def move_tracks(rows):
        moved = np.column_stack([rows[:, :22], 0 * rows[:, 22:]])
        for old, new in enumerate(punctures):
            moved[:, 22 + new :: 10] = rows[:, 22 + old :: 10]
        return moved

    def move_holes(starts):
        given = starts[0]["parameters"]
        starts[0]["parameters"] = {
            f"{key[:-2]}{holes[int(key[-2])]}]" if key.endswith("]") else key: value for key, value in given.items()
        }

    change_tables(folder, TRACKS, move_tracks)
    change_json(folder / "provenance.json", move_holes)


@pytest.mark.parametrize("evidence", ["centroids", "parameters", "masses"])
@pytest.mark.parametrize(
    "numbers", [([2, 1, 3], [0, 1], [0, 1]), ([3, 2, 1], [1, 0], [0, 1]), ([7, 3, 4], [5, 2], [1, 0])]
)
def test_renumbered_holes_keep_their_horizons_and_tracks(tmp_path, lopsided, numbers, evidence):
    (source, original), folder = lopsided, tmp_path / "run"
    renumbered_copy(source, folder, *numbers)
    if evidence != "centroids":
        for file in folder.glob("BH_diagnostics*"):
            file.unlink()
    if evidence != "masses":
        # The masses of the initial data must not give the answer away.
        given = {f"PunctureData::mass[{n}]": "0.5" for n in (0, 1)} | {
            f"PunctureData::spin_z[{n}]": "0.016" for n in (0, 1)
        }
        if evidence == "parameters":
            given |= {f"HorizonFinder::puncture[{h - 1}]": str(p) for h, p in zip(*numbers[:2], strict=False)}
        change_json(folder / "provenance.json", lambda starts: starts[0]["parameters"].update(given))
    check_same_physics(exported(folder), original, np.eye(3))
    heavier, lighter = (np.linalg.norm(vector(original[1], f"position{n}")) for n in (1, 2))
    assert heavier / lighter == pytest.approx(0.4 / 0.6)


def test_a_half_turn_supplies_the_second_track_and_horizon(tmp_path):
    for name in ("whole", "half"):
        shutil.copytree(ROOT / "results/qc0", tmp_path / name)
    (tmp_path / "half/BH_spin.ah2.dat").unlink()
    change_tables(tmp_path / "half", TRACKS, lambda rows: rows * [n not in (23, 33, 43) for n in range(52)])
    check_same_physics(exported(tmp_path / "half"), exported(tmp_path / "whole"), np.eye(3))


def test_the_export_has_the_formats_attributes(tmp_path, capsys):
    options = ["--output", str(tmp_path), "--export", str(tmp_path / "wave.h5")]
    given = ["--attribute", "NR-group=Åbo = <1>", "--attribute", "production-run=0"]
    assert main([str(ROOT / "results/qc0"), *options, *given]) == 0
    with h5py.File(tmp_path / "wave.h5") as file:
        found = dict(file.attrs)
    names = """type Format simulation-type name alternative-names NR-group NR-code modification-date license Lmax
        point-of-contact-email INSPIRE-bibtex-keys NR-techniques files-in-error-series comparable-simulation eta Omega
        production-run object1 object2 mass1 mass2 f_lower_at_1MSUN eccentricity mean_anomaly PN_approximant"""
    assert set(names.split()) <= set(found)
    assert (found["NR-group"], found["production-run"]) == ("Åbo = <1>", 0)
    assert found["NR-techniques"].startswith("Puncture-ID, BSSN, Psi4-integrated")
    # These holes plunge at once.
    assert np.isnan(found["eccentricity"]) and found["mean_anomaly"] == -1
    assert "no whole radial cycle" in json.loads((tmp_path / "report.json").read_text())["warnings"][0]
    with pytest.raises(SystemExit):
        main([str(ROOT / "results/qc0"), *options, "--attribute", "mass1=3"])
    assert "NR-group" in capsys.readouterr().err


@pytest.mark.parametrize("eccentricity", [0.003, 0.03, 0.2])
@pytest.mark.parametrize("anomaly", np.random.default_rng(3).uniform(0, 2 * np.pi, 2))
def test_the_eccentricity_is_that_of_a_shrinking_ellipse(eccentricity, anomaly):
    """Peters's equations for equal masses, and a periastron that advances."""

    def rates(_, state):
        a, e, true = state
        p = a * (1 - e**2)
        shrinking = -3.2 / a**3 / (1 - e**2) ** 3.5 * (1 + 73 / 24 * e**2)
        rounding = -76 / 15 * e / a**4 / (1 - e**2) ** 2.5
        return shrinking, rounding, (1 - 5 / p) ** 0.5 * p**-1.5 * (1 + e * np.cos(true)) ** 2

    times = np.arange(0, 2500.0)
    a, e, true = solve_ivp(rates, times[[0, -1]], [18, eccentricity, anomaly], t_eval=times, rtol=1e-10).y
    frequencies = (a * (1 - e**2)) ** -1.5 * (1 + e * np.cos(true)) ** 2
    ellipse = fit_ellipse(times, frequencies)
    eccentric = 2 * np.arctan(((1 - eccentricity) / (1 + eccentricity)) ** 0.5 * np.tan(anomaly / 2))
    assert ellipse.eccentricity == pytest.approx(eccentricity, rel=0.03)
    assert abs(np.angle(np.exp(1j * (ellipse.mean_anomaly - eccentric + eccentricity * np.sin(eccentric))))) < 0.05
    assert fit_ellipse(times[:900], frequencies[:900]) is None


def test_gw150914_is_exported_with_the_eccentricity_that_tools_binary_finds(tmp_path):
    folder = shutil.copytree(ROOT / "results/gw150914", tmp_path / "run")
    times = np.loadtxt(folder / "mp_Psi4_l2_m2_r44.00.asc")[:, 0]
    # The odd modes were not kept. The eccentricity comes from the tracks.
    for order in (-1, 1):
        write_mode(folder, (2, order), 44, times, 0j * times)
    export(Analysis(Run(folder), Choices()), tmp_path / "wave.h5")
    with h5py.File(tmp_path / "wave.h5") as file:
        assert file.attrs["eccentricity"] == pytest.approx(0.0007, abs=0.0003)
        assert file.attrs["Lmax"] == 2 and "amp_l4_m4" not in file
