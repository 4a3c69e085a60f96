"""The kept results of long runs give the figures that the manual reports."""

import json

import pytest
from blackthorn_waveform.__main__ import main
from harness import ROOT

RESULTS = ROOT / "results"
PAGE = (ROOT / "docs/binaries.md").read_text()


def report_of(folder, names, *options):
    assert main([*(str(RESULTS / name) for name in names), "--output", str(folder), *options]) == 0
    return json.loads((folder / "report.json").read_text())


def test_r1_closes_in_on_the_final_hole_of_equal_masses(tmp_path):
    report = report_of(tmp_path, ["r1-20", "r1-24", "r1-28"])
    assert report["final_spin"] == pytest.approx(0.686, abs=0.01)
    assert abs(report["energy_balance"]) < 0.002 and abs(report["angular_momentum_balance"]) < 0.02
    convergence = report["convergence"]
    assert convergence["alternating_order"] > 3
    assert f"at order {convergence['alternating_order']:.1f}" in PAGE
    assert " | ".join(f"{spin:.4f}" for spin in convergence["final_spin"]["values"]) in PAGE
