"""A recovery warns if rows go on under their old name with another meaning, and only then."""

import pytest
from output_cases import WAVE

RECOVERY = {"IO::out_dir": "out", "IO::recover": "autoprobe", "IO::checkpoint_on_terminate": True}
MODES = WAVE + 'ActiveThorns = "Interpolation Multipole"\nMultipole::radius[0] = 0.1\n'
HOLES = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase IOUtil IOHDF5"
ActiveThorns = "Interpolation HorizonFinder Regrid PunctureTracker"
driver::global_nsize = 16
driver::ghost_size = 2
grid::dxyz = 0.5
PunctureTracker::track = [yes, yes]
PunctureTracker::initial_z = [0.5, -0.5]
HorizonFinder::find_every = 0
"""


def new_warnings(blackthorn, text, before, after):
    earlier = blackthorn.run(text, RECOVERY | before | {"Cactus::cctk_itlast": 1}).summary["warnings"]
    later = blackthorn.run(text, RECOVERY | after | {"Cactus::cctk_itlast": 2}).summary["warnings"]
    return "\n".join(warning for warning in later if warning not in earlier)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        (
            "WaveToy::pi{name='w'}",
            "'w' were those of wavetoy::phi with spin weight 0, and go on as those of wavetoy::pi",
        ),
        ("WaveToy::phi{name='w' sw=1}", "go on as those of wavetoy::phi with spin weight 1"),
        ("WaveToy::phi{name='w' cmplx='WaveToy::pi'}", "go on as those of wavetoy::phi + i wavetoy::pi"),
        ("WaveToy::pi wavetoy::phi{sw=0 out_every=2 name='w'}", ""),
    ],
)
def test_modes_of_another_source(blackthorn, variables, message):
    before = """Multipole::variables = "WaveToy::phi{name='w'}\n  grid::x"\n"""
    found = new_warnings(blackthorn, MODES + before, {}, {"Multipole::variables": variables})
    assert message in found if message else not found


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ((0, -1), (1, -1), "horizon 1 was about puncture 0, and is now about puncture 1"),
        ((0, -1), (0, 1), "horizon 1 was about puncture 0, and is now about punctures 0 and 1"),
        ((0, 1), (1, 0), ""),
        ((-1, -1), (0, -1), ""),
    ],
)
def test_a_horizon_about_another_puncture(blackthorn, before, after, message):
    names = ("HorizonFinder::puncture[0]", "HorizonFinder::second_puncture[0]")
    found = new_warnings(blackthorn, HOLES, *(dict(zip(names, numbers, strict=True)) for numbers in (before, after)))
    assert message in found if message else "was about" not in found


@pytest.mark.parametrize(
    "change",
    [
        {"IOScalar::region": "box", "IOScalar::box_max[0]": 0.25},
        {"IOScalar::outScalar_vars": "WaveToy::pi{as='phi'}"},
        {},
    ],
)
def test_a_sum_of_something_else(blackthorn, change):
    sums = {"IO::out_every": 1, "IOScalar::outScalar_vars": "WaveToy::phi", "IOScalar::outScalar_reductions": "sum"}
    found = new_warnings(blackthorn, WAVE, sums, sums | change)
    assert "phi.sum.asc under another header" in found if change else not found
