"""The stability of iterated Crank-Nicholson, from one step of the wave equation's highest mode."""

import math

from blackthorn_plot.canvas import label, panels
from matplotlib.figure import Figure

from .experiment import Experiment, Results, Row
from .simulation import Settings, Simulation

POINTS = 4
# Courant factors, in units of the limit 1/√N.
BELOW, BEYOND = 0.98, 1.02
CURVE = (0.2, 0.4, 0.6, 0.8, BELOW, BEYOND, 1.2)


def key(iterations: int, dimensions: int, courant: float) -> str:
    return f"icn{iterations}-{dimensions}d-{courant}"


def one_step(iterations: int, dimensions: int, courant: float) -> Simulation:
    step = courant / math.sqrt(dimensions)
    settings: Settings = {
        "ICN::iterations": iterations,
        "time::dtfac": step,
        "Cactus::cctk_final_time": step / POINTS,
        "driver::global_nsize": POINTS + 2,
        "grid::dxyz": 1 / POINTS,
        "grid::avoid_origin": "no",
        "IOScalar::outScalar_every": 1,
        "IOScalar::outScalar_vars": "WaveToy::state",
        "IOScalar::outScalar_reductions": "norm2",
        **{f"WaveToy::wave_number[{axis}]": POINTS // 2 if axis < dimensions else 0 for axis in range(3)},
    }
    return Simulation(key(iterations, dimensions, courant), "wave/standing.par", settings)


def growth(runs: Results, iterations: int, dimensions: int, courant: float) -> float:
    """|λ|²"""
    run, frequency = runs[key(iterations, dimensions, courant)], 2 * math.sqrt(dimensions) * POINTS
    return float(run.series("phi", "norm2").y[-1] ** 2 + (run.series("pi", "norm2").y[-1] / frequency) ** 2)


class Appendix(Experiment):
    title = "The appendix"

    def simulations(self) -> dict[str, Simulation]:
        cases = [(iterations, 1, courant) for iterations in (1, 2, 3) for courant in CURVE]
        cases += [(3, dimensions, courant) for dimensions in (2, 3) for courant in (BELOW, BEYOND)]
        cases += [(iterations, 1, courant) for iterations in (20, 40) for courant in (0.8, 1.2)]
        return {key(*case): one_step(*case) for case in cases}

    def judge(self, runs: Results) -> list[Row]:
        few = [min(growth(runs, iterations, 1, courant) for courant in CURVE) for iterations in (1, 2)]
        below = max(growth(runs, 3, dimensions, BELOW) for dimensions in (1, 2, 3))
        beyond = min(growth(runs, 3, dimensions, BEYOND) for dimensions in (1, 2, 3))
        settled, many, more = growth(runs, 40, 1, 0.8), growth(runs, 20, 1, 1.2), growth(runs, 40, 1, 1.2)
        return [
            Row("One and two iterations are unstable", "yes", f"|λ|² ≥ {few[0]:.3f} and {few[1]:.3f}", min(few) > 1),
            Row(
                "Three are stable in N dimensions",
                "up to 1/√N",
                f"|λ|² = {below:.3f} at {BELOW}/√N and {beyond:.3f} at {BEYOND}/√N",
                below < 1 < beyond,
            ),
            Row(
                "Beyond that the iteration diverges",
                "yes",
                f"after 20 and 40 iterations |λ|² = {many:.2g} and {more:.2g} at 1.2; it is {settled:.3f} at 0.8",
                many > 1 and more > 10 * many and abs(settled - 1) < 0.01,
            ),
        ]

    def draw(self, runs: Results) -> Figure:
        figure, (axes,) = panels(1)
        for iterations in (1, 2, 3):
            axes.plot(
                CURVE, [growth(runs, iterations, 1, c) for c in CURVE], "o-", label=f"ICN::iterations = {iterations}"
            )
        axes.axhline(1, color="black", linewidth=0.8)
        axes.set_ylim(0, 3)
        label(axes, "Δt / Δx", "|λ|² of the highest mode", legend=True)
        return figure
