"""The judges of tools/reproduce, on made-up results.

Each experiment has results as the paper tells them, which every row must accept. Each row has changes to them that take
its effect away, which it must reject.
"""

import math
import re
from dataclasses import dataclass, field, replace
from types import SimpleNamespace

import numpy as np
import pytest
from blackthorn_plot.run import Curve
from blackthorn_reproduce import adm_choices, appendix, report
from blackthorn_reproduce.__main__ import EXPERIMENTS
from blackthorn_reproduce.boson_stars import HalfFixedBosonStars
from blackthorn_reproduce.neutron_stars import MILLISECOND as MS
from blackthorn_reproduce.simulation import Result
from harness import ROOT

MASS, FREQUENCY = 0.5, 0.8


@dataclass
class MadeUp(Result):
    end: float
    crashed: bool
    spacing: float = 1
    # A variable is a number or a function: of t in a series, and of t and x in a profile.
    variables: dict = field(default_factory=dict)
    scalars = {"MisnerData::adm_mass": MASS, "BosonStar::frequency": FREQUENCY}

    @property
    def run(self):
        return SimpleNamespace(spacing=lambda: self.spacing)

    def curve(self, variable, points, *time):
        value = self.variables[variable]
        return Curve(points, np.zeros_like(points) + (value(*time, points) if callable(value) else value))

    def series(self, variable, reduction):
        return self.curve(variable, np.linspace(0, self.end, 1001))

    def profile(self, variable, time):
        return self.curve(variable, np.linspace(0, 12, 25), min(time, self.end))


def crashes(end, spacing=1, **variables):
    return MadeUp(end, True, spacing, variables)


def passes(end, spacing=1, **variables):
    return MadeUp(end, False, spacing, variables)


def crashing(end):
    return lambda run: replace(run, end=end, crashed=True)


def passing(end):
    return lambda run: replace(run, end=end, crashed=False)


def having(**variables):
    return lambda run: replace(run, variables=run.variables | variables)


def dip(depth):
    return lambda t: 1 - depth * np.exp(-((t - 2) ** 2))


def oscillating(t):
    return 1 + 0.3 * np.sin(t / 5)


def drifting(rate):
    return lambda t, x: 1 + rate * t


def amplified(iterations, courant):
    """A step of ICN multiplies a mode by 1 + z + z²/2 + z³/4 + ..., with z = 2i × Courant for the highest."""
    factor = 1 + 2 * sum((1j * courant) ** n for n in range(1, iterations + 1))
    return passes(1, phi=abs(factor), pi=0)


def appendix_runs():
    cases = (re.fullmatch(r"icn(\d+)-\dd-(.+)", key) for key in appendix.Appendix(False).simulations())
    return {case[0]: amplified(int(case[1]), float(case[2])) for case in cases}


def half_fixed_runs():
    return {
        f"{mode} {central} {level}": passes(48, spacing, **{variable: drifting(spacing**2)})
        for mode, (_, variable) in HalfFixedBosonStars.modes.items()
        for central in HalfFixedBosonStars.fields
        for level, spacing in [("coarse", 0.6), ("fine", 0.4)]
    }


def fluid(spacing, noise, surface_error):
    velocity = {"vel[0]": lambda t, x: x + noise * np.cos(2 * math.pi * x)}
    return passes(MS / 2, spacing, ham=drifting(spacing), rho=drifting(surface_error), **velocity)


AS_IN_THE_PAPER = {
    "adm": {"ADM": crashes(8, trK=2), "K-driver": crashes(9, trK=0.1)},
    "variants": {
        "Res": crashes(8),
        "Gam": crashes(2),
        "Mom": crashes(12),
        "AFK": crashes(20),
        "AFA": crashes(40),
        "AF2": passes(100, alp=dip(0.85)),
    },
    "weak": {"ADM": crashes(15)} | {name: passes(100, alp=dip(1e-5)) for name in ("Mom", "AFK", "AFA", "AF2")},
    "accuracy": {
        "ADM, coarse": crashes(8, 2, ham=4),
        "ADM, fine": crashes(8, 1, ham=1),
        "AF2, coarse": passes(100, 2, ham=8),
        "AF2, fine": passes(100, 1, ham=2),
    },
    "one-plus-log": {name: crashes(8) for name in ("ADM", "Res", "Gam", "Mom")} | {"AFA": passes(100)},
    "misner": {
        "ADM": crashes(14 * MASS, conformal_grr=10),
        "AF2": passes(24.3 * MASS, conformal_grr=20, ham=lambda t: 1 + np.maximum(t / MASS - 20, 0)),
        "AF2, small grid": passes(30 * MASS),
    },
    "boson-star": {"ADM": crashes(8 / FREQUENCY)}
    | {name: passes(151 / FREQUENCY, ham=oscillating) for name in ("AFA", "AFA, corrected")},
    "neutron-star": {
        "ADM": crashes(2.7 * MS),
        "AFA": passes(6 * MS, 1, ham=1, grr=drifting(1e-4)),
        "AFA, medium": passes(2 * MS, 4 / 3, ham=(4 / 3) ** 1.5),
        "AFA, coarse": passes(2 * MS, 2, ham=2**1.5),
    },
    "lobes": {"ADM": crashes(8), "Res": crashes(8), "Gam": crashes(2), "AF2": passes(30)},
    "fixed-boson-stars": half_fixed_runs(),
    "prescribed-matter": {
        f"Γ = {gamma}, {method}": crashes(MS, ham=1) if method == "ADM" else passes(4 * MS, ham=2)
        for gamma in (2, 3)
        for method in ("ADM", "AFA", "AF2")
    },
    "reconstruction": {"MC": fluid(1, 0.2, 1), "Godunov": fluid(1, 0.01, 10), "MC, coarse": fluid(1.5, 0.2, 2)},
    "appendix": appendix_runs(),
    "adm-choices": {
        f"{name}, {choice}": crashes(end) if choice == "flat boundary" else passes(100)
        for name, end in [("Weak wave", 15), ("Misner", 14 * MASS), ("Boson star", 8 / FREQUENCY)]
        for choice in adm_choices.PROBLEMS[name].choices()
    },
}

# For each row, in order: changes to some of the runs, each of which must make it fail.
WITHOUT_THE_EFFECT = {
    "adm": [
        [{"ADM": passing(8)}, {"ADM": crashing(6)}, {"ADM": crashing(10)}],
        [
            {"K-driver": crashing(8)},
            {"K-driver": crashing(8.1)},
            {"ADM": crashing(8.1), "K-driver": crashing(7.8)},
            {"ADM": crashing(9)},
            {"K-driver": crashing(12)},
            {"K-driver": passing(9)},
        ],
        [{"K-driver": crashing(8.1)}, {"K-driver": crashing(7)}, {"K-driver": passing(9)}, {"ADM": passing(8)}],
        [{"K-driver": having(trK=2)}, {"K-driver": having(trK=-1.5)}],
    ],
    "variants": [
        [{"Gam": crashing(8)}, {"Gam": passing(100)}, {"Res": passing(100)}],
        [{"AFK": crashing(40)}, {"AFK": passing(100)}],
        [{"Mom": passing(100)}, {"AFA": passing(100)}],
        [{"AF2": crashing(90)}, {"AF2": having(alp=0.3)}],
    ],
    "weak": [
        [{"ADM": passing(100)}, {"ADM": crashing(67)}],
        [{name: crashing(90)} for name in ("Mom", "AFK", "AFA", "AF2")],
        [{"Mom": having(alp=dip(2e-5))}, {"AFA": having(alp=1)}],
    ],
    "accuracy": [
        [{"ADM, coarse": having(ham=2)}, {"ADM, coarse": having(ham=8)}, {"ADM, coarse": crashing(4)}],
        [{"AF2, coarse": having(ham=4)}],
        [{"ADM, fine": having(ham=2)}, {"ADM, fine": crashing(2)}],
        [{"AF2, fine": having(ham=lambda t: 1 + t)}, {"AF2, fine": crashing(90)}],
    ],
    "one-plus-log": [[{"Mom": passing(100)}, {"AFA": crashing(9)}, {"AFA": crashing(5)}]],
    "misner": [
        [{"ADM": passing(24.3 * MASS)}, {"ADM": crashing(20 * MASS)}],
        [{"AF2": crashing(23 * MASS)}],
        [{"AF2": having(conformal_grr=10)}],
        [{"AF2": having(ham=1)}, {"AF2": having(ham=np.exp)}],
        [{"AF2, small grid": crashing(20 * MASS)}],
    ],
    "boson-star": [
        [{"ADM": crashing(50 / FREQUENCY)}, {"ADM": passing(151 / FREQUENCY)}],
        [{"AFA": crashing(50 / FREQUENCY)}],
        [{"AFA": having(ham=lambda t: 1 + t)}, {"AFA": having(ham=lambda t: 1 + 0.01 * np.sin(t))}],
        [{"AFA, corrected": crashing(50 / FREQUENCY)}],
        [{"AFA, corrected": having(ham=1)}],
    ],
    "neutron-star": [
        [{"ADM": passing(6 * MS)}, {"ADM": crashing(MS)}],
        [{"AFA": crashing(5 * MS)}],
        [{"AFA": having(grr=1)}, {"AFA": having(grr=lambda t, x: np.tanh(t))}],
        [{"AFA": having(ham=1.5)}, {"AFA, coarse": having(ham=1.6)}, {"AFA": having(ham=0.1)}],
    ],
    "lobes": [[{"ADM": passing(30)}, {"Res": passing(30)}, {"Gam": crashing(9)}, {"AF2": crashing(20)}]],
    "fixed-boson-stars": [
        [{f"{mode} 0.26 coarse": crashing(40)}, {f"{mode} 0.1 fine": having(**{variable: drifting(0.24)})}]
        for mode, (_, variable) in HalfFixedBosonStars.modes.items()
    ],
    "prescribed-matter": [
        row
        for star in ("Γ = 2", "Γ = 3")
        for row in (
            [{f"{star}, ADM": passing(4 * MS)}, {f"{star}, AF2": crashing(MS)}],
            [{f"{star}, ADM": having(ham=2)}, {f"{star}, AFA": having(ham=0.5)}],
        )
    ],
    "reconstruction": [
        [{"MC": lambda _: fluid(1, 0.01, 1)}, {"Godunov": lambda _: fluid(1, 0.2, 10)}],
        [{"MC, coarse": having(ham=drifting(1))}, {"MC, coarse": having(ham=drifting(2.25))}],
        [{"Godunov": having(rho=drifting(1))}],
    ],
    "appendix": [
        [{"icn1-1d-0.2": having(phi=1)}, {"icn2-1d-0.4": having(phi=0.99)}],
        [{"icn3-3d-0.98": having(phi=1.01)}, {"icn3-2d-1.02": having(phi=0.99)}],
        [
            {"icn20-1d-1.2": having(phi=1), "icn40-1d-1.2": having(phi=1)},
            {"icn20-1d-1.2": having(phi=0.1), "icn40-1d-1.2": having(phi=1)},
            {"icn40-1d-0.8": having(phi=2)},
        ],
    ],
    "adm-choices": [
        [{f"{name}, flat boundary": change} for change in (crashing(1), crashing(50), passing(end))]
        for name, end in [("Weak wave", 15), ("Misner", 14 * MASS), ("Boson star", 8 / FREQUENCY)]
    ],
}


def judge(name, changes=None):
    experiment, runs = EXPERIMENTS[name](quick=False), AS_IN_THE_PAPER[name]
    assert list(runs) == list(experiment.simulations())
    return experiment.judge(runs | {key: change(runs[key]) for key, change in (changes or {}).items()})


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_row_accepts_what_the_paper_tells(name):
    rows = judge(name)
    assert rows and [row for row in rows if not row.holds] == []


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_row_rejects_results_without_its_effect(name):
    assert len(WITHOUT_THE_EFFECT[name]) == len(judge(name)) and all(WITHOUT_THE_EFFECT[name])
    for number, cases in enumerate(WITHOUT_THE_EFFECT[name]):
        for changes in cases:
            row = judge(name, changes)[number]
            assert not row.holds, f"{row}, after a change of {list(changes)}"


def test_the_headline_counts_only_the_papers_scheme():
    rows = judge("boson-star", {"AFA": crashing(50 / FREQUENCY), "AFA, corrected": having(ham=1)})
    text = report.section("boson-star", "Boson star", rows, 1)
    assert "**2 of 3 rows" in report.headline([text])
    counted, apart = text.split("do not count")
    assert "correct_truncation" not in counted and "| holds |" in apart and "| **does not hold** |" in apart


def test_the_manual_has_the_judges_rows_and_counts_them_rightly():
    def claims(text):
        return re.findall(
            r"^\| (.+?) \| (.+?) \| .+ \| \**(?:does )?(?:not )?(reproduced|hold)s?\** \|$", text, re.MULTILINE
        )

    page = (ROOT / "docs/reproduction.md").read_text()
    assert claims(page) == claims("".join(report.section(name, name, judge(name), 1) for name in EXPERIMENTS)) != []
    assert report.headline([page]) in page
