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
from .pictures import draw_balance, draw_convergence, draw_match, draw_waveform
from .run import InputError, Run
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


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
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
    add("--radius", type=positive, metavar="R", help="default: the largest sphere that the whole signal has passed")
    add("--cutoff", type=positive, metavar="W", help="an angular frequency below all that the (2, 2) mode holds")
    add("--horizon", type=int, metavar="N", help="the common horizon's number in file names, if it is not found")
    add("--reverse-sign", action="store_true", help="Ψ₄ is minus the strain's second derivative, as WeylScal4's is")
    add("--model", action="store_true", help=f"also compare the (2, 2) strain with {MODEL}'s")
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


def print_report(report: dict[str, Any]) -> None:
    convergence = report.get("convergence", {})
    lines = {name: report[name] for name in HEADLINES}
    lines |= {name: convergence[name] for name in ("phase_order", "phase_error") if convergence}
    lines |= {"mismatch": report["model"]["mismatch"]} if "model" in report else {}
    for name, value in lines.items():
        error = convergence[name]["error"] if name in HEADLINES and name in convergence else None
        print(f"{name:28}" + ("not known" if value is None else f"{value:.6g}") + (f" ± {error:.2g}" if error else ""))
    for warning in report["warnings"]:
        print(f"waveform: warning: {warning}", file=sys.stderr)


def analyse(options: argparse.Namespace) -> None:
    runs = [Run(path) for path in options.runs]
    runs = coarsest_first(runs) if len(runs) > 1 else runs
    choices = Choices(options.radius, options.cutoff, options.horizon, options.reverse_sign)
    finest = Analysis(runs[-1], choices)
    report = finest.report()
    convergence = None
    if len(runs) > 1:
        coarser = [Analysis(run, replace(choices, radius=finest.waves.radius)) for run in runs[:-1]]
        convergence = compare([*coarser, finest])
        report["convergence"] = convergence_report(convergence, [*(other.report() for other in coarser), report])
        report["warnings"] += [f"{other.run.path}: {warning}" for other in coarser for warning in other.warnings]
        if len({frozenset(analysis.waves.psi4) for analysis in (*coarser, finest)}) > 1:
            report["warnings"].append("the runs have different modes, which the errors of the radiated sums include")
        if convergence.is_bracketed:
            report["warnings"].append(
                f"the phase's differences alternate in sign, and shrink at order {convergence.alternating_order:.1f}; "
                "each error is the difference of the two finest runs"
            )
        elif len(runs) > 2 and (convergence.order or 0) < 2:
            report["warnings"].append("the phase does not converge at second order, so the errors may be too small")
    match = best_match(finest.waves, finest.run.mass, model_of(finest)) if options.model else None
    if match:
        report["model"] = match.report()

    folder = options.output or runs[-1].path / "waveform"
    write_modes(folder, finest.waves)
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
    if convergence:
        draw_convergence(canvas, convergence)
    else:
        (folder / "convergence.png").unlink(missing_ok=True)
    if match:
        draw_match(canvas, match)
    else:
        (folder / "model.png").unlink(missing_ok=True)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        analyse(parse_arguments(arguments))
    except (InputError, OSError) as error:
        print(f"waveform: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
