"""One simulation: what to run, and what it left."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from blackthorn_plot.run import Array, Curve, Run

Settings = Mapping[str, str | int | float]

# The paper says that it removes the trace once a step. It does not say how often it finds the lapse.
ONCE_A_STEP: Settings = {"BSSN::constrain_every": "step", "MaximalSlicing::solve_every_stage": "no"}


@dataclass(frozen=True)
class Simulation:
    name: str  # of its folder; experiments that give one name share the run
    parfile: str
    settings: Settings = field(default_factory=dict)

    def varied(self, suffix: str, settings: Settings) -> "Simulation":
        return replace(self, name=f"{self.name}-{suffix}", settings={**self.settings, **settings})

    def using(self, formulation: str) -> "Simulation":
        """ADM, or one of BSSN's variants."""
        if formulation == "ADM":
            return self.varied("ADM", {"ADMBase::evolution_method": "ADM"})
        return self.varied(formulation, {"BSSN::variant": formulation})

    def on_grid(self, size: int, spacing: float) -> "Simulation":
        return self.varied(str(size), {"driver::global_nsize": size, "grid::dxyz": spacing})

    def until(self, time: float) -> "Simulation":
        return self.varied(f"t{time:.4g}", {"Cactus::cctk_final_time": time})


class Result:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        summary = json.loads((folder / "summary.json").read_text())
        self.crashed: bool = summary["status"] == "blow-up"
        self.end: float = summary["time"]
        self.scalars: dict[str, float] = summary["scalars"]

    @cached_property
    def run(self) -> Run:
        return Run(self.folder, self.folder.name)

    def fate(self, unit: float = 1, name: str = "") -> str:
        return f"{'crashes at' if self.crashed else 'passes'} {self.end / unit:.3g}{name}"

    def outlasts(self, other: "Result") -> bool:
        return other.crashed and self.end > other.end

    def series(self, variable: str, reduction: str) -> Curve:
        curve = self.run.series(variable, reduction)
        assert curve, f"{self.folder} has no {reduction} of {variable}"
        return curve

    def values(self, variable: str, reduction: str, times: Array) -> Array:
        """Not a number after the run's end."""
        curve = self.series(variable, reduction)
        return np.asarray(np.interp(times, curve.x, curve.y, right=np.nan if self.crashed else None))

    def constraint(self, start: float, end: float) -> float:
        """The Hamiltonian constraint's root mean square, averaged over a time."""
        return float(self.values("ham", "norm2", np.linspace(start, end, 50)).mean())

    def profile(self, variable: str, time: float) -> Curve:
        """Along x, at the nearest time that was written."""
        return self.run.snapshot(variable, "x", time).curve()

    def change(self, variable: str, time: float, inner: float, outer: float) -> float:
        """The root mean square of what a profile has changed by, between two radii."""
        first, last = self.profile(variable, 0), self.profile(variable, time)
        inside = (first.x >= inner) & (first.x <= outer)
        return float(np.sqrt(np.mean((last.y - first.y)[inside] ** 2)))
