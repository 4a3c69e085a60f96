"""The LIGO-Virgo format for numerical relativity, at its level 2: the modes, and the holes' motion."""

from pathlib import Path

import h5py
import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import binary_dilation

from .analysis import Analysis
from .run import Array, ComplexArray, InputError, Run

SOLAR_MASS_IN_SECONDS = 4.925490947641267e-6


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


def mass_and_spin(run: Run, hole: int, times: Array) -> tuple[Array, Array]:
    """Of the hole's horizon, with the spin as J / M². A horizon that is lost keeps its last values."""
    horizon = run.horizon(hole + 1)
    if horizon is None:
        raise InputError(f"the export needs the mass and spin of horizon {hole + 1}, and {run.path} has none")
    masses = np.interp(times, horizon.times, horizon.masses)
    spins = np.column_stack([np.interp(times, horizon.times, part) for part in horizon.spins.T])
    return masses, spins / masses[:, None] ** 2


def export(analysis: Analysis, path: Path) -> None:
    """A time of the orbit counts as that retarded time. The peak is at 0, and the unit is the sum of the masses."""
    run, waves = analysis.run, analysis.waves
    track_times, *tracks = run.tracks()
    start = max(waves.settled_time(run.mass), track_times[0])
    kept = waves.times >= start
    times = waves.times[kept]
    peak = times[np.linalg.norm([values[kept] for values in waves.strain.values()], axis=0).argmax()]
    orbit = times[times <= min(track_times[-1], analysis.common_horizon_time or peak)]
    if len(orbit) < 4 or waves.main_mode != (2, 2):
        raise InputError(f"the export needs an inspiral about z, and {run.path} has none after t = {start:.4g}")

    holes = [(CubicSpline(track_times, tracks[n]), *mass_and_spin(run, n, orbit)) for n in (0, 1)]
    holes.sort(key=lambda hole: -round(hole[1][0], 6))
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

    attributes = {
        "Format": 2,
        "type": "NRinjection",
        "name": run.path.resolve().name,
        "NR-code": "Blackthorn",
        "simulation-type": "non-spinning",
        "object1": "BH",
        "object2": "BH",
        "eta": first_masses[0] * second_masses[0] / total**2,
        "Lmax": max(degree for degree, _ in waves.strain),
        "Omega": frequency[0],
        "f_lower_at_1MSUN": frequency[0] / (np.pi * SOLAR_MASS_IN_SECONDS),
    }
    initial_spins = np.array([run.hole_vector("spin", n) for n in (0, 1)])
    if initial_spins.any():
        attributes["simulation-type"] = "precessing" if initial_spins[:, :2].any() else "aligned-spins"
    motion = {"LNhat": unit(turning)}
    for number, (track, _, spins) in enumerate(holes, 1):
        motion |= {f"position{number}": track(orbit) / total, f"spin{number}": spins}

    with h5py.File(path, "w") as file:
        file.attrs.update(attributes)
        file.create_group("auxiliary-info").attrs["extraction_radius"] = waves.radius / total
        wave_times, orbit_times = (times - peak) / total, (orbit - peak) / total
        file["NRtimes"] = wave_times
        negligible = 1e-5 * np.abs(waves.strain[2, 2]).max() / total
        for (degree, order), values in waves.strain.items():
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
