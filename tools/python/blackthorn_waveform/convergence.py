"""The same binary at several resolutions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from blackthorn_plot.convergence import order_from_ratio
from scipy.interpolate import CubicSpline

from .analysis import Analysis
from .run import Array, InputError, Run
from .waves import TAPER

QUANTITIES = (
    "common_horizon_time",
    "final_mass",
    "final_spin",
    "radiated_energy",
    "radiated_angular_momentum",
    "ringdown_frequency",
    "ringdown_damping",
    "peak_time",
    "peak_psi4",
    "peak_strain",
    "recoil_km_per_s",
)
# Errors are estimated with the measured order, kept within these. Two runs measure none, and get the lower.
ORDERS = (2.0, 4.0)


def differences_of(first: Run, second: Run, order: tuple[int, int]) -> list[str]:
    """What differs between the first run's holes and the second's, taken in this order."""
    names = []
    for one, other in enumerate(order):
        for name in ("position", "momentum", "spin"):
            if not np.allclose(first.hole_vector(name, one), second.hole_vector(name, other)):
                names.append(name)
        # One run may give the bare masses that the other solves for.
        if first.hole_count == second.hole_count == 2 and not (
            np.isclose(first.given_mass(one), second.given_mass(other))
            or np.isclose(first.hole_masses[one], second.hole_masses[other], rtol=1e-4)
        ):
            names.append("mass")
    return names


def coarsest_first(runs: Sequence[Run]) -> list[Run]:
    ordered = sorted(runs, key=Run.finest_spacing, reverse=True)
    for coarse, fine in pairwise(ordered):
        if np.isclose(coarse.finest_spacing(), fine.finest_spacing()):
            raise InputError(f"{coarse.path} and {fine.path} have the same finest spacing")
        if names := min(differences_of(coarse, fine, (0, 1)), differences_of(coarse, fine, (1, 0)), key=len):
            raise InputError(f"{coarse.path} and {fine.path} are different binaries: a hole's {names[0]} differs")
    return ordered


@dataclass(frozen=True)
class Convergence:
    """Of the phase of Ψ₄'s (2, 2) mode, from the settled time to the earliest peak. No run is shifted to fit."""

    spacings: list[float]
    times: Array
    differences: list[Array]  # each run's phase less the next finer one's
    order: float | None  # from the three finest, if their differences have the same sign
    alternating_order: float | None  # from the sizes of those differences, if they oppose each other

    @property
    def is_bracketed(self) -> bool:
        """Differences that alternate and shrink have their limit between the last two runs."""
        return (self.alternating_order or 0) >= ORDERS[0]

    def error(self, finest_difference: float) -> float:
        """Of the finest run: the width of that bracket, or else Richardson's estimate."""
        if self.is_bracketed:
            return abs(finest_difference)
        order = np.clip(self.order or 0, *ORDERS)
        return float(abs(finest_difference) / ((self.spacings[-2] / self.spacings[-1]) ** order - 1))


def compare(analyses: Sequence[Analysis]) -> Convergence:
    finest = analyses[-1]
    if any(analysis.waves.main_mode != (2, 2) for analysis in analyses):
        raise InputError("the convergence is that of the (2, 2) mode's phase, and these holes do not orbit")
    mass = finest.run.mass
    start = max(finest.waves.settled_time(mass), *(analysis.waves.times[0] + TAPER * mass for analysis in analyses))
    end = min(analysis.waves.peak_time for analysis in analyses)
    if end <= start + 2 * np.diff(finest.waves.times).max():
        raise InputError(f"the runs share no inspiral: one has its largest Ψ₄ already at t − r* = {end:.4g}")
    times = finest.waves.times[(finest.waves.times >= start) & (finest.waves.times <= end)]
    # A phase has its origin in the frame, so all the runs take the same axis.
    all_waves = [analysis.waves for analysis in analyses]
    modes = [CubicSpline(one.times, one.main(one.on_sphere, finest.waves.axis))(times) for one in all_waves]
    differences = [np.unwrap(np.angle(coarse * fine.conj())) for coarse, fine in pairwise(modes)]
    spacings = [analysis.run.finest_spacing() for analysis in analyses]
    ratio = 0.0
    if len(differences) >= 2 and differences[-1].any():
        # The multiple of the finer difference that fits the coarser best. It is negative if they oppose each other.
        ratio = float(differences[-2] @ differences[-1] / (differences[-1] @ differences[-1]))

    def order(ratio: float) -> float | None:
        found = order_from_ratio(spacings[-3:], ratio) if ratio > 0 else np.nan
        return found if np.isfinite(found) else None

    return Convergence(spacings, times, differences, order(ratio), order(-ratio))


def convergence_report(convergence: Convergence, reports: Sequence[dict[str, Any]]) -> dict[str, Any]:
    def quantity(name: str) -> dict[str, Any]:
        values = [report[name] for report in reports]
        return {"values": values, "error": None if None in values[-2:] else convergence.error(values[-1] - values[-2])}

    return {
        "spacings": convergence.spacings,
        "window": [float(convergence.times[0]), float(convergence.times[-1])],
        "phase_order": convergence.order,
        "alternating_order": convergence.alternating_order,
        "phase_differences": [float(np.abs(difference).max()) for difference in convergence.differences],
        "phase_error": convergence.error(np.abs(convergence.differences[-1]).max()),
    } | {name: quantity(name) for name in QUANTITIES}
