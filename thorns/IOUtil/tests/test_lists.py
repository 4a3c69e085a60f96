import numpy as np
import pytest
from output_cases import TIME_STEP, WAVE


@pytest.mark.parametrize(
    ("settings", "iterations"),
    [
        ({"IO::out_every": 5}, [0, 5, 10]),
        ({"IO::out_every": 5, "IOScalar::outScalar_every": 6}, [0, 6, 12]),
        ({"IO::out_every": 5, "IOScalar::outScalar_dt": 0.1}, [0, 4, 8, 12]),
        ({"IO::out_dt": 0.075}, [0, 3, 6, 9, 12]),
        ({"IO::out_dt": 0.07}, [0, 3, 6, 9, 12]),
        ({"IO::out_dt": 0.11}, [0, 5, 9]),
        ({"IO::out_dt": 0.001}, list(range(13))),
        ({"IO::out_dt": 0.1, "IO::out_every": 5}, [0, 4, 5, 8, 10, 12]),
        ({"IO::out_dt": 0.1, "IO::out_every": 5, "IO::out_criterion": "time"}, [0, 4, 8, 12]),
        ({"IO::out_every": 1, "IOScalar::outScalar_vars": "WaveToy::state wavetoy::PHI{out_every = 7}"}, [0, 7]),
        ({"IOScalar::outScalar_vars": "WaveToy::phi{ out_dt=1.5d-1 }"}, [0, 6, 12]),
    ],
)
def test_timing(blackthorn, settings, iterations):
    run = blackthorn.run(WAVE, {"Cactus::cctk_itlast": 12, "IOScalar::outScalar_vars": "WaveToy::phi"} | settings)
    table = np.loadtxt(run.directory / "phi.maximum.asc")
    assert table[:, 0].tolist() == iterations
    assert table[:, 1] == pytest.approx(TIME_STEP * np.array(iterations))


@pytest.mark.parametrize(
    ("parameter", "value", "cause"),
    [
        ("IOASCII::out1D_vars", "WaveToy::phy", "WaveToy::phi"),
        ("IOASCII::out1D_vars", "WaveToy::phi{downsample_x=2}", "downsample_x"),
        ("IOASCII::out1D_vars", "WaveToy::phi{out_every=2", "'}'"),
        ("IOASCII::out1D_vars", "WaveToy::phi{out_every=two}", "'two' is not an integer"),
        ("IOASCII::out1D_vars", "{out_every=2}", "expected a variable"),
        ("IOASCII::out1D_vars", "WaveToy::phi{as='../u'}", "needs a name of letters"),
        ("IOASCII::out1D_vars", "WaveToy::phi{file=a out_every=2} WaveToy::pi{file=a}", "the same interval"),
        ("IOASCII::out0D_vars", "MoL::stage{file=a}", "cannot share a file"),
        ("IOHDF5::out_vars", "MoL::stage", "not a grid function"),
        ("IOHDF5::out_vars", "WaveToy::phi{compression_level=10}", "compression_level"),
        ("IOHDF5::out2D_xyplane_z", 3, "outside the grid"),
        ("IOScalar::outScalar_reductions", "minimum inorm2", "'inorm2' is not a reduction"),
        ("IOScalar::outScalar_vars", "WaveToy::phi{reductions='norm2}", "closing quote"),
        ("IOBasic::outInfo_vars", "WaveToy::phi{out_every=2}", "out_every"),
    ],
)
def test_a_mistake_is_refused_at_its_line(blackthorn, parameter, value, cause):
    text = WAVE + f"{parameter} = " + (f'"{value}"' if isinstance(value, str) else str(value))
    message = blackthorn.refuses(text)
    assert f"test.par:{len(text.splitlines())}:" in message
    assert cause in message


def test_a_list_without_an_interval_gets_a_warning(blackthorn):
    assert "never written" in blackthorn.check(WAVE, {"IOASCII::out1D_vars": "WaveToy::phi"}).output


def test_variables_are_renamed_and_share_files(blackthorn):
    plain = "WaveToy::state"
    shared = "WaveToy::phi{as='u' file='wave-state'} WaveToy::pi{file='wave-state'} WaveToy::phi{as='v'}"
    settings = {"Cactus::cctk_itlast": 2, "IO::out_every": 1}
    lists = ["IOScalar::outScalar_vars", "IOASCII::out1D_vars"]
    apart = blackthorn.run(WAVE, settings | dict.fromkeys(lists, plain))
    together = blackthorn.run(WAVE, settings | dict.fromkeys(lists, shared) | {"IO::iteration_factor": 8})
    for ending, first in [("maximum", 3), ("x", 13)]:
        phi, pi = (np.loadtxt(apart.directory / f"{name}.{ending}.asc") for name in ("phi", "pi"))
        phi[:, 0] *= 8
        file = together.directory / f"wave-state.{ending}.asc"
        assert f"# data columns: {first}:u {first + 1}:pi\n" in file.read_text()
        assert np.array_equal(np.loadtxt(file), np.column_stack([phi, pi[:, -1]]))
        assert np.array_equal(np.loadtxt(together.directory / f"v.{ending}.asc"), phi)
