"""The (2, 2) strain beside a model's: IMRPhenomT for holes whose spins lie along the orbit's axis, or a tidal one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from .analysis import Analysis
from .frames import is_along
from .orbit import ECCENTRIC
from .phase import rising_phase
from .run import Array, ComplexArray, InputError, missing_package
from .strain import fade_in
from .waves import Waves

MODEL = "IMRPhenomT"
# In units of the mass. The comparison fades in over this time, and looks this far for the model's peak.
TAPER = 100
LARGEST_SHIFT = 100
# The early alignment uses the first of these parts of the inspiral. The others show how much that choice matters.
WINDOWS = ((0, 1 / 2), (0, 1 / 3), (1 / 6, 1 / 2), (1 / 3, 2 / 3))
ALIGNED = ("alignment_window", "phase_difference", "phase_difference_time", "peak_delay")

# r h₂₂ at times since its peak.
Strain = Callable[[Array], ComplexArray]


@dataclass(frozen=True)
class Alignment:
    """In time and phase, early in the inspiral. What builds up afterwards is hidden by the best match."""

    window: tuple[float, float]
    times: Array  # up to the earlier of the two peaks
    model: ComplexArray  # at all the match's times
    leads: Array  # the run's phase less the model's
    delay: float  # of the run's peak after the model's

    def report(self) -> dict[str, Any]:
        figures = list(self.window), float(self.leads[-1]), float(self.times[-1]), self.delay
        return dict(zip(ALIGNED, figures, strict=True))


@dataclass(frozen=True)
class Match:
    name: str
    times: Array
    strain: ComplexArray
    model: ComplexArray  # moved in time and phase, but not scaled
    mismatch: float
    alignment: Alignment | None
    others: list[Alignment]  # in other windows

    def report(self) -> dict[str, Any]:
        figures = self.alignment.report() if self.alignment else dict.fromkeys(ALIGNED)
        for name in ("phase_difference", "peak_delay"):
            changes = [abs(other.report()[name] - figures[name]) for other in self.others if self.alignment]
            figures[f"{name}_error"] = max(changes, default=None)
        return {"name": self.name, "mismatch": self.mismatch, "window": self.times[[0, -1]].tolist()} | figures


def model_of(analysis: Analysis) -> Strain:
    """For the initial data's masses and spins. Nothing is fitted to the waves."""
    run, waves = analysis.run, analysis.waves
    spins = np.array([run.hole_vector("spin", n) for n in (0, 1)])
    masses, total = np.array(run.hole_masses), sum(run.hole_masses)
    axis = waves.axis if run.orbital_axis is None else run.orbital_axis
    if len(masses) != 2 or waves.main_mode != (2, 2) or not all(is_along(one, axis, 1e-4 * total**2) for one in spins):
        raise InputError(
            f"{MODEL} is for two holes that orbit and spin about z or another common axis, and those of {run.path} "
            "do not"
        )
    if analysis.is_scattering:
        raise InputError(f"{MODEL} is for holes that merge, and those of {run.path} scatter")
    if not analysis.has_peak(analysis.sphere):
        raise InputError(f"the model is matched at the merger, which Ψ₄ at r = {waves.radius:g} does not show")
    try:
        from phenomxpy.phenomt.phenomt import IMRPhenomT
    except ImportError as error:
        raise missing_package("phenomxpy", error) from error

    if not (run.scalar("puncture_adm_mass[0]") or float(run.parameter("PunctureData::target_mass[0]") or 0)) and any(
        run.own_horizon(n) is None for n in (0, 1)
    ):
        analysis.warnings.append("only the holes' bare masses are known, so the model is that of too light a binary")

    if (eccentricity := analysis.orbit["eccentricity"] or 0) > ECCENTRIC:
        analysis.warnings.append(f"{MODEL} is for circular orbits, and this has an eccentricity of {eccentricity:.2g}")

    is_clockwise = np.vdot(waves.main(waves.strain), waves.main(waves.news)).imag > 0
    along_orbit = (-1 if is_clockwise else 1) * spins @ waves.axis / masses**2
    heavier, lighter = ([0, 0, float(along_orbit[n])] for n in np.argsort(-masses))
    # f_min and delta_t only fix the model's own times and its phase's origin, of which neither is used.
    model = IMRPhenomT(
        eta=min(masses.prod() / total**2, 0.25), s1=heavier, s2=lighter, f_min=0.004, delta_t=1, numba_ansatze=False
    )

    def strain(times: Array) -> ComplexArray:
        values = np.asarray(total * model.compute_hlm(times=times / total)[0])
        return values.conj() if is_clockwise else values

    return strain


def align_early(
    times: Array, strain: ComplexArray, peak: float, mass: float, model: Strain, part: tuple[float, float] = WINDOWS[0]
) -> Alignment | None:
    """By least squares of the phases. None without a whole cycle in the window, or if no shift fits."""
    window = float(times[0] + part[0] * (peak - times[0])), float(times[0] + part[1] * (peak - times[0]))
    early, phase = (times >= window[0]) & (times <= window[1]), rising_phase(strain)
    if not early.any() or np.ptp(phase[early]) < 2 * np.pi:
        return None
    reach = (peak - window[1]) * 0.9
    knots = np.arange(times[0] - peak - reach - mass, reach / 2, mass / 2)
    theirs = CubicSpline(knots, rising_phase(model(knots)))

    # An eccentricity makes the phase swing, which would tilt the fit most at the window's edges.
    weights = np.sin(np.pi * (times[early] - window[0]) / (window[1] - window[0])) ** 2

    def leads_in_window(delay: float) -> Array:
        return np.asarray(phase[early] - theirs(times[early] - peak + delay))

    def misfit(delay: float) -> float:
        return float(np.cov(leads_in_window(delay), aweights=weights))

    delays = np.linspace(-reach, reach, 201)
    if (nearest := int(np.argmin([misfit(delay) for delay in delays]))) in (0, len(delays) - 1):
        return None
    delay = float(minimize_scalar(misfit, bounds=delays[[nearest - 1, nearest + 1]]).x)
    before = np.append(times[times < peak - max(delay, 0)], peak - max(delay, 0))
    leads = CubicSpline(times, phase)(before) - theirs(before - peak + delay)
    aligned = model(times - peak + delay)
    turn = np.exp(1j * np.angle(np.vdot(aligned[early], strain[early])))
    return Alignment(window, before, turn * aligned, leads - np.average(leads_in_window(delay), weights=weights), delay)


def best_match(waves: Waves, mass: float, model: Strain, name: str = MODEL, end: float = np.inf) -> Match:
    """With flat noise, the overlap of two spectra is that of the two series in time. Both get the same window."""
    start, peak = waves.settled_time(mass), waves.peak(waves.main(waves.strain))[0]
    if peak <= start:
        raise InputError(f"there is no inspiral to compare: the strain is largest already at t − r* = {peak:.4g}")
    kept = (waves.times >= start) & (waves.times <= end)
    times, strain = waves.times[kept], waves.main(waves.strain)[kept]
    window = fade_in(times - start, min(TAPER * mass, (peak - start) / 2))
    ours = window * strain
    reach = LARGEST_SHIFT * mass
    knots = np.arange(times[0] - peak - reach - 2 * mass, times[-1] - peak + reach + 2 * mass, mass / 8)
    spline = CubicSpline(knots, model(knots))

    def overlap(shift: float) -> complex:
        theirs = window * spline(times - peak - shift)
        return complex(np.vdot(theirs, ours) / (np.linalg.norm(ours) * np.linalg.norm(theirs)))

    nearest = max(np.arange(-reach, reach, mass), key=lambda shift: abs(overlap(shift)))
    shift = minimize_scalar(lambda shift: -abs(overlap(shift)), bounds=(nearest - mass, nearest + mass)).x
    best = overlap(shift)
    matched = spline(times - peak - shift) * best / abs(best)
    early, *others = (align_early(times, strain, peak, mass, model, part) for part in WINDOWS)
    return Match(name, times, strain, matched, 1 - abs(best), early, list(filter(None, others)))
