import fcntl
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from kuibit.simdir import SimDir
from output_cases import SPACING, TIME_STEP, WAVE, Job, coordinates, exact_phi, fields, last_iteration

SETTINGS = {"IO::out_every": 2, "IOHDF5::out_vars": "WaveToy::phi", "IOHDF5::out2D_vars": "WaveToy::phi"}


@pytest.mark.parametrize(("ranks", "compression"), [(1, 0), (1, 6), (3, 0), (4, 1)])
def test_kuibit_reads_planes_and_grids_across_segments(blackthorn, ranks, compression):
    settings = SETTINGS | {"IOHDF5::compression_level": compression, "IO::checkpoint_every": 3}
    directory = blackthorn.run(WAVE, settings, ranks=ranks).directory
    assert (directory / "segment-00000004/phi.h5").exists()
    with h5py.File(directory / "phi.h5") as file:
        assert file["WAVETOY::phi it=0 tl=0 rl=0"].compression_opts == (compression or None)

    for axes in ("xy", "xz", "yz", "xyz"):
        field = SimDir(directory).gf[axes]["phi"]
        assert field.available_times == pytest.approx(TIME_STEP * np.array([0, 2, 4, 6]))
        grid = [coordinates(n) if name in axes else [SPACING / 2] for n, name in enumerate("xyz")]
        (data,) = field[0].all_components
        assert data.data == pytest.approx(exact_phi(*np.meshgrid(*grid, indexing="ij")).squeeze(), abs=1e-14)
        for read_back, name in zip(data.coordinates_from_grid(), axes, strict=True):
            assert read_back == pytest.approx(coordinates("xyz".index(name)))
    assert fields(directory) == fields(blackthorn.run(WAVE, SETTINGS).directory)


def test_xdmf_describes_every_time_once_after_a_recovery(blackthorn):
    settings = SETTINGS | {"IO::out_dir": "out", "IO::checkpoint_every": 5, "IO::recover": "autoprobe"}
    for last, iterations in ((8, [0, 2, 4, 6, 8]), (5, [0, 2, 4]), (6, [0, 2, 4, 6])):
        directory = blackthorn.run(WAVE, settings | {"Cactus::cctk_itlast": last}).directory
        for name, axes in (("phi.xmf", "xyz"), ("phi.xz.xmf", "xz")):
            grids = ElementTree.parse(directory / name).findall("Domain/Grid/Grid")
            assert [float(grid.find("Time").get("Value")) for grid in grids] == pytest.approx(
                TIME_STEP * np.array(iterations)
            )
            for grid, iteration in zip(grids, iterations, strict=True):
                x, y, z, values = (load(directory, item) for item in grid.iter("DataItem"))
                assert x == pytest.approx(coordinates(0))
                assert values.shape == (len(z), len(y), len(x))
                (data,) = SimDir(directory).gf[axes]["phi"][iteration].all_components
                assert np.array_equal(values.T.squeeze(), data.data)


def load(directory, item):
    path, dataset = item.text.split(":")
    with h5py.File(directory / path) as file:
        return file[dataset][()].reshape([int(side) for side in item.get("Dimensions").split()])


def test_a_reader_does_not_stop_the_run(blackthorn):
    settings = {
        "IO::out_dir": "out",
        "Cactus::terminate": "never",
        "IO::out_every": 200,
        "IOHDF5::out_vars": "WaveToy::phi",
        "IOScalar::outScalar_vars": "WaveToy::phi",
    }
    table = blackthorn.folder / "out/phi.norm2.asc"
    with Job(blackthorn, WAVE, settings) as job:
        job.wait_until(lambda: last_iteration(table) > 0)
        # This is the lock that h5py takes. Opening the file with it could meet a write in progress.
        with (blackthorn.folder / "out/phi.h5").open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH)
            start = last_iteration(table)
            job.wait_until(lambda: last_iteration(table) > start + 400)
