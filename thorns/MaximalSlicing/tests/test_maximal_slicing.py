import re

import h5py
import numpy as np
import pytest

BRILL = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives ADMBase StaticConformal TmunuBase ADM BSSN"
ActiveThorns = "Multigrid BrillData MaximalSlicing IOUtil IOScalar IOASCII"
Cactus::cctk_itlast = 8
driver::global_nsize = 18
grid::dxyz = 0.25
grid::domain = "octant"
time::dtfac = 0.25
ADMBase::initial_data = "brill"
ADMBase::evolution_method = "ADM"
ADMBase::lapse_evolution_method = "maximal"
BrillData::amplitude = 2
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "ADMBase::alp ADMBase::Ktrace"
IOScalar::outScalar_reductions = "minimum norm2"
IOASCII::out2D_every = 1
IOASCII::out2D_vars = "ADMBase::alp"
"""
BSSN = {"ADMBase::evolution_method": "BSSN"}


def lapse_planes(result):
    return np.array([np.loadtxt(result.directory / f"alp.{plane}.asc")[:, -1] for plane in ("xy", "xz")])


def cycles(result):
    return result.summary["scalars"]["MaximalSlicing::total_cycles"]


@pytest.mark.parametrize("method", [{}, {"ICN::iterations": 7}, {"MoL::ODE_Method": "RK4"}], ids=str)
def test_mean_curvature_stays_zero_to_the_solvers_tolerance(blackthorn, method):
    def final_K(settings):
        return blackthorn.run(BRILL, BSSN | method | settings).last("Ktrace.norm2")

    assert final_K({"ADMBase::lapse_evolution_method": "static"}) > 0.01
    assert final_K({}) < 1e-6
    assert final_K({"MaximalSlicing::tolerance": 1e-11}) < 1e-11


def test_in_adm_mean_curvature_is_of_second_order(blackthorn):
    """There ∂_t K is α times the Hamiltonian constraint, which is truncation error."""
    finer = {"driver::global_nsize": 34, "grid::dxyz": 0.125, "Cactus::cctk_itlast": 16}
    coarse, fine = (blackthorn.run(BRILL, settings).last("Ktrace.norm2") for settings in ({}, finer))
    assert coarse / fine == pytest.approx(4, rel=0.15)


def test_solving_once_a_step_is_first_order_in_time(blackthorn):
    def error(refinement):
        steps = {"time::dtfac": 0.125 / refinement, "Cactus::cctk_itlast": 16 * refinement}
        return blackthorn.run(BRILL, BSSN | steps | {"MaximalSlicing::solve_every_stage": False}).last("Ktrace.norm2")

    assert error(1) / error(2) == pytest.approx(2, rel=0.15)


def test_driver_damps_mean_curvature_at_its_rate(blackthorn):
    # A wave in the gauge has K ≠ 0, and its grid is periodic along x only.
    wave = {
        "ADMBase::initial_data": "exact",
        "Exact::solution": "gauge wave",
        "Exact::amplitude": 1e-4,
        "Exact::wavelength": 4,
        "grid::domain": "full",
        "driver::periodic": True,
        "driver::periodic_y": False,
        "driver::periodic_z": False,
        "MaximalSlicing::tolerance": 1e-11,
        "MaximalSlicing::K_driver": 1.5,
        "IOASCII::out1D_every": 8,
        "IOASCII::out1D_vars": "ADMBase::Ktrace",
    }
    result = blackthorn.run(BRILL + 'ActiveThorns = "Exact"', wave)
    before, after = np.split(np.loadtxt(result.directory / "Ktrace.x.asc")[:, -1], 2)
    assert np.linalg.norm(after) / np.linalg.norm(before) == pytest.approx(np.exp(-1.5 * 0.5), rel=0.01)
    assert blackthorn.run(BRILL + 'ActiveThorns = "Exact"', wave, ranks=4).numbers() == result.numbers()


def test_lapse_is_within_the_tolerance_and_earlier_solutions_save_cycles(blackthorn):
    strong = BSSN | {"BrillData::amplitude": 4, "Cactus::cctk_itlast": 20}
    usual = blackthorn.run(BRILL, strong)
    converged = blackthorn.run(BRILL, strong | {"MaximalSlicing::tolerance": 1e-12})
    assert np.abs(lapse_planes(usual) - lapse_planes(converged)).max() < 1e-6
    assert cycles(usual) < 4.5 * 3 * 20


@pytest.mark.slow
def test_the_benchmarks_lapse_is_within_1e_6_of_the_converged_one_everywhere(blackthorn):
    def lapses(settings):
        output = {"IOHDF5::out_every": 1, "IOHDF5::out_vars": "ADMBase::alp"}
        (path,) = blackthorn.run("benchmark/maximal.par", output | settings).directory.rglob("alp*.h5")
        with h5py.File(path) as file:
            return np.array([file[name][()] for name in sorted(file) if "alp" in name])

    usual, converged = lapses({}), lapses({"MaximalSlicing::tolerance": 1e-11})
    assert usual.shape == (21, 66, 66, 66)
    assert np.abs(usual - converged).max() < 1e-6


def test_static_boundary_keeps_the_lapse_at_one_there(blackthorn):
    def last_value(boundary):
        return lapse_planes(blackthorn.run(BRILL, {"MaximalSlicing::boundary": boundary}))[0, -1]

    assert last_value("static") == 1
    assert last_value("robin") < 0.999


def test_octant_agrees_with_the_full_grid(blackthorn):
    octant = blackthorn.run(BRILL)
    full = blackthorn.run(BRILL, {"grid::domain": "full", "driver::global_nsize": 34})
    assert octant.series("alp.minimum")[1] == pytest.approx(full.series("alp.minimum")[1], abs=1e-6)


@pytest.mark.parametrize("ranks", [2, 3, 4, pytest.param(27, marks=pytest.mark.slow)])
def test_same_bits_on_any_ranks(blackthorn, ranks):
    settings = {"driver::global_nsize": 27, "Cactus::cctk_itlast": 5}
    assert blackthorn.run(BRILL, settings, ranks=ranks).numbers() == blackthorn.run(BRILL, settings).numbers()


def test_same_bits_on_two_threads_and_in_poison_mode(blackthorn):
    settings = {"driver::global_nsize": 24, "Cactus::cctk_itlast": 4}
    expected = blackthorn.run(BRILL, settings).numbers()
    assert blackthorn.run(BRILL, settings, threads=2).numbers() == expected
    assert blackthorn.run(BRILL, settings, "--poison").numbers() == expected


@pytest.mark.parametrize(
    ("points", "spacing"), [(35, 0.16), (66, 0.08), pytest.param(131, 0.04, marks=pytest.mark.slow)]
)
def test_cold_solve_of_the_strong_waves_lapse_gains_1e8_within_25_cycles(blackthorn, points, spacing):
    settings = {
        "driver::global_nsize": points,
        "grid::dxyz": spacing,
        "Cactus::cctk_itlast": 0,
        "BrillData::amplitude": 4,
        "ADMBase::initial_lapse": "pre-collapsed",
        "MaximalSlicing::tolerance": 1e-10,  # at 131³, round-off leaves an error of 1e-11
        "Multigrid::verbose": True,
    }
    result = blackthorn.run(BRILL, settings)
    report = re.search(r"alp in (\d+) cycles: the residual fell from (\S+) to (\S+)", result.output)
    assert int(report[1]) <= 25
    assert float(report[2]) / float(report[3]) > 1e8
    assert lapse_planes(result) == pytest.approx(1, abs=1e-10)  # at a moment of time symmetry


def test_a_solve_that_fails_is_a_blow_up_with_its_variable_and_place(blackthorn):
    settings = {"BrillData::tolerance": 1e-2, "Multigrid::max_cycles": 4, "MaximalSlicing::tolerance": 1e-13}
    message = blackthorn.run(BRILL, settings, status=3).output
    assert re.search(r"solve for ADMBase::alp does not converge.* at .*\d", message)


def test_a_periodic_grid_is_refused(blackthorn):
    settings = {"ADMBase::initial_data": "Cartesian Minkowski", "grid::domain": "full", "driver::periodic": True}
    assert "maximal slicing needs an outer boundary" in blackthorn.refuses(BRILL, settings)


REFINED = BRILL + 'ActiveThorns = "Regrid"'
# The finer level is BRILL's grid, and the boundary is twice as far.
LEVELS = BSSN | {
    "grid::dxyz": 0.5,
    "time::dtfac": 0.125,
    "driver::max_refinement_levels": 2,
    "driver::time_refinement_factors": "[1, 1]",
    "Regrid::num_centres": 1,
    "Regrid::num_levels_1": 2,
    "Regrid::radius_1[1]": 4,
}


@pytest.mark.parametrize("grid", [{}, {"grid::avoid_origin": False}, {"MaximalSlicing::boundary": "static"}], ids=str)
def test_mean_curvature_stays_zero_on_a_refined_grid(blackthorn, grid):
    def final_K(settings):
        return blackthorn.run(REFINED, LEVELS | grid | settings).last("Ktrace.norm2")

    assert final_K({"ADMBase::lapse_evolution_method": "static", "MaximalSlicing::boundary": "robin"}) > 0.003
    assert final_K({}) < 1e-6
    assert final_K({"MaximalSlicing::tolerance": 1e-11}) < 1e-11


def test_a_refined_grid_has_the_lapse_of_a_uniform_fine_one(blackthorn):
    def collapse(parameters, settings):
        return 1 - blackthorn.run(parameters, settings).last("alp.minimum")

    assert collapse(REFINED, LEVELS) == pytest.approx(collapse(BRILL, BSSN | {"driver::global_nsize": 34}), rel=0.01)


def test_same_bits_under_moving_boxes_on_any_ranks_and_after_a_recovery(blackthorn):
    settings = LEVELS | {"Regrid::radius_1[1]": 3.9, "Regrid::velocity_x_1": 0.5}
    expected = blackthorn.run(REFINED + '\nActiveThorns = "IOHDF5"', settings)
    assert expected.summary["grid_points"] > 2 * 16**3  # the box has grown
    assert blackthorn.run(REFINED, settings, "--poison", ranks=3).numbers() == expected.numbers()
    settings |= {"IO::out_dir": "parts", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    for last in (3, 8):
        recovered = blackthorn.run(REFINED + '\nActiveThorns = "IOHDF5"', settings | {"Cactus::cctk_itlast": last})
    assert recovered.summary["first_iteration"] == 3
    assert recovered.numbers() == expected.numbers()


def test_subcycled_levels_are_refused(blackthorn):
    message = blackthorn.refuses(REFINED, LEVELS | {"driver::time_refinement_factors": "[1, 2]"})
    assert "MaximalSlicing solves on all levels at once" in message
