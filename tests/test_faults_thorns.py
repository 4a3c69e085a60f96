"""The traps for a thorn's author, through the thorns Sloppy and Extra in flesh/tests/probes."""

import math

import pytest
from harness import BUILD

PROBES = ("--thorn-path", BUILD / "tests" / "probes")
SLOPPY = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Sloppy IOUtil IOScalar IOHDF5"
driver::global_nsize = 10
driver::periodic = yes
grid::dxyz = 0.125
Cactus::cctk_itlast = 4
MoL::ODE_Method = "RK4"
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "Sloppy::state"
"""
END = 0.25
REFINED = {"ActiveThorns": "Regrid", "driver::max_refinement_levels": 2, "driver::ghost_size": 3}
REFINED |= {"driver::global_nsize": 22, "grid::dxyz": 0.0625, "Cactus::cctk_itlast": 8, "Sloppy::diffusivity": 0.001}
REFINED |= {"Regrid::num_centres": 1, "Regrid::num_levels_1": 2, "Regrid::radius_1[1]": 0.1}
STENCIL = {
    "Sloppy::mistake": "interior read",
    "IOScalar::outScalar_vars": "Sloppy::curvature",
    "Sloppy::diffusivity": 0,
}


def run(blackthorn, settings, **how):
    return blackthorn.run(SLOPPY, settings, *PROBES, **how)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_stencil_on_an_interior_read_is_named_and_gets_its_ghosts(blackthorn, ranks):
    result = run(blackthorn, STENCIL, ranks=ranks)
    assert result.output.count("Sloppy::difference uses a stencil on Sloppy::copy") == 1
    exact = 3 * (16 * math.sin(math.pi / 8)) ** 2 * math.cos(math.pi / 8)
    assert result.series("curvature.maximum")[1] == pytest.approx([exact] * 5, rel=1e-12)


def test_it_is_caught_after_a_recovery_too(blackthorn):
    settings = STENCIL | {"IO::out_dir": "out", "IO::recover": "autoprobe", "IO::checkpoint_on_terminate": True}
    first = run(blackthorn, settings).last("curvature.maximum")
    second = run(blackthorn, settings | {"Cactus::cctk_itlast": 6})
    assert "continues from" in second.output and "uses a stencil" in second.output
    assert second.last("curvature.maximum") == first


@pytest.mark.parametrize("settings", [{"driver::periodic": False}, REFINED])
def test_it_is_an_error_where_it_cannot_be_mended(blackthorn, settings):
    assert "Sloppy::difference uses a stencil" in run(blackthorn, settings | STENCIL, status=1).output


def test_an_evolved_variable_has_its_ghosts_whatever_is_declared(blackthorn):
    sloppy, careful = run(blackthorn, {"Sloppy::mistake": "interior rate"}), run(blackthorn, {})
    assert sloppy.numbers() == careful.numbers() and "warning" not in sloppy.output + careful.output


def test_a_component_that_is_never_advanced(blackthorn):
    mistake, message = {"Sloppy::mistake": "not advanced"}, "Sloppy::rates WRITES Sloppy::v, but does not advance it"
    assert f"warning: {message}" in blackthorn.check(SLOPPY, mistake, *PROBES).output
    assert message in run(blackthorn, mistake, status=1, ranks=2).output
    harmless = run(blackthorn, mistake | {"Sloppy::initial_v": 0})
    assert f"warning: {message}" in harmless.output and harmless.last("v.norm_inf") == 0


def test_a_stencil_that_is_wider_than_the_ghost_zones(blackthorn):
    wide, message = {"Sloppy::mistake": "wide stencil"}, "needs a driver::ghost_size of more than 1"
    assert message in blackthorn.refuses(SLOPPY, wide, *PROBES)
    assert message in run(blackthorn, wide, status=2, ranks=2).output
    assert not run(blackthorn, wide, status=2).directory.exists()
    assert "warning" not in run(blackthorn, wide | {"driver::ghost_size": 2, "driver::global_nsize": 12}).output


@pytest.mark.parametrize("grid", [{}, REFINED])
def test_other_routines_and_thorns_add_terms(blackthorn, grid):
    thorns = {"ActiveThorns": "Extra " + grid.get("ActiveThorns", "")}
    result = run(blackthorn, grid | thorns | {"Sloppy::has_source": True})
    # ∂_t v = 1 + 2 + v, and RK4's error is about t Δt⁴ v / 120.
    for reduction in ("minimum", "maximum"):
        assert result.last(f"v.{reduction}") == pytest.approx(4 * math.exp(END) - 3, abs=1e-6)


@pytest.mark.parametrize(("manner", "message"), [("advance", "advanced twice"), ("early", "schedule it AFTER rates")])
def test_a_variable_is_advanced_once_and_first(blackthorn, manner, message):
    settings = {"ActiveThorns": "Extra", "Extra::manner": manner}
    assert message in blackthorn.refuses(SLOPPY, settings, *PROBES)
    assert message in run(blackthorn, settings, status=1, ranks=2).output


def test_a_counter_adds_up_unless_it_is_reset(blackthorn):
    scalars = run(blackthorn, {}).summary["scalars"]
    assert (scalars["Sloppy::in_all"], scalars["Sloppy::in_iteration"]) == (5 * 8**3, 8**3)


OCTANT = {"grid::domain": "octant", "driver::periodic": False}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (OCTANT, None),
        (OCTANT | {"Sloppy::phase": 0.1}, "symmetry about x = 0, under which it is even"),
        (OCTANT | {"Sloppy::phase": 0.1, "grid::avoid_origin": False}, "symmetry about x = 0"),
        ({"Sloppy::phase": 0.1}, None),
        ({"grid::dxyz": 0.12}, "period along x"),
    ],
)
def test_any_thorn_s_data_is_compared_with_its_images(blackthorn, settings, message):
    output = run(blackthorn, settings | {"Cactus::cctk_itlast": 0}).output
    assert f"Sloppy::u from Sloppy::start lacks the grid's {message}" in output if message else "warning" not in output


def test_a_thorn_announces_its_own_limit(blackthorn):
    # RK4 is stable down to −2.7853 on the real axis, and the fastest decay is 12 D / Δx².
    output = blackthorn.check(SLOPPY, {"Sloppy::diffusivity": 1}, *PROBES).output
    assert f"Courant limit of {2.7853 * 0.125 / 12:.4g} for RK4 on this grid, set by diffusion" in output
