import numpy as np
import pytest
from kuibit.simdir import SimDir
from output_cases import SPACING, TIME_STEP, WAVE, coordinates, exact_phi

SETTINGS = {
    "IO::out_every": 3,
    "IOASCII::out0D_vars": "WaveToy::phi MoL::is_last_stage",
    "IOASCII::out1D_vars": "WaveToy::phi",
    "IOASCII::out2D_vars": "WaveToy::phi",
    "IOASCII::out1D_d": True,
}


def read(directory, axes):
    fields = SimDir(directory).gf[axes]
    fields.num_ghost = [0] * len(axes)
    return fields["phi"]


def test_kuibit_reads_points_lines_and_planes(blackthorn):
    directory = blackthorn.run(WAVE, SETTINGS).directory
    for axes in ("x", "y", "z", "xy", "xz", "yz"):
        field = read(directory, axes)
        assert field.available_times == pytest.approx([0, 3 * TIME_STEP, 6 * TIME_STEP])
        grid = [coordinates(n) if name in axes else [SPACING / 2] for n, name in enumerate("xyz")]
        (data,) = field[0].all_components
        assert data.data == pytest.approx(exact_phi(*np.meshgrid(*grid, indexing="ij")).squeeze(), abs=1e-14)
        for read_back, name in zip(data.coordinates_from_grid(), axes, strict=True):
            assert read_back == pytest.approx(coordinates("xyz".index(name)))

    scalars = SimDir(directory).ts.scalar
    assert scalars["phi"].y == pytest.approx(exact_phi(0.05, 0.05, 0.05, scalars["phi"].t), abs=0.05)
    assert scalars["is_last_stage"].y.tolist() == [1, 1, 1]

    x, y, z, phi = np.loadtxt(directory / "phi.d.asc")[:8, 9:].T
    assert x.tolist() == y.tolist() == z.tolist() == pytest.approx(coordinates(2))
    assert phi == pytest.approx(exact_phi(x, y, z), abs=1e-14)


def test_the_bytes_do_not_depend_on_the_ranks(blackthorn):
    def files(ranks):
        return {
            path.name: path.read_bytes() for path in blackthorn.run(WAVE, SETTINGS, ranks=ranks).directory.glob("*.asc")
        }

    assert files(1) == files(3) == files(4)


def test_a_line_can_be_moved(blackthorn):
    run = blackthorn.run(WAVE, SETTINGS | {"IOASCII::out1D_xline_y": -0.26, "IOASCII::out1D_xline_z": 0.33})
    assert np.loadtxt(run.directory / "phi.x.asc")[0, 10:12] == pytest.approx([-0.25, 0.35])


@pytest.mark.parametrize(
    ("grid", "expected"),
    [({"grid::domain": "octant"}, 0.05 + 0.1 * np.arange(9)), ({"driver::periodic": True}, coordinates(0)[1:-1])],
)
def test_images_of_other_points_are_left_out(blackthorn, grid, expected):
    run = blackthorn.run(WAVE, SETTINGS | grid | {"WaveToy::initial_data": "standing", "Cactus::cctk_itlast": 0})
    assert np.loadtxt(run.directory / "phi.x.asc")[:, 9] == pytest.approx(expected)
