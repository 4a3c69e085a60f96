"""Every shipped parameter file passes its checks, runs, and can be varied with --set."""

import json

import numpy as np
import pytest
from examples import EXAMPLES, shrunken, until

OUTPUT_THORNS = {"IOUtil", "IOBasic", "IOScalar", "IOASCII", "IOHDF5"}


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_runs_a_few_steps(blackthorn, example):
    assert "warning" not in blackthorn.check(example).output
    is_benchmark = example.startswith("benchmark/")
    ending = {"Cactus::cctk_itlast": 3} if is_benchmark else until(3)
    run = blackthorn.run(example, shrunken(blackthorn, example, 26) | ending, "--poison")
    assert (run.summary["status"], run.summary["iteration"]) == ("finished", 3)

    (record,) = json.loads((run.directory / "provenance.json").read_text())
    assert set(record["thorns"]) >= OUTPUT_THORNS
    tables = list(run.directory.glob("*.asc"))
    assert tables or is_benchmark
    for table in tables:
        assert np.isfinite(np.loadtxt(table)).all(), table.name


@pytest.mark.parametrize("example", [name for name in EXAMPLES if not name.startswith("benchmark/")])
def test_an_example_ends_by_time(blackthorn, example):
    def step_line(settings):
        return next(line for line in blackthorn.check(example, settings).output.splitlines() if line.startswith("Step"))

    assert step_line({}) != step_line({"Cactus::cctk_final_time": 0.123})
