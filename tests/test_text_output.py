"""The tools read text that a run was killed in, repeated after a restart, or went on with in other columns."""

import gzip
import shutil

import numpy as np
import pytest
from blackthorn_plot.__main__ import main
from blackthorn_plot.progress import read_progress
from blackthorn_plot.run import Run
from harness import ROOT
from kuibit.simdir import SimDir
from output_cases import WAVE


def test_a_table_that_is_cut_anywhere_gives_its_whole_rows(tmp_path):
    text = "# norm2\n# data columns: 3:ham 4:momx\n0 0 1.5e-07 2\n1 0.5 2.5e-07 3\n"
    for length in range(len(text) + 1):
        (tmp_path / "a-b.norm2.asc").write_text(text[:length])
        curve = Run(tmp_path, "").series("ham", "norm2")
        assert ([] if curve is None else list(curve.y)) == [1.5e-7, 2.5e-7][: max(0, text[:length].count("\n") - 2)]


@pytest.mark.parametrize("later", ["a-b.maximum.asc", "segment-00000002/a-b.maximum.asc"])
def test_columns_go_by_the_header_above_them_and_later_rows_count(tmp_path, later):
    (tmp_path / "a-b.maximum.asc").write_text("# data columns: 3:u 4:v\n0 0 1 10\n1 1 2 20\n2 2 -3 -30\n")
    (tmp_path / later).parent.mkdir(exist_ok=True)
    with (tmp_path / later).open("a") as file:
        file.write("# data columns: 3:w 4:u 5:v\n2 2 300 3 30\n3 3 400 4 40\n")
    run = Run(tmp_path, "")
    found = {name: list(run.series(name, "maximum").y) for name in run.series_names()}
    assert found == {"u": [1, 2, 3, 4], "v": [10, 20, 30, 40], "w": [300, 400]}


def test_compressed_tables_and_carpets_file_of_all_reductions(tmp_path):
    (tmp_path / "u.norm_inf.asc.gz").write_bytes(gzip.compress(b"0 0 1\n1 1 2\n"))
    (tmp_path / "a-b.scalars.asc").write_text("# data columns: 3:v(minimum) 4:v(maximum)\n0 0 5 6\n")
    run = Run(tmp_path, "")
    assert (list(run.series("u", "norm_inf").y), list(run.series("v", "maximum").y)) == ([1, 2], [6])


def test_columns_that_change_without_a_header_are_named_and_cost_only_their_picture(tmp_path, capsys):
    (tmp_path / "a-b.maximum.asc").write_text("# data columns: 3:u 4:v\n0 0 1 10\n1 1 5 2 20\n")
    (tmp_path / "w.maximum.asc").write_text("0 0 1\n")
    assert main([str(tmp_path)]) == 2
    assert "a-b.maximum.asc is damaged and cannot be read: line 3 has 5 columns" in capsys.readouterr().err
    assert [file.name for file in tmp_path.glob("plots/*")] == ["w.series.png"]


@pytest.mark.parametrize("axes", ["x", "xy"])
def test_lines_and_planes_that_are_cut_or_repeated(blackthorn, axes):
    lists = {f"IOASCII::out{n}D_vars": "WaveToy::phi{file='a-b'} WaveToy::pi{file='a-b'}" for n in (1, 2)}
    folder = blackthorn.run(WAVE, lists | {"IO::out_every": 3}).directory
    theirs = SimDir(folder).gf[axes]
    theirs.num_ghost = [0] * len(axes)
    expected = [data.get_level(0).data for data in theirs["pi"]]
    file = folder / f"a-b.{axes}.asc"
    text = file.read_text()
    last = text.index("\n6\t") + 1

    def check(text, count):
        file.write_text(text)
        run = Run(folder, "")
        values = [run.snapshot("pi", axes, time).values for time in run.times("pi", axes)]
        assert np.array_equal(values, expected[:count])

    check(text, 3)
    check(text + text[last:], 3)
    check(text + text[text.index("\n3\t") + 1 :], 3)
    check(text[: text.rindex("\n6\t") + 1], 2)
    for length in np.random.default_rng(4).integers(last, len(text) - 3, 10):
        check(text[:length], 2)


def test_the_page_and_the_plots_of_a_run_whose_files_are_all_cut(tmp_path):
    folder = shutil.copytree(ROOT / "results/qc0", tmp_path / "run", ignore=shutil.ignore_patterns("mp_Psi4_l[34]*"))
    (folder / "summary.json").unlink()
    (folder / "ham.norm2.asc").write_text("0 0 1e-3\n2 0.9 2e-3\n4 1.8 3e-3\n")
    (folder / "progress.json").write_text(
        '[["iteration", "time", "steps", "seconds"]\n,[2, 0.9, 2, 20]\n,[4, 1.8, 2, 2'
    )
    for file in [*folder.glob("*.asc"), *folder.glob("BH_*")]:
        text = file.read_text()
        file.write_text(text[: text.rindex("\n", 0, -1) + 4])
    (folder / "mp_Psi4_l2_m2_r60.00.asc").write_text("# time, real part, imaginary part\n0 1e")
    assert main([str(folder), "--page"]) == 0
    assert (folder / "plots/status.html").read_text().count("<img") == 4
    assert read_progress(Run(folder, "")).iteration == 2
    assert main([str(folder)]) == 0
    assert {"Psi4_l2_m2", "horizons", "tracks", "ham.series"} <= {file.stem for file in folder.glob("plots/*")}
