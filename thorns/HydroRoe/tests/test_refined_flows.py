"""Shocks that cross refinement boundaries."""

import numpy as np
import pytest
from exact_riemann import Solution, State
from harness import PARFILES

BLAST = (PARFILES / "shock_tube/blast_wave.par").read_text() + 'ActiveThorns = "Regrid RungeKutta"\n'
EXACT = Solution(5 / 3, State(10, 40 / 3), State(1, 1e-6))
SUMS = {
    "IOScalar::outScalar_every": 1,
    "IOScalar::outScalar_vars": "HydroRoe::dens HydroRoe::tau HydroRoe::scon[0]",
    "IOScalar::outScalar_reductions": "sum",
}

# A periodic cube, where the blast meets every kind of face, edge and corner. The boxes move across the cube's faces.
CUBE = SUMS | {
    "driver::global_nsize": 20,
    "driver::periodic": True,
    "grid::dxyz": 1 / 16,
    "driver::max_refinement_levels": 2,
    "Regrid::num_centres": 1,
    "Regrid::num_levels_1": 2,
    "Regrid::radius_1[1]": 0.1,
    "Regrid::position_x_1": 0.3,
    "Regrid::position_y_1": -0.1,
    "Regrid::velocity_x_1": 2,
    "Regrid::velocity_z_1": -1,
    "ShockTube::direction": "diagonal",
    "ShockTube::right_press": 1,
    "ShockTube::left_vel": 0.3,
    "Cactus::cctk_final_time": 0.2,
}
THREE_LEVELS = {"driver::max_refinement_levels": 3, "Regrid::num_levels_1": 3, "Regrid::radius_1[2]": 0.05}


def drift(run, name):
    total = run.series(f"{name}.sum")[1]
    return max(abs(total / total[0] - 1))


@pytest.mark.parametrize(
    "settings",
    [
        {},
        THREE_LEVELS | {"MoL::ODE_Method": "RK4", "Cactus::cctk_final_time": 0.07},
        {"driver::time_refinement_factors": "[1, 1]", "time::dtfac": 0.125, "MoL::ODE_Method": "RK3"},
    ],
    ids=["subcycled", "three levels", "shared step"],
)
def test_mass_momentum_and_energy_are_conserved_to_round_off(blackthorn, settings):
    run = blackthorn.run(BLAST, CUBE | settings)
    for name in ["dens", "tau", "scon[0]"]:
        assert drift(run, name) < 1e-13


def test_vertices_are_not_refluxed_and_conserve_to_the_truncation_error(blackthorn):
    run = blackthorn.run(BLAST, CUBE | {"driver::refinement_centering": "vertex"})
    assert 1e-8 < drift(run, "dens") < 0.05


def test_the_same_bits_on_any_ranks_and_threads(blackthorn):
    settings = CUBE | {"Cactus::cctk_final_time": 0.08}
    alone = blackthorn.run(BLAST, settings).numbers()
    assert blackthorn.run(BLAST, settings, ranks=3).numbers() == alone
    assert blackthorn.run(BLAST, settings, "--poison", threads=2).numbers() == alone


def tube(centre=None):
    settings = SUMS | {"driver::global_nx": 132, "driver::global_ny": 8, "driver::global_nz": 8, "grid::dxyz": 1 / 128}
    settings |= {"driver::periodic": True, "driver::periodic_x": False, "IOASCII::out1D_dt": 0.4}
    if centre is None:
        return settings
    return settings | {
        "driver::max_refinement_levels": 2,
        "Regrid::num_centres": 1,
        "Regrid::num_levels_1": 2,
        "Regrid::position_x_1": centre,
        "Regrid::radius_1[1]": 0.06,
    }


def final_line(run, name):
    """x and the values of level 0, which holds the finer level's means."""
    table = np.loadtxt(run.directory / f"{name}.x.asc")
    table = table[(table[:, 0] == table[-1, 0]) & (table[:, 2] == 0)]
    return table[2:-2, 9], table[2:-2, 12]


@pytest.mark.parametrize("centre", [0, 0.15], ids=["leaves the fine level", "enters and leaves it"])
def test_a_blast_wave_crosses_within_the_bounds_of_its_initial_states(blackthorn, centre):
    uniform, refined = blackthorn.run(BLAST, tube()), blackthorn.run(BLAST, tube(centre))
    assert drift(refined, "dens") < 1e-13

    x, rho = final_line(refined, "rho")
    assert rho.min() > 1 - 1e-9 and rho.max() < 10 + 1e-9

    # A shock sheds a sound wave whenever its numerical width changes: at the start, and at each crossing.
    def ripple(run):
        plateau = (x / 0.4 > 0.2) & (x / 0.4 < 0.75)
        return max(abs(final_line(run, "press")[1] - EXACT.profile("press", x / 0.4))[plateau])

    def error(run):
        return np.mean(abs(final_line(run, "rho")[1] - EXACT.profile("rho", x / 0.4)))

    assert ripple(refined) < 1.1 * ripple(uniform)
    assert error(refined) < 1.1 * error(uniform)
