"""The wave equation against its exact solutions."""

import pytest

WAVE = "wave/standing.par"


def error(blackthorn, points, settings):
    grid = {"driver::global_nsize": points + 2, "grid::dxyz": 1 / points, "Cactus::cctk_final_time": 0.25}
    return blackthorn.run(WAVE, grid | settings | {"IOScalar::outScalar_every": 1}).last("phi_error.norm2")


@pytest.mark.parametrize("solution", ["standing", "plane"])
def test_second_order_convergence(blackthorn, solution):
    coarse, fine = (error(blackthorn, points, {"WaveToy::initial_data": solution}) for points in (16, 32))
    assert coarse / fine == pytest.approx(4, rel=0.1)


def test_27_ranks_give_the_bits_of_one(blackthorn):
    settings = {"driver::global_nsize": 11, "Cactus::cctk_final_time": 0.04, "IOScalar::outScalar_every": 1}
    assert blackthorn.run(WAVE, settings, ranks=27).numbers() == blackthorn.run(WAVE, settings).numbers()
