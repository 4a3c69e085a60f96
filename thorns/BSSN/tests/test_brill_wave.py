"""The paper's strong Brill wave. The reference values come from an independent second-order code."""

import numpy as np
import pytest

QUICK = "brill/quick.par"
SMALLEST_LAPSE = {0.4: 0.295, 0.8: 0.172, 1.2: 0.150, 2: 0.214, 3: 0.488, 4: 0.277, 6: 0.576, 10: 0.806}
TINY = {"driver::global_nsize": 13, "grid::dxyz": 0.3, "Cactus::cctk_final_time": 0.45, "IOScalar::outScalar_every": 1}
FINE = {"driver::global_nsize": 67, "grid::dxyz": 0.08}


def until(time):
    return {"Cactus::cctk_final_time": time}


def at(result, name, time):
    return np.interp(time, *result.series(name))


def test_the_mass_and_the_lapse_match_the_reference(blackthorn):
    result = blackthorn.run(QUICK)
    assert result.summary["scalars"]["BrillData::adm_mass"] == pytest.approx(0.459713, rel=0.01)
    for time, lapse in SMALLEST_LAPSE.items():
        assert at(result, "alp.minimum", time) == pytest.approx(lapse, abs=0.02 if time <= 2 else 0.08)


@pytest.mark.parametrize("how", [{"ranks": 2}, {"ranks": 3}, {"ranks": 4}, {"threads": 2}, {"poison": True}])
def test_the_bits_are_the_same(blackthorn, how):
    settings = TINY | {"IOASCII::out1D_every": 3}
    options = ["--poison"] if how.pop("poison", False) else []
    assert blackthorn.run(QUICK, settings, *options, **how).numbers() == blackthorn.run(QUICK, settings).numbers()


def test_asking_for_output_changes_nothing(blackthorn):
    often = blackthorn.run(QUICK, TINY | {"IOScalar::outScalar_vars": "all"})
    once = blackthorn.run(QUICK, TINY | {"IOScalar::outScalar_every": 6})
    for name in ("alp.minimum", "alp.norm2", "ham.norm2"):
        assert often.last(name) == once.last(name)


def test_an_octant_agrees_with_the_full_grid(blackthorn):
    tight = TINY | {"MaximalSlicing::tolerance": 1e-10}
    octant = blackthorn.run(QUICK, tight)
    full = blackthorn.run(QUICK, tight | {"grid::domain": "full", "driver::global_nsize": 24})
    for name in ("alp.minimum", "alp.norm2", "ham.norm2"):
        assert full.series(name)[1] == pytest.approx(octant.series(name)[1], abs=1e-8)


@pytest.mark.parametrize("variant", ["AFA", "AF2", "Gam"])
def test_a_preset_is_its_switches(blackthorn, variant):
    switches = {
        "BSSN::use_momentum_constraint": variant != "Gam",
        "BSSN::freeze_K": variant == "AF2",
        "BSSN::remove_trace": variant != "Gam",
    }
    custom = blackthorn.run(QUICK, TINY | switches | {"BSSN::variant": "custom"})
    assert custom.numbers() == blackthorn.run(QUICK, TINY | {"BSSN::variant": variant}).numbers()


def test_the_algebraic_constraints_hold(blackthorn):
    """With K and φ frozen, the physical tr K is tr Ã, and det γ changes only with det γ̃."""
    watch = TINY | {"IOScalar::outScalar_vars": "ADMAnalysis::trK ADMAnalysis::detg"}

    def drifts(settings):
        result = blackthorn.run(QUICK, watch | settings)
        return result.last("trK.norm2"), np.ptp(result.series("detg.norm2")[1])

    assert min(drifts({"BSSN::variant": "AFK"})) > 1e-5
    assert max(drifts({"BSSN::unit_determinant": True})) < 1e-12
    assert max(drifts({"BSSN::unit_determinant": True, "BSSN::constrain_every": "step"})) < 1e-12


def test_gam_blows_up_early(blackthorn):
    result = blackthorn.run(QUICK, {"BSSN::variant": "Gam"}, status=3)
    assert result.summary["status"] == "blow-up" and result.summary["time"] < 5
    assert "(x, y, z) = " in result.output
    assert result.series("alp.minimum")[0][-1] > result.summary["time"] - 0.3


def test_a_metric_that_is_not_positive_definite_is_a_blow_up(blackthorn):
    unstable = {"BSSN::variant": "AFA", "ADMBase::lapse_evolution_method": "static", "NaNChecker::check_every": 0}
    result = blackthorn.run(QUICK, TINY | until(30) | unstable | {"time::dtfac": 2}, status=3)
    assert "BSSN::gt is not positive definite at (x, y, z)" in result.output


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"ADMBase::lapse_evolution_method": "1+log"}, "needs maximal slicing"),
        ({"BSSN::freeze_K": True}, 'choose "custom"'),
        ({"BSSN::variant": "Res", "Derivatives::order": 4, "driver::ghost_size": 2}, "only available at second order"),
        ({"BSSN::variant": "Gam", "BSSN::conformal_factor": "W"}, "only available with the conformal factor phi"),
    ],
)
def test_nonsense_is_refused(blackthorn, settings, message):
    assert message in blackthorn.refuses(QUICK, settings)


def test_the_variant_does_not_matter_in_an_adm_run(blackthorn):
    blackthorn.check(QUICK, {"ADMBase::evolution_method": "ADM", "ADMBase::lapse_evolution_method": "1+log"})


@pytest.mark.slow
def test_af2_lasts_and_its_lapse_returns(blackthorn):
    assert blackthorn.run(QUICK, until(100)).last("alp.minimum") > 0.9


@pytest.mark.slow
def test_adm_is_the_more_accurate_at_first_and_then_the_less_accurate_until_it_crashes(blackthorn):
    adm = blackthorn.run(QUICK, until(12) | {"ADMBase::evolution_method": "ADM"}, status=3)
    af2 = blackthorn.run(QUICK, until(12))
    assert 6 < adm.summary["time"] < 12

    # Both start from the same data.
    times, errors = (column[1:] for column in adm.series("ham.norm2"))
    is_ahead = errors < at(af2, "ham.norm2", times)
    implosion = min(SMALLEST_LAPSE, key=SMALLEST_LAPSE.get)
    assert is_ahead[times <= implosion].all()
    assert np.count_nonzero(np.diff(is_ahead)) == 1


@pytest.mark.slow
def test_the_constraint_converges_at_second_order_in_the_mean_and_beyond_first_order_at_every_time(blackthorn):
    """Not at second order at every time: the coarse grid barely resolves the wave, and the ratio dips to 2.96."""
    coarse, fine = blackthorn.run(QUICK, until(5)), blackthorn.run(QUICK, until(5) | FINE)
    times, errors = coarse.series("ham.norm2")
    fine_errors = at(fine, "ham.norm2", times)
    assert np.interp([0, 2, 5], times, errors) == pytest.approx([0.061, 0.26, 0.16], rel=0.02)
    # The meaning of second order in docs/reproduction.md.
    assert 1.6 <= np.log2(errors.mean() / fine_errors.mean()) <= 2.4
    orders = np.log2(errors / fine_errors)
    assert orders.min() > 1 and orders.max() < 3
