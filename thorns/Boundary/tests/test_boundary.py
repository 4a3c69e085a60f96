"""The outer boundary conditions, on a spherical pulse."""

import math

import numpy as np
import pytest

PULSE = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives WaveToy IOUtil IOScalar IOASCII"
Cactus::terminate = time
grid::domain = octant
time::dtfac = 0.25
WaveToy::initial_data = pulse
IOScalar::outScalar_every = 4
IOScalar::outScalar_vars = "WaveToy::phi WaveToy::phi_error"
IOScalar::outScalar_reductions = "norm_inf norm2"
"""


def grid(extent, spacing, width=1):
    points = round(extent / spacing) + 2 * width
    return {"driver::global_nsize": points, "grid::dxyz": spacing, "driver::ghost_size": width}


def reflection(blackthorn, extent, spacing, settings=None, width=1):
    """The largest |φ| once the pulse has passed the corners, over its amplitude at the nearest face."""
    passed = math.sqrt(3) * (extent + width * spacing) + 3.5
    result = blackthorn.run(
        PULSE, grid(extent, spacing, width) | {"Cactus::cctk_final_time": passed} | (settings or {})
    )
    return result.last("phi.norm_inf") / (math.exp(-0.5) / math.sqrt(8) / extent)


def test_a_pulse_leaves_and_reflects_less_with_resolution(blackthorn):
    coarse, fine = reflection(blackthorn, 4, 0.2), reflection(blackthorn, 4, 0.1)
    assert fine < 0.02
    assert coarse / fine > 3
    assert reflection(blackthorn, 4, 0.2, {"Boundary::condition": "static"}) > 0.5


@pytest.mark.parametrize(("order", "width"), [(4, 3), (6, 4)])
def test_wide_boundaries_absorb_too(blackthorn, order, width):
    scheme = {"Derivatives::order": order, "Derivatives::dissipation": 0.1, "MoL::ODE_Method": "RK4"}
    assert reflection(blackthorn, 4, 0.125, scheme | {"time::dtfac": 0.5}, width) < 0.02


def test_the_radiative_condition_is_second_order_on_faces_edges_and_corners(blackthorn):
    def error(spacing):
        return blackthorn.run(PULSE, grid(3, spacing) | {"Cactus::cctk_final_time": 5}).last("phi_error.norm_inf")

    assert error(0.125) / error(0.0625) == pytest.approx(4, rel=0.15)


RADIAL = {"Boundary::radiative_derivative": "radial"}


def scheme_of(order):
    return {"Derivatives::order": order, "MoL::ODE_Method": "RK4", "time::dtfac": 0.5}


@pytest.mark.parametrize(("order", "width", "gain"), [(4, 3, 50), (6, 4, 400)])
def test_the_radial_derivative_reflects_less_at_a_higher_order(blackthorn, order, width, gain):
    scheme = scheme_of(order) | {"Derivatives::dissipation": 0.1}
    coarse, fine = (reflection(blackthorn, 4, spacing, scheme | RADIAL, width) for spacing in (0.25, 0.125))
    assert math.log2(coarse / fine) > width + 0.5
    assert reflection(blackthorn, 4, 0.125, scheme, width) > gain * fine


@pytest.mark.parametrize(("order", "width"), [(2, 1), (2, 2), (4, 3), (6, 4), (8, 5)])
def test_the_radial_derivative_is_stable_without_dissipation(blackthorn, order, width):
    settings = grid(2, 0.25, width) | scheme_of(order) | RADIAL | {"Cactus::cctk_final_time": 200}
    assert blackthorn.run(PULSE, settings, "--poison").last("phi.norm_inf") < 1e-8


def test_the_radial_derivative_sees_a_pattern_along_the_boundary(blackthorn):
    """∂_t φ = −(x · ∇φ + φ) / r for φ = cos(k · x), over one Euler step of 1/16."""
    cycles = [0.1, 0.07, -0.05]
    settings = {
        "grid::domain": "full",
        "driver::global_nsize": 16,
        "driver::ghost_size": 4,
        "grid::dxyz": 0.25,
        "WaveToy::initial_data": "plane",
        "WaveToy::wave_number": str(cycles),
        "ICN::iterations": 1,
        "Cactus::cctk_final_time": 0.0625,
        "IOASCII::out2D_every": 1,
        "IOASCII::out2D_vars": "WaveToy::phi",
        "IOASCII::out2D_xyplane_z": 1.6,
    }

    def error(choice):
        result = blackthorn.run(PULSE, settings | choice)
        planes = [np.split(np.loadtxt(result.directory / f"phi.{plane}.asc"), 2) for plane in ("xy", "xz", "yz")]
        first, last = np.concatenate(planes, axis=1)
        x = first[:, 9:12]
        phase = 2 * np.pi * x @ cycles
        exact = (phase * np.sin(phase) - np.cos(phase)) / np.linalg.norm(x, axis=1)
        return np.abs(16 * (last - first)[:, 12] - exact)[np.abs(x).max(axis=1) > 1].max()

    assert error(RADIAL) < 1e-4 < 0.1 < error({})


@pytest.mark.parametrize(
    "spacetime",
    [
        {"ADMBase::evolution_method": "ADM", "Derivatives::order": 2},
        {"ADMBase::evolution_method": "BSSN"},
        {
            "ADMBase::evolution_method": "BSSN",
            "ActiveThorns": "Regrid",
            "driver::max_refinement_levels": 2,
            "Regrid::num_centres": 1,
            "Regrid::num_levels_1": 2,
            "Regrid::position_x_1": 4,
            "Regrid::radius_1": "[0, 1.5]",
        },
    ],
    ids=["weighted", "uniform", "refined"],
)
def test_the_radial_derivative_does_not_depend_on_the_ranks(blackthorn, spacetime):
    holes = """
    ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives ADMBase StaticConformal TmunuBase MisnerData
                    ADM BSSN AlgebraicSlicing IOUtil IOASCII"
    Cactus::cctk_itlast = 3
    grid::domain = octant
    ADMBase::initial_data = misner_bh
    ADMBase::lapse_evolution_method = "1+log"
    IOASCII::out2D_every = 3
    IOASCII::out2D_vars = "ADMBase::metric ADMBase::alp"
    """
    settings = grid(4.8, 0.3, 3) | scheme_of(4) | {"time::dtfac": 0.25} | RADIAL | spacetime
    assert blackthorn.run(holes, settings, "--poison", ranks=2).numbers() == blackthorn.run(holes, settings).numbers()


def diagonal_and_axis(blackthorn, settings):
    """For each line: r and φ at the start, and φ at the end."""
    lines = {
        "IOASCII::out1D_every": 8,
        "IOASCII::out1D_vars": "WaveToy::phi",
        "Cactus::cctk_final_time": 0.5,
        "IOASCII::out1D_d": True,
    }
    result = blackthorn.run(PULSE, grid(1.5, 0.25, 2) | lines | settings, "--poison")
    for line in "dxyz":
        first, last = np.split(np.loadtxt(result.directory / f"phi.{line}.asc"), 2)
        yield np.linalg.norm(first[:, 9:12], axis=1), first[:, 12], last[:, 12]


def test_static(blackthorn):
    for _, start, end in diagonal_and_axis(blackthorn, {"Boundary::static_vars": "WaveToy::state"}):
        assert list(end[-2:]) == list(start[-2:]) and end[-3] != start[-3]


def test_flat(blackthorn):
    for _, _, end in diagonal_and_axis(blackthorn, {"Boundary::flat_vars": "WaveToy::phi"}):
        assert end[-1] == end[-2] == end[-3] != end[-4]


def test_robin(blackthorn):
    for r, _, end in diagonal_and_axis(blackthorn, {"Boundary::condition": "robin"}):
        assert (r * end)[-2:] == pytest.approx((r * end)[-3], rel=1e-13)


CUBIC = {"Boundary::falloff_vars[1]": "WaveToy::phi", "Boundary::falloff[1]": 3}


def test_robin_with_a_falloff(blackthorn):
    for r, _, end in diagonal_and_axis(blackthorn, CUBIC | {"Boundary::condition": "robin"}):
        assert (r**3 * end)[-2:] == pytest.approx((r**3 * end)[-3], rel=1e-13)


def test_a_falloff_adds_its_term_to_the_radiative_rate(blackthorn):
    """∂_t f = −∂_r f − n f / r, over one Euler step of 1/16."""
    step = {"ICN::iterations": 1, "Cactus::cctk_final_time": 0.0625, "IOASCII::out1D_every": 1}
    usual, cubic = (list(diagonal_and_axis(blackthorn, step | falloff)) for falloff in ({}, CUBIC))
    for (r, start, first), (_, _, second) in zip(usual, cubic, strict=True):
        assert 16 * (second - first)[-2:] == pytest.approx((-2 * start / r)[-2:], rel=1e-9)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (CUBIC | {"Boundary::condition": "flat"}, "takes no falloff"),
        (CUBIC | {"Boundary::falloff_vars[0]": "WaveToy::state"}, "two falloffs"),
        ({"Boundary::flat_vars": "WaveToy::phi", "Boundary::robin_vars": "WaveToy::state"}, "two boundary conditions"),
        ({"Boundary::flat_vars": "WaveToy::phi_error"}, "not evolved"),
        ({"grid::domain": "full", "grid::type": "byrange", "grid::xmin": 0.5}, "origin inside"),
    ],
)
def test_nonsense_is_refused(blackthorn, settings, message):
    assert message in blackthorn.refuses(PULSE, settings | {"Cactus::cctk_final_time": 1})


def test_evolution_without_a_boundary_thorn_is_refused(blackthorn):
    message = blackthorn.refuses(PULSE.replace("Boundary ", ""), {"Cactus::cctk_final_time": 1})
    assert "nothing advances the outer boundary of 'state'" in message
