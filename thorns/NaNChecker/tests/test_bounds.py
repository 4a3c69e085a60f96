import re

import numpy as np
import pytest
from output_cases import WAVE, exact_phi

SERIES = {"IOScalar::outScalar_every": 1, "IOScalar::outScalar_vars": "WaveToy::state"}


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_broken_bound_is_a_blow_up_with_its_place(blackthorn, ranks):
    bounds = {"NaNChecker::bounds": "WaveToy::state < 100  WaveToy::phi>-9.9d-1"}
    run = blackthorn.run(WAVE, bounds, status=3, ranks=ranks)
    assert "WaveToy::phi > -0.99" in run.output
    place = re.search(r"\(x, y, z\) = \((.*?)\)", run.output).group(1)
    assert exact_phi(*map(float, place.split(","))) < -0.99
    assert run.summary["status"] == "blow-up"


def test_the_run_stops_at_the_first_check_past_the_bound(blackthorn):
    standing = SERIES | {"WaveToy::initial_data": "standing", "NaNChecker::check_every": 1}
    free = blackthorn.run(WAVE, standing)
    speeds = free.series("pi.minimum")[1]
    assert np.all(np.diff(speeds[:5]) < 0)

    for relation, iteration in ((">", 3), (">=", 4)):
        run = blackthorn.run(
            WAVE, standing | {"NaNChecker::bounds": f"WaveToy::pi {relation} {speeds[3]:.17g}"}, status=3
        )
        assert run.summary["iteration"] == iteration
        assert run.series("pi.minimum")[1].tolist() == speeds[:iteration].tolist()


def test_an_overflow_is_found_in_the_step_where_it_happens(blackthorn):
    run = blackthorn.run(WAVE, {"WaveToy::amplitude": 1e307, "NaNChecker::check_every": 1}, status=3)
    assert "is not finite" in run.output
    assert run.summary["iteration"] == 1


def test_just_warn_goes_on(blackthorn):
    run = blackthorn.run(
        WAVE, {"NaNChecker::bounds": "MoL::is_last_stage <= 0", "NaNChecker::action_if_found": "just warn"}
    )
    assert run.output.count("breaks the bound") == 2


@pytest.mark.parametrize(
    ("bounds", "cause"),
    [
        ("WaveToy::phi = 1", "one of <"),
        ("WaveToy::phi >", "a number"),
        ("WaveToy::phi > low", "'low' is not a number"),
        ("WaveToy::phi > 0,5", "one of <"),
        ("WaveToy::psi > 0", "WaveToy::psi"),
    ],
)
def test_a_malformed_bound_is_refused(blackthorn, bounds, cause):
    assert cause in blackthorn.refuses(WAVE, {"NaNChecker::bounds": bounds})
