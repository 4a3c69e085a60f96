"""The same binary at several resolutions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from .analysis import Analysis
from .phase import rising_phase
from .run import Array, InputError, Run
from .strain import TAPER
from .uncertainty import Estimate, estimate_error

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
    "scattering_angle",
    "merger_time",
    "merger_frequency_hz",
    "postmerger_frequency_hz",
    "ejecta_mass",
    "disc_mass",
)
# The solver's own error in Ω is less than this.
STARS_ALIKE = 2e-3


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


def star_differences_of(first: Run, second: Run) -> list[str]:
    if first.has_matter != second.has_matter:
        return ["the matter"]
    names = [name for name, value in first.star_settings.items() if second.star_settings.get(name, value) != value]
    for name in ("star_mass[0]", "star_mass[1]", "tidal_deformability[0]", "tidal_deformability[1]", "omega"):
        one, other = first.scalar(name), second.scalar(name)
        if one and other and not np.isclose(one, other, rtol=STARS_ALIKE, atol=0):
            names.append(name)
    return names


def coarsest_first(runs: Sequence[Run]) -> list[Run]:
    ordered = sorted(runs, key=Run.finest_spacing, reverse=True)
    for coarse, fine in pairwise(ordered):
        if np.isclose(coarse.finest_spacing(), fine.finest_spacing()):
            raise InputError(f"{coarse.path} and {fine.path} have the same finest spacing")
        if names := min(differences_of(coarse, fine, (0, 1)), differences_of(coarse, fine, (1, 0)), key=len):
            raise InputError(f"{coarse.path} and {fine.path} are different binaries: a hole's {names[0]} differs")
        if names := star_differences_of(coarse, fine):
            raise InputError(f"{coarse.path} and {fine.path} are different binaries, in {', '.join(names)}")
    return ordered


@dataclass(frozen=True)
class Convergence:
    """Of the phase of Ψ₄'s (2, 2) mode, from the settled time to the earliest peak. No run is shifted to fit."""

    spacings: list[float]
    times: Array
    differences: list[Array]  # each run's phase less the next finer one's
    growth: float  # of the finest run's frequency, from the end of these times to its own peak

    @property
    def ratio(self) -> float | None:
        """The multiple of the finest difference that fits the one before best. It is negative if they oppose."""
        if len(self.differences) < 2 or not self.differences[-1].any():
            return None
        return float(self.differences[-2] @ self.differences[-1] / (self.differences[-1] @ self.differences[-1]))

    @property
    def sizes(self) -> list[float]:
        return [float(np.abs(difference).max()) for difference in self.differences]

    @property
    def estimate(self) -> Estimate:
        return estimate_error(self.spacings, self.sizes, self.ratio)

    @property
    def order(self) -> float | None:
        """From the three finest runs, if their differences have the same sign."""
        return self.estimate.order if (self.ratio or 0) > 0 else None

    @property
    def alternating_order(self) -> float | None:
        """From the sizes of those differences, if they oppose each other."""
        return self.estimate.order if (self.ratio or 0) < 0 else None

    def checks(self) -> list[dict[str, Any]]:
        """The error that each three coarser runs would have reported, beside their finest's distance from ours."""
        checks = []
        for count in range(3, len(self.spacings)):
            coarser = replace(self, spacings=self.spacings[:count], differences=self.differences[: count - 1])
            distance = float(np.abs(np.sum(self.differences[count - 1 :], axis=0)).max())
            checks.append({"spacing": coarser.spacings[-1], "error": coarser.estimate.error, "distance": distance})
        return checks

    def warnings(self) -> list[str]:
        behaviour, found = self.estimate.behaviour, []
        if behaviour == "two runs":
            found.append("two runs cannot show that the phase converges, so the errors assume second order")
        elif behaviour == "alternating":
            found.append("the phase's differences alternate in sign, so its error is no power of the spacing")
        elif behaviour == "not converging":
            found.append("the phase does not converge, so its error is only three times the runs' range")
        elif any(finer >= coarser for coarser, finer in pairwise(self.sizes)):
            found.append("the phase's differences do not fall at every step, so the finest runs may agree by luck")
        return found + [
            "the runs down to Δx = {spacing:.4g} give a phase error of {error:.2g}, but that one is {distance:.2g} "
            "from the finest: the errors may be too small".format(**check)
            for check in self.checks()
            if check["distance"] > check["error"]
        ]


def compare(analyses: Sequence[Analysis]) -> Convergence | None:
    """None if the bodies do not orbit, so that their waves have no phase."""
    finest = analyses[-1]
    if any(analysis.waves.main_mode != (2, 2) or analysis.is_scattering for analysis in analyses):
        return None
    mass = finest.run.mass
    start = max(finest.waves.settled_time(mass), *(analysis.waves.times[0] + TAPER * mass for analysis in analyses))
    end = min(analysis.inspiral_end for analysis in analyses)
    if end <= start + 2 * np.diff(finest.waves.times).max():
        raise InputError(f"the runs share no inspiral: one has its largest Ψ₄ already at t − r* = {end:.4g}")
    times = finest.waves.times[(finest.waves.times >= start) & (finest.waves.times <= end)]
    # A phase has its origin in the frame, so all the runs take the same axis.
    all_waves = [analysis.waves for analysis in analyses]
    modes = [CubicSpline(one.times, one.main(one.on_sphere, finest.waves.axis))(times) for one in all_waves]
    differences = [np.unwrap(np.angle(coarse * fine.conj())) for coarse, fine in pairwise(modes)]

    phase = CubicSpline(finest.waves.times, rising_phase(finest.waves.main(finest.waves.on_sphere)))
    early, late = (abs(float(phase(time) - phase(time - TAPER * mass))) for time in (end, finest.inspiral_end))
    spacings = [analysis.run.finest_spacing() for analysis in analyses]
    return Convergence(spacings, times, differences, late / early if late > early > 0 else 1)


def phase_report(convergence: Convergence | None) -> dict[str, Any]:
    """An error in the phase is mostly one in time, so it grows with the frequency."""
    return {
        "window": convergence and convergence.times[[0, -1]].tolist(),
        "phase_behaviour": convergence and convergence.estimate.behaviour,
        "phase_order": convergence and convergence.order,
        "alternating_order": convergence and convergence.alternating_order,
        "phase_differences": convergence and convergence.sizes,
        "phase_error": convergence and convergence.estimate.error,
        "phase_error_at_peak": convergence and convergence.estimate.error * convergence.growth,
        "phase_checks": convergence and convergence.checks(),
    }


def convergence_report(
    spacings: list[float], convergence: Convergence | None, reports: Sequence[dict[str, Any]]
) -> dict[str, Any]:
    def quantity(name: str) -> dict[str, Any]:
        """From the finest runs that all have it."""
        values = [report[name] for report in reports]
        known = list(takewhile(lambda value: value is not None, reversed(values)))[::-1]
        estimate = estimate_error(spacings, np.diff(known).tolist()) if len(known) > 1 else None
        return {"values": values, "error": estimate and estimate.error, "behaviour": estimate and estimate.behaviour}

    quantities = {name: quantity(name) for name in QUANTITIES if all(name in report for report in reports)}
    return {"spacings": spacings} | phase_report(convergence) | quantities
