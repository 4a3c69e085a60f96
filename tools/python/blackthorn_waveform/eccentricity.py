"""The eccentricity of two tracks, in any frame."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import least_squares

from .run import Array

# In radians of the orbit: the most that the fit uses, and the plunge, which it leaves out.
LONGEST, PLUNGE = 6 * np.pi, 3 * np.pi
# Below this eccentricity the periastron's place is noise.
NEARLY_CIRCULAR = 1e-3


@dataclass(frozen=True)
class Ellipse:
    eccentricity: float
    mean_anomaly: float | None


def fit_ellipse(times: Array, frequencies: Array) -> Ellipse | None:
    """At the first time, from the orbital frequency Ω in units of the mass. None without a whole radial cycle.

    On a Kepler orbit √Ω goes as 1 + e cos ν, with the true anomaly ν. Here the orbit also shrinks, e falls with
    Ω^(−19/18), and ν lags behind the orbital phase as for a test particle, for which `lag` is 6.
    """
    phases = cumulative_trapezoid(frequencies, times, initial=0)
    inside = phases <= min(LONGEST, phases[-1] - PLUNGE)
    if inside.sum() < 32 or phases[inside][-1] < 2 * np.pi:
        return None
    phases, frequencies = phases[inside], frequencies[inside]
    elapsed = (times[inside] - times[0]) / np.ptp(times[inside])
    typical = float(np.mean(frequencies))

    def orbit(unknowns: Array) -> tuple[Array, Array]:
        """√Ω over its typical value, and the anomaly that has been gained."""
        cosine, sine, lag, *trend = unknowns
        smooth = np.maximum(np.polyval(trend, elapsed), 1e-3) ** (-3 / 8)
        rate = np.sqrt(np.maximum(1 - lag * (typical * smooth) ** (2 / 3), 0.01))
        gained = cumulative_trapezoid(rate, phases, initial=0)
        wobble = (cosine * np.cos(gained) - sine * np.sin(gained)) * (smooth / smooth[0]) ** (-19 / 18)
        return np.sqrt(smooth) * (1 + wobble), gained

    target, bounds = np.sqrt(frequencies / typical), ([-1, -1, 3, *[-np.inf] * 3], [1, 1, 7, *[np.inf] * 3])
    fit = least_squares(lambda unknowns: orbit(unknowns)[0] - target, [0, 0, 5, 0, 0, 1], bounds=bounds, xtol=1e-12)
    eccentricity, anomaly = float(np.hypot(*fit.x[:2])), np.arctan2(fit.x[1], fit.x[0])
    is_ellipse = eccentricity < 1 and np.sqrt(np.mean(fit.fun**2)) < max(eccentricity / 2, NEARLY_CIRCULAR)
    if orbit(fit.x)[1][-1] < 2 * np.pi or not is_ellipse:
        return None
    eccentric = np.arctan2(np.sqrt(1 - eccentricity**2) * np.sin(anomaly), eccentricity + np.cos(anomaly))
    mean = float(eccentric - eccentricity * np.sin(eccentric)) % (2 * np.pi)
    return Ellipse(eccentricity, mean if eccentricity >= NEARLY_CIRCULAR else None)
