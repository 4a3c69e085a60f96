"""The convergence of ADM's right-hand sides is tested beside BSSN's, in tests/test_einstein_rates.py."""

import numpy as np
import pytest
from spacetimes import BASE, GENERIC, MATTER, STATIC_FACTOR, TENSOR, Probe, line, thin_periodic_grid

ADM = {"ADMBase::evolution_method": "ADM"}


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Derivatives::order": 4}, "only second-order"),
        (STATIC_FACTOR | {"Derivatives::dissipation": 0.1}, "no dissipation with a static conformal factor"),
        (STATIC_FACTOR | {"Derivatives::upwind": True}, "no upwinding with a static conformal factor"),
    ],
)
def test_unsupported_scheme_is_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(BASE, ADM | settings | {"driver::ghost_size": 2})


def test_repeated_differences_need_two_ghosts(blackthorn):
    assert "ghost_size = 2" in blackthorn.refuses(BASE, ADM | {"ADM::ricci_differences": "repeated"})


def test_repeated_differences_are_the_compact_ones_at_twice_the_spacing(blackthorn):
    """A linear wave along x leaves ∂_t K_yy = −½ ∂_x² γ_yy, and the two stencils differ by cos²(k Δx / 2)."""

    def change(differences):
        settings = {
            "Exact::solution": "linear wave",
            "Exact::amplitude": 1e-8,
            "ADM::ricci_differences": differences,
            "ICN::iterations": 1,
            "Cactus::cctk_itlast": 1,
            "IOASCII::out1D_vars": "ADMBase::kyy",
        }
        curv, _ = line(blackthorn.run(BASE, thin_periodic_grid(8, 2) | ADM | settings), "kyy")
        return curv[1] - curv[0]

    assert change("repeated") == pytest.approx(change("compact") * np.cos(np.pi / 8) ** 2, rel=1e-5, abs=1e-14)


def test_indefinite_metric_is_a_blow_up(blackthorn):
    result = blackthorn.run(BASE, ADM | {"Exact::noise": 0.9}, status=3)
    assert "ADMBase::metric is not positive definite" in result.output


def test_static_factor_holds_schwarzschild_still_at_the_outer_boundary(blackthorn):
    hole = {"Exact::solution": "Schwarzschild", "Cactus::cctk_itlast": 1, "ICN::iterations": 1}
    metric, _ = line(blackthorn.run(BASE, ADM | STATIC_FACTOR | hole | {"IOASCII::out1D_vars": "ADMBase::gxx"}), "gxx")
    assert metric[1] == pytest.approx(metric[0], rel=1e-13)


@pytest.mark.parametrize("method", ["ADM", "static"])
def test_lapse_operator_gives_the_exact_rate_of_the_mean_curvature(blackthorn, method):
    """∂_t K = β^i ∂_i K − (a^ij ∂_i ∂_j α + b^i ∂_i α − c α)"""
    h = 0.01
    probe = Probe(h)
    groups = "lapse_principal lapse_drift lapse_potential Ktrace lapse shift"
    settings = GENERIC["matter-psi"] | probe.settings | {"ADMBase::evolution_method": method}
    settings |= {"IOASCII::out2D_vars": " ".join(f"ADMBase::{name}" for name in groups.split())}
    settings |= {"IOASCII::out2D_every": 1}
    settings |= {f"IOASCII::out2D_{plane}": probe.middle for plane in ("xyplane_z", "xzplane_y", "yzplane_x")}

    def fields(time, *names):
        """Each on the three planes through the middle point, which hold all its centred stencils."""
        result = blackthorn.run(BASE, settings | {"Exact::time_offset": time})
        cubes = np.full((len(names), 7, 7, 7), np.nan)
        for cube, name in zip(cubes, names, strict=True):
            table = np.vstack([np.loadtxt(result.directory / f"{name}.{plane}.asc") for plane in ("xy", "xz", "yz")])
            cube[*table[:, 5:8].astype(int).T] = table[:, 12]
        return cubes

    names = [f"lapse_a{ij}" for ij in TENSOR] + ["lapse_bx", "lapse_by", "lapse_bz", "betax", "betay", "betaz"]
    alpha, trace, c, *rest = fields(0, "alp", "Ktrace", "lapse_c", *names)
    middle = (3, 3, 3)
    a, b, beta = np.split(np.array([field[middle] for field in rest]), [6, 9])

    def gradient(field):
        return np.array(np.gradient(field, h))

    hessian = np.array([gradient(part)[:, *middle] for part in gradient(alpha)])
    operator = np.sum(a[[[0, 1, 2], [1, 3, 4], [2, 4, 5]]] * hessian) + b @ gradient(alpha)[:, *middle]
    rate = c[middle] * alpha[middle] - operator + beta @ gradient(trace)[:, *middle]
    exact = (fields(h, "Ktrace")[0] - fields(-h, "Ktrace")[0])[middle] / (2 * h)
    assert rate == pytest.approx(exact, rel=2e-3)


def test_same_bits_on_any_ranks_and_threads_and_in_poison_mode(blackthorn):
    settings = ADM | MATTER | STATIC_FACTOR
    settings |= {
        "Exact::centre[0]": 2,
        "ADMBase::lapse_evolution_method": "1+log",
        "ADMBase::shift_evolution_method": "exact",
        "driver::global_nsize": 11,
        "Cactus::cctk_itlast": 3,
        "IOScalar::outScalar_vars": "ADMBase::metric ADMBase::curv ADMBase::alp ADMConstraints::ham",
    }
    expected = blackthorn.run(BASE, settings).numbers()
    assert blackthorn.run(BASE, settings, ranks=3).numbers() == expected
    assert blackthorn.run(BASE, settings, "--poison", threads=2).numbers() == expected
