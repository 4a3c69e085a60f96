"""An experiment, and the measures that its claims are judged by."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

from matplotlib.figure import Figure

from .simulation import Result, Simulation

Results = Mapping[str, Result]

# The paper's figures are read off its text, and crash times depend on details that it leaves out.
TOLERANCE = 0.2


@dataclass(frozen=True)
class Row:
    claim: str
    paper: str
    measured: str
    holds: bool
    is_papers_scheme: bool = True  # other rows stand apart, and do not count


class Experiment(ABC):
    title: str

    def __init__(self, quick: bool) -> None:
        self.quick = quick

    @abstractmethod
    def simulations(self) -> dict[str, Simulation]: ...

    @abstractmethod
    def judge(self, runs: Results) -> list[Row]: ...

    @abstractmethod
    def draw(self, runs: Results) -> Figure: ...


def is_near(value: float, expected: float) -> bool:
    return abs(value - expected) <= TOLERANCE * expected


def crash_row(claim: str, run: Result, time: float, unit: float = 1, name: str = "") -> Row:
    return Row(claim, f"at {time:g}{name}", run.fate(unit, name), run.crashed and is_near(run.end / unit, time))


def crashes_first(first: Result, second: Result) -> bool:
    """Both must crash."""
    return second.crashed and second.outlasts(first)


def order(coarse_error: float, fine_error: float, coarse: Result, fine: Result) -> float:
    return math.log(coarse_error / fine_error) / math.log(coarse.run.spacing() / fine.run.spacing())


def is_second_order(value: float) -> bool:
    return 1.6 <= value <= 2.4


def fates(runs: Results, *names: str, unit: float = 1, name: str = "") -> str:
    return "; ".join(f"{key} {runs[key].fate(unit, name)}" for key in names or runs)
