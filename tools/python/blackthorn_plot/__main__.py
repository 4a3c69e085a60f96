"""Draws what runs wrote: time series, profiles, slices, waveforms, horizons and tracks. Several runs are overlaid."""

import argparse
import sys
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path

from .canvas import Canvas
from .convergence import by_resolution, draw_profile_convergence, draw_series_convergence
from .fields import draw_profiles, draw_series
from .movie import write_movie
from .page import watch, write_page
from .run import LINES, PLANES, PlotError, Run
from .series import PUNCTURES
from .slices import draw_slices
from .tables import DamagedFile
from .tracks import draw_tracks, is_idle_centre
from .waves import draw_horizons, draw_waves


def positive(text: str) -> float:
    if not float(text) > 0:
        raise ValueError(text)
    return float(text)


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="plot", description=__doc__)
    parser.add_argument("runs", nargs="+", type=Path, metavar="RUN_DIR")
    parser.add_argument("--output", type=Path, metavar="DIR", help="default: the folder plots in the first RUN_DIR")
    parser.add_argument("--variables", nargs="+", metavar="NAME", help="only these, as files name them: alp ham")
    parser.add_argument("--times", nargs="+", type=float, metavar="T", help="of the profiles and slices")
    parser.add_argument("--labels", nargs="+", metavar="TEXT", help="one for each run; default: the folders' names")
    parser.add_argument(
        "--convergence",
        action="store_true",
        help="also draw the order of convergence: to zero from two runs, or to any limit from three",
    )
    parser.add_argument(
        "--longest-period",
        type=positive,
        metavar="P",
        help="of the waves, for the integration to strain; default: half the signal's length",
    )
    parser.add_argument("--movie", action="store_true", help="write only rho.gif, a film of the xy plane of one run")
    parser.add_argument(
        "--reach", type=positive, metavar="R", help="of that film; default: twice the matter's at first"
    )
    parser.add_argument("--page", action="store_true", help="write only status.html, which shows how far one run is")
    parser.add_argument(
        "--watch", type=positive, metavar="SECONDS", help="write that page this often, for as long as the run goes on"
    )
    return parser.parse_args(arguments)


def open_runs(paths: Sequence[Path], labels: Sequence[str] | None) -> list[Run]:
    names = [path.resolve().name for path in paths]
    labels = labels or (names if len(set(names)) == len(names) else [str(path) for path in paths])
    if len(labels) != len(paths):
        raise PlotError(f"there are {len(paths)} runs and {len(labels)} labels")
    return [Run(path, label) for path, label in zip(paths, labels, strict=True)]


def choose_variables(runs: Sequence[Run], wanted: Sequence[str] | None) -> list[str]:
    known = {name for run in runs for name in run.series_names()}
    known |= {name for run in runs for axes in (*LINES, *PLANES, "xyz") for name in run.field_names(axes)}
    if not wanted:
        return sorted(name for name in known if not name.startswith(PUNCTURES) and not is_idle_centre(runs, name))
    names = []
    for name in (name.rpartition("::")[2] for name in wanted):
        names += sorted(element for element in known if element.startswith(f"{name}[")) or [name]
    for name in names:
        if name not in known:
            close = get_close_matches(name, known, n=1)
            raise PlotError(f"no run has output of '{name}'" + (f"; did you mean '{close[0]}'?" if close else ""))
    return names


def draw(options: argparse.Namespace) -> None:
    runs = open_runs(options.runs, options.labels)
    folder = options.output or runs[0].path / "plots"
    if options.page or options.watch:
        if len(runs) > 1:
            raise PlotError(f"a page shows one run, not {len(runs)}")
        file = folder / "status.html"
        print(file, flush=True)
        if options.watch:
            watch(runs[0], file, options.watch)
        else:
            write_page(runs[0], file)
        return
    if options.movie:
        if len(runs) > 1:
            raise PlotError(f"a movie shows one run, not {len(runs)}")
        for name in choose_variables(runs, options.variables) if options.variables else ["rho"]:
            write_movie(runs[0], name, options.reach, folder / f"{name}.gif")
        return
    resolutions = by_resolution(runs) if options.convergence else []
    canvas = Canvas(folder)
    damage: dict[str, None] = {}

    def attempt(picture: Callable[..., None], *arguments: object) -> None:
        """A damaged file costs only its own pictures."""
        try:
            picture(canvas, *arguments)
        except DamagedFile as error:
            damage[str(error)] = None

    for name in choose_variables(runs, options.variables):
        attempt(draw_series, runs, name)
        attempt(draw_profiles, runs, name, options.times)
        attempt(draw_slices, runs, name, options.times)
        if resolutions:
            attempt(draw_series_convergence, resolutions, name)
            attempt(draw_profile_convergence, resolutions, name, options.times)
    if not options.variables:
        attempt(draw_waves, runs, options.longest_period)
        attempt(draw_horizons, runs)
        attempt(draw_tracks, runs)
    if damage:
        raise PlotError("\n".join(damage))
    if canvas.count == 0:
        raise PlotError(f"there is no output to draw in {', '.join(str(run.path) for run in runs)}")


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        draw(parse_arguments(arguments))
    except (PlotError, DamagedFile, OSError) as error:
        print(f"plot: {error}", file=sys.stderr)
        return 1 if isinstance(error, OSError) else 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
