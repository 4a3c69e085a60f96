"""The eccentricity of a run's tracks, and the momenta that remove it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from blackthorn_waveform import run as reader
from blackthorn_waveform.run import Run
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from .binary import Binary, Momentum, Vector
from .errors import InputError
from .grid import MOST_LEVELS
from .orbit import Array, response

# The fit starts once the gauge has settled. It ends after MOST_CYCLES, or when the orbit has sped up by LARGEST_RISE.
START, MOST_CYCLES, LARGEST_RISE = 60, 2.5, 1.6
LARGEST_ECCENTRICITY = 0.1


@dataclass(frozen=True)
class Correction:
    eccentricity: float
    momentum: Momentum
    window: tuple[float, float]


def binary_of(run: Run) -> tuple[Binary, Momentum]:
    masses = run.hole_masses
    if len(masses) != 2:
        raise InputError(f"{run.path} has no provenance.json that describes two punctures")
    positions, momenta, spins = (
        [run.hole_vector(name, n) for n in (0, 1)] for name in ("position", "momentum", "spin")
    )
    if not (
        abs(sum(masses) - 1) < 1e-4
        and masses[0] > masses[1] - 1e-6
        and positions[0][0] > positions[1][0]
        and momenta[0][1] > 0
        and np.allclose([*positions[0][1:], *positions[1][1:], momenta[0][2], *(momenta[0] + momenta[1])], 0)
    ):
        raise InputError(
            f"{run.path} is not a binary as this tool writes them: of total mass 1, on the x axis with the heavier "
            "hole first and on the positive side, and turning about +z"
        )

    def spin(n: int) -> Vector:
        x, y, z = (round(float(part), 7) for part in spins[n] / masses[n] ** 2)
        return x, y, z

    separation = round(float(positions[0][0] - positions[1][0]), 7)
    binary = Binary(max(1, round(masses[0] / masses[1], 7)), separation, (spin(0), spin(1)))
    return binary, Momentum(float(momenta[0][1]), -float(momenta[0][0]))


def orbital_frequency(times: Array, apart: Array) -> Array:
    velocity = CubicSpline(times, apart)(times, 1)
    return np.asarray(np.linalg.norm(np.cross(apart, velocity), axis=1) / np.maximum((apart**2).sum(axis=1), 1e-30))


def correct(binary: Binary, momentum: Momentum, times: Array, apart: Array) -> Correction:
    """Fits Ω^(−8/3), which falls almost linearly, with a parabola and one oscillation."""
    linear = response(binary)
    if linear.radial_frequency_squared <= 0:
        raise InputError(f"the separation {binary.separation:g} is too small for the orbit to oscillate")
    radial_frequency = np.sqrt(linear.radial_frequency_squared)
    period = 2 * np.pi / radial_frequency
    if times[-1] < START + period or len(times) < 32:
        raise InputError(f"the tracks end at t = {times[-1]:g}, and one radial cycle needs t = {START + period:.0f}")
    # A table that was deleted or cut under the run starts late, or has a gap.
    bounds = np.clip(np.append(START, times), START, START + MOST_CYCLES * period)
    if (steps := np.diff(bounds)).max() > period / 8:
        raise InputError(f"the tracks have too few rows after t = {bounds[steps.argmax()]:g} to follow the orbit")
    frequency = orbital_frequency(times, apart)
    is_slow = (times < START) | (frequency < LARGEST_RISE * linear.orbital_frequency)
    inside = (times >= START) & (times <= START + MOST_CYCLES * period) & np.logical_and.accumulate(is_slow)
    if inside.sum() < 16 or times[inside][-1] < START + 0.8 * period:
        raise InputError("the holes plunge before one radial cycle has passed: start them further apart")
    if not frequency[inside].min() > 0.5 * linear.orbital_frequency:
        raise InputError("the tracks turn at less than half the frequency of a circular orbit")

    t, target = times[inside], frequency[inside] ** (-8 / 3)
    powers = np.vander(t / t[-1], 3)
    from_start = np.linspace(0, t[-1], 1000)

    def fit(stretch: float, trend: Array) -> tuple[Array, float]:
        smooth = np.polyval(trend, from_start / t[-1]) ** (-3 / 8)
        # The periastron advances ever faster: as for a test particle, 1 − ω²/Ω² grows as Ω^(2/3).
        lag = (1 - (radial_frequency / linear.orbital_frequency) ** 2) * (smooth / smooth[0]) ** (2 / 3)
        rate = stretch * smooth * np.sqrt(np.maximum(1 - lag, 0.01))
        phase = np.interp(t, from_start, cumulative_trapezoid(rate, from_start, initial=0))
        # The oscillation of Ω keeps its size, as the eccentricity falls nearly as 1/Ω.
        scale = -8 / 3 * np.interp(t, from_start, smooth) ** (-11 / 3)
        basis = np.column_stack([powers, scale * np.cos(phase), scale * np.sin(phase)])
        coefficients = np.linalg.lstsq(basis, target, rcond=None)[0]
        return coefficients, float(np.linalg.norm(basis @ coefficients - target))

    trend = np.append(0, np.polyfit(t / t[-1], target, 1))
    for _ in range(3):
        stretch = minimize_scalar(lambda s, trend: fit(s, trend)[1], bounds=(0.85, 1.15), args=(trend,)).x
        trend, (cosine, sine) = np.split(fit(stretch, trend)[0], [3])
    eccentricity = float(np.hypot(cosine, sine)) / (2 * linear.orbital_frequency)
    if not eccentricity < LARGEST_ECCENTRICITY:
        raise InputError(f"the eccentricity is about {eccentricity:.2g}, and only one below 0.1 can be corrected")
    corrected = Momentum(
        momentum.tangential - cosine / linear.cosine * stretch**2,
        momentum.inward - sine * stretch * radial_frequency / linear.sine_times_frequency,
    )
    return Correction(eccentricity, corrected, (float(t[0]), float(t[-1])))


def resolution_of(run: Run) -> float:
    return round(1 / run.finest_spacing(centre=1), 6)


def wave_resolution_of(run: Run, resolution: float) -> float | None:
    """From the finest box about the origin that holds the innermost sphere. None if the run does not say."""
    sphere, heavier = run.parameter("Multipole::radius[0]"), run.parameter("Regrid::num_levels_1")
    radii = [float(run.parameter(f"Regrid::radius_3[{level}]") or 0) for level in range(MOST_LEVELS)]
    levels = [level for level, radius in enumerate(radii) if sphere and radius > float(sphere)]
    return resolution * 0.5 ** (int(heavier) - 1 - levels[-1]) if levels and heavier else None


@dataclass(frozen=True)
class CorrectedRun:
    binary: Binary
    before: Momentum
    correction: Correction
    resolution: float | None  # the run's, if it was asked for
    wave_resolution: float | None


def correct_run(folder: Path, needs_resolution: bool) -> CorrectedRun:
    try:
        run = Run(folder)
        binary, before = binary_of(run)
        times, first, second = run.tracks()
        resolution = resolution_of(run) if needs_resolution else None
    except reader.InputError as error:
        raise InputError(str(error)) from error
    waves = wave_resolution_of(run, resolution) if resolution else None
    return CorrectedRun(binary, before, correct(binary, before, times, first - second), resolution, waves)
