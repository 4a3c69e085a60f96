"""Writes the parameter file of two neutron stars, and says what it will cost. The unit of mass is the Sun's."""

import argparse
import math
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from .cost import Cost
from .errors import InputError
from .parameter_file import Value, spell
from .star_cost import star_cost
from .star_file import initial_data, star_file
from .star_grid import FEWEST_POINTS_IN_RADIUS, MOST_POINTS_IN_RADIUS, StarGrid, default_resolution, star_grid
from .stars import KILOMETRE, MILLISECOND, NAMED_MATTER, StarBinary, complaints_about, find_stars, matter_settings

UNITS = {"": 1, "msun": 1, "km": KILOMETRE, "m": KILOMETRE / 1e3, "cm": KILOMETRE / 1e5, "kg": 1 / 1.98841e30}
# The time of a step with each HydroBase::equation_of_state, over that with an ideal gas.
MATTER_COST = {'"ideal gas"': 1, '"hybrid"': 1.15, '"table"': 1.5}


def positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise ValueError(text)
    return value


def quantity(text: str) -> float:
    """In M☉, or with a unit. An M is no metre."""
    match = re.fullmatch(r"([\d.]+(?:[eE][+-]?\d+)?) *([a-zA-Z]*)", text.strip().removeprefix("+"))
    if not match or match[2].lower() not in UNITS or match[2] == "M" or not float(match[1]):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a positive number, alone for the unit M☉ or with one of {', '.join(filter(None, UNITS))}"
        )
    return float(f"{positive(match[1]) * UNITS[match[2].lower()]:.7g}")


def masses(text: str) -> tuple[float, float]:
    if text.count(",") != 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not two masses with a comma between them, such as 1.35,1.35")
    first, second = map(quantity, text.split(","))
    return first, second


def resolutions(text: str) -> list[float]:
    return [positive(part) for part in text.split(",")]


def asks_for_stars(arguments: Sequence[str]) -> bool:
    return any(argument.partition("=")[0] in ("--stars", "--eos") for argument in arguments)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="binary", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--stars", type=masses, metavar="M1,M2", required=True, help="their masses in isolation. The first is on +x")
    add("--eos", metavar="NAME", required=True, help=f"{', '.join(NAMED_MATTER)}, polytrope:K,GAMMA or a table's file")
    add("--separation", type=quantity, metavar="D", required=True, help="in M☉, or with a unit, as in 45km")
    add("--radial-velocity", type=float, metavar="V", help="the separation's rate; default: that of an inspiral")
    add("--output", type=Path, metavar="FILE.par", required=True)
    add("--overwrite", action="store_true", help="replace the file if it exists")
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--resolution", type=positive, metavar="N", help="points per M☉ in the stars; default: 20 in the smaller radius"
    )
    add("--series", type=resolutions, metavar="N,N,...", help="write FILE-N.par for each of these resolutions")
    return parser


def check_resolution(binary: StarBinary, resolution: float) -> None:
    least, most = FEWEST_POINTS_IN_RADIUS / min(binary.radii), MOST_POINTS_IN_RADIUS / min(binary.radii)
    if not least <= resolution <= most:
        raise InputError(f"the resolution {resolution:g} is not between {least:.3g} and {most:.3g} points per M☉")


def command_of(options: argparse.Namespace) -> str:
    words = ["tools/binary", "--stars", ",".join(map(spell, options.stars)), "--eos", options.eos]
    words += ["--separation", spell(options.separation)]
    if options.radial_velocity is not None:
        words.append(f"--radial-velocity={spell(options.radial_velocity)}")
    if options.resolution:
        words += ["--resolution", spell(options.resolution)]
    if options.series:
        words += ["--series", ",".join(map(spell, options.series))]
    return shlex.join(words)


def print_stars(binary: StarBinary) -> None:
    for n, star in enumerate(binary.stars):
        print(
            f"Star {n}        mass {star.mass:g}, rest mass {star.rest_mass:.6g}, radius {star.radius / KILOMETRE:.4g} "
            f"km, Λ = {star.tidal_deformability:.4g}"
        )
    print(f"Time          a merger near t = {binary.merger_time:.0f}, or {binary.merger_time / MILLISECOND:.1f} ms")


def print_grid(binary: StarBinary, layout: StarGrid, resolution: float, cost: Cost) -> None:
    print(
        f"Resolution    Δx = {1 / resolution:.3g}, or {1e3 / resolution / KILOMETRE:.0f} m; "
        f"{resolution * min(binary.radii):.0f} points in the smaller star's radius"
    )
    print(f"Grid          {layout.start.levels} levels with about {cost.points / 1e6:.2f} million points")
    print(f"Memory        about {cost.gigabytes:.1f} GB")
    print(
        f"Cost          about {cost.processor_hours:.1f} processor hours for {cost.point_steps:.1e} "
        f"point-steps to t = {layout.start.final_time}, and more if the remnant collapses"
    )


def write_stars(arguments: Sequence[str]) -> None:
    parser = make_parser()
    if {"-h", "--help"} & set(arguments):
        parser.print_help()
        return
    options = parser.parse_args(arguments)
    output: Path = options.output
    files = [output.parent / f"{output.stem}-{n:g}{output.suffix}" for n in options.series or []] or [output]
    if options.series and (len(files) < 2 or len(set(files)) < len(files)):
        raise InputError("--series needs two or more resolutions, which all differ")
    for file in files:
        if file.exists() and not options.overwrite:
            raise InputError(f"{file} exists; add --overwrite to replace it")

    matter = matter_settings(options.eos)
    binary = find_stars(options.stars, matter, options.separation)
    velocity = float(f"{binary.radial_velocity:.3g}") if options.radial_velocity is None else options.radial_velocity
    if not abs(velocity) <= 0.1:
        raise InputError(f"the radial velocity {velocity:g} is not between -0.1 and 0.1")
    series = options.series or [options.resolution or default_resolution(binary)]
    for resolution in series:
        check_resolution(binary, resolution)

    orbit: dict[str, Value] = {"BinaryStars::radial_velocity": velocity} if velocity else {}
    stars = initial_data(options.stars, options.separation, orbit)
    title = f"The merger of two neutron stars, with G = c = M☉ = 1:\n{command_of(options)}"
    print_stars(binary)
    output.parent.mkdir(parents=True, exist_ok=True)
    for file, resolution in zip(files, series, strict=True):
        layout = star_grid(binary, resolution, min(series))
        file.write_text(star_file(title, stars, matter, binary, layout), encoding="utf-8")
        cost = star_cost(layout.start, MATTER_COST[str(matter["HydroBase::equation_of_state"])])
        print_grid(binary, layout, resolution, cost)
        print(file)
    for complaint in complaints_about(files[series.index(min(series))]):
        print(f"binary: {complaint}", file=sys.stderr)
