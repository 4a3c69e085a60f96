"""Set-ups that cannot be right get a refusal or a warning, and their sound neighbours get neither."""

import pytest

BLAST, STAR = "shock_tube/blast_wave.par", "tov/static.par"
OCTANT = {"grid::domain": "octant"}
SHORT_TUBE = {"driver::global_nx": 24, "grid::dxyz": 0.05, "Cactus::cctk_final_time": 0.2}


def tube(**states):
    return {f"ShockTube::{name}": value for name, value in states.items()}


@pytest.mark.parametrize(
    "problem, settings, reason",
    [
        (STAR, {"HydroRoe::atmosphere_density": 1e-2}, "replaces all of the initial fluid"),
        (BLAST, tube(left_rho=1e-11, right_rho=1e-12), "replaces all of the initial fluid"),
        (BLAST, OCTANT, "left state would be lost"),
        (BLAST, OCTANT | tube(position=-0.2), "left state would be lost"),
        (BLAST, {"grid::domain": "bitant"} | tube(direction="z"), "plane z = 0"),
        (BLAST, {"HydroRoe::reconstruction": "PPM"}, "ghost_size = 3"),
        (BLAST, {"HydroBase::equation_of_state": "hybrid", "HydroBase::eos_pieces": 2}, "eos_piece_density[0]"),
        (BLAST, {"HydroBase::equation_of_state": "hybrid", "HydroBase::eos_piece_gamma[0]": 0.6}, "thinnest piece"),
        (STAR, {"TOVSolver::equation_of_state": "HydroBase", "HydroBase::equation_of_state": "ideal gas"}, "is cold"),
    ],
)
def test_refusals(blackthorn, problem, settings, reason):
    assert reason in blackthorn.refuses(problem, settings)


@pytest.mark.parametrize(
    "problem, settings, reason",
    [
        (STAR, {"HydroRoe::atmosphere_density": 1e-6}, "the atmosphere has a rest mass"),
        (BLAST, tube(right_rho=1e-12), "replaces the tube's right state"),
        (BLAST, {"HydroBase::eos_gamma": 3} | tube(left_rho=1, left_press=100), "left state: c_s² = 1.987"),
        (
            STAR,
            {"TOVSolver::TOV_Gamma": 3, "TOVSolver::TOV_K": 1e5, "TOVSolver::TOV_Rho_Central[0]": 4e-3},
            "faster than light in the star's centre",
        ),
        (BLAST, tube(left_vel=0.99999), "Lorentz factor of 223.6"),
        (BLAST, {"HydroBase::equation_of_state": "hybrid"}, "right_press is raised to 100"),
        (BLAST, OCTANT | tube(position=0.2), "plane x = 0, so that plane is a wall"),
        (BLAST, OCTANT | tube(right_vel=-0.5), "plane x = 0, so that plane is a wall"),
        (BLAST, {"grid::domain": "bitant"} | tube(direction="y", left_tangential_vel=0.1), "plane z = 0"),
        (BLAST, {"driver::periodic": True}, "period along x"),
        (BLAST, {"driver::periodic": True} | tube(position=-9, ripple_amplitude=0.1, ripple_wavelength=0.4), "2.5 rip"),
        (STAR, {"driver::periodic": True, "grid::domain": "full", "grid::dxyz": 0.4}, "lacks the grid's period"),
        (STAR, {"ADMBase::initial_data": "Cartesian Minkowski"}, "lacks its spacetime"),
    ],
)
def test_warnings(blackthorn, problem, settings, reason):
    assert reason in blackthorn.check(problem, settings).output


@pytest.mark.parametrize(
    "problem, settings",
    [
        (STAR, {}),
        (STAR, {"TOVSolver::TOV_Gamma": 3, "TOVSolver::TOV_K": 1e5}),
        (BLAST, {"grid::domain": "bitant"}),
        (BLAST, {"driver::periodic": True, "driver::periodic_x": False}),
        (BLAST, OCTANT | tube(position=-10)),
        (BLAST, OCTANT | tube(left_rho=1, left_press=1e-6, left_vel=0.5, right_vel=-0.5)),
        (BLAST, tube(right_rho=0)),
    ],
)
def test_sound_set_ups_pass_quietly(blackthorn, problem, settings):
    assert "warning" not in blackthorn.check(problem, settings).output


def test_a_gas_that_a_shock_makes_acausal_gets_one_warning(blackthorn):
    def output(speed):
        streams = tube(left_rho=1, left_press=1e-6, left_vel=speed, right_vel=-speed)
        return blackthorn.run(BLAST, SHORT_TUBE | streams | {"HydroBase::eos_gamma": 3}).output

    assert output(0.9).count("faster than light") == 1
    assert "faster than light" not in output(0.2)


def test_a_step_beyond_the_initial_sound_speed_gets_a_warning(blackthorn):
    """ICN damps the checkerboard up to 3 c Δt / Δx = 1, and the left state has c² = 20 / 39."""
    assert "Courant limit of 0.4655" in blackthorn.check(BLAST, {"time::dtfac": 0.55}).output
    assert "warning" not in blackthorn.check(BLAST, {"time::dtfac": 0.46}).output
    assert "warning" not in blackthorn.check("tov/fixed_metric.par", {"time::dtfac": 1}).output


def test_a_flow_that_outruns_the_step_later_gets_one_warning(blackthorn):
    """Cold streams at 0.53 collide, and the gas at rest between them has c = 0.51 along all three axes."""

    def output(dtfac):
        streams = tube(left_rho=1, left_press=1e-6, left_vel=0.53, right_vel=-0.53) | {"HydroBase::eos_gamma": 2}
        return blackthorn.run(BLAST, SHORT_TUBE | streams | {"time::dtfac": dtfac}).output

    assert "Courant" not in output(0.45)
    heated = output(0.75)
    assert heated.count("Courant") == heated.count("now beyond the fluid's Courant limit") == 1
