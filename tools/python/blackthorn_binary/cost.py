"""What a grid will need, roughly. `blackthorn check` counts the first levels exactly."""

import math
from dataclasses import dataclass
from itertools import pairwise

from .grid import BOX_STEP, GHOSTS, NESTING_MARGIN, Centre, Grid

# The points include the ghosts.
BYTES_PER_POINT = 960
# Of a Zen 5 core, with AVX-512.
SECONDS_PER_POINT_STEP = 0.9e-6


@dataclass(frozen=True)
class Cost:
    points: float
    point_steps_per_time: float
    point_steps: float
    gigabytes: float
    processor_hours: float


@dataclass(frozen=True)
class Box:
    """About the x axis."""

    left: float
    right: float
    half_width: float
    half_height: float

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.right + margin, self.half_width + margin, self.half_height + margin)

    def rounded(self, block: float) -> "Box":
        def up(x: float) -> float:
            return block * math.ceil(x / block - 1e-9)

        return Box(-up(-self.left), up(self.right), up(self.half_width), up(self.half_height))


def volume_of(boxes: list[Box]) -> float:
    """Of their union, if along x each cross-section holds the smaller ones."""
    volume = 0.0
    for left, right in pairwise(sorted(edge for box in boxes for edge in (box.left, box.right))):
        areas = [4 * box.half_width * box.half_height for box in boxes if box.left <= left and right <= box.right]
        volume += (right - left) * max(areas, default=0)
    return volume


def box_of(centre: Centre, level: int) -> Box:
    radius = centre.radii[level]
    return Box(centre.x - radius, centre.x + radius, radius, (centre.heights or centre.radii)[level])


def points_of(grid: Grid) -> list[float]:
    """On each level, with the holes where they start."""
    points: list[float] = []
    boxes: list[Box] = []
    for level in range(grid.levels - 1, 0, -1):
        spacing = grid.spacing_of(level)
        refined = [centre for centre in grid.centres if level < len(centre.radii) and centre.radii[level]]
        asked = [box_of(centre, level) for centre in refined]
        boxes = [
            box.rounded(BOX_STEP * spacing)
            for box in asked + [finer.grown(NESTING_MARGIN * spacing) for finer in boxes]
        ]
        points.append(min(volume_of(boxes), (2 * grid.boundary) ** 3) / spacing**3)
    points.append((2 * grid.half_cells) ** 3)
    return [count / grid.images for count in reversed(points)]


def with_ghosts(points: list[float], ghosts: int) -> float:
    """Of all levels, as if each were a cube."""
    return float(sum((count ** (1 / 3) + 2 * ghosts) ** 3 for count in points))


def cost_of(grid: Grid) -> Cost:
    points = points_of(grid)
    rate = sum(count * grid.steps_of(level) for level, count in enumerate(points)) / grid.step
    steps = rate * grid.final_time
    gigabytes = with_ghosts(points, GHOSTS) * BYTES_PER_POINT / 1e9
    return Cost(sum(points), rate, steps, gigabytes, steps * SECONDS_PER_POINT_STEP / 3600)
