"""The (2, 2) strain beside that of IMRPhenomT, a model of binaries whose spins lie along the orbit's axis."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from .analysis import Analysis
from .frames import is_along
from .run import Array, ComplexArray, InputError
from .waves import Waves, fade_in

MODEL = "IMRPhenomT"
# In units of the mass. The comparison fades in over this time, and looks this far for the model's peak.
TAPER = 100
LARGEST_SHIFT = 100

# r h₂₂ at times since its peak.
Strain = Callable[[Array], ComplexArray]


@dataclass(frozen=True)
class Match:
    times: Array
    strain: ComplexArray
    model: ComplexArray  # moved in time and phase, but not scaled
    mismatch: float

    def report(self) -> dict[str, Any]:
        return {"name": MODEL, "mismatch": self.mismatch, "window": [float(self.times[0]), float(self.times[-1])]}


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
    if not analysis.has_peak(analysis.sphere):
        raise InputError(f"the model is matched at the merger, which Ψ₄ at r = {waves.radius:g} does not show")
    try:
        from phenomxpy.phenomt.phenomt import IMRPhenomT
    except ImportError as error:
        raise InputError(f"--model needs the Python package phenomxpy: {error}") from error

    if not (run.scalar("puncture_adm_mass[0]") or float(run.parameter("PunctureData::target_mass[0]") or 0)) and any(
        run.own_horizon(n) is None for n in (0, 1)
    ):
        analysis.warnings.append("only the holes' bare masses are known, so the model is that of too light a binary")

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


def best_match(waves: Waves, mass: float, model: Strain) -> Match:
    """With flat noise, the overlap of two spectra is that of the two series in time. Both get the same window."""
    start, peak = waves.settled_time(mass), waves.peak(waves.main(waves.strain))[0]
    if peak <= start:
        raise InputError(f"there is no inspiral to compare: the strain is largest already at t − r* = {peak:.4g}")
    kept = waves.times >= start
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
    return Match(times, strain, spline(times - peak - shift) * best / abs(best), 1 - abs(best))
