"""What a binary's run wrote, in one folder or in segments below it."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np
from blackthorn_plot.series import EARLIER_SUMMARY, Series, Track
from blackthorn_plot.tables import DamagedFile
from kuibit.timeseries import TimeSeries
from numpy.typing import NDArray

Array = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
Mode = tuple[int, int]

HALF_TURN = np.array([-1, -1, 1])
STAR_SETTING = re.compile(r"BinaryStars::(?!l_max|max_iterations|tolerance).*|HydroBase::(eos_|equation_of).*")
STAR_FILES = ("HydroBase::eos_table", "LoreneData::file")


class InputError(Exception):
    """A request that cannot be met. The exit status is 2."""


def missing_package(name: str, error: ImportError) -> InputError:
    return InputError(f"--model needs the Python package {name}, which pip installs with the extra [model]: {error}")


@contextmanager
def damage_as_bad_input() -> Iterator[None]:
    try:
        yield
    except DamagedFile as error:
        raise InputError(str(error)) from error


@dataclass(frozen=True)
class Horizon:
    times: Array
    spins: Array  # J, with one row for each time
    masses: Array


def star_settings(start: dict[str, Any]) -> dict[str, str]:
    """The parameters that choose the stars, their orbit and their matter. One file may be in several folders."""
    parameters = start.get("parameters", {})
    files = {name: Path(parameters[name]).name for name in STAR_FILES if name in parameters}
    return {name: value for name, value in parameters.items() if STAR_SETTING.fullmatch(name)} | files


def identity(start: dict[str, Any]) -> tuple[Any, ...]:
    """What the segments of one run share."""
    names = [f"{name}_{axis}" for name in ("position", "momentum", "spin") for axis in "xyz"] + ["mass", "target_mass"]
    parameters = start.get("parameters", {})
    holes = [float(parameters.get(f"PunctureData::{name}[{n}]", 0)) for name in names for n in (0, 1)]
    stars = {name: value for name, value in star_settings(start).items() if name.startswith("BinaryStars::")}
    return start.get("spacing"), holes, stars


class Run:
    def __init__(self, path: Path) -> None:
        if not path.is_dir():
            raise InputError(f"{path} is not a folder")
        self.path = path
        self.output = Series(path)
        summaries = sorted(map(self._json, self._files("summary.json")), key=lambda summary: summary.get("time", 0))
        self.summary = summaries[-1] if summaries else {}
        earlier = [self._json(file) for file in self._files(EARLIER_SUMMARY)]
        # A run that is under way again has only the summary of its last stop.
        self._scalars = (self.summary or (earlier[-1] if earlier else {})).get("scalars", {})
        self.warnings = list(dict.fromkeys(text for one in earlier + summaries for text in one.get("warnings", [])))
        starts = [(file.parent, start) for file in self._files("provenance.json") for start in self._json(file)[:1]]
        self._start: dict[str, Any] = starts[0][1] if starts else {}
        for folder, start in starts:
            if identity(start) != identity(self._start):
                raise InputError(f"{starts[0][0]} and {folder} are not segments of one run: name one of them")

    def _files(self, name: str) -> list[Path]:
        return [file for file in self.output.files if file.name == name]

    @staticmethod
    def _json(file: Path) -> Any:
        try:
            return json.loads(file.read_text())
        except ValueError as error:
            raise InputError(f"{file} is damaged: {error}") from error

    def parameter(self, name: str) -> str | None:
        """As a parameter file would spell it."""
        value = self._start.get("parameters", {}).get(name)
        return None if value is None else str(value)

    def scalar(self, name: str) -> float | None:
        """Of the initial data, whichever thorn made it. A thorn that is active but not in use leaves zeros."""
        values = [value for key, value in self._scalars.items() if key.endswith(f"::{name}") and value is not None]
        return float(max(values, key=abs)) if values else None

    @property
    def has_matter(self) -> bool:
        return "HydroBase" in self._start.get("thorns", [])

    @property
    def star_settings(self) -> dict[str, str]:
        return star_settings(self._start)

    @property
    def hole_count(self) -> int:
        is_in_use = self.parameter("ADMBase::initial_data") in (None, "punctures")
        return int(self.parameter("PunctureData::holes") or 0) if is_in_use else 0

    def given_mass(self, hole: int) -> float:
        """The hole's target, or else its bare mass."""
        target = float(self.parameter(f"PunctureData::target_mass[{hole}]") or 0)
        return target or float(self.parameter(f"PunctureData::mass[{hole}]") or 0)

    def hole_vector(self, name: str, hole: int) -> Array:
        """A hole's initial position, momentum or spin."""
        return np.array([float(self.parameter(f"PunctureData::{name}_{axis}[{hole}]") or 0) for axis in "xyz"])

    @cached_property
    def hole_masses(self) -> list[float]:
        """The best that is known of each: its ADM mass, its target, its horizon's first mass or its bare mass."""
        return [
            self.scalar(f"puncture_adm_mass[{n}]")
            or float(self.parameter(f"PunctureData::target_mass[{n}]") or 0)
            or self._first_horizon_mass(n)
            or self.given_mass(n)
            for n in range(self.hole_count)
        ]

    def _first_horizon_mass(self, hole: int) -> float | None:
        number = self.own_horizon(hole) if self.hole_count == 2 else None
        horizon = None if number is None else self.horizon(number)
        return None if horizon is None else float(horizon.masses[0])

    @cached_property
    def has_half_turn(self) -> bool:
        """Whether half a turn about z leaves the initial data as it is. The modes of odd m are then zero."""
        if self.parameter("CartGrid3D::rotation") in ("180", "90"):
            return True
        return (
            self.hole_count == 2
            and self.given_mass(0) == self.given_mass(1)
            and all(
                np.allclose(self.hole_vector(name, 0) * HALF_TURN, self.hole_vector(name, 1), rtol=0, atol=1e-12)
                for name in ("position", "momentum", "spin")
            )
        )

    def table(self, name: str) -> dict[str, Array]:
        """The columns of one of the analysis thorns' tables, by their names. It is empty without rows."""
        with damage_as_bad_input():
            return self.output.named_columns(name)

    def radii_of(self, stem: str) -> list[str]:
        """Of the tables STEM_rRADIUS.dat, as their names spell them, from the smallest on."""
        found = (re.fullmatch(rf"{stem}_r(\d+\.\d+)\.dat", file.name) for file in self.output.files)
        return sorted({match[1] for match in found if match}, key=float)

    @cached_property
    def _first_integrals(self) -> dict[str, float]:
        """ADMIntegrals' on its largest sphere, if it has measured the initial data."""
        radii = self.radii_of("adm_integrals")
        table = self.table(f"adm_integrals_r{radii[-1]}.dat") if radii else {}
        first = {name: float(column[0]) for name, column in table.items() if np.isfinite(column[0])}
        return first if first.get("iteration") == 0 else {}

    @property
    def adm_mass(self) -> float | None:
        """A run that has not ended has no summary."""
        return self.scalar("adm_mass") or self._first_integrals.get("mass") or None

    @property
    def mass(self) -> float:
        """The scale of lengths and times."""
        return self.adm_mass or sum(self.hole_masses) or 1.0

    def _vector(self, name: str) -> Array | None:
        parts = [self.scalar(f"adm_{name}[{axis}]") for axis in range(3)]
        if not any(parts) and (about_z := self.scalar(name)):
            parts = [0, 0, about_z]
        if None in parts:
            parts = [self._first_integrals.get(f"{name}_{axis}") for axis in "xyz"]
        if None in parts:
            return None
        # Round-off has no direction.
        return np.array(parts) if np.linalg.norm(np.array(parts)) > 1e-9 * self.mass**2 else np.zeros(3)

    @property
    def angular_momentum(self) -> Array | None:
        return self._vector("angular_momentum")

    @property
    def momentum(self) -> Array | None:
        return self._vector("momentum")

    @property
    def orbital_axis(self) -> Array | None:
        """Of two holes at the start. None if they fall straight towards each other."""
        if self.hole_count != 2:
            return None
        apart, moving = (self.hole_vector(name, 0) - self.hole_vector(name, 1) for name in ("position", "momentum"))
        turning = np.cross(apart, moving)
        size = np.linalg.norm(turning)
        return np.asarray(turning / size) if size > 1e-9 * self.mass**2 else None

    @property
    def separation(self) -> float | None:
        if self.scalar("star_mass[1]") and (omega := self.scalar("omega")):
            return float((self.mass / omega**2) ** (1 / 3) - self.mass)
        if self.parameter("ADMBase::initial_data") == "binary stars":
            return float(self.parameter("BinaryStars::separation") or 0) or None
        if self.hole_count != 2:
            return None
        return float(np.linalg.norm(self.hole_vector("position", 0) - self.hole_vector("position", 1)))

    @property
    def reach(self) -> float:
        """How far from the origin the farthest body starts."""
        places = [float(np.linalg.norm(self.hole_vector("position", n))) for n in range(self.hole_count)]
        return max(places, default=(self.separation or 0) / 2)

    def finest_spacing(self, centre: int | None = None) -> float:
        """At the start, and about one centre of Regrid if it is named. Levels that events add later do not count."""
        if "spacing" not in self._start:
            raise InputError(f"{self.path} has no provenance.json, so its grid spacing is not known")
        levels = int(self.parameter("Driver::max_refinement_levels") or 1)
        centres = [centre] if centre else range(1, int(self.parameter("Regrid::num_centres") or 0) + 1)
        counts = [
            int(self.parameter(f"Regrid::num_levels_{n}") or levels)
            for n in centres
            if self.parameter(f"Regrid::active_{n}") != "no"
        ]
        if counts and not self.parameter("Regrid::indicator"):
            levels = min(levels, max(counts))
        return float(min(self._start["spacing"]) * 0.5 ** (levels - 1))

    @cached_property
    def spheres(self) -> dict[float, dict[Mode, TimeSeries]]:
        """The modes of Ψ₄, by radius."""
        with damage_as_bad_input():
            spheres = self.output.psi4
        if not spheres:
            raise InputError(f"{self.path} has no files mp_Psi4_l*_m*_r*.asc: run with WeylScalars and Multipole")
        return spheres

    def _columns(self, name: str, columns: list[int]) -> Array | None:
        """The times in a horizon's table, and other columns, where they are finite."""
        with damage_as_bad_input():
            rows = self.output.horizon_table(name, columns)
        return None if rows is None or not (is_sound := np.isfinite(rows).all(axis=1)).any() else rows[is_sound]

    def first_found(self, horizon: int) -> float | None:
        rows = self._columns(f"BH_diagnostics.ah{horizon}.gp", [])
        return None if rows is None else float(rows[0, 0])

    def horizon(self, horizon: int) -> Horizon | None:
        rows = self._columns(f"BH_spin.ah{horizon}.dat", [2, 3, 4, 6])
        return None if rows is None else Horizon(rows[:, 0], rows[:, 1:4], rows[:, 4])

    def own_horizon(self, hole: int) -> int | None:
        """The number of the horizon about one of two holes: by its centroid, or else by the puncture that it names."""
        track, candidates = self._pair[hole] if self._pair else None, []
        for number in self.output.horizon_numbers:
            horizon, centroids = self.horizon(number), self._columns(f"BH_diagnostics.ah{number}.gp", [2, 3, 4])
            if horizon is None or int(self.parameter(f"HorizonFinder::second_puncture[{number - 1}]") or -1) >= 0:
                continue
            nearest = None if centroids is None else self._hole_at(centroids)
            puncture = self.parameter(f"HorizonFinder::puncture[{number - 1}]")
            if nearest == hole or (nearest is None and puncture == str(track.number if track else hole)):
                candidates.append((horizon.masses[0], number))
        # A common horizon's centroid may be near the heavier hole too.
        return min(candidates)[1] if candidates else None

    def _hole_at(self, centroids: Array) -> int | None:
        """At the first time that the tracks cover too: their file may have started again."""
        for track in self._pair:
            centroids = centroids[(centroids[:, 0] >= track.times[0]) & (centroids[:, 0] <= track.times[-1])]
        if not len(centroids):
            return None
        time, place = centroids[0, 0], centroids[0, 1:]
        holes = [self.hole_vector("position", n) for n in (0, 1)]
        if self._pair:
            holes = [np.array([np.interp(time, one.times, along) for along in one.places]) for one in self._pair]
        elif time > 0:
            return None
        distances = [np.linalg.norm(place - hole) for hole in holes]
        return int(np.argmin(distances)) if min(distances) < 0.25 * np.linalg.norm(holes[0] - holes[1]) else None

    @cached_property
    def _pair(self) -> tuple[Track, ...]:
        """The tracks of a binary, in the order of the initial data's holes, or none."""
        with damage_as_bad_input():
            tracks = self.output.tracks
        if len(tracks) == 1 and self.has_half_turn:
            tracks = [tracks[0], Track(-1, tracks[0].times, tracks[0].places * HALF_TURN[:, None])]

        def distance(pair: tuple[Track, ...]) -> float:
            starts = [self.hole_vector("position", n) for n in (0, 1)] if self.hole_count == 2 else []
            return sum(float(np.linalg.norm(one.places[:, 0] - x)) for one, x in zip(pair, starts, strict=False))

        return min(permutations(tracks, 2), key=distance, default=())

    def tracks(self) -> tuple[Array, Array, Array]:
        """The times, and the two holes' positions with one row for each."""
        if not self._pair:
            raise InputError(f"{self.path} has no tracks: run with PunctureTracker following both holes")
        rows = min(len(track.times) for track in self._pair)
        first, second = (track.places.T[:rows] for track in self._pair)
        if not (first[0] - second[0]).any():
            raise InputError(f"the two tracks in {self.path} start at the same place")
        return self._pair[0].times[:rows], first, second
