import os
import re
import subprocess
import sys

import numpy as np
import pytest
from blackthorn_plot.__main__ import main
from blackthorn_plot.convergence import order_from_ratio
from blackthorn_plot.run import Run
from blackthorn_plot.tracks import read_tracks
from harness import ROOT
from output_cases import WAVE, exact_phi


def pictures(folder):
    return sorted(path.stem for path in folder.glob("*.png") if path.read_bytes().startswith(b"\x89PNG"))


def test_the_tool_draws_what_a_run_wrote(blackthorn):
    settings = {
        "IO::out_every": 3,
        "IOScalar::outScalar_vars": "WaveToy::pi",
        "IOASCII::out1D_vars": "WaveToy::phi",
        "IOHDF5::out2D_vars": "WaveToy::phi",
        "IOHDF5::out2D_xz": False,
        "IOHDF5::out2D_yz": False,
    }
    directory = blackthorn.run(WAVE, settings).directory
    (directory / "own_table.asc").write_text("# not a field\n0 1\n")
    subprocess.run([ROOT / "tools/plot", directory], env=os.environ | {"BLACKTHORN_PYTHON": sys.executable}, check=True)
    assert pictures(directory / "plots") == ["phi.profiles", "phi.xy", "pi.series"]


def test_the_variables_of_a_groups_file_are_drawn(blackthorn):
    lines = {"IOASCII::out1D_vars": "WaveToy::phi{file='wave-state'} WaveToy::pi{file='wave-state'}"}
    directory = blackthorn.run(WAVE, lines | {"IO::out_every": 3}).directory
    assert not (directory / "phi.x.asc").exists()
    assert main([str(directory)]) == 0
    assert pictures(directory / "plots") == ["phi.profiles", "pi.profiles"]


def test_a_plane_is_cut_from_the_whole_grid(blackthorn):
    run = Run(blackthorn.run(WAVE, {"IO::out_every": 3, "IOHDF5::out_vars": "WaveToy::phi"}).directory, "")
    cut = run.snapshot("phi", "xz", 0.01)
    x, z = np.meshgrid(*cut.coordinates, indexing="ij")
    assert cut.values == pytest.approx(exact_phi(x, 0.05, z), abs=1e-14)


@pytest.mark.parametrize("order", [-1, 1, 2, 4.5])
def test_the_order_is_recovered_from_unequal_refinements(order):
    spacings = [0.3, 0.2, 0.11]
    a, b, c = (spacing**order for spacing in spacings)
    assert order_from_ratio(spacings[:2], a / b) == pytest.approx(order)
    assert order_from_ratio(spacings, (a - b) / (b - c)) == pytest.approx(order)
    assert np.isnan(order_from_ratio(spacings, -4))


def test_convergence_of_a_wave_on_a_thin_grid(blackthorn, capsys):
    def run(cells):
        settings = {
            "driver::periodic": True,
            "driver::global_nx": cells + 2,
            "driver::global_ny": 3,
            "driver::global_nz": 3,
            "grid::dxyz": 1 / cells,
            "WaveToy::wave_number": "[1, 0, 0]",
            "Cactus::cctk_itlast": 2 * cells,
            "IO::out_dt": 0.125,
            "IOScalar::outScalar_vars": "WaveToy::phi_error",
            "IOScalar::outScalar_reductions": "norm2",
            "IOASCII::out1D_vars": "WaveToy::phi_error",
        }
        return str(blackthorn.run(WAVE, settings).directory)

    runs = [run(32), run(16), run(48)]
    for count in (2, 3):
        labels = ["$5 _a", "_b", "c"][:count]
        assert (
            main([*runs[:count], "--convergence", "--labels", *labels, "--output", f"{blackthorn.folder}/{count}"]) == 0
        )
        assert float(re.search(r"median order (\S+)", capsys.readouterr().out).group(1)) == pytest.approx(2, abs=0.1)
    assert pictures(blackthorn.folder / "3") == [
        f"phi_error.{kind}" for kind in ("convergence", "profile_convergence", "profiles", "series")
    ]

    for arguments, cause in (
        ([runs[0], "--convergence"], "two or three"),
        ([runs[0], runs[0], "--convergence"], "different grid spacings"),
        ([runs[0], "--variables", "phi_eror"], "did you mean 'phi_error'"),
        ([f"{blackthorn.folder}/nowhere"], "not a folder"),
        ([f"{blackthorn.folder}/2"], "no output"),
    ):
        assert main(arguments) == 2
        assert cause in capsys.readouterr().err


def test_waves_and_horizons(tmp_path):
    t = np.linspace(0, 120, 481)
    for radius in (20, 30):
        psi4 = np.exp(-(((t - radius - 40) / 15) ** 2)) * np.cos(0.37 * (t - radius)) / radius
        np.savetxt(tmp_path / f"mp_Psi4_l2_m0_r{radius}.00.asc", np.transpose([t, psi4, 0 * t]))
        np.savetxt(tmp_path / f"mp_Psi4_l2_m1_r{radius}.00.asc", np.transpose([t, 1e-12 * psi4, 0 * t]))
    columns = ["cctk_iteration", "cctk_time", "centroid_x", "centroid_y", "centroid_z", "area"]
    np.savetxt(
        tmp_path / "BH_diagnostics.ah1.gp",
        np.transpose([4 * t, t, 0 * t, 0 * t, 1 / (1 + t), 16 * np.pi + t / 100]),
        header="\n".join(f"column {n:2} = {name}" for n, name in enumerate(columns, 1)),
    )
    assert main([str(tmp_path)]) == 0
    assert pictures(tmp_path / "plots") == ["Psi4_l2_m0", "horizons"]


def test_the_centres_of_boxes_are_drawn_as_tracks_and_the_unused_ones_not_at_all(tmp_path):
    times = np.linspace(0, 3, 7)
    for axis, path in {"x": np.cos(times), "y": np.sin(times), "z": 0 * times}.items():
        rows = [
            [step, 0, 0, 0, 0, centre, 0, 0, time, 0, 0, 0, sign * path[step]]
            for step, time in enumerate(times)
            for centre, sign in enumerate([1, -1, 0])
        ]
        np.savetxt(tmp_path / f"position_{axis}..asc", rows, fmt="%.12g")
    first, second = read_tracks(Run(tmp_path, ""))
    assert np.linalg.norm(first.places - second.places, axis=0) == pytest.approx(2)
    assert main([str(tmp_path)]) == 0
    assert pictures(tmp_path / "plots") == [*(f"position_{a}[{n}].series" for a in "xy" for n in (0, 1)), "tracks"]
