"""From Ψ₄ on a sphere to the waves at infinity."""

from dataclasses import dataclass

import numpy as np
from kuibit.gw_utils import Schwarzschild_radius_to_tortoise
from scipy import fft
from scipy.interpolate import CubicSpline

from .run import Array, ComplexArray, InputError, Mode, Run

# In units of the mass. The signal is brought to zero over this time at each end.
TAPER = 5


@dataclass(frozen=True)
class Waves:
    """Modes times the radius, at even steps of retarded time."""

    radius: float
    times: Array
    on_sphere: dict[Mode, ComplexArray]  # Ψ₄ as the run measured it
    psi4: dict[Mode, ComplexArray]
    news: dict[Mode, ComplexArray]
    strain: dict[Mode, ComplexArray]  # h₊ − i h×

    @property
    def main_mode(self) -> Mode:
        """(2, 2), unless the holes fall together along z."""
        size = {mode: np.abs(self.on_sphere.get(mode, 0)).max() for mode in [(2, 2), (2, 0)]}
        return (2, 2) if 2 * size[2, 2] >= size[2, 0] else (2, 0)

    def peak(self, values: ComplexArray) -> tuple[float, float]:
        """The time and size of the largest modulus, between the samples."""
        spline = CubicSpline(self.times, np.abs(values))
        n = int(np.abs(values).argmax())
        near = np.linspace(self.times[max(n - 1, 0)], self.times[min(n + 1, len(values) - 1)], 201)
        return float(near[spline(near).argmax()]), float(spline(near).max())

    @property
    def peak_time(self) -> float:
        return self.peak(self.on_sphere[self.main_mode])[0]

    def settled_time(self, mass: float) -> float:
        """When the initial data's own radiation has passed, as far as the signal's length allows."""
        return min(100 * mass, self.peak_time / 2)


def default_cutoff(run: Run) -> float:
    """An angular frequency below all that the (2, 2) mode holds."""
    # A close binary's signal is a short burst, whose spectrum reaches far below its orbital frequency.
    highest = 0.1 / run.mass
    if run.separation is None:
        return highest
    orbital_frequency = np.sqrt(run.mass / (run.separation + run.mass) ** 3)
    return float(min(1.5 * orbital_frequency, highest))


def read_sphere(run: Run, radius: float) -> tuple[Array, dict[Mode, ComplexArray]]:
    """At even steps, over the time that every mode has. A run that is still going may have more of some."""
    series = {(degree, order): one for degree, order, one in run.spheres[radius]}
    where = f"at r = {radius:g} in {run.path}"
    if (2, 2) not in series:
        raise InputError(f"there is no (2, 2) mode of Ψ₄ {where}")
    if min(len(one) for one in series.values()) < 16:
        raise InputError(f"Ψ₄ has fewer than 16 samples {where}")
    for mode, one in series.items():
        if not np.isfinite(one.y).all():
            raise InputError(f"the {mode} mode of Ψ₄ {where} is not finite from t = {one.t[~np.isfinite(one.y)][0]:g}")
    first, last = max(one.tmin for one in series.values()), min(one.tmax for one in series.values())
    steps = np.diff(series[2, 2].t)
    if steps.max() > max(5 * run.mass, 2 * np.median(steps)):
        raise InputError(f"Ψ₄ {where} has a gap after t = {series[2, 2].t[steps.argmax()]:g}: is a segment missing?")
    times = np.linspace(first, last, round((last - first) / np.median(steps)) + 1)
    return times, {mode: CubicSpline(one.t, one.y)(times) for mode, one in series.items()}


def integrals(frequencies: Array, floor: float) -> tuple[ComplexArray, Array]:
    """1 / iω and its square, above the floor. The first passes zero without a jump, which would ring for ever."""
    twice = -1 / np.maximum(np.abs(frequencies), floor) ** 2
    return 1j * frequencies * twice, twice


def fade_in(elapsed: Array, duration: float) -> Array:
    """Rises smoothly from 0 to 1 over the duration."""
    return np.asarray(np.sin(np.pi / 2 * np.minimum(elapsed / duration, 1)) ** 2)


def waves_from(run: Run, radius: float, cutoff: float, sign: int) -> Waves:
    """Nakano, Healy, Lousto and Zlochower's expansion of an outgoing wave about a hole, to second order in 1/r.

    The integrals in time are Reisswig and Pollney's: a frequency below the cutoff counts as the cutoff.
    """
    mass = run.mass
    if radius < 2 * mass:
        raise InputError(f"the sphere at r = {radius:g} in {run.path} is too near a mass of {mass:g} to measure waves")
    times, modes = read_sphere(run, radius)
    areal = radius * (1 + mass / (2 * radius)) ** 2
    step, count = times[1] - times[0], len(times)
    from_end = np.minimum(times - times[0], times[-1] - times)
    window = fade_in(from_end, TAPER * mass)
    # The zeros keep the end from wrapping round to the start.
    padded = fft.next_fast_len(2 * count + int(min(8 * np.pi / (cutoff * step), 30 * count)))
    frequencies = 2 * np.pi * fft.fftfreq(padded, step)

    waves = Waves(radius, times - Schwarzschild_radius_to_tortoise(areal, mass), {}, {}, {}, {})
    for (degree, order), values in sorted(modes.items()):
        waves.on_sphere[degree, order] = sign * areal * values
        floor = cutoff * (abs(order) / 2 if order else 1)
        # Below this frequency the sphere is in the near zone, where the expansion would magnify any error.
        near = (degree - 1) * (degree + 2) / (2 * areal)
        once, twice = integrals(frequencies, max(floor, near))
        outwards = 1 - near * once + near * (degree**2 + degree - 4) / (4 * areal) * twice
        once, twice = integrals(frequencies, floor)
        # 1 − 2M/r turns the slice's tetrad into Kinnersley's.
        spectrum = (1 - 2 * mass / areal) * outwards * fft.fft(window * waves.on_sphere[degree, order], padded)
        for result, integral in [(waves.psi4, 1), (waves.news, once), (waves.strain, twice)]:
            result[degree, order] = fft.ifft(integral * spectrum)[:count]
    return waves
