"""The levels and their boxes. Only the spacings depend on the resolution, so that runs can be compared."""

import math
from dataclasses import dataclass

import numpy as np

from .binary import Binary

ORDER = 6
GHOSTS = ORDER // 2 + 1
# A level grows by so many of its own points, and has so many about the next finer one.
BOX_STEP = 2
NESTING_MARGIN = GHOSTS // 2 + ORDER // 2 + 1
COURANT = 0.45
# The level that holds the spheres is this many levels coarser than the heavier hole's finest.
LEVELS_TO_WAVES = 5
MOST_LEVELS_BEYOND_WAVES = 9


@dataclass(frozen=True)
class Centre:
    x: float
    radii: list[float]  # for each level from 0; 0 is no box


@dataclass(frozen=True)
class Grid:
    spacing: float  # of level 0
    half_cells: int
    is_bitant: bool
    wave_level: int
    centres: list[Centre]  # the two holes, and the origin
    spheres: list[int]
    final_time: int

    @property
    def levels(self) -> int:
        return max(len(centre.radii) for centre in self.centres)

    @property
    def boundary(self) -> float:
        return self.half_cells * self.spacing

    @property
    def step(self) -> float:
        """That of an iteration. The levels up to the waves' share it, which keeps η Δt stable."""
        return COURANT * self.spacing_of(self.wave_level)

    def spacing_of(self, level: int) -> float:
        return self.spacing * 0.5**level

    def steps_of(self, level: int) -> int:
        return 1 << max(0, level - self.wave_level)

    def iterations(self, time: float) -> int:
        return max(1, round(time / self.step))


def hole_radii(mass: float, wave_level: int) -> list[float]:
    """A light hole gets about as many points across it as a hole of mass 1/2."""
    levels = LEVELS_TO_WAVES + max(0, round(math.log2(0.5 / mass)))
    # The horizon's radius is about the mass. The boxes move once in an iteration, in which a light hole may go far.
    margin = max(0, 0.2 * (1 - mass) - 0.25 * mass)
    return [0] * (wave_level + 1) + [round(1.25 * mass * 2**n + margin, 3) for n in reversed(range(levels))]


def choose_grid(binary: Binary, resolution: float, merger_time: float) -> Grid:
    outermost = int(np.clip(10 * round(0.7 * binary.separation), 50, 80))
    # The estimate of the merger may be a tenth short, and the ringing must pass the last sphere.
    final_time = 10 * math.ceil((1.15 * merger_time + outermost + 100) / 10)

    # At 32 points per M the waves have a spacing of 1, and the level n coarser has 2ⁿ.
    radii = [outermost + 6]
    while (cell := 2 ** len(radii)) < 2**MOST_LEVELS_BEYOND_WAVES and 28 * cell < final_time + outermost:
        radii.append(max(radii[-1] + 10 * cell, 20 * cell))
    boundary = max(radii[-1] + 10 * cell, min(final_time + outermost, 28 * cell))
    wave_level = len(radii)
    spacing = 2 ** (wave_level + LEVELS_TO_WAVES) / resolution

    around_orbit = math.ceil(max(16, 10 - binary.positions[1]))
    holes = [Centre(x, hole_radii(mass, wave_level)) for x, mass in zip(binary.positions, binary.masses, strict=True)]
    return Grid(
        spacing=spacing,
        half_cells=math.ceil(boundary / spacing),
        is_bitant=binary.stays_in_plane,
        wave_level=wave_level,
        centres=[*holes, Centre(0, [0, *reversed(radii), around_orbit])],
        spheres=[outermost - 20, outermost - 10, outermost],
        final_time=final_time,
    )
