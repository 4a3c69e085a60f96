"""Brill waves: stability and accuracy."""

import numpy as np
from blackthorn_plot.canvas import label, panels
from matplotlib.figure import Figure

from .experiment import Experiment, Results, Row, crash_row, crashes_first, fates, is_near, is_second_order, order
from .pictures import histories
from .simulation import ONCE_A_STEP, Simulation

STRONG = Simulation("strong", "brill/strong.par", ONCE_A_STEP)
WEAK = Simulation("weak", "brill/weak.par", ONCE_A_STEP)
COARSE, MEDIUM = (35, 0.16), (51, 0.32 / 3)


def grid(quick: bool) -> tuple[int, float]:
    return COARSE if quick else (67, 0.08)


class ADMCrash(Experiment):
    title = "Brill wave, a = 4, with ADM"

    def simulations(self) -> dict[str, Simulation]:
        adm = STRONG.on_grid(*grid(self.quick)).using("ADM")
        return {"ADM": adm, "K-driver": adm.varied("driver", {"MaximalSlicing::K_driver": 1})}

    def judge(self, runs: Results) -> list[Row]:
        plain, driven = runs["ADM"], runs["K-driver"]
        times = np.linspace(0, 0.75 * min(plain.end, driven.end), 100)
        without, with_driver = (
            max(abs(run.values("trK", side, times)).max() for side in ("minimum", "maximum")) for run in (plain, driven)
        )
        delay, is_delayed = driven.end - plain.end, crashes_first(plain, driven)
        # The tolerance about 9 also holds 8, the time without a driver.
        is_at_nine = is_delayed and is_near(driven.end, 9) and abs(driven.end - 9) < abs(driven.end - 8)
        return [
            crash_row("ADM crashes", plain, 8),
            Row("With the K-driver it crashes later", "at 9", driven.fate(), is_at_nine),
            Row("The driver delays the crash", "by 1", f"by {delay:.2g}", is_delayed and is_near(delay, 1)),
            Row(
                "The driver keeps K smaller",
                "much smaller",
                f"{with_driver:.2g} against {without:.2g}, up to t = {times[-1]:.2g}",
                with_driver < without / 2,
            ),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, (left, right) = panels(2)
        histories(left, runs, "alp", "minimum")
        histories(right, runs, "trK", "maximum")
        return figure


class Variants(Experiment):
    title = "The six variants"

    def simulations(self) -> dict[str, Simulation]:
        wave = STRONG.on_grid(*grid(self.quick))
        return {name: wave.using(name) for name in ["Res", "Gam", "Mom", "AFK", "AFA", "AF2"]}

    def judge(self, runs: Results) -> list[Row]:
        lapse = runs["AF2"].series("alp", "minimum").y[-1]
        return [
            Row("Gam crashes before Res", "yes", fates(runs, "Gam", "Res"), crashes_first(runs["Gam"], runs["Res"])),
            Row("AFK crashes before AFA", "yes", fates(runs, "AFK", "AFA"), runs["AFA"].outlasts(runs["AFK"])),
            Row("Mom and AFA crash too", "yes", fates(runs, "Mom", "AFA"), runs["Mom"].crashed and runs["AFA"].crashed),
            Row(
                "AF2 lasts, and its lapse returns",
                "past 100, near 1",
                f"{runs['AF2'].fate()}, with a smallest lapse of {lapse:.3f}",
                not runs["AF2"].crashed and lapse > 0.9,
            ),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, both = panels(2)
        for axes in both:
            histories(axes, runs, "alp", "minimum")
        both[0].set_xlim(0, 20)
        return figure


class WeakWave(Experiment):
    title = "Brill wave, a = 0.01"
    conformal = ("Mom", "AFK", "AFA", "AF2")

    def simulations(self) -> dict[str, Simulation]:
        wave = WEAK.on_grid(*grid(self.quick))
        return {name: wave.using(name) for name in ["ADM", *self.conformal]}

    def judge(self, runs: Results) -> list[Row]:
        times = np.linspace(0, min(runs[name].series("alp", "minimum").x[-1] for name in self.conformal), 1000)
        dips = np.array([1 - runs[name].values("alp", "minimum", times) for name in self.conformal])
        difference = np.ptp(dips, axis=0).max() / dips[-1].max()
        return [
            crash_row("ADM crashes", runs["ADM"], 15),
            Row(
                "Mom, AFK, AFA and AF2 last",
                "past 100",
                fates(runs, *self.conformal),
                not any(runs[name].crashed for name in self.conformal),
            ),
            Row("They agree", "yes", f"to {difference:.1%} of the lapse's dip", difference < 0.1),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, (left, right) = panels(2)
        for name, run in runs.items():
            curve = run.series("alp", "minimum")
            left.plot(curve.x, 1e5 * (curve.y - 1), label=name, linewidth=1.2)
        deepest = 1e5 * (runs["AF2"].series("alp", "minimum").y.min() - 1)
        left.set(ylim=(1.3 * deepest, -0.1 * deepest), xscale="symlog", xlim=(0, None))
        label(left, "t", "(smallest lapse − 1) × 10⁵", legend=True)
        histories(right, runs, "ham", "norm2")
        return figure


class Accuracy(Experiment):
    title = "Accuracy"

    def simulations(self) -> dict[str, Simulation]:
        coarse = STRONG.on_grid(*COARSE)
        fine = STRONG.on_grid(*MEDIUM).until(6) if self.quick else STRONG.on_grid(*grid(False))
        return {
            f"{name}, {level}": wave.using(name)
            for name in ("ADM", "AF2")
            for level, wave in [("coarse", coarse), ("fine", fine)]
        }

    def judge(self, runs: Results) -> list[Row]:
        rows = []
        for name in ("ADM", "AF2"):
            coarse, fine = runs[f"{name}, coarse"], runs[f"{name}, fine"]
            measured = order(coarse.constraint(0, 5), fine.constraint(0, 5), coarse, fine)
            rows.append(
                Row(f"{name} converges", "order 2", f"order {measured:.2f} up to t = 5", is_second_order(measured))
            )
        adm, af2 = (runs[f"{name}, fine"].constraint(0, 3) for name in ("ADM", "AF2"))
        longest = runs["AF2, coarse" if self.quick else "AF2, fine"]
        growth = longest.constraint(75, 100) / longest.constraint(25, 50)
        return [
            *rows,
            Row("ADM is more accurate early", "yes", f"{adm:.2g} against {af2:.2g}, up to t = 3", adm < af2),
            Row("AF2's error levels off", "yes", f"× {growth:.2f} from t = 25–50 to 75–100", growth < 1.5),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, (left, right) = panels(2)
        histories(left, runs, "ham", "norm2")
        for name, run in runs.items():
            curve = run.series("ham", "norm2")
            right.plot(curve.x, curve.y / run.run.spacing() ** 2, "--" if "coarse" in name else "-", label=name)
        right.set(xlim=(0, 6 if self.quick else 20), yscale="log")
        label(right, "t", "Hamiltonian constraint (rms) / Δx²", legend=True)
        return figure


class OnePlusLog(Experiment):
    title = "1+log slicing"

    def simulations(self) -> dict[str, Simulation]:
        wave = Simulation("one_plus_log", "brill/one_plus_log.par", ONCE_A_STEP).on_grid(*grid(self.quick))
        return {name: wave.using(name) for name in ["ADM", "Res", "Gam", "Mom", "AFA"]}

    def judge(self, runs: Results) -> list[Row]:
        is_best = all(run.crashed and runs["AFA"].end > 2 * run.end for name, run in runs.items() if name != "AFA")
        return [Row("AFA lasts longest", "by far", fates(runs), is_best)]

    def draw(self, runs: Results) -> Figure:
        figure, (left, right) = panels(2)
        histories(left, runs, "alp", "minimum")
        histories(right, runs, "ham", "norm2")
        return figure


class Lobes(Experiment):
    title = "Brill wave with c ≠ 0"

    def simulations(self) -> dict[str, Simulation]:
        # The coarse grid does not resolve the lobes: there AF2 crashes too.
        wave = STRONG.on_grid(*MEDIUM).varied("lobed", {"BrillData::c": 0.2, "BrillData::m": 1}).until(30)
        return {name: wave.using(name) for name in ["ADM", "Res", "Gam", "AF2"]}

    def judge(self, runs: Results) -> list[Row]:
        holds = runs["ADM"].crashed and crashes_first(runs["Gam"], runs["Res"]) and not runs["AF2"].crashed
        return [Row("ADM crashes, Gam crashes before Res, and AF2 reaches t = 30", "as for c = 0", fates(runs), holds)]

    def draw(self, runs: Results) -> Figure:
        figure, (axes,) = panels(1)
        histories(axes, runs, "alp", "minimum")
        return figure
