"""Tensors at the points, on edges, on faces and in the corners, under each symmetry. Multipole does the sampling."""

import numpy as np
import pytest
from harness import BUILD

LINEAR = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary ProbeEdges Interpolation Multipole IOUtil"
Cactus::cctk_itlast = 0
MoL::ODE_Method = "RK4"
driver::ghost_size = 3
driver::max_refinement_levels = 2
driver::box_step = 2
grid::dxyz = 0.5
ProbeEdges::degree = 1
ProbeEdges::boxes = 1
ProbeEdges::box_radius[0] = 1.5
Multipole::l_max = 1
Multipole::ntheta = 16
Multipole::nradii = 2
Multipole::radius = [1.3, 3.95]
"""
QUARTER = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
X, Y, Z = (np.diag(signs) for signs in 1 - 2 * np.eye(3))
SYMMETRIES = {
    "none": ({}, "", []),
    "octant": ({"grid::domain": "octant"}, "xyz", [X, Y, Z]),
    "half": ({"grid::rotation": 180}, "x", [X @ Y]),
    "quarter": ({"grid::rotation": 90, "grid::domain": "bitant"}, "xyz", [QUARTER, X @ Y, Z]),
}
# Each variable is the sum over the sources of this factor times 1 + (x − position) · v / 20.
FACTORS = {
    "general[1]": lambda position, u, v: u[0] * v[1],
    "edges[0]": lambda position, u, v: u[0],
    "edges[2]": lambda position, u, v: u[2],
    "faces[1]": lambda position, u, v: np.cross(u, v)[1],
    "faces[2]": lambda position, u, v: np.cross(u, v)[2],
    "corners": lambda position, u, v: np.cross(u, v) @ position,
}


@pytest.mark.parametrize("by_cells", [True, False])
@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_linear_functions_are_exact(blackthorn, symmetry, by_cells):
    settings, folded, generators = SYMMETRIES[symmetry]
    seed = 2 * list(SYMMETRIES).index(symmetry) + by_cells
    sources = [np.random.default_rng(seed).uniform(-1, 1, (3, 3))]
    for matrix in generators:
        sources += [source @ matrix.T for source in sources]
    settings = settings | {
        "grid::avoid_origin": by_cells,
        "ProbeEdges::sources": len(sources),
        "Multipole::variables": " ".join(f"ProbeEdges::{name}" for name in FACTORS),
    }
    settings |= {f"driver::global_n{axis}": (14 if axis in folded else 22) + (not by_cells) for axis in "xyz"}
    for n, name in enumerate(("position", "u", "v")):
        settings[f"ProbeEdges::{name}"] = str(np.concatenate([source[n] for source in sources]).tolist())
    options = ("--poison", "--thorn-path", BUILD / "tests" / "probes")
    run = blackthorn.run(LINEAR, settings, *options, ranks=3 if by_cells and symmetry == "quarter" else 1)

    for name, factor in FACTORS.items():
        value = sum(factor(*source) * (1 - source[0] @ source[2] / 20) for source in sources)
        x, y, z = sum(factor(*source) * source[2] / 20 for source in sources)
        for radius in (1.3, 3.95):
            expected = {
                "l0_m0": np.sqrt(4 * np.pi) * value,
                "l1_m0": np.sqrt(4 * np.pi / 3) * radius * z,
                "l1_m1": -np.sqrt(2 * np.pi / 3) * radius * (x - 1j * y),
            }
            for mode, coefficient in expected.items():
                _, real, imaginary = np.loadtxt(run.directory / f"mp_{name}_{mode}_r{radius:.2f}.asc")
                assert real + 1j * imaginary == pytest.approx(coefficient, abs=1e-12), (name, mode, radius)
