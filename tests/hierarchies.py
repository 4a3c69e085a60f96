"""Refined grids drawn at random from a seed, with sources for the probe thorn ProbeEdges."""

import itertools
from dataclasses import dataclass, replace

import numpy as np
from harness import BUILD

PROBES = ("--thorn-path", BUILD / "tests" / "probes")
QUARTER_TURN = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
ITERATIONS = 2


@dataclass(frozen=True)
class Source:
    position: np.ndarray
    u: np.ndarray
    v: np.ndarray
    level: int
    radius: float

    def image(self, matrix):
        return replace(self, position=matrix @ self.position, u=matrix @ self.u, v=matrix @ self.v)


@dataclass(frozen=True)
class Axis:
    face: str  # the lower one: outer, periodic, mirror or turn
    cells: int  # on each side of the origin
    has_origin: bool

    def points(self, ghosts):
        cells = self.cells * (1 if self.face in ("mirror", "turn") else 2)
        return cells + 2 * ghosts + (self.has_origin and self.face != "periodic")


@dataclass(frozen=True)
class Hierarchy:
    axes: tuple
    sources: tuple  # those that ask for boxes; their images are added
    ghosts: int
    degree: int
    steps: tuple
    box_step: int
    method: str
    threshold: float | None
    ranks: int

    @property
    def rotation(self):
        return [0, 180, 90][sum(axis.face == "turn" for axis in self.axes)]

    @property
    def is_by_cells(self):
        return not any(axis.has_origin for axis in self.axes)

    def symmetries(self):
        turns = [np.linalg.matrix_power(QUARTER_TURN, n) for n in range(0, 4, (self.rotation or 360) // 90)]
        signs = itertools.product(*([1, -1] if axis.face == "mirror" else [1] for axis in self.axes))
        return [np.diag(sign) @ turn for sign in signs for turn in turns]

    def all_sources(self):
        return tuple(source.image(matrix) for matrix in self.symmetries() for source in self.sources)

    def unfolded(self):
        """The same problem on a grid without mirrors or turns."""
        axes = tuple(replace(axis, face="outer") if axis.face in ("mirror", "turn") else axis for axis in self.axes)
        return replace(self, axes=axes, sources=self.all_sources())

    def image(self, matrix):
        """A mirrored or turned copy of an unfolded problem."""
        axes = tuple(self.axes[np.flatnonzero(row)[0]] for row in matrix)
        return replace(self, axes=axes, sources=tuple(source.image(matrix) for source in self.sources))

    def grid(self):
        settings = {
            "driver::ghost_size": self.ghosts,
            "driver::max_refinement_levels": len(self.steps),
            "driver::time_refinement_factors": str(list(self.steps)),
            "driver::prolongation_order_space": self.degree,
            "driver::box_step": self.box_step,
            "driver::periodic": True,
            "grid::dxyz": 1,
            "grid::rotation": self.rotation,
            "MoL::ODE_Method": self.method,
            "Cactus::cctk_itlast": ITERATIONS,
        }
        for n, (letter, axis) in enumerate(zip("xyz", self.axes, strict=True)):
            settings[f"driver::global_n{letter}"] = axis.points(self.ghosts)
            settings[f"driver::periodic_{letter}"] = axis.face == "periodic"
            settings[f"grid::reflect[{n}]"] = axis.face == "mirror"
            settings[f"grid::keep_origin[{n}]"] = axis.has_origin
        return settings

    def probe(self):
        sources = self.all_sources()
        settings = {"ProbeEdges::sources": len(sources), "ProbeEdges::boxes": len(self.sources)}
        for name in ("position", "u", "v"):
            settings[f"ProbeEdges::{name}"] = str(np.concatenate([getattr(one, name) for one in sources]).tolist())
        settings["ProbeEdges::box_level"] = str([source.level for source in self.sources])
        settings["ProbeEdges::box_radius"] = str([source.radius for source in self.sources])
        return self.grid() | settings | self.indicator("ProbeEdges::scalar")

    def centres(self):
        """The same boxes from Regrid, for steps that are half as long."""
        settings = {"Regrid::num_centres": len(self.sources)}
        for number, source in enumerate(self.sources, 1):
            settings[f"Regrid::num_levels_{number}"] = source.level + 1
            radii = [0, *(source.radius + 0.1 * (source.level - level) for level in range(1, source.level + 1))]
            settings[f"Regrid::radius_{number}"] = str(radii)
            for letter, place, speed in zip("xyz", source.position, source.u, strict=True):
                settings[f"Regrid::position_{letter}_{number}"] = place
                settings[f"Regrid::velocity_{letter}_{number}"] = 2 * speed
        return self.grid() | settings

    def indicator(self, variable):
        if self.threshold is None:
            return {}
        return {
            "Regrid::indicator": variable,
            "Regrid::indicator_threshold[1]": self.threshold,
            "Regrid::indicator_margin": 1,
        }


def draw(seed):
    """One to four centres that move, overlap and cross the boundaries."""
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    ghosts = pick(1, 2, 2, 3, 3, 4)
    origins = pick([False] * 3, [False] * 3, [True] * 3, [pick(False, True) for _ in range(3)])
    axes = [Axis(pick("outer", "periodic", "mirror"), int(random.integers(4, 7)), origin) for origin in origins]
    rotation = pick(0, 180, 90)
    if rotation:
        axes[0] = replace(axes[0], face="turn")
        axes[1] = axes[0] if rotation == 90 else replace(axes[1], face="outer")
    steps = pick((1, 2), (1, 2), (1, 1), (1, 3), (1, 2, 4), (1, 1, 2), (1, 2, 2))

    reach = np.array([axis.cells for axis in axes])
    sources = []
    for n in range(random.integers(1, 5)):
        near = sources[-1].position + random.uniform(-2, 2, 3) if n and pick(False, True, True) else None
        position = np.clip(random.uniform(-reach, reach) if near is None else near, -reach + 0.1, reach - 0.1)
        level = len(steps) - 1 if n == 0 else int(random.integers(1, len(steps)))
        u, v = random.uniform(-4, 4, 3), random.uniform(-1, 1, 3)
        sources.append(Source(position, u, v, level, float(random.uniform(0.5, 2) / level)))
    return Hierarchy(
        axes=tuple(axes),
        sources=tuple(sources),
        ghosts=ghosts,
        degree=pick(1, 3, 3, 5, 5, 7),
        steps=steps,
        box_step=pick(0, 2, 2, 2, 4, 6),
        method=pick("RK4", "RK4", "ICN"),
        threshold=pick(None, None, float(random.uniform(0.9, 2) * len(sources))),
        ranks=int(random.integers(1, 8)),
    )
