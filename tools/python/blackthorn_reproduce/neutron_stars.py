"""Neutron stars: coupled, with prescribed matter, and under two reconstructions."""

import numpy as np
from blackthorn_plot.canvas import label, panels
from matplotlib.figure import Figure

from .experiment import Experiment, Results, Row, crash_row, fates, is_second_order, order
from .pictures import histories, profiles
from .simulation import ONCE_A_STEP, Result, Settings, Simulation

MILLISECOND = 203.025


def star(cells: int) -> Simulation:
    """The box of the paper's 64³ grid, which has 60 cells and two layers of points on each side."""
    output = {"IOASCII::out1D_every": 0, "IOASCII::out1D_dt": MILLISECOND / 4}
    return Simulation("tov", "tov/static.par", {**ONCE_A_STEP, **output}).on_grid(cells + 4, 0.2303 * 60 / cells)


class NeutronStar(Experiment):
    title = "Neutron star"

    def simulations(self) -> dict[str, Simulation]:
        fine, medium, coarse = (24, 18, 12) if self.quick else (60, 45, 30)
        return {
            "ADM": star(fine).using("ADM"),
            "AFA": star(fine).using("AFA"),
            "AFA, medium": star(medium).using("AFA").until(2 * MILLISECOND),
            "AFA, coarse": star(coarse).using("AFA").until(2 * MILLISECOND),
        }

    def judge(self, runs: Results) -> list[Row]:
        afa = runs["AFA"]
        drift = [afa.change("grr", share * afa.end, 0, np.inf) for share in (0.5, 1)]
        ladder = [runs["AFA, coarse"], runs["AFA, medium"], afa]
        errors = [run.constraint(0, 2 * MILLISECOND) for run in ladder]
        orders = [order(errors[n], errors[n + 1], ladder[n], ladder[n + 1]) for n in range(2)]
        return [
            crash_row("ADM crashes", runs["ADM"], 2.7, MILLISECOND, " ms"),
            Row("AFA lasts", "past 6 ms", afa.fate(MILLISECOND, " ms"), not afa.crashed),
            Row(
                "It drifts",
                "yes",
                f"g_rr has moved by {drift[0]:.2g} half way, and by {drift[1]:.2g} at the end",
                drift[1] > 1.3 * drift[0],
            ),
            Row(
                "Its constraint converges",
                "order 1 to 2",
                f"orders {orders[0]:.2f} and {orders[1]:.2f}",
                all(1 <= value <= 2 or is_second_order(value) for value in orders),
            ),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, axes = panels(4)
        histories(axes[0], runs, "ham", "norm2", MILLISECOND, "t / ms")
        histories(axes[1], runs, "rho", "maximum", MILLISECOND, "t / ms")
        for panel, name in zip(axes[2:], ("ADM", "AFA"), strict=True):
            profiles(panel, runs[name], "grr", name, MILLISECOND, "t/ms")
        return figure


class PrescribedMatter(Experiment):
    title = "Neutron stars with prescribed matter"
    stars: dict[str, Settings] = {"Γ = 2": {}, "Γ = 3": {"TOVSolver::TOV_Gamma": 3, "TOVSolver::TOV_K": 1e5}}

    def simulations(self) -> dict[str, Simulation]:
        chosen: dict[str, Simulation] = {}
        for number, (name, settings) in enumerate(self.stars.items()):
            fixed = star(18).varied(f"prescribed{number}", {**settings, "HydroBase::evolution_method": "static"})
            fixed = fixed.until(4 * MILLISECOND)
            maximal = {"ADMBase::lapse_evolution_method": "maximal"}
            chosen |= {f"{name}, {method}": fixed.using(method) for method in ("ADM", "AFA")}
            chosen[f"{name}, AF2"] = fixed.using("AF2").varied("maximal", maximal)
        return chosen

    def judge(self, runs: Results) -> list[Row]:
        rows = []
        for name in self.stars:
            own = {method: runs[f"{name}, {method}"] for method in ("ADM", "AFA", "AF2")}
            adm, *others = own.values()
            early = [run.constraint(0, 0.05 * MILLISECOND) for run in own.values()]
            rows += [
                Row(
                    f"{name}: AFA and AF2 outlast ADM",
                    "yes",
                    fates(own, unit=MILLISECOND, name=" ms"),
                    all(run.outlasts(adm) for run in others),
                ),
                Row(
                    f"{name}: ADM is more accurate early",
                    "yes",
                    ", ".join(f"{method} {error:.2g}" for method, error in zip(own, early, strict=True)),
                    early[0] < min(early[1:]),
                ),
            ]
        return rows

    def draw(self, runs: Results) -> Figure:
        figure, both = panels(2)
        for axes, name in zip(both, self.stars, strict=True):
            own = {key: run for key, run in runs.items() if key.startswith(name)}
            histories(axes, own, "ham", "norm2", MILLISECOND, "t / ms")
        return figure


class Reconstruction(Experiment):
    title = "TVD against Godunov"
    time = MILLISECOND / 2
    velocity = "vel[0]"

    def simulations(self) -> dict[str, Simulation]:
        tvd = star(27).until(self.time)
        return {
            "MC": tvd,
            "Godunov": tvd.varied("Godunov", {"HydroRoe::reconstruction": "Godunov"}),
            "MC, coarse": star(18).until(self.time),
        }

    def noise(self, run: Result) -> float:
        """The velocity's second differences near the centre, relative to the velocity there."""
        near = run.profile(self.velocity, self.time).y[:8]
        return float(np.linalg.norm(np.diff(near, 2)) / np.linalg.norm(near))

    def judge(self, runs: Results) -> list[Row]:
        tvd, godunov, coarse = runs.values()
        growth = [abs(run.profile("ham", self.time).y[0] - run.profile("ham", 0).y[0]) for run in (coarse, tvd)]
        central = order(growth[0], growth[1], coarse, tvd)
        surface = [run.change("rho", self.time, 7, 10) for run in (tvd, godunov)]
        return [
            Row(
                "TVD leaves velocity noise at the centre, and Godunov does not",
                "yes",
                f"roughness {self.noise(tvd):.2g} against {self.noise(godunov):.2g}",
                self.noise(tvd) > 2 * self.noise(godunov),
            ),
            Row(
                "With TVD the constraint at the centre converges",
                "order 1",
                f"order {central:.2f}",
                0.6 <= central <= 1.4,
            ),
            Row(
                "Godunov's surface is poor",
                "yes",
                f"its error in ρ is {surface[1] / surface[0]:.2g} times TVD's",
                surface[1] > 2 * surface[0],
            ),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, both = panels(2)
        for axes, variable in zip(both, (self.velocity, "rho"), strict=True):
            for name in ("MC", "Godunov"):
                curve = runs[name].profile(variable, self.time)
                shown = curve.x < (5 if variable == self.velocity else np.inf)
                axes.plot(curve.x[shown], curve.y[shown], ".-", label=name)
            label(axes, "x", f"{variable} at {self.time / MILLISECOND:g} ms", legend=True)
        return figure
