"""Sums and norms under symmetry, and the summary of a recovered run."""

import pytest
from examples import until

PULSE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives WaveToy IOUtil IOScalar"
WaveToy::initial_data = "pulse"
WaveToy::width = 0.3
grid::dxyz = 0.1
grid::avoid_origin = no
time::dtfac = 0.25
Cactus::cctk_itlast = 4
IOScalar::outScalar_every = 4
IOScalar::outScalar_vars = "WaveToy::phi"
IOScalar::outScalar_reductions = "norm1 norm2 average sum count"
"""


@pytest.mark.parametrize(("domain", "mirrors"), [("bitant", "z"), ("quadrant", "xy"), ("octant", "xyz")])
def test_points_on_symmetry_planes_count_as_on_the_full_grid(blackthorn, domain, mirrors):
    full = blackthorn.run(PULSE, {"driver::global_nsize": 15})
    sizes = {f"driver::global_n{axis}": 9 if axis in mirrors else 15 for axis in "xyz"}
    part = blackthorn.run(PULSE, {"grid::domain": domain} | sizes, ranks=2)
    for name in ("norm1", "norm2", "average"):
        assert part.last(f"phi.{name}") == pytest.approx(full.last(f"phi.{name}"), rel=1e-13)
    for name in ("sum", "count"):
        assert 2 ** len(mirrors) * part.last(f"phi.{name}") == pytest.approx(full.last(f"phi.{name}"), rel=1e-13)


def test_an_adm_mass_is_the_same_with_points_on_the_planes(blackthorn):
    def mass(domain, points):
        settings = until(0) | {"grid::domain": domain, "driver::global_nsize": points, "grid::dxyz": 0.3}
        run = blackthorn.run("brill/quick.par", settings | {"grid::avoid_origin": False})
        return run.summary["scalars"]["BrillData::adm_mass"]

    assert mass("octant", 15) == pytest.approx(mass("full", 27), rel=1e-7)


@pytest.mark.parametrize("last", [2, 3])
def test_a_recovered_run_has_every_scalar_in_its_summary(blackthorn, last):
    settings = {"driver::global_nsize": 20, "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    whole = blackthorn.run("puncture/single.par", settings | until(last))
    for iteration in (2, last):
        resumed = blackthorn.run("puncture/single.par", settings | until(iteration) | {"IO::out_dir": "resumed"})
    assert resumed.summary["first_iteration"] == 2
    assert resumed.summary["scalars"].keys() == whole.summary["scalars"].keys()
    assert resumed.summary["scalars"]["PunctureData::needs_newton_step"] == 0
