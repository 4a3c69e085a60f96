"""From Ψ₄ on a sphere to the waves at infinity."""

from dataclasses import dataclass, field

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline

from .frames import Z_AXIS, Modes, axis_of, stacked, turned
from .run import Array, ComplexArray, Mode, Run
from .spheres import Sphere

# In units of the mass. The signal is brought to zero over this time at each end.
TAPER = 5


@dataclass(frozen=True)
class Waves:
    """Modes in the grid's frame times the radius, at even steps of retarded time."""

    radius: float
    times: Array
    on_sphere: Modes  # Ψ₄ as the run measured it
    psi4: Modes
    news: Modes
    strain: Modes  # h₊ − i h×
    axis: Array = field(default_factory=Z_AXIS.copy)  # of the orbit, or the line of a fall
    main_mode: Mode = (2, 2)  # about that axis
    earliest: float = -np.inf  # of a peak; what is larger before this is the initial data's

    def main(self, modes: Modes, axis: Array | None = None) -> ComplexArray:
        """The main mode, about this axis or the waves' own."""
        quadrupole = {mode: values for mode, values in modes.items() if mode[0] == 2}
        return turned(quadrupole, self.axis if axis is None else axis)[self.main_mode]

    def peak_index(self, values: ComplexArray | Array) -> int:
        """The strain peaks before Ψ₄ does, and may be falling already at the earliest time."""
        sizes = np.abs(values)
        n = int(np.where(self.times >= min(self.earliest, self.times[-1]), sizes, -1).argmax())
        while n > 0 and sizes[n - 1] > sizes[n]:
            n -= 1
        return n

    def peak(self, values: ComplexArray | Array) -> tuple[float, float]:
        """The time and size of the largest modulus, between the samples."""
        spline = CubicSpline(self.times, np.abs(values))
        n = self.peak_index(values)
        near = np.linspace(self.times[max(n - 1, 0)], self.times[min(n + 1, len(values) - 1)], 201)
        return float(near[spline(near).argmax()]), float(spline(near).max())

    @property
    def peak_time(self) -> float:
        return self.peak(self.main(self.on_sphere))[0]

    def settled_time(self, mass: float) -> float:
        """When the initial data's own radiation has passed, as far as the signal's length allows."""
        return max(min(100 * mass, self.peak_time / 2), float(self.times[0]) + TAPER * mass)


def main_axis(sphere: Sphere, earliest: float) -> tuple[Array, Mode]:
    """Without all of l = 2 the modes cannot be tilted, and without (2, −2) they cannot be turned over."""
    axis, order = axis_of(stacked(sphere.modes, 2)[:, sphere.times >= min(earliest, sphere.times[-4])])
    if (2, -2) not in sphere.modes:
        return Z_AXIS, (2, order)
    if sphere.missing(2) and abs(axis[2]) < 1:
        return Z_AXIS, (2, 2)
    return axis, (2, order)


def inspiral_frequency(sphere: Sphere, earliest: float, mass: float) -> float | None:
    """Of the (2, 2) mode, early on. None unless a steady inspiral follows the initial data's burst."""
    axis, mode = main_axis(sphere, earliest)
    start = max(earliest, sphere.times[0])
    peak = sphere.times[np.where(sphere.times >= start, sphere.amplitude, -1).argmax()]
    early = (sphere.times >= start) & (sphere.times <= (start + peak) / 2)
    if mode != (2, 2) or peak < start + 100 * mass or early.sum() < 8:
        return None
    phase = np.unwrap(np.angle(turned(sphere.modes, axis)[mode][early]))
    low, middle, high = np.percentile(np.abs(np.gradient(phase, sphere.times[early])), [25, 50, 75])
    return float(low) if high - low < middle / 2 else None


def default_cutoff(run: Run, measured: float | None) -> float:
    """An angular frequency below all that the (2, 2) mode holds."""
    # A close binary's signal is a short burst, whose spectrum reaches far below its orbital frequency.
    highest = 0.1 / run.mass
    if run.separation is None:
        return min(0.75 * measured, highest) if measured else highest
    orbital_frequency = np.sqrt(run.mass / (run.separation + run.mass) ** 3)
    return float(min(1.5 * orbital_frequency, highest))


def integrals(frequencies: Array, floor: float) -> tuple[ComplexArray, Array]:
    """1 / iω and its square, above the floor. The first passes zero without a jump, which would ring for ever."""
    twice = -1 / np.maximum(np.abs(frequencies), floor) ** 2
    return 1j * frequencies * twice, twice


def fade_in(elapsed: Array, duration: float) -> Array:
    """Rises smoothly from 0 to 1 over the duration."""
    return np.asarray(np.sin(np.pi / 2 * np.minimum(elapsed / duration, 1)) ** 2)


def waves_from(sphere: Sphere, mass: float, cutoff: float, earliest: float) -> Waves:
    """Nakano, Healy, Lousto and Zlochower's expansion of an outgoing wave about a hole, to second order in 1/r.

    The integrals in time are Reisswig and Pollney's: a frequency below the cutoff counts as the cutoff. That depends
    on m, so they are taken about the source's axis.
    """
    times, areal = sphere.times, sphere.areal_radius
    axis, main_mode = main_axis(sphere, earliest)
    step, count = times[1] - times[0], len(times)
    from_end = np.minimum(times - times[0], times[-1] - times)
    window = fade_in(from_end, TAPER * mass)
    # The zeros keep the end from wrapping round to the start.
    padded = fft.next_fast_len(2 * count + int(min(8 * np.pi / (cutoff * step), 30 * count)))
    frequencies = 2 * np.pi * fft.fftfreq(padded, step)

    psi4, news, strain = (dict[Mode, ComplexArray]() for _ in range(3))
    for (degree, order), values in turned(sphere.modes, axis).items():
        floor = cutoff * (abs(order) / 2 if order else 1)
        # Below this frequency the sphere is in the near zone, where the expansion would magnify any error.
        near = (degree - 1) * (degree + 2) / (2 * areal)
        once, twice = integrals(frequencies, max(floor, near))
        outwards = 1 - near * once + near * (degree**2 + degree - 4) / (4 * areal) * twice
        once, twice = integrals(frequencies, floor)
        # 1 − 2M/r turns the slice's tetrad into Kinnersley's.
        spectrum = (1 - 2 * mass / areal) * outwards * fft.fft(window * values, padded)
        for result, integral in [(psi4, 1), (news, once), (strain, twice)]:
            result[degree, order] = fft.ifft(integral * spectrum)[:count]

    def on_grid(modes: Modes) -> Modes:
        return {mode: values for mode, values in turned(modes, axis, back=True).items() if mode in sphere.modes}

    return Waves(
        sphere.radius, times, sphere.modes, on_grid(psi4), on_grid(news), on_grid(strain), axis, main_mode, earliest
    )
