import numpy as np
import pytest
from kuibit.simdir import SimDir
from output_cases import TIME_STEP, WAVE, initial_phi

REDUCTIONS = {
    "minimum": np.min,
    "maximum": np.max,
    "sum": np.sum,
    "average": np.mean,
    "norm1": lambda values: np.mean(np.abs(values)),
    "norm2": lambda values: np.sqrt(np.mean(values**2)),
    "norm_inf": lambda values: np.max(np.abs(values)),
    "count": np.size,
}
SETTINGS = {
    "IOScalar::outScalar_every": 2,
    "IOScalar::outScalar_vars": "WaveToy::phi MoL::is_last_stage{reductions='sum Maximum'}",
    "IOScalar::outScalar_reductions": " ".join(REDUCTIONS),
}


def test_reductions_are_numpys_on_any_number_of_ranks(blackthorn):
    run = blackthorn.run(WAVE, SETTINGS)
    for name, reduce in REDUCTIONS.items():
        assert run.series(f"phi.{name}")[1][0] == pytest.approx(reduce(initial_phi()), abs=1e-12), name
    assert sorted(path.name for path in run.directory.glob("is_last*")) == [
        "is_last_stage.maximum.asc",
        "is_last_stage.sum.asc",
    ]
    assert run.last("is_last_stage.sum") == 1
    assert blackthorn.run(WAVE, SETTINGS, ranks=3).numbers() == run.numbers()

    series = SimDir(run.directory).ts.norm2["phi"]
    assert series.t == pytest.approx(TIME_STEP * np.array([0, 2, 4, 6]))
    assert series.y.tolist() == run.series("phi.norm2")[1].tolist()
