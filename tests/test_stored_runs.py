"""This build repeats the first steps of each long run that results/ keeps, so the manual's figures of them are its own.

If one fails after a deliberate change of the scheme, make that run again.
"""

import json
import os

import numpy as np
import pytest
from examples import until
from harness import BUILD, ONE_HOST, PATIENCE, ROOT
from thorn_project import call

RESULTS = ROOT / "results"
RUNS = sorted({str(file.parent.relative_to(RESULTS)) for kind in ("asc", "dat") for file in RESULTS.rglob(f"*.{kind}")})
QUICK = ["r1-16", "single-holes/z4c"]

# Each table's columns, and whether their change from the first row is compared. Column 0 is the iteration.
# The first that a run has is used: the horizon of stars starts only with their collapse.
TABLES = {
    "rho.maximum.asc": (slice(2, 3), False),
    "puncturetracker-pt_loc..asc": (slice(22, 52), True),
    "BH_spin.ah1.dat": (slice(2, 9), False),
    "ham.norm2.asc": (slice(2, 3), False),
}
# Of the largest number in a row. It allows for round-off and for the tolerances of the solvers.
TOLERANCE = 1e-6


def first_rows(file):
    table = np.loadtxt(file)[:2]
    columns, is_change = TABLES[file.name]
    return list(table[:, 0]), table[1:, columns] - table[0, columns] if is_change else table[:, columns]


def repeat_from_provenance(blackthorn, stored, steps):
    """With the parameters that the run had, whatever has become of its example since."""
    start = json.loads((stored / "provenance.json").read_text())[0]
    parameters = {
        name: value for name, value in start["parameters"].items() if not name.startswith(("IO::", "IOUtil::"))
    }
    thorns = f'ActiveThorns = "{" ".join(start["thorns"])}"'
    # The second release knew only padded boxes.
    return blackthorn.run(thorns, {"Driver::box_step": 0} | parameters | until(steps)).directory


def repeat_by_script(blackthorn, stored, steps):
    words = stored.name.split("-") if stored.parent.name == "damping" else [stored.name]
    options = [f"--set={name}={value}" for name, value in until(steps).items()]
    environment = ONE_HOST | os.environ | {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}", "OMP_NUM_THREADS": "1"}
    call(stored.parent / "run", *words, *options, cwd=blackthorn.folder, env=environment, timeout=PATIENCE)
    return blackthorn.folder / stored.name


@pytest.mark.parametrize("run", [pytest.param(run, marks=() if run in QUICK else pytest.mark.slow) for run in RUNS])
def test_the_first_steps_are_repeated(blackthorn, run):
    stored = RESULTS / run
    table = next(name for name in TABLES if (stored / name).exists())
    iterations, expected = first_rows(stored / table)
    repeat = repeat_from_provenance if (stored / "provenance.json").exists() else repeat_by_script
    repeated_iterations, repeated = first_rows(repeat(blackthorn, stored, int(iterations[1])) / table)

    assert repeated_iterations == iterations
    for row, expected_row in zip(repeated, expected, strict=True):
        assert abs(row - expected_row).max() < TOLERANCE * abs(expected_row).max()
