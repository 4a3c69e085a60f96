"""A merger of neutron stars: its time and frequency, the remnant's spectrum, and the matter. The unit is M☉."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline
from scipy.signal import find_peaks

from .ejecta import Ejecta, read_ejecta
from .phase import rising_phase
from .run import Array, Run
from .strain import fade_in
from .waves import Waves

SOLAR_MASS_IN_SECONDS = 4.925490947641267e-6
MILLISECONDS = 1000 * SOLAR_MASS_IN_SECONDS
# In units of the mass: about 3 ms, which a sphere should have seen of the remnant, and the least that gives a spectrum.
AFTER_MERGER, SHORTEST_SPECTRUM = 220, 150
# The same. A frequency is the phase's slope over this time, and a spectrum's window has edges of this length.
SMOOTHING, EDGE = 4, 30
# The strain falls to this fraction of its peak after a merger, and has made this many cycles before.
FALLEN, FEWEST_CYCLES = 0.7, 1
# The merger's own peak has ended within this many of its cycles.
MERGER_CYCLES = 2
# The remnant's main line lies above this multiple of the merger's frequency.
REMNANT_BAND = 1.1
# A second line that reaches this fraction of it gets a warning.
RIVAL_LINE = 0.8
FEWEST_SAMPLES_IN_A_CYCLE = 4
# The share of the disc that may have left the stars in the first half of the inspiral, without a warning.
SHED_EARLY = 0.1


@dataclass(frozen=True)
class Spectrum:
    frequencies: Array  # in Hz
    sizes: Array  # f |h̃|
    duration: float


class Stars:
    def __init__(self, run: Run, waves: Waves, collapse_time: float | None, warnings: list[str]) -> None:
        self.run, self.waves, self.collapse_time, self._warnings = run, waves, collapse_time, warnings
        self.strain = waves.main(waves.strain)
        self._phase = CubicSpline(waves.times, rising_phase(self.strain))
        self.merger_time = self._find_merger()
        self.merger_frequency = None if self.merger_time is None else float(self.frequencies(self.merger_time))
        self.after_merger = self._spectrum_after_merger()
        self.postmerger_frequency = self._main_line()
        self.ejecta = read_ejecta(run)
        self._matter = self._matter_report()

    def frequencies(self, times: Array | float) -> Array:
        """In Hz."""
        half = SMOOTHING * self.run.mass / 2
        return np.asarray(
            (self._phase(times + half) - self._phase(times - half)) / (4 * np.pi * half * SOLAR_MASS_IN_SECONDS)
        )

    def _find_merger(self) -> float | None:
        """The strain's peak. The initial data's radiation is fast, and so counts for much less than in Ψ₄."""
        waves = self.waves
        time, size = waves.peak(self.strain)
        if waves.main_mode != (2, 2):
            cause = "the waves are not those of an orbit"
        elif not (np.abs(self.strain[waves.times > time]) < FALLEN * size).any():
            cause = f"the strain at r = {waves.radius:g} has not yet fallen from a peak"
        elif self._phase(time) - self._phase(max(waves.earliest, waves.times[0])) < 2 * np.pi * FEWEST_CYCLES:
            cause = f"no inspiral leads up to the largest strain at r = {waves.radius:g}"
        else:
            return time
        self._warnings.append(f"{cause}, so the stars' merger and the frequencies are not known")
        return None

    def spectrum(self, start: float, end: float) -> Spectrum:
        times, step = self.waves.times, self.waves.times[1] - self.waves.times[0]
        window = fade_in(np.minimum(times - start, end - times), EDGE * self.run.mass)
        signal = window * np.abs(self.strain) * np.exp(1j * self._phase(times))
        # The zeros give a line's place between the frequencies that its duration resolves.
        count = fft.next_fast_len(32 * len(times))
        frequencies = fft.fftfreq(count, step)[: count // 2]
        sizes = frequencies * step * np.abs(fft.fft(signal, count)[: count // 2])
        return Spectrum(frequencies / SOLAR_MASS_IN_SECONDS, sizes, end - start)

    def _spectrum_after_merger(self) -> Spectrum | None:
        """From the dip that ends the merger's own peak, which is louder than the remnant and would give a line."""
        if self.merger_time is None or self.merger_frequency is None:
            return None
        times, shortest = self.waves.times, SHORTEST_SPECTRUM * self.run.mass
        cycles = (times - self.merger_time) * self.merger_frequency * SOLAR_MASS_IN_SECONDS
        is_near = (cycles >= 0) & (cycles <= MERGER_CYCLES)
        start = float(times[np.where(is_near, np.abs(self.strain), np.inf).argmin()])
        end = min(float(times[-1]), np.inf if self.collapse_time is None else self.collapse_time)
        # A remnant may collapse without a horizon being found.
        is_loud = np.abs(self.strain) > 0.05 * self.waves.peak(self.strain)[1]
        if min(end, times[is_loud][-1]) >= start + shortest:
            return self.spectrum(start, end)
        cause = "the run ends" if times[-1] < start + shortest else "the remnant collapses or falls silent"
        self._warnings.append(
            f"{cause} less than {shortest * MILLISECONDS:.2g} ms after the merger, as seen at r = {self.waves.radius:g}"
            ", so the frequency after it is not known"
        )
        return None

    def _main_line(self) -> float | None:
        spectrum = self.after_merger
        if spectrum is None or self.merger_frequency is None:
            return None
        sizes = spectrum.sizes
        lines = [n for n in find_peaks(sizes)[0] if spectrum.frequencies[n] > REMNANT_BAND * self.merger_frequency]
        line = max(lines, key=lambda n: sizes[n], default=None)
        if line is None or sizes[line] < 0.3 * sizes.max():
            cause = "the remnant's spectrum has no strong line above the merger's frequency"
        elif spectrum.frequencies[line] * FEWEST_SAMPLES_IN_A_CYCLE > 2 * spectrum.frequencies[-1]:
            cause = f"Ψ₄ has fewer than {FEWEST_SAMPLES_IN_A_CYCLE} samples in a cycle of the remnant's waves"
        else:
            if rivals := [n for n in lines if n != line and sizes[n] > RIVAL_LINE * sizes[line]]:
                self._warnings.append(
                    "the remnant's spectrum is nearly as strong at "
                    f"{' and '.join(f'{spectrum.frequencies[n]:.0f}' for n in rivals)} Hz as at "
                    f"{spectrum.frequencies[line]:.0f} Hz, so a longer run may have another main line"
                )
            return float(spectrum.frequencies[line])
        self._warnings.append(f"{cause}, so the frequency after the merger is not known")
        return None

    def _warn_of_early_disc(self, ejecta: Ejecta, disc_mass: float) -> None:
        if self.merger_time is None:
            return
        shed = float(np.interp(self.merger_time / 2, ejecta.times, ejecta.disc) - ejecta.disc[0])
        if shed > SHED_EARLY * disc_mass:
            self._warnings.append(
                f"{shed:.2g} of the disc's mass of {disc_mass:.2g} had left the stars half way to the merger. The grid "
                "smears their surfaces, so do not trust the disc and the ejecta"
            )

    def _matter_report(self) -> dict[str, Any]:
        report: dict[str, Any] = dict.fromkeys(
            (
                "ejecta_mass",
                "ejecta_mass_bernoulli",
                "ejecta_speed",
                "ejecta_electron_fraction",
                "disc_mass",
                "disc_time",
            )
        )
        ejecta = self.ejecta
        if ejecta is None:
            self._warnings.append("there is no ejecta.dat, so the ejecta and the disc are not known: run with Ejecta")
            return report
        event = self.collapse_time if self.merger_time is None else self.merger_time
        is_after = (ejecta.times >= (np.inf if event is None else event)) & np.isfinite(ejecta.unbound["unbound"])
        if not is_after.any():
            self._warnings.append("no row of ejecta.dat follows a merger or a collapse, so its masses are not reported")
            return report

        def final(masses: Array) -> float:
            """Without a sphere to count it, the mass falls again as it leaves the grid."""
            return float(masses[is_after][-1] if ejecta.radius else masses[is_after].max())

        if ejecta.radius is None:
            self._warnings.append("Ejecta has no sphere, so the ejecta's mass is the most that was on the grid at once")
        if len(known := np.flatnonzero(is_after & np.isfinite(ejecta.disc))):
            report |= {"disc_mass": float(ejecta.disc[known[-1]]), "disc_time": float(ejecta.times[known[-1]])}
            self._warn_of_early_disc(ejecta, report["disc_mass"])
        return report | {
            "ejecta_mass": final(ejecta.unbound["unbound"]),
            "ejecta_mass_bernoulli": final(ejecta.unbound["bernoulli"]),
            "ejecta_speed": ejecta.mean("speed"),
            "ejecta_electron_fraction": ejecta.mean("ye"),
        }

    def report(self) -> dict[str, Any]:
        merger, collapse, after = self.merger_time, self.collapse_time, self.after_merger
        return {
            "merger_time": merger,
            "merger_time_ms": merger and merger * MILLISECONDS,
            "merger_frequency_hz": self.merger_frequency,
            "postmerger_frequency_hz": self.postmerger_frequency,
            "postmerger_resolution_hz": after and 1 / (after.duration * SOLAR_MASS_IN_SECONDS),
            "remnant_lifetime_ms": None if merger is None or collapse is None else (collapse - merger) * MILLISECONDS,
        } | self._matter
