"""What a grid will need, roughly. `blackthorn check` counts the first levels exactly."""

import math
from dataclasses import dataclass

import numpy as np

from .grid import BOX_STEP, NESTING_MARGIN, Grid

BYTES_PER_POINT = 1100
# Of a Zen 5 core, with AVX-512.
SECONDS_PER_POINT_STEP = 0.9e-6


@dataclass(frozen=True)
class Cost:
    points: float
    point_steps_per_time: float
    gigabytes: float
    processor_hours: float


@dataclass(frozen=True)
class Box:
    """About the x axis, with a square cross-section."""

    left: float
    right: float
    half_width: float

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.right + margin, self.half_width + margin)

    def rounded(self, block: float) -> "Box":
        def up(x: float) -> float:
            return block * math.ceil(x / block - 1e-9)

        return Box(-up(-self.left), up(self.right), up(self.half_width))


def volume_of(boxes: list[Box]) -> float:
    edges = np.sort([edge for box in boxes for edge in (box.left, box.right)])
    middles = (edges[1:] + edges[:-1]) / 2
    widths = [np.where((box.left < middles) & (middles < box.right), 2 * box.half_width, 0) for box in boxes]
    return float(np.diff(edges) @ np.max(widths, axis=0) ** 2)


def points_of(grid: Grid) -> list[float]:
    """On each level, with the holes where they start."""
    points: list[float] = []
    boxes: list[Box] = []
    for level in range(grid.levels - 1, 0, -1):
        spacing = grid.spacing_of(level)
        refined = [centre for centre in grid.centres if level < len(centre.radii) and centre.radii[level]]
        asked = [Box(centre.x, centre.x, 0).grown(centre.radii[level]) for centre in refined]
        boxes = [
            box.rounded(BOX_STEP * spacing)
            for box in asked + [finer.grown(NESTING_MARGIN * spacing) for finer in boxes]
        ]
        points.append(min(volume_of(boxes), (2 * grid.boundary) ** 3) / spacing**3)
    points.append((2 * grid.half_cells) ** 3)
    return [count / 2 if grid.is_bitant else count for count in reversed(points)]


def cost_of(grid: Grid) -> Cost:
    points = points_of(grid)
    rate = sum(count * grid.steps_of(level) for level, count in enumerate(points)) / grid.step
    hours = rate * grid.final_time * SECONDS_PER_POINT_STEP / 3600
    return Cost(sum(points), rate, sum(points) * BYTES_PER_POINT / 1e9, hours)
