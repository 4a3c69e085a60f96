"""Every kind of evolution continues bit for bit, on another number of ranks."""

import pytest
from examples import shrunken, until
from output_cases import checkpoint, saved_state

WEAKER = {"BrillData::amplitude": 1}
ADM = {"ADMBase::evolution_method": "ADM"}
CASES = {
    "BSSN, maximal slicing": ("brill/quick.par", WEAKER),
    "ADM, maximal slicing": ("brill/quick.par", WEAKER | ADM),
    "BSSN, 1+log": ("brill/one_plus_log.par", WEAKER),
    "static conformal factor": ("misner/small.par", {}),
    "moving punctures, horizon and waves": (
        "puncture/head_on.par",
        {"HorizonFinder::find_every": 2, "Multipole::out_every": 1},
    ),
    "tracked horizon": ("puncture/single.par", {"HorizonFinder::find_every": 2}),
    "MacCormack": ("boson_star/equilibrium.par", {}),
    "scalar field by MoL": ("boson_star/equilibrium.par", ADM | {"KleinGordon::evolution_method": "MoL"}),
    "star": ("tov/static.par", {}),
    "star on a fixed metric": ("tov/fixed_metric.par", {}),
    "shock tube": ("shock_tube/blast_wave.par", {}),
    "wave, RK4": ("wave/pulse.par", {"MoL::ODE_Method": "RK4"}),
}


@pytest.mark.parametrize(("example", "changes"), CASES.values(), ids=CASES)
def test_recovery_changes_no_bit(blackthorn, example, changes):
    settings = shrunken(blackthorn, example, 18) | changes
    settings |= {"IOScalar::outScalar_every": 1, "IO::checkpoint_on_terminate": True}
    reference = blackthorn.run(example, settings | until(6))

    # The odd step catches a scheme that alternates, and the initial data one that has no history yet.
    for last, ranks in ((0, 1), (3, 2), (6, 1)):
        resumable = settings | until(last) | {"IO::out_dir": "out", "IO::recover": "autoprobe"}
        run = blackthorn.run(example, resumable, "--poison", ranks=ranks)
    assert run.summary["first_iteration"] == 3
    assert run.numbers() == reference.numbers()
    # Only scratch scalars, such as the condition of an initial-data loop, may be gone.
    scalars, expected = run.summary["scalars"], reference.summary["scalars"]
    assert scalars.items() <= expected.items()
    assert not [name for name in expected.keys() - scalars.keys() if "mass" in name]
    assert saved_state(checkpoint(run.directory, 6)) == saved_state(checkpoint(reference.directory, 6))
    for table in reference.directory.glob("*.gp"):
        assert (run.directory / table.name).read_text() == table.read_text()
