"""Waves on refined grids, against exact solutions."""

import numpy as np
import pytest
from harness import BUILD
from spacetimes import WITH_BSSN, thin_periodic_grid

PROBES = ("--thorn-path", BUILD / "tests" / "probes")
CENTRINGS = pytest.mark.parametrize("centring", [{}, {"grid::avoid_origin": False}], ids=["cells", "vertices"])

# It starts inside the grid, and ends beyond the periodic face at 0.5.
MOVING = {"Regrid::position_x_1": 0.2, "Regrid::velocity_x_1": 1.0}
MOTIONS = pytest.mark.parametrize("motion", [{}, MOVING], ids=["fixed", "moving"])

THREE_LEVELS = """
ActiveThorns = "Regrid"
driver::max_refinement_levels = 3
Regrid::num_centres = 1
Regrid::num_levels_1 = 3
Regrid::radius_1 = [0, 0.25, 0.125]
"""
BURGERS = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta ProbeBurgers IOUtil IOScalar"
MoL::ODE_Method = "RK4"
time::dtfac = 0.5
Cactus::terminate = "time"
Cactus::cctk_final_time = 0.5
IOScalar::outScalar_every = 8
IOScalar::outScalar_vars = "ProbeBurgers::error ProbeBurgers::elapsed"
IOScalar::outScalar_reductions = "minimum maximum norm2"
"""
PULSE = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives WaveToy IOUtil IOScalar"
MoL::ODE_Method = "RK4"
driver::ghost_size = 3
Derivatives::order = 4
Derivatives::dissipation = 0.1
WaveToy::initial_data = "pulse"
WaveToy::width = 0.25
time::dtfac = 0.5
Cactus::terminate = "time"
Cactus::cctk_final_time = 1.5
IOScalar::outScalar_every = 4
IOScalar::outScalar_vars = "WaveToy::phi WaveToy::phi_error"
IOScalar::outScalar_reductions = "minimum maximum norm1 norm2 norm_inf average sum"
"""


def cube(points):
    return {"driver::global_nsize": points + 6, "grid::dxyz": 1 / points}


def order_of(error, points):
    return np.log2(error(points) / error(2 * points))


def wave_error(blackthorn, settings):
    run = blackthorn.run("wave/refined.par", {"Cactus::cctk_final_time": 0.5, "time::dtfac": 0.5} | settings)
    assert run.summary["levels"] == 3
    return run.last("phi_error.norm2")


def plane_wave_error(blackthorn, points, settings):
    plane = {"WaveToy::initial_data": "plane", "WaveToy::wave_number": "[1, 0, 0]"}
    return wave_error(blackthorn, thin_periodic_grid(points, 3) | plane | settings)


@CENTRINGS
@MOTIONS
def test_a_wave_converges_through_refinement_boundaries(blackthorn, centring, motion):
    assert order_of(lambda points: wave_error(blackthorn, cube(points) | centring | motion), 16) > 3.7


def gauge_wave_error(blackthorn, grid, settings):
    gauge_wave = {
        "Exact::solution": "gauge wave",
        "Exact::amplitude": 0.1,
        "ADMBase::evolution_method": "BSSN",
        "ADMBase::lapse_evolution_method": "harmonic",
        "driver::periodic": True,
        "driver::ghost_size": 3,
        "Derivatives::order": 4,
        "Derivatives::dissipation": 0.1,
        "MoL::ODE_Method": "RK4",
        "time::dtfac": 0.25,
        "Cactus::terminate": "time",
        "Cactus::cctk_final_time": 0.5,
        "IOScalar::outScalar_vars": "Exact::metric_error",
        "IOScalar::outScalar_every": 32,
    }
    run = blackthorn.run(WITH_BSSN + THREE_LEVELS, gauge_wave | grid | settings)
    return run.last("gxx_error.norm2")


def same_cover(motion, points, coarsest):
    """A moving box is rounded up by one block on average, so at the same radii a finer grid would refine less."""
    half_blocks = 2 / coarsest - 2 / points
    return motion and motion | {"Regrid::radius_1": str([0, 0.25 + half_blocks, 0.125 + half_blocks / 2])}


@CENTRINGS
@MOTIONS
def test_a_gauge_wave_converges_through_refinement_boundaries(blackthorn, centring, motion):
    def error(points):
        return gauge_wave_error(blackthorn, thin_periodic_grid(points, 3), centring | same_cover(motion, points, 32))

    assert order_of(error, 32) > 3.7


@pytest.mark.slow
@CENTRINGS
@MOTIONS
def test_a_gauge_wave_converges_through_edges_and_corners(blackthorn, centring, motion):
    assert (
        order_of(
            lambda points: gauge_wave_error(blackthorn, cube(points), centring | same_cover(motion, points, 16)), 16
        )
        > 3.7
    )


@pytest.mark.parametrize(
    ("method", "order", "differences"), [("ICN", 2, 6), ("RK2", 2, 4), ("RK3", 3, 6), ("RK4", 4, 4)]
)
def test_each_integrator_keeps_its_order(blackthorn, method, order, differences):
    settings = {"MoL::ODE_Method": method, "Derivatives::order": differences, "time::dtfac": 0.25}
    settings |= {"driver::prolongation_order_space": differences + 1}
    settings |= {"Derivatives::dissipation": 0.5 if method == "RK2" else 0}
    assert order_of(lambda points: plane_wave_error(blackthorn, points, settings), 48) > order - 0.2


@pytest.mark.parametrize("factors", ["[1, 1, 1]", "[1, 1, 2]", "[1, 2, 2]", "[1, 3, 6]"])
def test_levels_may_share_a_step_or_split_it_in_three(blackthorn, factors):
    settings = {"driver::time_refinement_factors": factors, "time::dtfac": 0.125} | MOVING
    assert order_of(lambda points: plane_wave_error(blackthorn, points, settings), 32) > 3.7


@CENTRINGS
def test_a_released_thorn_with_a_flux_of_its_own_runs_refined(blackthorn, centring):
    def run(points):
        return blackthorn.run(BURGERS + THREE_LEVELS, thin_periodic_grid(points, 2) | centring | MOVING, *PROBES)

    coarse, fine = run(32), run(64)
    assert np.log2(coarse.last("error.norm2") / fine.last("error.norm2")) > 3
    assert [fine.last("elapsed.minimum"), fine.last("elapsed.maximum")] == pytest.approx([0.5, 0.5], rel=1e-12)
    # The midpoint rule is of second order at a refinement boundary.
    assert fine.summary["scalars"]["ProbeBurgers::total"] == pytest.approx((2 / 64) ** 2, rel=1e-4)


@pytest.mark.parametrize("boxes", [MOVING, MOVING | {"driver::time_refinement_factors": "[1, 1, 2]"}])
def test_asking_for_output_changes_no_result(blackthorn, boxes):
    def last_error(every):
        settings = thin_periodic_grid(32, 2) | boxes | {"IOScalar::outScalar_every": every, "time::dtfac": 0.25}
        return blackthorn.run(BURGERS + THREE_LEVELS, settings, *PROBES).last("error.norm2")

    assert last_error(1) == last_error(64)


@CENTRINGS
def test_the_same_bits_on_any_ranks_and_threads_and_with_poison(blackthorn, centring):
    two_boxes = {"Regrid::radius_1[1]": 0.15, "Regrid::radius_1[2]": 0.05, "Regrid::velocity_z_1": -0.7} | MOVING
    two_boxes |= {"Regrid::num_centres": 2, "Regrid::num_levels_2": 2, "Regrid::radius_2[1]": 0.1}
    settings = cube(24) | centring | two_boxes | {"Cactus::cctk_final_time": 0.25, "time::dtfac": 0.5}
    alone = blackthorn.run("wave/refined.par", settings)
    assert "regridding" in alone.output
    for ranks, threads, options in [(1, 2, ()), (2, 1, ()), (3, 1, ("--poison",)), (7, 1, ())]:
        other = blackthorn.run("wave/refined.par", settings, *options, ranks=ranks, threads=threads)
        assert other.numbers() == alone.numbers(), (ranks, threads)


@CENTRINGS
def test_levels_reach_symmetry_planes_and_the_outer_boundary(blackthorn, centring):
    """A bar of finer levels along x runs from face to face, and the pulse leaves through its ends."""
    bar = {"Regrid::radius_x_1": "[0, 2, 2]", "grid::dxyz": 1 / 16} | centring
    vertex = 1 if centring else 0
    octant = blackthorn.run(PULSE + THREE_LEVELS, bar | {"grid::domain": "octant", "driver::global_nsize": 18 + vertex})
    full = blackthorn.run(PULSE + THREE_LEVELS, bar | {"driver::global_nsize": 30 + vertex}, ranks=2)
    for name in ["minimum", "maximum", "norm1", "norm2", "average"]:
        assert octant.series(f"phi.{name}")[1] == pytest.approx(full.series(f"phi.{name}")[1], abs=1e-12)
    assert 8 * octant.series("phi.sum")[1] == pytest.approx(full.series("phi.sum")[1], abs=1e-9)

    settings = {"grid::domain": "octant", "driver::global_nsize": 18 + vertex, "grid::dxyz": 1 / 16} | centring
    uniform = blackthorn.run(PULSE, settings)
    assert octant.series("phi_error.norm2")[1].max() < 1.5 * uniform.series("phi_error.norm2")[1].max()


@CENTRINGS
def test_sixteen_levels_carry_a_wave(blackthorn, centring):
    """The ten finest levels share the step that the last one needs."""
    settings = {"driver::max_refinement_levels": 16, "Regrid::num_levels_1": 16, "grid::domain": "octant"}
    settings |= {f"Regrid::radius_1[{level}]": 2.0**-level / 2 for level in range(1, 16)}
    settings |= {"driver::time_refinement_factors": str([2 ** min(level, 6) for level in range(16)])}
    settings |= {"time::dtfac": 2.0**-10, "Cactus::cctk_final_time": 2.0**-14, "IOScalar::outScalar_every": 1}
    grid = {"driver::global_nsize": 22, "grid::dxyz": 1 / 16}
    run = blackthorn.run(
        PULSE + THREE_LEVELS.replace("radius_1 = [0, 0.25, 0.125]", "active_1 = yes"), settings | grid | centring
    )
    assert (run.summary["levels"], run.summary["iteration"]) == (16, 1)
    # φ falls by 3 t² / width² at the centre.
    assert 1 - run.last("phi.maximum") == pytest.approx(48 * 2.0**-28, rel=1e-2)


def noise_growth(blackthorn, centring, crossings):
    settings = centring | cube(12)
    settings |= {
        "Exact::noise": 1e-10,
        "ADMBase::evolution_method": "BSSN",
        "ADMBase::lapse_evolution_method": "1+log",
        "driver::periodic": True,
        "driver::ghost_size": 3,
        "Derivatives::order": 4,
        "Derivatives::dissipation": 0.1,
        "MoL::ODE_Method": "RK4",
        "time::dtfac": 0.5 / 2**0.5,
        "Cactus::terminate": "time",
        "Cactus::cctk_final_time": crossings,
        "Regrid::radius_1": "[0, 0.15, 0.08]",
        "IOScalar::outScalar_vars": "ADMConstraints::ham",
        "IOScalar::outScalar_every": 34,
    }
    run = blackthorn.run(WITH_BSSN + THREE_LEVELS, settings)
    return run.series("ham.norm2")[1]


@pytest.mark.slow
@CENTRINGS
def test_noise_does_not_grow_in_a_hundred_crossing_times(blackthorn, centring):
    constraint = noise_growth(blackthorn, centring, 100)
    assert constraint[1:].max() < constraint[0]
    assert constraint[75:].max() <= constraint[25:50].max()
