"""A film of the density, or of another variable, in the orbital plane."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from PIL import Image
from scipy.ndimage import map_coordinates

from .run import Array, PlotError, Run, choose_times
from .slices import colour_scale
from .snapshots import Snapshot

MOST_FRAMES, PIXELS, FRAME_MILLISECONDS = 200, 360, 60
# The density's colours span this many decades.
DECADES = 6
# With G = c = M☉ = 1.
MILLISECONDS = 4.925490947641267e-3


@dataclass(frozen=True)
class Folds:
    """How the grid stands for more of the plane than it covers."""

    rotation: int
    mirrors: tuple[bool, bool]  # across x = 0 and y = 0

    def folded(self, x: Array, y: Array) -> tuple[Array, Array]:
        if self.rotation == 90:
            is_swapped = (x < 0) != (y < 0)
            return np.abs(np.where(is_swapped, y, x)), np.abs(np.where(is_swapped, x, y))
        if self.rotation == 180:
            x, y = np.abs(x), np.where(x < 0, -y, y)
        return np.abs(x) if self.mirrors[0] else x, np.abs(y) if self.mirrors[1] else y


def folds_of(run: Run) -> Folds:
    given = run.last_start().get("parameters", {})
    is_quartered = given.get("CartGrid3D::domain") in ("quadrant", "octant")
    x, y = (is_quartered or given.get(f"CartGrid3D::reflect[{axis}]") == "yes" for axis in (0, 1))
    return Folds(int(given.get("CartGrid3D::rotation", 0)), (x, y))


def cell_values(cut: Snapshot, x: Array, y: Array) -> Array:
    """Of the finest cell that holds each place, and NaN outside the grid."""
    values = np.full(x.shape, np.nan)
    for patch in cut.patches:
        (left, *_, right), (low, *_, high) = patch.edges()
        inside = (x >= left) & (x <= right) & (y >= low) & (y <= high)
        indices = [(z[inside] - patch.coordinates[n][0]) / patch.spacing[n] for n, z in enumerate((x, y))]
        values[inside] = map_coordinates(patch.values, indices, order=0, mode="nearest")
    return values


def resampled(cut: Snapshot, folds: Folds, x: Array, y: Array) -> Array:
    """Each place from its finest level, and NaN outside the grid."""
    x, y = folds.folded(x, y)
    image = np.full(x.shape, np.nan)
    for patch in cut.patches:
        # A rim of the neighbours' values, from other boxes or across a fold, keeps the box's edges out of the picture.
        along = [
            points[0] + step * np.arange(-1, len(points) + 1)
            for points, step in zip(patch.coordinates, patch.spacing, strict=True)
        ]
        values = np.pad(patch.values, 1, "edge")
        is_rim = ~np.pad(np.ones(patch.values.shape, bool), 1)
        rim = cell_values(cut, *folds.folded(*(points[is_rim] for points in np.meshgrid(*along, indexing="ij"))))
        values[is_rim] = np.where(np.isnan(rim), values[is_rim], rim)

        (left, *_, right), (low, *_, high) = patch.edges()
        inside = (x >= left) & (x <= right) & (y >= low) & (y <= high)
        indices = [(z[inside] - along[n][0]) / patch.spacing[n] for n, z in enumerate((x, y))]
        image[inside] = map_coordinates(values, indices, order=1, mode="nearest")
    return image


def reach_of(first: Snapshot, is_density: bool) -> float:
    """Twice as far as the matter reaches at first, or else the whole grid."""
    whole = max(np.abs(edges).max() for patch in first.patches for edges in patch.edges())
    largest, farthest = max(np.nanmax(patch.values) for patch in first.patches), 0.0
    for patch in first.patches if is_density else []:
        radii = np.hypot(*np.meshgrid(*patch.coordinates, indexing="ij"))
        farthest = max(farthest, radii[patch.values > 1e-3 * largest].max(initial=0))
    return float(min(2 * farthest or whole, whole))


def write_movie(run: Run, name: str, reach: float | None, file: Path) -> None:
    available = run.times(name, "xy")
    if len(available) < 2:
        advice = "run for longer, or lower IOHDF5::out2D_every" if len(available) else "add it to IOHDF5::out2D_vars"
        raise PlotError(f"a movie needs '{name}' on the xy plane at two times or more: {advice}")
    times = available if len(available) <= MOST_FRAMES else choose_times(available, None, MOST_FRAMES)
    is_density = name == "rho" or name.endswith("dens")
    reach = reach or reach_of(run.snapshot(name, "xy", times[0]), is_density)
    along = reach * (2 * (np.arange(PIXELS) + 0.5) / PIXELS - 1)
    folds, places = folds_of(run), np.meshgrid(along, along)
    images = [resampled(run.snapshot(name, "xy", time), folds, *places) for time in times]

    colours = colour_scale([image[::4, ::4] for image in images])
    largest = max(float(image[np.isfinite(image)].max(initial=0)) for image in images)
    if is_density and largest > 0:
        colours.set_norm(LogNorm(largest / 10**DECADES, largest))
        colours.set_cmap("inferno")
        images = [np.maximum(image, largest / 10**DECADES) for image in images]

    figure = Figure(figsize=(5.6, 4.6), dpi=100)
    canvas: Any = FigureCanvasAgg(figure)
    axes = figure.add_axes((0.12, 0.11, 0.82, 0.81))
    extent = (-reach, reach, -reach, reach)
    picture = axes.imshow(images[0], origin="lower", extent=extent)
    picture.set(norm=colours.norm, cmap=colours.cmap)
    axes.set(xlabel="x", ylabel="y")
    figure.colorbar(picture, label=name)
    title = axes.set_title("")
    canvas.draw()
    # Only the picture and its title are drawn again, and all frames share the first one's palette.
    background, frames = canvas.copy_from_bbox(figure.bbox), list[Image.Image]()
    for time, image in zip(times, images, strict=True):
        picture.set_data(image)
        title.set_text(f"t = {time:.5g}" + (f" ({time * MILLISECONDS:.2f} ms)" if is_density else ""))
        canvas.restore_region(background)
        axes.draw_artist(axes.patch)
        axes.draw_artist(picture)
        axes.draw_artist(title)
        frame = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        frames.append(frame.quantize(palette=frames[0], dither=Image.Dither.NONE) if frames else frame.quantize())
    file.parent.mkdir(parents=True, exist_ok=True)
    frames[0].save(file, save_all=True, append_images=frames[1:], duration=FRAME_MILLISECONDS, loop=0)
    print(file)
