"""Boson stars, coupled and with one side held fixed."""

import numpy as np
from blackthorn_plot.canvas import label, panels
from matplotlib.figure import Figure
from scipy.signal import find_peaks

from .experiment import Experiment, Results, Row, crash_row, is_second_order, order
from .pictures import histories, profiles
from .simulation import ONCE_A_STEP, Settings, Simulation

# The shipped file has a correction that the paper does not.
STAR = Simulation("boson", "boson_star/equilibrium.par", {**ONCE_A_STEP, "KleinGordon::correct_truncation": "no"})


class BosonStar(Experiment):
    title = "Boson star"

    def simulations(self) -> dict[str, Simulation]:
        star = STAR.varied("lines", {"IOASCII::out1D_every": 10})
        corrected = star.using("AFA").varied("corrected", {"KleinGordon::correct_truncation": "yes"})
        return {"ADM": star.using("ADM"), "AFA": star.using("AFA"), "AFA, corrected": corrected}

    def judge(self, runs: Results) -> list[Row]:
        unit = 1 / runs["AFA"].scalars["BosonStar::frequency"]
        rows = [crash_row("ADM crashes", runs["ADM"], 8, unit, "/ω")]
        for name, subject in [("AFA", "AFA"), ("AFA, corrected", "AFA with `correct_truncation`")]:
            run, is_papers = runs[name], name == "AFA"
            constraint = run.series("ham", "norm2").y
            peaks = len(find_peaks(constraint, prominence=0.1 * np.nanmedian(constraint))[0])
            rows += [
                Row(f"{subject} lasts", "to 150/ω", run.fate(unit, "/ω"), run.end >= 150 * unit, is_papers),
                Row(
                    "Its constraint oscillates", "yes", f"maxima that stand out by 10%: {peaks}", peaks >= 2, is_papers
                ),
            ]
        return rows

    def draw(self, runs: Results) -> Figure:
        figure, axes = panels(4)
        unit = 1 / runs["AFA"].scalars["BosonStar::frequency"]
        for panel, (name, run) in zip(axes, runs.items(), strict=False):
            profiles(panel, run, "grr", name, unit, "ωt")
        histories(axes[3], runs, "ham", "norm2", unit, "ωt")
        return figure


class HalfFixedBosonStars(Experiment):
    title = "Boson stars with one side fixed"
    fields = (0.1, 0.18, 0.26)
    compared_at, radius = 3, 8
    # Each mode's settings, and a variable that it evolves.
    modes: dict[str, tuple[Settings, str]] = {
        "Fixed metric": (
            {"ADMBase::evolution_method": "static", "ADMBase::lapse_evolution_method": "static"},
            "phi_abs",
        ),
        "Fixed field, ADM": ({"KleinGordon::evolution_method": "static", "ADMBase::evolution_method": "ADM"}, "grr"),
        "Fixed field, AFA": ({"KleinGordon::evolution_method": "static"}, "grr"),
    }

    def simulations(self) -> dict[str, Simulation]:
        chosen = {}
        for number, (mode, (settings, _)) in enumerate(self.modes.items()):
            for field in self.fields:
                star = STAR.varied(f"mode{number}-{field}", {**settings, "BosonStar::central_field": field})
                coarse = star.varied("lines", {"IOASCII::out1D_every": 20}).on_grid(32, 0.6).until(48)
                chosen[f"{mode} {field} coarse"] = coarse
                chosen[f"{mode} {field} fine"] = (
                    star.varied("lines", {"IOASCII::out1D_every": 30}).on_grid(47, 0.4).until(self.compared_at)
                )
        return chosen

    def orders(self, runs: Results, mode: str) -> list[float]:
        def one(field: float) -> float:
            coarse, fine = (runs[f"{mode} {field} {level}"] for level in ("coarse", "fine"))
            errors = [run.change(self.modes[mode][1], self.compared_at, 0, self.radius) for run in (coarse, fine)]
            return order(errors[0], errors[1], coarse, fine)

        return [one(field) for field in self.fields]

    def judge(self, runs: Results) -> list[Row]:
        rows = []
        for mode in self.modes:
            orders, long = self.orders(runs, mode), [runs[f"{mode} {field} coarse"] for field in self.fields]
            measured = "; ".join(
                f"φ₀ = {field} {run.fate()}, order {value:.1f}"
                for field, run, value in zip(self.fields, long, orders, strict=True)
            )
            holds = all(map(is_second_order, orders)) and not any(run.crashed for run in long)
            rows.append(Row(mode, "stable, order 2", measured, holds))
        return rows

    def draw(self, runs: Results) -> Figure:
        figure, (axes,) = panels(1)
        for mode in self.modes:
            axes.plot(self.fields, self.orders(runs, mode), "o-", label=mode)
        label(axes, "φ₀", f"order of convergence at t = {self.compared_at}", legend=True)
        return figure
