"""The inspiral of two stars without spin, from LALSuite's effective-one-body model with tides."""

import numpy as np
from scipy.interpolate import CubicSpline

from .model import Strain
from .run import Array, ComplexArray, InputError, missing_package
from .stars import SOLAR_MASS_IN_SECONDS, Stars

TIDAL_MODEL = "TEOBResumS"
# The model starts at this fraction of the run's first frequency, which makes it about three times as long.
LEAD_IN = 0.65


def model_strain(masses: list[float], deformabilities: list[float], first_hertz: float) -> tuple[Array, ComplexArray]:
    """The times since the peak, and r h₂₂ of an anticlockwise orbit, in solar masses."""
    try:
        import lal
        import lalsimulation
    except ImportError as error:
        raise missing_package("lalsuite", error) from error
    tides = lal.CreateDict()
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda1(tides, deformabilities[0])
    lalsimulation.SimInspiralWaveformParamsInsertTidalLambda2(tides, deformabilities[1])
    no_spins, face_on_and_circular, distance, step = [0] * 6, [0] * 5, 1e6 * lal.PC_SI, sum(masses) / 4
    try:
        plus, cross = lalsimulation.SimInspiralChooseTDWaveform(
            *(mass * lal.MSUN_SI for mass in masses),
            *no_spins,
            distance,
            *face_on_and_circular,
            step * SOLAR_MASS_IN_SECONDS,
            first_hertz,
            first_hertz,
            tides,
            lalsimulation.GetApproximantFromString(TIDAL_MODEL),
        )
    except RuntimeError as error:
        raise InputError(f"{TIDAL_MODEL} fails for the masses {masses} from {first_hertz:.0f} Hz: {error}") from error
    # On the axis, ₋₂Y₂₂ is √(5 / 4π).
    values = (plus.data.data - 1j * cross.data.data) * distance / lal.MRSUN_SI / np.sqrt(5 / (4 * np.pi))
    return step * (np.arange(len(values)) - np.abs(values).argmax()), values


def tidal_model_of(stars: Stars) -> Strain:
    """For the stars' masses and deformabilities in isolation. Nothing is fitted to the waves."""
    run, waves = stars.run, stars.waves
    masses, tides = ([run.scalar(f"{name}[{n}]") or 0 for n in (0, 1)] for name in ("star_mass", "tidal_deformability"))
    if not all(masses + tides):
        raise InputError(
            f"{TIDAL_MODEL} needs two stars' masses and deformabilities, and {run.path}/summary.json has none"
        )
    if stars.merger_time is None:
        raise InputError(f"the model is matched at the merger, which the strain at r = {waves.radius:g} does not show")
    start = waves.settled_time(run.mass)
    first = float(np.median(stars.frequencies(np.linspace(start, start + (stars.merger_time - start) / 4))))
    times, values = model_strain(masses, tides, LEAD_IN * first)
    if np.vdot(stars.strain, waves.main(waves.news)).imag > 0:
        values = values.conj()
    spline = CubicSpline(times, values, extrapolate=False)
    return lambda wanted: np.nan_to_num(spline(wanted))
