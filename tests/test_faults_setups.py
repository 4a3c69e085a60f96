"""Set-ups that cannot be right: a step beyond the limit, and data that lacks the grid's symmetry or period."""

import math
import re

import pytest
from modes import MODE, line_grid, wave_numbers

WAVE = """ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives WaveToy IOUtil"
driver::global_nsize = 12
"""
SPACETIME = """ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives ADMBase TmunuBase StaticConformal
  BSSN AlgebraicSlicing GammaDriver Exact MisnerData IOUtil IOScalar"
driver::global_nsize = 12
ADMBase::evolution_method = "BSSN"
"""
SHIFT = {"ADMBase::shift_evolution_method": "Gamma-driver", "GammaDriver::mu": 2.7, "GammaDriver::eta": 0}


def announced_limit(blackthorn, file, settings):
    output = blackthorn.check(file, settings | {"time::dtfac": 5}).output
    return float(re.search(r"Courant limit of ([\d.]+)", output)[1])


@pytest.mark.parametrize(("order", "dissipation"), [(4, 0), (6, 0), (4, 1)])
def test_the_shortest_wave_starts_to_grow_at_the_announced_limit(blackthorn, order, dissipation):
    scheme = {"MoL::ODE_Method": "RK4", "Derivatives::order": order, "Derivatives::dissipation": dissipation}
    mode = line_grid(4, 3, 4) | wave_numbers(2, 3) | scheme | {"Cactus::cctk_itlast": 100}
    limit = announced_limit(blackthorn, MODE, mode)
    below, above = (blackthorn.run(MODE, mode | {"time::dtfac": factor * limit}) for factor in (0.99, 1.01))
    assert below.last("phi.norm2") < 1 and "unstable" not in below.output
    assert above.series("phi.norm2")[1].max() > 10 and "unstable" in above.output


@pytest.mark.parametrize(
    ("gauge", "expected"),
    [
        ({"ADMBase::lapse_evolution_method": "1+log"}, 1 / math.sqrt(6)),
        # The noise in the connection functions is a centred difference, which lacks the very shortest wave.
        (SHIFT | {"driver::global_nsize": 18, "Cactus::cctk_itlast": 160}, 1 / 3),
    ],
)
def test_noise_starts_to_grow_at_the_limit_of_the_gauge_waves(blackthorn, gauge, expected):
    noise = {"driver::periodic": True, "driver::global_nsize": 6, "ADMBase::initial_data": "exact"}
    noise |= {"Exact::noise": 1e-12, "Cactus::cctk_itlast": 80} | gauge
    noise |= {"IOScalar::outScalar_every": 1, "IOScalar::outScalar_vars": "ADMBase::gxx"}
    noise |= {"IOScalar::outScalar_reductions": "maximum"}
    assert announced_limit(blackthorn, SPACETIME, noise) == pytest.approx(expected, abs=1e-4)
    below, above = (blackthorn.run(SPACETIME, noise | {"time::dtfac": factor * expected}) for factor in (0.97, 1.05))
    assert below.series("gxx.maximum")[1].max() - 1 < 1e-9
    assert above.series("gxx.maximum")[1].max() - 1 > 1e-8


PERIODIC = {"driver::periodic": True}
EXACT = PERIODIC | {"ADMBase::initial_data": "exact"}
GAUGE_WAVE = EXACT | {"Exact::solution": "gauge wave", "Exact::wavelength": 3}


@pytest.mark.parametrize(
    ("file", "settings", "message"),
    [
        (WAVE, {"WaveToy::initial_data": "plane", "grid::domain": "bitant"}, "along z lacks the grid's symmetry"),
        (WAVE, {"grid::domain": "octant"}, None),
        (WAVE, PERIODIC | {"WaveToy::wave_number[1]": 0.5}, "along y holds 1.5 wavelengths"),
        (WAVE, PERIODIC, None),
        (WAVE, PERIODIC | {"WaveToy::initial_data": "pulse"}, "the pulse does not fit"),
        (WAVE, PERIODIC | {"WaveToy::initial_data": "pulse", "WaveToy::width": 0.4}, None),
        (SPACETIME, PERIODIC | {"ADMBase::initial_data": "misner_bh"}, "lacks the grid's period"),
        (SPACETIME, EXACT | {"Exact::solution": "Schwarzschild"}, "a black hole lacks the grid's period"),
        (SPACETIME, EXACT | {"Exact::warp": 0.1}, "a warped solution lacks the grid's period"),
        (SPACETIME, GAUGE_WAVE | {"Exact::boost[0]": 0.5}, "jumps at its ends"),
        (SPACETIME, GAUGE_WAVE | {"Exact::boost[0]": 0.6}, None),  # the Doppler factor is 2
    ],
)
def test_shipped_data_is_checked_against_the_grid(blackthorn, file, settings, message):
    output = blackthorn.check(file, settings).output
    assert message in output if message else "warning" not in output


LEVELS = {"ActiveThorns": "Regrid", "driver::max_refinement_levels": 3, "driver::global_nsize": 40}
LEVELS |= {"driver::ghost_size": 3, "MoL::ODE_Method": "RK4", "Derivatives::order": 4, "Regrid::num_centres": 1}
LEVELS |= {"Regrid::num_levels_1": 3, "Regrid::radius_1[1]": 2, "Regrid::radius_1[2]": 1}
BINARY = LEVELS | {"ADMBase::lapse_evolution_method": "1+log", "ADMBase::shift_evolution_method": "Gamma-driver"}


@pytest.mark.parametrize(
    ("file", "settings", "dtfac", "factors", "message"),
    [
        (WAVE, LEVELS, 0.7, "", None),
        (WAVE, LEVELS, 0.72, "", "error: the time step of level 0 is unstable"),
        (WAVE, LEVELS, 0.25, "[1, 1, 1]", "error: the time step of level 2 is unstable: Δt/Δx = 1 "),
        (SPACETIME, BINARY, 0.25, "[1, 1, 2]", None),
        (SPACETIME, BINARY, 0.55, "", "error: the time step of level 0 is unstable"),
        (SPACETIME, BINARY, 0.3, "[1, 2, 2]", "warning: the time step of level 2 is unstable wherever gravity is weak"),
        (SPACETIME, BINARY, 0.4, "[1, 2, 2]", "error: the time step of level 2 is unstable"),
    ],
)
def test_each_level_s_step_is_checked(blackthorn, file, settings, dtfac, factors, message):
    steps = {"time::dtfac": dtfac} | ({"driver::time_refinement_factors": factors} if factors else {})
    output = blackthorn.check(file, settings | steps, status=2 if message and "error" in message else 0).output
    assert message in output if message else "warning" not in output
