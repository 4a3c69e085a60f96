"""What a grid will need, roughly. `blackthorn check` counts the first levels exactly."""

from dataclasses import dataclass

import numpy as np

from .grid import Grid

# Rounding to blocks adds about this many points to each side of a box.
ROUNDING = 4
BYTES_PER_POINT = 1100
SECONDS_PER_POINT_STEP = 2e-6


@dataclass(frozen=True)
class Cost:
    points: float
    point_steps_per_time: float
    gigabytes: float
    processor_hours: float


def points_of(grid: Grid, level: int) -> float:
    """With the holes where they start. The boxes are cubes about points of the x axis."""
    spacing, share = grid.spacing_of(level), 0.5 if grid.is_bitant else 1
    if level == 0:
        return share * (2 * grid.half_cells) ** 3
    boxes = [
        (centre.x / spacing, centre.radii[level] / spacing + ROUNDING)
        for centre in grid.centres
        if level < len(centre.radii) and centre.radii[level]
    ]
    edges = np.sort([x + side * radius for x, radius in boxes for side in (-1, 1)])
    middles = (edges[1:] + edges[:-1]) / 2
    widths = np.max([np.where(np.abs(middles - x) < radius, 2 * radius, 0) for x, radius in boxes], axis=0)
    return share * float(np.diff(edges) @ widths**2)


def cost_of(grid: Grid) -> Cost:
    points = [points_of(grid, level) for level in range(grid.levels)]
    rate = sum(count * grid.steps_of(level) for level, count in enumerate(points)) / grid.step
    hours = rate * grid.final_time * SECONDS_PER_POINT_STEP / 3600
    return Cost(sum(points), rate, sum(points) * BYTES_PER_POINT / 1e9, hours)
