"""Whether ADM's early crashes in the paper come from a choice that the paper leaves open."""

from collections.abc import Callable
from dataclasses import dataclass

from blackthorn_plot.canvas import panels
from matplotlib.figure import Figure

from .boson_stars import STAR
from .brill import COARSE, WEAK
from .experiment import Experiment, Results, Row, is_near
from .misner import LARGE
from .pictures import histories
from .simulation import Result, Settings, Simulation

CHOICES: dict[str, Settings] = {
    "as above": {},
    "static boundary": {"Boundary::condition": "static"},
    "flat boundary": {"Boundary::condition": "flat"},
    "Robin boundary": {"Boundary::condition": "robin"},
    "two boundary points": {"driver::ghost_size": 2},
    "repeated differences": {"driver::ghost_size": 2, "ADM::ricci_differences": "repeated"},
    "lapse to 0.01": {"MaximalSlicing::tolerance": 1e-2},
}


@dataclass(frozen=True)
class TimeUnit:
    label: str
    size: Callable[[Result], float]


PLAIN = TimeUnit("", lambda _: 1.0)
MASS = TimeUnit(" M", lambda run: run.scalars["MisnerData::adm_mass"])
INVERSE_FREQUENCY = TimeUnit("/ω", lambda run: 1 / run.scalars["BosonStar::frequency"])


@dataclass(frozen=True)
class Problem:
    simulation: Simulation
    size: int  # with one ghost
    spacing: float
    crash: float  # in the paper
    unit: TimeUnit = PLAIN
    is_maximal: bool = True

    def choices(self) -> list[str]:
        return [name for name in CHOICES if self.is_maximal or "MaximalSlicing::tolerance" not in CHOICES[name]]

    def with_choice(self, name: str) -> Simulation:
        """The interior stays the same."""
        size = self.size + 2 * (int(CHOICES[name].get("driver::ghost_size", 1)) - 1)
        return self.simulation.on_grid(size, self.spacing).using("ADM").varied(name.replace(" ", "_"), CHOICES[name])

    def lifetime(self, run: Result) -> float:
        return run.end / self.unit.size(run)


PROBLEMS = {
    "Weak wave": Problem(WEAK, *COARSE, crash=15),
    "Misner": Problem(LARGE, 54, 0.2, crash=14, unit=MASS),
    "Boson star": Problem(STAR, 32, 0.45, crash=8, unit=INVERSE_FREQUENCY, is_maximal=False),
}


class ADMChoices(Experiment):
    title = "What ADM's crashes depend on"

    def simulations(self) -> dict[str, Simulation]:
        return {
            f"{name}, {choice}": problem.with_choice(choice)
            for name, problem in PROBLEMS.items()
            for choice in problem.choices()
        }

    def judge(self, runs: Results) -> list[Row]:
        rows = []
        for name, problem in PROBLEMS.items():
            own = {choice: runs[f"{name}, {choice}"] for choice in problem.choices()}
            measured = "; ".join(
                f"{choice}: {'' if run.crashed else 'past '}{problem.lifetime(run):.3g}" for choice, run in own.items()
            )
            holds = any(run.crashed and is_near(problem.lifetime(run), problem.crash) for run in own.values())
            paper = f"at {problem.crash:g}{problem.unit.label}"
            rows.append(Row(f"{name}: some choice gives the crash", paper, measured, holds, is_papers_scheme=False))
        return rows

    def draw(self, runs: Results) -> Figure:
        figure, axes = panels(len(PROBLEMS))
        for panel, (name, problem) in zip(axes, PROBLEMS.items(), strict=True):
            histories(panel, {choice: runs[f"{name}, {choice}"] for choice in problem.choices()}, "ham", "norm2")
            panel.set_title(name, fontsize="medium")
            panel.set_ylim(bottom=1e-6)
            # Misner's panel has room, and all the choices.
            if name != "Misner":
                panel.legend().remove()
        return figure
