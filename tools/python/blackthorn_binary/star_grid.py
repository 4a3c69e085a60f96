"""The levels about two stars, and those that their remnant gets later."""

import math
from dataclasses import dataclass

from .grid import COURANT, Centre, Grid
from .stars import MILLISECOND, StarBinary

# In the smaller star's isotropic radius.
POINTS_IN_RADIUS = 20
FEWEST_POINTS_IN_RADIUS, MOST_POINTS_IN_RADIUS = 6, 300
# The waves after the merger are about ten times as long as that radius.
LARGEST_WAVE_SPACING = 0.85
# With fewer, the waves of a very coarse run would cost ten times as much as its stars.
FEWEST_LEVELS_TO_WAVES = 3
GHOSTS = 3
WAVE_LEVEL = 2
TIME_AFTER_MERGER = 7 * MILLISECOND
# In a star's radius, from the finest level outwards: how far a box reaches about a star, and about the remnant, in the
# orbit's plane and along z. Further boxes double.
STAR_REACH, STAR_HEIGHT = (1.2, 1.7, 3), (1.05, 1.7, 3)
REMNANT_REACH, REMNANT_HEIGHT = (1.6, 2.8, 4.4), (1.12, 1.7, 3)
# A box is at most this fraction of the next coarser one.
LARGEST_SHARE = 0.9


@dataclass(frozen=True)
class StarGrid:
    start: Grid
    remnant: Centre  # at the origin, with all the levels that it may get
    join_distance: float
    collapse_lapses: list[float]  # each brings one more level
    damping: float  # the shift's η


def default_resolution(binary: StarBinary) -> float:
    return float(f"{POINTS_IN_RADIUS / min(binary.radii):.2g}")


def reach_of(reaches: tuple[float, ...], levels_out: int) -> float:
    known = min(levels_out, len(reaches) - 1)
    return reaches[known] * 2.0 ** (levels_out - known)


def star_centre(x: float, radius: float, levels: range) -> Centre:
    def sizes(reaches: tuple[float, ...]) -> list[float]:
        return [0] * levels.start + [round(radius * reach_of(reaches, levels[-1] - level), 1) for level in levels]

    return Centre(round(x, 2), sizes(STAR_REACH), sizes(STAR_HEIGHT))


def star_grid(binary: StarBinary, resolution: float, coarsest: float) -> StarGrid:
    """The boxes depend only on the coarsest resolution of a series, so that its runs compare."""
    small, large = sorted(binary.radii)
    levels_to_waves = max(math.floor(math.log2(LARGEST_WAVE_SPACING * small * coarsest)), FEWEST_LEVELS_TO_WAVES)
    wave_spacing = 2**levels_to_waves / coarsest
    outermost = 10 * math.ceil(max(150, 5 * binary.separation) / 10)
    finest = WAVE_LEVEL + levels_to_waves
    boundary = 2.2 * outermost + 16 * wave_spacing

    # Where the stars' boxes would meet at the origin, one box that stands still holds the whole orbit.
    arm = max(map(abs, binary.positions))
    orbit_level = max(
        (n for n in range(WAVE_LEVEL, finest) if arm < large * reach_of(STAR_REACH, finest - n)), default=WAVE_LEVEL
    )
    stars = [
        star_centre(x, radius, range(orbit_level + 1, finest + 1))
        for x, radius in zip(binary.positions, binary.radii, strict=True)
    ]

    around_spheres = outermost + math.ceil(2 * wave_spacing)
    radii: list[float] = [0, around_spheres + math.ceil(12 * wave_spacing), around_spheres]
    heights = radii.copy()
    for level in range(WAVE_LEVEL + 1, finest + 1):
        radius, height = (large * reach_of(reaches, finest - level) for reaches in (REMNANT_REACH, REMNANT_HEIGHT))
        if level <= orbit_level:
            radius = max(radius, arm + large * reach_of(STAR_REACH, finest - level))
        radii.append(round(min(radius, LARGEST_SHARE * radii[-1]), 1))
        heights.append(round(min(height, LARGEST_SHARE * heights[-1]), 1))
    origin = Centre(0, radii[: orbit_level + 1], heights[: orbit_level + 1])

    # The hole's coordinate radius is about 0.7 M.
    collapse_lapses = [0.2] if binary.mass * coarsest >= 7 else [0.2, 0.15]
    for further in range(len(collapse_lapses)):
        radius = round(min(2.2 * binary.mass / 2**further, 0.8 * heights[-1]), 1)
        radii.append(radius)
        heights.append(radius)

    spacing = 2**finest / resolution
    start = Grid(
        spacing=spacing,
        half_cells=math.ceil(boundary / spacing),
        is_bitant=True,
        wave_level=WAVE_LEVEL,
        centres=[*stars, origin],
        spheres=[outermost - 60, outermost - 30, outermost],
        final_time=100 * math.ceil((binary.merger_time + outermost + TIME_AFTER_MERGER) / 100),
        rotation=180 if binary.stars[0] == binary.stars[1] else 0,
    )
    damping = float(f"{min(0.8 / binary.mass, 1.2 / (COURANT * wave_spacing)):.2g}")
    return StarGrid(start, Centre(0, radii, heights), round(0.6 * (small + large), 1), collapse_lapses, damping)
