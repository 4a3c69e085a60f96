"""Output of all levels, as kuibit and an XDMF reader see it."""

from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from kuibit.simdir import SimDir
from output_cases import REFINED, SPACING, TIME_STEP, contents, every_output, exact_phi, fields

# Each plane has one format, so that kuibit reads both.
OUTPUT = every_output("WaveToy::phi", 4) | {"IOASCII::out2D_xz": False, "IOHDF5::out2D_xy": False}
OUTPUT |= {"IOASCII::out1D_d": True, "IOASCII::out2D_yz": False}
OUTPUT |= {"IOASCII::out0D_point_x": -0.5, "IOASCII::out0D_point_y": -0.3}
# Two boxes of level 1 that share part of a face, and so one row of vertices.
TOUCHING = {"Regrid::num_levels_1": 2, "Regrid::position_x_2": 0.05, "Regrid::position_y_2": 0.3}
TOUCHING |= {"Regrid::position_y_1": -0.15}
CASES = {
    "cells": {},
    "vertices": {"driver::refinement_centering": "vertex"},
    "touching vertices": {"driver::refinement_centering": "vertex"} | TOUCHING,
}


def nearest_to_zero(level, is_vertex_centred):
    return (SPACING / 2 if level == 0 else 0) if is_vertex_centred else SPACING / 2 ** (level + 1)


def rows(snapshot, level):
    """The coordinates and the value of each point of a level, once."""
    parts = [
        np.column_stack(
            [*(x.ravel().round(9) for x in data.coordinates_from_grid(as_same_shape=True)), data.data.ravel()]
        )
        for data in snapshot[level]
    ]
    return np.unique(np.concatenate(parts), axis=0)


@pytest.mark.parametrize("case", ["cells", "touching vertices"])
def test_kuibit_finds_each_level_in_its_place(blackthorn, case):
    directory = blackthorn.run(REFINED, OUTPUT | CASES[case]).directory
    run = SimDir(directory)
    whole = {iteration: run.gf.xyz["phi"][iteration] for iteration in (0, 8)}
    points = {(n, level): rows(whole[n], level) for n in whole for level in whole[n].refinement_levels}
    assert not np.array_equal(points[0, 1][:, :3], points[8, 1][:, :3])
    for level in whole[0].refinement_levels:
        # The coarser levels may have been restricted from the finer ones.
        assert np.abs(points[0, level][:, 3] - exact_phi(*points[0, level][:, :3].T)).max() < 1e-3
    assert whole[0]([-0.5, -0.3, 0.01]) == pytest.approx(exact_phi(-0.5, -0.3, 0.01), abs=0.03)

    for axes in ("x", "y", "z", "xy", "xz", "yz"):
        run.gf[axes].num_ghost = [0] * len(axes)
        assert run.gf[axes]["phi"].available_times == pytest.approx(TIME_STEP * np.array([0, 4, 8]))
        is_across = np.array([*(axis not in axes for axis in "xyz"), False])
        cuts = {iteration: run.gf[axes]["phi"][iteration] for iteration in whole}
        assert all(min(data.shape) > 1 for cut in (*cuts.values(), *whole.values()) for data in cut.all_components)
        # A cut has all that the whole grid has there, and nothing else.
        for (iteration, level), table in points.items():
            is_on_cut = np.isclose(table[:, is_across], nearest_to_zero(level, case != "cells")).all(axis=1)
            assert is_on_cut.any() == (level in cuts[iteration].refinement_levels)
            assert not is_on_cut.any() or np.array_equal(rows(cuts[iteration], level), table[is_on_cut][:, ~is_across])

    point, diagonal = (np.loadtxt(directory / name) for name in ("phi..asc", "phi.d.asc"))
    point, diagonal = point[point[:, 0] == 0], diagonal[diagonal[:, 0] == 0]
    assert point[:, 2].tolist() == [whole[0].num_finest_level]
    assert {0, 1} <= set(diagonal[:, 2])
    for table in (point, diagonal):
        assert table[:, 12] == pytest.approx(exact_phi(*table[:, 9:12].T), abs=1e-3)


def test_kuibit_reads_a_level_of_vertices_that_ends_on_a_periodic_face(blackthorn):
    at_face = {"driver::periodic": True, "Regrid::num_centres": 1, "Regrid::num_levels_1": 2, "Cactus::cctk_itlast": 0}
    at_face |= {"Regrid::position_x_1": 1.05, "Regrid::position_y_1": 0}
    run = SimDir(blackthorn.run(REFINED, OUTPUT | CASES["vertices"] | at_face).directory)
    assert sorted(data.shape[0] for data in run.gf.xz["phi"][0][1]) == [1, 8]
    for axes in ("x", "xy"):
        run.gf[axes].num_ghost = [0] * len(axes)
        assert run.gf[axes]["phi"][0].get_level(1).shape[0] == 8


def blocks(directory, grid):
    """The corner, spacing and values of each block of cells, all in the order z, y, x."""
    for block in grid.findall("Grid"):
        corner, spacing, _, selection, dataset = block.iter("DataItem")
        start, _, count = np.reshape(list(map(int, selection.text.split())), (3, -1))
        path, name = dataset.text.split(":")
        with h5py.File(directory / path) as file:
            values = file[name][tuple(map(slice, start, start + count))]
        cells = np.array(block.find("Topology").get("Dimensions").split(), int) - 1
        yield np.array(corner.text.split(), float), np.array(spacing.text.split(), float), values.reshape(cells)


@pytest.mark.parametrize("case", ["cells", "touching vertices"])
def test_the_xdmf_blocks_fill_the_grid_at_each_time(blackthorn, case):
    directory = blackthorn.run(REFINED, OUTPUT | CASES[case] | {"IO::checkpoint_every": 5}).directory
    for name, axes in (("phi.xmf", [0, 1, 2]), ("phi.xz.xmf", [0, 2])):
        grids = ElementTree.parse(directory / name).findall("Domain/Grid/Grid")
        assert [float(grid.find("Time").get("Value")) for grid in grids] == pytest.approx([0, 0.1, 0.2])
        for grid in grids:
            # How often each cell of a quarter of level 0's spacing is drawn.
            sides = np.array([10, 22, 26])
            drawn = np.zeros(4 * sides[axes], int)
            for corner, spacing, values in blocks(directory, grid):
                z, y, x = np.ix_(*(corner[n] + spacing[n] * (np.arange(values.shape[n]) + 0.5) for n in range(3)))
                assert grid is not grids[0] or np.abs(values - exact_phi(x, y, z)).max() < 1e-3
                ends = np.rint(4 * (np.array([corner, corner + spacing * values.shape]) / SPACING + sides / 2))
                drawn[tuple(map(slice, *ends.astype(int)[:, axes]))] += 1
            assert drawn.min() == 1
            # A level ends inside a coarser cell if it is on vertices, and on the outer boundary.
            assert drawn[(slice(4, -4),) * len(axes)].max() == (1 if case == "cells" else 2)


@pytest.mark.parametrize(("case", "counts"), [("cells", (2, 7)), ("vertices", (3,))])
def test_the_files_do_not_depend_on_the_ranks(blackthorn, case, counts):
    def files(ranks):
        compression = {"IOHDF5::compression_level": ranks % 2}
        directory = blackthorn.run(REFINED, OUTPUT | CASES[case] | compression, ranks=ranks).directory
        texts = {name: text for name, text in contents(directory).items() if name.suffix in (".asc", ".xmf")}
        return texts | fields(directory)

    expected = files(1)
    assert ("phi.h5", "WAVETOY::phi it=8 tl=0 rl=2 c=0") in expected
    for ranks in counts:
        assert files(ranks) == expected
