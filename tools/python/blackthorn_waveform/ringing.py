"""The frequency and damping of the final hole's ringing. Nothing in the fit depends on the hole's spin."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from .run import Array, ComplexArray

# In units of the mass, after the peak of |Ψ₄|. The window ends sooner if the signal does, but not before SHORTEST_END.
START, END, SHORTEST_END = 15, 55, 35
# The first overtone has about this multiple of the frequency, and of the damping, at any spin.
OVERTONE = (0.98, 3.0)
# The samples are weighed against a typical decay, so that the whole window counts.
TYPICAL_DAMPING = 0.08


@dataclass(frozen=True)
class Ringing:
    frequency: float  # angular; negative if the mode goes as exp(+iωt)
    damping: float  # the rate at which the amplitude falls
    residual: float  # relative to the signal
    times: Array
    fitted: ComplexArray


def fit_window(times: Array, values: ComplexArray, mass: float) -> Ringing:
    """The fundamental mode and its first overtone, in both senses of turning, as a head-on collision has them."""
    t = (times - times[0]) / mass
    weights = np.exp(TYPICAL_DAMPING * t)
    target = weights * values / np.linalg.norm(weights * values)

    def solve(frequency: float, damping: float) -> tuple[ComplexArray, ComplexArray]:
        rates = np.array([-1j * frequency - damping, -1j * frequency * OVERTONE[0] - damping * OVERTONE[1]])
        basis = weights[:, None] * np.exp(np.outer(t, [*rates, *rates.conj()]))
        amplitudes = np.linalg.lstsq(basis, target, rcond=None)[0]
        return amplitudes, basis @ amplitudes

    def errors(unknowns: Array) -> Array:
        error = solve(*unknowns)[1] - target
        return np.concatenate([error.real, error.imag])

    guesses = [np.array([frequency, TYPICAL_DAMPING]) for frequency in np.arange(0.25, 1, 0.025)]
    best = min(guesses, key=lambda guess: float(np.linalg.norm(errors(guess))))
    frequency, damping = least_squares(errors, best, bounds=([0, 0], [2, 0.3]), xtol=1e-12, ftol=1e-12).x
    amplitudes, fitted = solve(frequency, damping)
    sense = 1 if abs(amplitudes[0]) >= abs(amplitudes[2]) else -1
    residual = float(np.linalg.norm(fitted - target))
    return Ringing(
        sense * frequency / mass, damping / mass, residual, times, fitted * np.linalg.norm(weights * values) / weights
    )


def fit_ringing(times: Array, values: ComplexArray, peak_time: float, mass: float, delay: float = 0) -> Ringing | None:
    """None if the signal ends too soon or has too few samples. `delay` moves the window's start."""
    inside = (times >= peak_time + (START + delay) * mass) & (times <= peak_time + END * mass)
    if times[-1] < peak_time + SHORTEST_END * mass or inside.sum() < 8 or not values[inside].any():
        return None
    return fit_window(times[inside], values[inside], mass)
