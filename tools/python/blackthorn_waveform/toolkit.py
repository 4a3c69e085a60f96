"""A run of the Einstein Toolkit itself, whose files stand in for provenance.json, summary.json and BH_spin."""

import re
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .run import Array, Horizon, InputError, Run, damage_as_bad_input

# Of BH_diagnostics, from 0.
XY_CIRCUMFERENCE, IRREDUCIBLE_MASS = 20, 26
VECTORS = ("position", "momentum", "spin")


def assignments(file: Path) -> dict[str, str]:
    """The one-line settings of a parameter file or of TwoPunctures.bbh, by their names in lower case without blanks."""
    lines = re.findall(r"(?m)^[ \t]*([A-Za-z][^=#\n]*)=([^#\n]*)", file.read_text(errors="replace"))
    return {"".join(name.split()).lower(): value.strip().strip('"') for name, value in lines}


def is_yes(text: str) -> bool:
    return text.lower() in ("yes", "y", "true", "t", "1")


def metadata_from(settings: dict[str, str]) -> dict[str, float]:
    """What TwoPunctures.bbh would say, as far as the parameters do. A formula in place of a number is a ValueError."""

    def number(name: str, default: float = 0) -> float:
        return float(settings.get(f"twopunctures::{name}", default))

    found = {}
    for hole, side, sign in [(1, "plus", 1), (2, "minus", -1)]:
        for n, axis in enumerate("xyz"):
            found[f"bh-position{hole}{axis}"] = number(f"center_offset[{n}]") + (n == 0) * sign * number("par_b", 1)
            found[f"bh-momentum{hole}{axis}"] = number(f"par_p_{side}[{n}]")
            found[f"bh-spin{hole}{axis}"] = number(f"par_s_{side}[{n}]")
        if is_yes(settings.get("twopunctures::give_bare_mass", "yes")):
            found[f"bh-puncture-bare-mass{hole}"] = number(f"par_m_{side}", 1)
        else:
            found[f"bh-puncture-adm-mass{hole}"] = number(f"target_m_{side}", 0.5)
    return found


class ToolkitRun(Run):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        files = [file for file in self.output.files if file.suffix == ".par"]
        self._settings = assignments(files[0]) if files else {}
        self._start = {"parameters": {}}
        if files:
            self._read_settings(files[0].read_text(errors="replace").lower())
        if metadata := self._metadata():
            self._read_holes(metadata)
        self._name_common_horizon()

    def _read_settings(self, text: str) -> None:
        settings = self._settings
        self._start["thorns"] = ["HydroBase"] if "hydrobase::" in text else []
        self._start["parameters"] |= {
            "WeylScalars::reverse_sign": "yes" if "weylscal4::" in text else "no",
            "Driver::max_refinement_levels": settings.get("carpet::max_refinement_levels", "1"),
        }
        spacing = settings.get("coordinates::h_cartesian") or settings.get("coordbase::dx") or ""
        if re.fullmatch(r"[\d.]+", spacing) and self._start["parameters"]["Driver::max_refinement_levels"].isdigit():
            self._start["spacing"] = [float(spacing)]

    def _metadata(self) -> dict[str, float]:
        """By the names of TwoPunctures.bbh, without their "initial-". That file does not show an exchange of axes."""
        if is_yes(self._settings.get("twopunctures::swap_xz", "no")):
            return {}
        for file in self._files("TwoPunctures.bbh")[:1]:
            entries = {name.removeprefix("initial-"): text for name, text in assignments(file).items()}
            try:
                return {name: float(text) for name, text in entries.items() if name.startswith(("bh-", "adm-"))}
            except ValueError as error:
                raise InputError(f"{file} is damaged: {error}") from error
        try:
            has_holes = self._settings.get("admbase::initial_data", "").lower() == "twopunctures"
            return metadata_from(self._settings) if has_holes else {}
        except ValueError:
            return {}

    def _read_holes(self, metadata: dict[str, float]) -> None:
        given: dict[str, Any] = {"holes": 2}
        for n in (0, 1):
            given |= {f"{name}_{a}[{n}]": metadata.get(f"bh-{name}{n + 1}{a}", 0) for name in VECTORS for a in "xyz"}
            given[f"mass[{n}]"] = metadata.get(f"bh-puncture-bare-mass{n + 1}", 0)
            given[f"target_mass[{n}]"] = metadata.get(f"bh-puncture-adm-mass{n + 1}", 0)
        self._start["parameters"] |= {f"PunctureData::{name}": value for name, value in given.items()}

        places, momenta, spins = (np.array([self.hole_vector(name, n) for n in (0, 1)]) for name in VECTORS)
        totals = {"momentum": momenta.sum(axis=0), "angular_momentum": (np.cross(places, momenta) + spins).sum(axis=0)}
        scalars = {f"adm_{name}[{n}]": float(total[n]) for name, total in totals.items() for n in range(3)}
        scalars |= {"adm_mass": metadata.get("adm-energy", 0)}
        self._scalars = {f"TwoPunctures::{name}": value for name, value in scalars.items()}

    def _diagnostics(self, number: int) -> Array | None:
        """The time, the irreducible mass and the circumference in the xy plane."""
        return self._columns(f"BH_diagnostics.ah{number}.gp", [IRREDUCIBLE_MASS, XY_CIRCUMFERENCE])

    def _name_common_horizon(self) -> None:
        """It is found last, and is larger than the others start. Their searches may go over to it."""
        firsts = {n: rows[0] for n in self.output.horizon_numbers if (rows := self._diagnostics(n)) is not None}
        if len(firsts) > 1:
            *others, last = sorted(firsts, key=lambda n: firsts[n][0])
            if all((firsts[last][:2] > firsts[n][:2]).all() for n in others):
                self._start["parameters"][f"HorizonFinder::second_puncture[{last - 1}]"] = 1

    @cached_property
    def _surfaces(self) -> list[tuple[Horizon, Array]]:
        """Those of QuasiLocalMeasures, with their irreducible masses. A surface that is not valid has zeros."""
        surfaces = []
        with damage_as_bad_input():
            known = self.output.sources("value")
            for index in sorted(name.removeprefix("qlm_mass") for name in known if name.startswith("qlm_mass[")):
                names = ("mass", "irreducible_mass", "spin", "coordspinx", "coordspiny", "coordspinz")
                columns = [
                    rows for name in names if (rows := self.output.variable(f"qlm_{name}{index}", "value")) is not None
                ]
                if len(columns) < len(names):
                    continue
                count = min(map(len, columns))
                rows = np.column_stack([columns[0][:count, 0], *(column[:count, 1] for column in columns)])
                # The coordinates give the spin's direction, and the Killing vector, if it was found, its size.
                rough = np.linalg.norm(rows[:, 4:], axis=1, keepdims=True)
                sizes = np.where(rows[:, [3]] != 0, np.abs(rows[:, [3]]), rough)
                rows[:, 4:] *= sizes / np.maximum(rough, 1e-300)
                if len(rows := rows[np.isfinite(rows).all(axis=1) & (rows[:, 1] > 0)]):
                    surfaces.append((Horizon(rows[:, 0], rows[:, 4:], rows[:, 1]), rows[:, 2]))
        return surfaces

    def _from_shape(self, diagnostics: Array) -> Horizon | None:
        """A Kerr hole's equator has the length 4πM. That serves for a final hole whose spin is along z."""
        total, (times, irreducible, equator) = self.angular_momentum, diagnostics.T
        is_planar = not any(self.hole_vector("spin", n)[:2].any() for n in (0, 1))
        if total is None or total[:2].any() or not is_planar:
            return None
        masses = np.maximum(equator / (4 * np.pi), irreducible)
        spins = np.copysign(2 * irreducible * np.sqrt(masses**2 - irreducible**2), total[2])
        return Horizon(times, np.outer(spins, [0, 0, 1]), masses)

    def horizon(self, horizon: int) -> Horizon | None:
        """The surface whose irreducible mass is this horizon's, for as long as that is found."""
        diagnostics = self._diagnostics(horizon)
        if diagnostics is None:
            return None
        times, irreducible = diagnostics[:, 0], diagnostics[:, 1]
        candidates = []
        for n, (surface, masses) in enumerate(self._surfaces):
            # The two files round the times differently.
            kept = (surface.times >= times[0] - 1e-3) & (surface.times <= times[-1] + 1e-3)
            misfits = np.abs(masses[kept] / np.interp(surface.times[kept], times, irreducible) - 1)
            if kept.any() and (misfit := np.percentile(misfits, 80)) < 0.01:
                # Equal holes are told apart by their numbers.
                rank = round(float(misfit), 3), n != horizon - 1
                candidates.append((rank, Horizon(surface.times[kept], surface.spins[kept], surface.masses[kept])))
        if candidates:
            return min(candidates, key=lambda candidate: candidate[0])[1]
        is_common = self.parameter(f"HorizonFinder::second_puncture[{horizon - 1}]") is not None
        return self._from_shape(diagnostics) if is_common else None


def open_run(path: Path) -> Run:
    """Ours, or else the Toolkit's."""
    run = Run(path)
    is_ours = any(
        file.name in ("provenance.json", "summary.json") or "BH_spin" in file.name for file in run.output.files
    )
    return run if is_ours else ToolkitRun(path)
