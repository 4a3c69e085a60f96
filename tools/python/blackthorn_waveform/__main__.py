"""Turns a binary's run into the strain at infinity, plots and report.json.

Several runs are the same binary at different resolutions: the finest is reported, with the convergence and its errors.
"""

import argparse
import json
import math
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from blackthorn_plot.canvas import Canvas

from .analysis import Analysis, Choices
from .convergence import Convergence, coarsest_first, compare, convergence_report
from .export import AUTHORS_ATTRIBUTES, export
from .model import MODEL, Match, best_match, model_of
from .phase import GainedPhase, gained_phase
from .pictures import draw_balance, draw_convergence, draw_ejecta, draw_match, draw_stars, draw_waveform
from .run import InputError
from .tidal import TIDAL_MODEL, tidal_model_of
from .toolkit import open_run
from .waves import Waves

HEADLINES = (
    "adm_mass",
    "common_horizon_time",
    "final_mass",
    "final_spin",
    "radius",
    "radiated_energy",
    "radiated_angular_momentum",
    "energy_balance",
    "angular_momentum_balance",
    "recoil_km_per_s",
    "ringdown_frequency",
    "kerr_frequency",
    "ringdown_damping",
    "kerr_damping",
)
# Lines that take the place of the final hole's, where there is none.
SCATTERING_HEADLINES = ("adm_mass", "closest_distance", "scattering_angle", "radius", "radiated_energy")
STAR_HEADLINES = (
    "adm_mass",
    "merger_time",
    "merger_time_ms",
    "merger_frequency_hz",
    "postmerger_frequency_hz",
    "ejecta_mass",
    "disc_mass",
    "radius",
    "radiated_energy_so_far",
)


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def finite(text: str) -> float:
    if not math.isfinite(float(text)):
        raise ValueError(text)
    return float(text)


def attribute(text: str) -> tuple[str, str | int]:
    name, has_value, value = text.partition("=")
    if not has_value or name not in AUTHORS_ATTRIBUTES:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=TEXT with a name of {', '.join(AUTHORS_ATTRIBUTES)}")
    return name, type(AUTHORS_ATTRIBUTES[name])(value)


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    # The script that installs the packages knows --model only by its full name.
    parser = argparse.ArgumentParser(prog="waveform", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("runs", nargs="+", type=Path, metavar="RUN_DIR")
    add("--output", type=Path, metavar="DIR", help="default: the folder waveform in the finest RUN_DIR")
    add("--radius", type=positive, metavar="R", help="use only this sphere; default: extrapolate over them")
    add("--cutoff", type=positive, metavar="W", help="an angular frequency below all that the (2, 2) mode holds")
    add("--horizon", type=int, metavar="N", help="the common horizon's number in file names, if it is not found")
    add("--reverse-sign", action="store_true", help="Ψ₄ is minus the strain's second derivative, as WeylScal4's is")
    add("--model", action="store_true", help=f"also compare the (2, 2) strain with {MODEL}'s or {TIDAL_MODEL}'s")
    add("--phase-at", type=finite, nargs="+", default=[], metavar="T", help="print Ψ₄'s gained phase at these t − r*")
    add("--phase-origin", type=finite, nargs=2, metavar="T", help="it counts from its mean here; default: 150 to 250 M")
    add("--export", type=Path, metavar="FILE.h5", help="also write the LIGO-Virgo numerical-relativity format")
    add("--attribute", type=attribute, action="append", metavar="NAME=TEXT", help="of the export, such as NR-group")
    options = parser.parse_args(arguments)
    if options.attribute and not options.export:
        parser.error("--attribute needs --export")
    return options


def write_modes(folder: Path, waves: Waves) -> None:
    """Not as .asc, which kuibit would take for fields of the run."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, title, modes in [("strain", "r (h+ - i hx)", waves.strain), ("psi4", "r Psi4", waves.psi4)]:
        for earlier in folder.glob(f"{name}_l*_m*.dat"):
            earlier.unlink()
        for (degree, order), values in modes.items():
            header = f"retarded time, and the real and imaginary parts of {title} at infinity"
            table = np.column_stack([waves.times, values.real, values.imag])
            np.savetxt(folder / f"{name}_l{degree}_m{order}.dat", table, fmt="%.10g", header=header)


def write_phase(folder: Path, phase: GainedPhase | None, radius: float) -> None:
    (folder / "phase.dat").unlink(missing_ok=True)
    if phase:
        header = f"retarded time, and the phase that the (2, 2) mode of Psi4 at r = {radius:g} has gained since "
        header += "its mean over {:g} to {:g}, and the same at infinity".format(*phase.origin)
        table = np.column_stack([phase.times, phase.phases, phase.far_phases])
        np.savetxt(folder / "phase.dat", table, fmt="%.10g", header=header)


def headlines(report: dict[str, Any]) -> dict[str, float | None]:
    names: tuple[str, ...] = SCATTERING_HEADLINES if report["encounter"] == "scattering" else HEADLINES
    if "merger_time" in report:
        names = STAR_HEADLINES + (HEADLINES if report["common_horizon_time"] is not None else ())
    lines = {name: report[name] for name in names}
    if report["eccentricity"] is not None:
        lines["eccentricity"] = report["eccentricity"]
    if phase := report["phase"]:
        for key, name in [("gained", "phase at {:g}"), ("gained_at_infinity", "phase at {:g}, at infinity")]:
            lines |= dict(zip(map(name.format, phase["times"]), phase[key], strict=True))
    for section, keys in [("convergence", ("phase_order", "phase_error")), ("model", ("mismatch", "phase_difference"))]:
        lines |= {key: report[section][key] for key in keys if section in report}
    return lines


def error_of(name: str, report: dict[str, Any]) -> float | None:
    """From a series, or else from a fit."""
    measured = report.get("convergence", {}).get(name)
    fitted: float | None = (report | report.get("model", {})).get(f"{name}_error")
    return (measured["error"] if isinstance(measured, dict) else None) or fitted


def print_report(report: dict[str, Any]) -> None:
    for name, value in headlines(report).items():
        # What symmetry cancels would show its round-off.
        shown, error = "not known" if value is None else f"{round(value, 9) + 0:.6g}", error_of(name, report)
        print(f"{name:28}{shown}" + (f" ± {error:.2g}" if error else ""))
    if "model" in report:
        print("The model is shifted in time, which hides a lag that began early. --phase-at compares two runs without.")
    for warning in report["warnings"]:
        print(f"waveform: warning: {warning}", file=sys.stderr)


def add_series(report: dict[str, Any], finest: Analysis, coarser: Sequence[Analysis]) -> Convergence | None:
    analyses = [*coarser, finest]
    convergence, spacings = compare(analyses), [analysis.run.finest_spacing() for analysis in analyses]
    report["convergence"] = convergence_report(spacings, convergence, [*(other.report() for other in coarser), report])
    report["error_budget"]["phase_error"] = report["convergence"]["phase_error_at_peak"]
    report["warnings"] += [f"{other.run.path}: {warning}" for other in coarser for warning in other.warnings]
    if len({frozenset(analysis.waves.psi4) for analysis in analyses}) > 1:
        report["warnings"].append("the runs have different modes, which the errors of the radiated sums include")
    ends = [analysis.waves.times[-1] for analysis in analyses]
    if finest.stars and min(ends) < 0.95 * max(ends):
        report["warnings"].append(
            "the runs end at different times, which the errors of the disc, the ejecta and the remnant's line include"
        )
    report["warnings"] += convergence.warnings() if convergence else []
    return convergence


def add_phase(report: dict[str, Any], finest: Analysis, options: argparse.Namespace) -> GainedPhase | None:
    run, has_peak = finest.run, finest.has_peak(finest.sphere)
    scale = sum(run.hole_masses) or run.mass
    phase = None if finest.is_scattering else gained_phase(finest.waves, scale, has_peak, options.phase_origin)
    if phase is None and (options.phase_at or options.phase_origin):
        raise InputError(f"the waves of {run.path} have no phase: they show no inspiral")
    report["phase"] = phase and phase.report(options.phase_at, finest.waves.peak_time if has_peak else None)
    return phase


def match_of(analysis: Analysis) -> Match:
    if stars := analysis.stars:
        return best_match(analysis.waves, analysis.run.mass, tidal_model_of(stars), TIDAL_MODEL, analysis.inspiral_end)
    return best_match(analysis.waves, analysis.run.mass, model_of(analysis))


def analyse(options: argparse.Namespace) -> None:
    runs = [open_run(path) for path in options.runs]
    runs = coarsest_first(runs) if len(runs) > 1 else runs
    choices = Choices(options.radius, options.cutoff, options.horizon, options.reverse_sign)
    finest = Analysis(runs[-1], choices)
    report = finest.report()
    phase = add_phase(report, finest, options)
    coarser = [Analysis(run, replace(choices, radii=tuple(finest.used_radii))) for run in runs[:-1]]
    convergence = add_series(report, finest, coarser) if coarser else None
    match = match_of(finest) if options.model else None
    if match:
        report["model"] = match.report()

    folder = options.output or runs[-1].path / "waveform"
    write_modes(folder, finest.waves)
    write_phase(folder, phase, finest.waves.radius)
    try:
        if options.export:
            export(finest, options.export, dict(options.attribute or []))
            print(options.export)
    finally:
        # The export adds its warnings to the report, and one that is refused does not cost the rest.
        (folder / "report.json").write_text(json.dumps(report, indent=2, allow_nan=False) + "\n")
        print_report(report)
        print(folder / "report.json")
        draw(folder, finest, convergence, match)


def draw(folder: Path, finest: Analysis, convergence: Convergence | None, match: Match | None) -> None:
    canvas = Canvas(folder)
    draw_waveform(canvas, finest)
    draw_balance(canvas, finest)
    for name in ("convergence", "model", "spectrum", "ejecta"):
        (folder / f"{name}.png").unlink(missing_ok=True)
    if convergence:
        draw_convergence(canvas, convergence)
    if match:
        draw_match(canvas, match)
    if finest.stars:
        draw_stars(canvas, finest.stars)
    if finest.stars and finest.stars.ejecta:
        draw_ejecta(canvas, finest.stars.ejecta)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        analyse(parse_arguments(arguments))
    except (InputError, OSError) as error:
        print(f"waveform: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
