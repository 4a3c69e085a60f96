"""The paths of the punctures, or else of the refined boxes, which may follow stars."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from .canvas import LINE_STYLES, Canvas, label, literal, panels
from .run import Run
from .series import CENTRES, Track


def read_tracks(run: Run) -> list[Track]:
    return run.output.tracks or run.output.tracks_of(CENTRES)


def is_idle_centre(runs: Sequence[Run], name: str) -> bool:
    """Whether this is a coordinate of one of Regrid's centres that stays at zero, as the unused ones do."""
    if not name.startswith(tuple(f"{CENTRES}{axis}[" for axis in "xyz")):
        return False
    return all((rows := run.output.variable(name, "value")) is not None and not rows[:, 1].any() for run in runs)


def plot_paths(axes: Axes, tracks: Sequence[Sequence[Track]], names: Sequence[str]) -> None:
    """Each run's tracks, on the two axes along which they reach furthest. A dot marks the latest place."""
    reach = np.ptp(np.concatenate([track.places for some in tracks for track in some], axis=1), axis=1)
    first, second = sorted(np.argsort(-reach.round(9), kind="stable")[:2])
    for n, (some, name) in enumerate(zip(tracks, names, strict=True)):
        for track in some:
            axes.plot(
                *track.places[[first, second]],
                color=f"C{track.number}",
                linestyle=LINE_STYLES[n % len(LINE_STYLES)],
                marker="o",
                markevery=[-1],
                label=f"track {track.number}" + (f", {literal(name)}" if len(names) > 1 else ""),
            )
    axes.set_aspect("equal", adjustable="datalim")
    label(axes, "xyz"[first], "xyz"[second], legend=True)


def draw_tracks(canvas: Canvas, runs: Sequence[Run]) -> None:
    tracks = [read_tracks(run) for run in runs]
    if not any(tracks):
        return
    has_pair = any(len(some) > 1 for some in tracks)
    figure, all_axes = panels(2 if has_pair else 1)
    plot_paths(all_axes[0], tracks, [run.label for run in runs])
    for n, (run, some) in enumerate(zip(runs, tracks, strict=True)):
        if len(some) > 1:
            rows = min(some[0].times.size, some[1].times.size)
            distance = np.linalg.norm(some[0].places[:, :rows] - some[1].places[:, :rows], axis=0)
            style = LINE_STYLES[n % len(LINE_STYLES)]
            all_axes[1].plot(some[0].times[:rows], distance, color="black", linestyle=style, label=literal(run.label))
            label(all_axes[1], "t", "coordinate separation", legend=len(runs) > 1)
    canvas.save(figure, "tracks", "The tracks")
