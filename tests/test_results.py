"""The kept results of long runs give the figures that the manual reports."""

import json
import re

import numpy as np
import pytest
from blackthorn_binary.__main__ import main as write_binary
from blackthorn_waveform.__main__ import main
from blackthorn_waveform.analysis import Analysis, Choices
from blackthorn_waveform.convergence import compare
from blackthorn_waveform.run import Run
from harness import ROOT

RESULTS = ROOT / "results"
PAGE = (ROOT / "docs/binaries.md").read_text()


def report_of(folder, names):
    assert main([*(str(RESULTS / name) for name in names), "--output", str(folder)]) == 0
    return json.loads((folder / "report.json").read_text())


def test_r1_converges_on_the_final_hole_of_equal_masses(tmp_path):
    report = report_of(tmp_path, ["r1-20", "r1-28", "r1-36"])
    assert report["final_spin"] == pytest.approx(0.686, abs=0.01)
    assert abs(report["energy_balance"]) < 0.002 and abs(report["angular_momentum_balance"]) < 0.02
    order = report["convergence"]["phase_order"]
    assert order > 3
    assert f"at order {order:.1f}" in PAGE


def test_the_phase_error_of_r1_shrinks_and_alternates_in_sign():
    analyses = [Analysis(Run(RESULTS / f"r1-{points}"), Choices()) for points in (16, 20, 24, 28, 36)]
    steps = [difference[-1] for difference in compare(analyses).differences]
    from_finest = np.cumsum(steps[::-1])[::-1]
    assert list(np.sign(from_finest)) == [1, -1, 1, -1]
    assert abs(from_finest[1]) > abs(from_finest[2]) > abs(from_finest[3])
    assert compare(analyses[1:4]).alternating_order > 3
    assert " | ".join(f"{phase:.2f}" for phase in from_finest[1::2]).replace("-", "−") in PAGE
    assert " | ".join(f"{analyses[n].report()['final_spin']:.4f}" for n in (1, 3, 4)) in PAGE


def test_gw150914_ends_as_the_toolkits_published_run_does(tmp_path):
    report = report_of(tmp_path, ["gw150914"])
    assert report["common_horizon_time"] == pytest.approx(898.7, rel=0.03)
    assert report["final_mass"] == pytest.approx(0.9527, abs=0.002)
    assert report["final_spin"] == pytest.approx(0.6877, abs=0.006)
    assert all(f"| {report[key]:.4f} |" in PAGE for key in ("final_mass", "final_spin"))


def test_the_published_momenta_of_gw150914_need_almost_no_correction(tmp_path, capsys):
    assert write_binary(["--correct", str(RESULTS / "gw150914"), "--output", str(tmp_path / "next.par")]) == 0
    printed = dict(re.findall(r"^(Eccentricity|The run had|Momenta) +([\d.]+)", capsys.readouterr().out, re.MULTILINE))
    assert f"e = {printed['Eccentricity']}," in PAGE
    change = abs(float(printed["Momenta"]) / float(printed["The run had"]) - 1)
    assert f"a correction of {change:.2%} " in PAGE


def mean_constraint(name):
    _, times, norms = np.loadtxt(RESULTS / "damping" / name / "ham.norm2.asc").T
    return norms[times >= 40].mean()


@pytest.mark.parametrize("grid", ["far", "near"])
@pytest.mark.parametrize(("key", "error"), [("final_mass", 2e-4), ("final_spin", 7e-4), ("radiated_energy", 2e-4)])
def test_z4c_and_bssn_agree_on_qc0_within_the_truncation_error(grid, key, error):
    reports = (RESULTS / f"damping/{name}-{grid}/report.json" for name in ("bssn", "z4c"))
    bssn, z4c = (json.loads(report.read_text())[key] for report in reports)
    assert 0 < abs(z4c - bssn) < error


@pytest.mark.parametrize("grid", ["far", "near"])
def test_the_page_gives_the_constraints_of_z4c_and_bssn(grid):
    bssn, z4c = mean_constraint(f"bssn-{grid}"), mean_constraint(f"z4c-{grid}")
    assert f"{bssn / z4c:.1f} on the {grid} " in PAGE


def test_qc0_on_tight_boxes_with_a_half_turn_ends_as_on_the_whole_grid(tmp_path):
    whole, turned = (report_of(tmp_path / name, [name]) for name in ("qc0", "qc0-turned"))
    assert turned["final_mass"] == pytest.approx(whole["final_mass"], abs=2e-4)
    assert turned["final_spin"] == pytest.approx(whole["final_spin"], abs=0.002)
    assert f"| {whole['final_mass']:.6f} | {turned['final_mass']:.6f} |" in PAGE


STARS_PAGE = (ROOT / "docs/star-mergers.md").read_text()


def test_the_gallerys_stars_merge_later_on_each_finer_grid(tmp_path):
    report = report_of(tmp_path, [f"stars/gallery-{n}" for n in (2, 2.5, 3)])
    times, frequencies = (report["convergence"][key]["values"] for key in ("merger_time", "merger_frequency_hz"))
    assert 0.9 * 1750 < times[-1] < 1750 and (np.diff(times) > 0).all()
    for row in (times, frequencies):
        assert " | ".join(f"{value:.0f}" for value in row) in STARS_PAGE
    assert f"an error of {report['convergence']['merger_time']['error']:.0f}." in STARS_PAGE
    assert f"at {report['postmerger_frequency_hz']:.0f} and" in STARS_PAGE
    assert any("the runs end at different times" in warning for warning in report["warnings"])


def test_the_sly_stars_ring_as_the_fit_says_until_they_collapse(tmp_path):
    report = report_of(tmp_path, ["stars/sly"])
    assert report["postmerger_frequency_hz"] == pytest.approx(3437, rel=0.07)
    for key in ("merger_frequency_hz", "postmerger_frequency_hz"):
        assert f"| {report[key]:.0f} |" in STARS_PAGE
    assert f"{report['remnant_lifetime_ms']:.1f} ms" in STARS_PAGE
    assert report["ringdown_frequency"] is None
    assert not any("formed sooner" in warning for warning in report["warnings"])
