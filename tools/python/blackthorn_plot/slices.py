"""One variable on a plane, with the boxes of its levels."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.patheffects import withStroke

from .canvas import Canvas, literal, panels
from .run import PLANES, Array, Run, choose_times
from .snapshots import Patch, Snapshot

SLICE_TIMES = 4
CLOSE_UPS = 6

Point = tuple[float, float]


def colour_scale(values: Sequence[Array]) -> ScalarMappable:
    finite = np.concatenate([part[np.isfinite(part)] for part in values])
    low, high = (finite.min(), finite.max()) if finite.size else (0, 1)
    reach = max(-low, high)
    if min(-low, high) > 0.05 * reach:
        return ScalarMappable(Normalize(-reach, reach), "RdBu_r")
    return ScalarMappable(Normalize(low, high), "viridis")


def by_level(cut: Snapshot) -> list[list[Patch]]:
    levels = sorted({patch.level for patch in cut.patches})
    return [[patch for patch in cut.patches if patch.level == level] for level in levels]


def outline(patches: Sequence[Patch]) -> list[tuple[Point, Point]]:
    """The edges about one level's patches, without those between them."""
    origin, spacing = np.array([edges[0] for edges in patches[0].edges()]), np.array(patches[0].spacing)
    # For each patch and axis, where it begins and ends, in whole cells.
    ends = np.array([[edges[[0, -1]] for edges in patch.edges()] for patch in patches])
    ends = np.rint((ends - origin[:, None]) / spacing[:, None])
    marks = [np.unique(ends[:, axis]) for axis in (0, 1)]
    is_inside = np.zeros([len(along) + 1 for along in marks], bool)
    for box in ends:
        is_inside[tuple(slice(*np.searchsorted(marks[axis], box[axis]) + 1) for axis in (0, 1))] = True

    x, y = (origin[axis] + spacing[axis] * marks[axis] for axis in (0, 1))
    upright = [((x[i], y[j - 1]), (x[i], y[j])) for i, j in np.argwhere(np.diff(is_inside, axis=0))]
    return upright + [((x[i - 1], y[j]), (x[i], y[j])) for i, j in np.argwhere(np.diff(is_inside, axis=1))]


def paint(axes: Axes, cut: Snapshot, plane: str, colours: ScalarMappable, title: str) -> None:
    for patch in cut.patches:
        first, second = patch.edges()
        axes.pcolormesh(first, second, patch.values.T).set(norm=colours.norm, cmap=colours.cmap)
    for patches in by_level(cut)[1:]:
        # The halo keeps the line visible on dark colours.
        halo = [withStroke(linewidth=1.4, foreground="white", alpha=0.6)]
        axes.add_collection(LineCollection(outline(patches), colors="black", linewidths=0.6, path_effects=halo))
    first, second = cut.coordinates
    is_strip = not 0.1 < np.ptp(first) / np.ptp(second) < 10
    axes.set(xlabel=plane[0], ylabel=plane[1], title=title, aspect="auto" if is_strip else "equal")


def draw_close_ups(canvas: Canvas, cut: Snapshot, name: str, plane: str) -> None:
    """Each panel frames one level, and has a colour scale of its own."""
    levels = by_level(cut)
    chosen = np.unique(np.linspace(0, len(levels) - 1, CLOSE_UPS).round().astype(int))
    figure, all_axes = panels(len(chosen))
    for axes, n in zip(all_axes, chosen, strict=True):
        ends = [np.concatenate([patch.edges()[axis] for patch in levels[n]]) for axis in (0, 1)]
        margin = 0.1 * max(np.ptp(along) for along in ends)
        limits = [
            (max(along.min() - margin, whole[0]), min(along.max() + margin, whole[-1]))
            for along, whole in zip(ends, cut.patches[0].edges(), strict=True)
        ]
        colours = colour_scale([within(patch, limits) for patch in cut.patches])
        paint(axes, cut, plane, colours, f"level {levels[n][0].level}, Δ{plane[0]} = {levels[n][0].spacing[0]:.3g}")
        axes.set(xlim=limits[0], ylim=limits[1])
        figure.colorbar(colours, ax=axes, label=name)
    canvas.save(figure, f"{name}.{plane}.levels", f"{name} and the levels on the {plane} plane, at t = {cut.time:.4g}")


def within(patch: Patch, limits: Sequence[tuple[float, float]]) -> Array:
    first, second = ((low <= x) & (x <= high) for x, (low, high) in zip(patch.coordinates, limits, strict=True))
    return patch.values[np.ix_(first, second)]


def draw_slices(canvas: Canvas, runs: Sequence[Run], name: str, wanted: Sequence[float] | None) -> None:
    """A row for each run and a column for each time, on one colour scale."""
    for plane in PLANES:
        sources = [run for run in runs if run.times(name, plane)]
        if not sources:
            continue
        times = choose_times(min((run.times(name, plane) for run in sources), key=len), wanted, SLICE_TIMES)
        slices = [(run, run.snapshot(name, plane, time)) for run in sources for time in times]
        colours = colour_scale([patch.values for _, cut in slices for patch in cut.patches])

        figure, all_axes = panels(len(slices), columns=len(times) if len(sources) > 1 else 3)
        for axes, (run, cut) in zip(all_axes, slices, strict=True):
            title = f"t = {cut.time:.4g}" + (f", {literal(run.label)}" if len(runs) > 1 else "")
            paint(axes, cut, plane, colours, title)
        figure.colorbar(colours, ax=all_axes, label=name)
        canvas.save(figure, f"{name}.{plane}", f"{name} on the {plane} plane")

        _, last = slices[len(times) - 1]
        if len(last.patches) > 1:
            draw_close_ups(canvas, last, name, plane)
