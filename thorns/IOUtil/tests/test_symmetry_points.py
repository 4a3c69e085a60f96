import numpy as np
import pytest
from kuibit.simdir import SimDir
from output_cases import REFINED, WAVE, fields

KINDS = {"IOASCII::out1D_vars": "x", "IOASCII::out2D_vars": "xy", "IOHDF5::out2D_vars": "xz", "IOHDF5::out_vars": "xyz"}
# Each plane has one format, so that kuibit reads both.
PLANES = {"IOASCII::out2D_xz": False, "IOHDF5::out2D_xy": False}
SETTINGS = dict.fromkeys(KINDS, "WaveToy::phi") | PLANES | {"WaveToy::initial_data": "standing", "IO::out_every": 1}
SETTINGS |= {"Cactus::cctk_itlast": 0}
CROSSING = {"IOASCII::output_symmetry_points": True, "IOHDF5::output_symmetry_points": True}


def read(run, axes):
    grids = SimDir(run.directory).gf[axes]
    grids.num_ghost = [0] * len(axes)
    return grids["phi"][0].get_level(0)


def test_kuibit_unfolds_a_staggered_octant_to_the_full_grid(blackthorn):
    octant = SETTINGS | CROSSING | {"grid::domain": "octant", "driver::global_nsize": 9}
    run, full = blackthorn.run(WAVE, octant), blackthorn.run(WAVE, SETTINGS | {"driver::global_nsize": 16})
    for axes in KINDS.values():
        data, expected = read(run, axes), read(full, axes)
        for dimension in range(len(axes)):
            data = data.reflection_symmetry_undone(dimension)
        assert data.x0 == pytest.approx(expected.x0)
        assert np.array_equal(data.data, expected.data)

    shared = blackthorn.run(WAVE, octant, ranks=3)
    assert shared.numbers() == run.numbers()
    assert fields(shared.directory) == fields(run.directory)


def test_each_level_crosses_the_plane(blackthorn):
    run = blackthorn.run(REFINED, SETTINGS | CROSSING | {"grid::domain": "bitant"}, ranks=2)
    levels = SimDir(run.directory).gf.xyz["phi"][0]
    assert levels.refinement_levels == [0, 1, 2]
    for data in levels.all_components:
        assert data.x0[2] == pytest.approx(-data.dx[2] / 2)
        assert np.array_equal(data.data[:, :, 0], data.data[:, :, 1])


def test_an_odd_variable_changes_its_sign(blackthorn):
    lobed = """
    ActiveThorns = "CartGrid3D Time ADMBase Multigrid BrillData IOUtil IOASCII"
    Cactus::cctk_itlast   = 0
    grid::dxyz            = 0.3
    grid::domain          = "octant"
    ADMBase::initial_data = "brill"
    IO::out_every         = 1
    IOASCII::out1D_vars   = "ADMBase::gxy"
    IOASCII::output_symmetry_points = yes
    """
    directory = blackthorn.run(lobed).directory
    for axis, sign in (("x", -1), ("y", -1), ("z", 1)):
        beyond, first = np.loadtxt(directory / f"gxy.{axis}.asc")[:2, 12]
        assert beyond == sign * first != 0
