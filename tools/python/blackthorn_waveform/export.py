"""The LIGO-Virgo format for numerical relativity, at its level 2: the modes, and the holes' motion."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

import h5py
import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import binary_dilation

from .analysis import Analysis
from .eccentricity import fit_ellipse
from .frames import is_along
from .holes import own_horizons
from .run import Array, ComplexArray, Horizon, InputError, Run
from .spheres import gap_in, named
from .stars import SOLAR_MASS_IN_SECONDS

# What only a file's author knows, with the defaults.
AUTHORS_ATTRIBUTES: dict[str, str | int] = {
    "NR-group": "",
    "alternative-names": "",
    "point-of-contact-email": "",
    "INSPIRE-bibtex-keys": "",
    "license": "",
    "files-in-error-series": "",
    "comparable-simulation": "",
    "production-run": 1,
    "PN_approximant": "None",
}
# A spin J / M² below this counts as none.
NO_SPIN = 1e-3
# In units of the mass. A hole's horizon that ends this long before the merger has been lost.
LOST = 10
# The same. A common horizon forms within this time of the strain's peak, even if it is found later.
LATEST_HORIZON = 20
# In radians of the orbit. A spline through tracks with longer steps has a wrong frequency.
LONGEST_TURN = np.pi / 4


def write_series(file: h5py.File, name: str, times: Array, values: Array) -> None:
    """The format stores the knots of a spline. Every sample is one here, so nothing is lost."""
    group = file.create_group(name)
    group.update({"X": times, "Y": values, "deg": 3, "tol": 0.0, "errors": np.zeros(1)})


def amplitude_and_phase(times: Array, values: ComplexArray, negligible: float) -> tuple[Array, Array, Array]:
    """With knots added where a mode passes near zero: both have a kink there, which a spline would round off."""
    turns = np.abs(np.angle(values[1:] * values[:-1].conj()))
    is_sharp = (np.abs(np.gradient(turns)) > 0.02) & (np.abs(values[1:]) > negligible)
    pieces = np.where(binary_dilation(is_sharp, iterations=2), 16, 1)
    knots = [np.linspace(times[n], times[n + 1], count, endpoint=False) for n, count in enumerate(pieces)]
    fine_times = np.concatenate([*knots, times[-1:]])
    fine = CubicSpline(times, values)(fine_times)
    return fine_times, np.abs(fine), np.unwrap(np.angle(fine))


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def mass_and_spin(horizon: Horizon, times: Array) -> tuple[Array, Array]:
    """With the spin as J / M². A horizon that is lost keeps its last values."""
    masses = np.interp(times, horizon.times, horizon.masses)
    spins = np.column_stack([np.interp(times, horizon.times, part) for part in horizon.spins.T])
    return masses, spins / masses[:, None] ** 2


def simulation_type(run: Run, measured_spins: list[Array], axis: Array) -> str:
    """By the spins of the initial data, if they are known: a horizon's has some noise."""
    spins = measured_spins
    if run.hole_count == 2:
        spins = [run.hole_vector("spin", n) / run.hole_masses[n] ** 2 for n in (0, 1)]
        axis = axis if run.orbital_axis is None else run.orbital_axis
    if np.linalg.norm(spins, axis=1).max() < NO_SPIN:
        return "non-spinning"
    return "aligned-spins" if all(is_along(spin, axis, NO_SPIN) for spin in spins) else "precessing"


def techniques(run: Run) -> str:
    """In the format's own words. What the run does not record is left out."""
    source = ["Puncture-ID" if run.hole_count else None, run.parameter("ADMBase::evolution_method")]
    measures = ["Psi4-integrated", "Extrapolated-Waveform", "ApproxKillingVector-Spin", "Christodoulou-Mass"]
    return ", ".join([*filter(None, source), *measures])


def check_tracks(run: Run, start: float, end: float) -> None:
    """That a spline can follow them between two times."""
    times, first, second = run.tracks()
    rows = slice(max(int(np.searchsorted(times, start, "right")) - 1, 0), int(np.searchsorted(times, end)) + 1)
    times, directions = times[rows], unit((first - second)[rows])
    is_long = (directions[1:] * directions[:-1]).sum(axis=1) < np.cos(LONGEST_TURN)
    gap = float(times[is_long.argmax()]) if is_long.any() else gap_in(times, run.mass)
    if gap is not None:
        raise InputError(f"the tracks in {run.path} have too few rows after t = {gap:g} to follow the orbit")


def export(analysis: Analysis, path: Path, given: Mapping[str, str | int] | None = None) -> None:
    """A time of the orbit counts as that retarded time. The peak is at 0, and the unit is the sum of the masses.

    The modes and the vectors are in the grid's frame. Readers take their axes from LNhat and nhat.
    """
    run, waves, sphere = analysis.run, analysis.waves, analysis.sphere
    if analysis.stars and not run.output.tracks:
        raise InputError(f"the export is for two black holes, and {run.path} is a run with stars")
    if sphere.l_max < 2:
        raise InputError(f"the export needs every mode of l = 2, and Ψ₄ in {run.path} lacks {named(sphere.missing(2))}")
    if not analysis.has_peak(sphere):
        raise InputError(f"the export's times count from the merger, which Ψ₄ at r = {sphere.radius:g} does not show")
    strain = {mode: values for mode, values in waves.strain.items() if mode[0] <= sphere.l_max}
    if len(strain) < len(waves.strain):
        analysis.warnings.append(f"the export ends at l = {sphere.l_max}, since modes of the next l are missing")
    track_times, *tracks = run.tracks()
    horizons = own_horizons(run)
    start = max(waves.settled_time(run.mass), track_times[0], *(horizon.times[0] for horizon in horizons))
    kept = waves.times >= start
    times = waves.times[kept]
    peak = waves.times[waves.peak_index(np.linalg.norm(list(strain.values()), axis=0))]
    end = min(analysis.common_horizon_time or peak, peak + LATEST_HORIZON * run.mass)
    orbit = times[times <= min(track_times[-1], end)]
    if len(orbit) < 4 or waves.main_mode != (2, 2):
        raise InputError(f"the export needs an inspiral, and {run.path} has none after t = {start:.4g}")
    check_tracks(run, orbit[0], min(orbit[-1], max(peak, orbit[3])))
    if track_times[-1] < end - run.mass:
        analysis.warnings.append(f"the tracks end at t = {track_times[-1]:.4g}, and so does the export's orbit")
    if (lost := min(horizon.times[-1] for horizon in horizons)) < orbit[-1] - LOST * run.mass:
        analysis.warnings.append(f"a hole's horizon ends at t = {lost:.4g}; the export repeats its last mass and spin")

    holes = [(CubicSpline(track_times, tracks[n]), *mass_and_spin(horizons[n], orbit)) for n in (0, 1)]
    # Equal masses are told apart by their spins, and then by where they start.
    holes.sort(key=lambda hole: (round(hole[1][0], 6), np.linalg.norm(hole[2][0]).round(4), *hole[0](track_times[0])))
    holes.reverse()
    (first, first_masses, _), (second, second_masses, _) = holes
    total = first_masses[0] + second_masses[0]
    apart, velocity = first(orbit) - second(orbit), first(orbit, 1) - second(orbit, 1)
    turning = np.cross(apart, velocity)
    if not np.linalg.norm(turning, axis=1).min() > 0:
        raise InputError(f"the export needs holes that orbit, and those of {run.path} do not")
    # Readers find a time from this frequency, so it must rise.
    frequency = np.linalg.norm(turning, axis=1) / (apart**2).sum(axis=1) * total
    rising = np.append(True, np.diff(np.maximum.accumulate(frequency)) > 0)
    if rising.sum() < 3:
        raise InputError(f"the export needs a frequency that rises, and that of {run.path} does not")

    ellipse = fit_ellipse(orbit / total, frequency)
    if ellipse is None:
        analysis.warnings.append(
            "the tracks show no whole radial cycle before the plunge, so the export's eccentricity is not a number"
        )

    attributes = {
        **AUTHORS_ATTRIBUTES,
        **(given or {}),
        "Format": 2,
        "type": "NRinjection",
        "name": run.path.resolve().name,
        "NR-code": "Blackthorn",
        "NR-techniques": techniques(run),
        "modification-date": date.today().isoformat(),
        "simulation-type": simulation_type(run, [spins[0] for _, _, spins in holes], unit(turning[0])),
        "eccentricity": ellipse.eccentricity if ellipse else np.nan,
        # The format's mark for one that is not known.
        "mean_anomaly": -1.0 if ellipse is None or ellipse.mean_anomaly is None else ellipse.mean_anomaly,
        "object1": "BH",
        "object2": "BH",
        "eta": first_masses[0] * second_masses[0] / total**2,
        "Lmax": sphere.l_max,
        "Omega": frequency[0],
        "f_lower_at_1MSUN": frequency[0] / (np.pi * SOLAR_MASS_IN_SECONDS),
    }
    motion = {"LNhat": unit(turning)}
    for number, (track, _, spins) in enumerate(holes, 1):
        motion |= {f"position{number}": track(orbit) / total, f"spin{number}": spins}

    with h5py.File(path, "w") as file:
        file.attrs.update(attributes)
        file.create_group("auxiliary-info").attrs["extraction_radius"] = waves.radius / total
        wave_times, orbit_times = (times - peak) / total, (orbit - peak) / total
        file["NRtimes"] = wave_times
        negligible = 1e-5 * np.abs(waves.main(waves.strain)).max() / total
        for (degree, order), values in strain.items():
            knots, amplitude, phase = amplitude_and_phase(wave_times, values[kept] / total, negligible)
            write_series(file, f"amp_l{degree}_m{order}", knots, amplitude)
            write_series(file, f"phase_l{degree}_m{order}", knots, phase)
        write_series(file, "Omega-vs-time", orbit_times[rising], frequency[rising])
        for number, (_, masses, _) in enumerate(holes, 1):
            file.attrs[f"mass{number}"] = masses[0] / total
            write_series(file, f"mass{number}-vs-time", orbit_times, masses / total)
        for axis, letter in enumerate("xyz"):
            file.attrs[f"nhat{letter}"] = unit(apart[0])[axis]
            for name, vectors in motion.items():
                write_series(file, f"{name}{letter}-vs-time", orbit_times, vectors[:, axis])
                if not name.startswith("position"):
                    file.attrs[f"{name}{letter}"] = vectors[0, axis]
