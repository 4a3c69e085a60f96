"""The coordinates of the first and last points that are not ghosts."""

import numpy as np
import pytest

GRID = """
ActiveThorns = "CartGrid3D IOUtil IOScalar"
Cactus::cctk_itlast = 0
driver::global_nsize = 11
driver::ghost_size = 2
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "grid::coordinates"
IOScalar::outScalar_reductions = "minimum maximum"
"""
FULL, HALF = (-2.25, 2.75), (0.25, 4.25)


@pytest.mark.parametrize(
    ("settings", "x", "z"),
    [
        ({"grid::dxyz": 0.5}, FULL, FULL),
        ({"grid::dxyz": 0.5, "grid::domain": "bitant"}, FULL, HALF),
        ({"grid::dxyz": 0.5, "grid::domain": "quadrant"}, HALF, FULL),
        ({"grid::dxyz": 0.5, "grid::domain": "octant", "grid::avoid_origin": False}, (0, 4), (0, 4)),
        ({"grid::dx": 0.5, "grid::dz": 1, "driver::periodic": True}, (-1.25, 1.75), (-2.5, 3.5)),
        ({"grid::type": "box"}, (-0.5, 0.5), (-0.5, 0.5)),
        ({"grid::type": "byrange", "grid::domain": "bitant", "grid::xmin": 1, "grid::xyzmax": 17}, (1, 17), (1, 17)),
    ],
)
def test_extent(blackthorn, settings, x, z):
    result = blackthorn.run(GRID, settings)
    for name, expected in (("x", x), ("z", z)):
        assert (result.last(f"{name}.minimum"), result.last(f"{name}.maximum")) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"grid::domain": "octant", "driver::periodic": True}, "both reflected and periodic"),
        ({"grid::type": "byrange", "grid::ymax": -2}, "range along y is empty"),
        ({"grid::type": "box", "grid::dxyz": 0.1}, "would ignore grid::dxyz"),
    ],
)
def test_nonsense_is_refused(blackthorn, settings, message):
    assert message in blackthorn.refuses(GRID, settings)


def test_each_axis_has_its_own_mirror_stagger_and_corner(blackthorn):
    result = blackthorn.run("""
        ActiveThorns = "CartGrid3D IOUtil IOASCII"
        Cactus::cctk_itlast = 0
        driver::global_nsize = 5
        grid::dxyz = 0.5
        grid::reflect = [yes, yes, no]
        grid::keep_origin[1] = yes
        grid::corner[2] = -0.3
        IOASCII::out1D_every = 1
        IOASCII::out1D_vars = "grid::coordinates"
    """)
    expected = {"x": [0.25, 0.75, 1.25, 1.75], "y": [0, 0.5, 1, 1.5], "z": [-0.3, 0.2, 0.7, 1.2, 1.7]}
    for axis, points in expected.items():
        assert np.loadtxt(result.directory / f"{axis}.{axis}.asc")[:, 12] == pytest.approx(points, abs=1e-15)
