"""What a merger of stars will need, roughly."""

from .cost import Cost, points_of, with_ghosts
from .grid import Grid
from .star_grid import GHOSTS

# The points include the ghosts.
BYTES_PER_POINT, BYTES_AT_LEAST = 1350, 3e7
# Of a Zen 5 core, with AVX-512 and fluid in every cell. A small level takes longer for each point, as more of its work
# is on its faces: a cube of n³ points takes SECONDS_IN_BULK + SECONDS_ON_FACES / n.
SECONDS_IN_BULK, SECONDS_ON_FACES = 1e-6, 2e-5


def star_cost(grid: Grid, matter_factor: float) -> Cost:
    """The factor is the time of a step with this matter, over that with an ideal gas."""
    points = points_of(grid)
    rates = [count * grid.steps_of(level) / grid.step for level, count in enumerate(points)]
    seconds = sum(
        rate * (SECONDS_IN_BULK + SECONDS_ON_FACES / count ** (1 / 3))
        for rate, count in zip(rates, points, strict=True)
    )
    return Cost(
        points=sum(points),
        point_steps_per_time=sum(rates),
        point_steps=sum(rates) * grid.final_time,
        gigabytes=(BYTES_AT_LEAST + BYTES_PER_POINT * with_ghosts(points, GHOSTS)) / 1e9,
        processor_hours=matter_factor * seconds * grid.final_time / 3600,
    )
