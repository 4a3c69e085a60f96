import json
from html.parser import HTMLParser

import numpy as np
import pytest
from blackthorn_plot.__main__ import main
from blackthorn_plot.progress import read_progress
from blackthorn_plot.run import Run
from blackthorn_plot.tracks import read_tracks
from output_cases import TIME_STEP, WAVE, Job

MARKUP = "<script>alert(1)<b>&amp; $x$ \"'"


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(file.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)

    def fact(self, name):
        return self.texts[self.texts.index(name) + 1]

    def pictures(self):
        return [attributes["alt"] for tag, attributes in self.tags if tag == "img"]


@pytest.fixture
def binary(tmp_path):
    """The files of an inspiral that was interrupted half way, and that has become twice as fast."""
    steps = np.arange(1, 41) * 10
    t = steps / 2
    rows = [[int(step), step / 2, 10, 60 if step <= 200 else 30] for step in steps]
    start = {"parameter_file": MARKUP, "time_step": 0.5, "last_iteration": 800, "written_points": [9, 9, 9]}
    (tmp_path / "provenance.json").write_text(json.dumps([start]))
    (tmp_path / "progress.json").write_text(json.dumps([["iteration", "time", "steps", "seconds"], *rows]))
    summary = {"status": "interrupted", "iteration": 400, "time": 200, "message": MARKUP}
    (tmp_path / "summary.json").write_text(json.dumps(summary))
    np.savetxt(tmp_path / "ham.norm2.asc", np.transpose([steps, t, 1 / t]))
    np.savetxt(tmp_path / "mp_Psi4_l2_m2_r20.00.asc", np.transpose([t, np.cos(t / 10), np.sin(t / 10)]))

    table = np.zeros((len(t), 52))
    table[:, 0], table[:, 8] = steps, t
    place = (3 - t / 100) * np.exp(1j * t / 20)
    table[:, [22, 23, 32, 33]] = np.transpose([place.real, -place.real, place.imag, -place.imag])
    names = " ".join(f"{13 + n}:pt_loc_{'txyz'[n // 10]}[{n % 10}]" for n in range(40))
    columns = "1:it\t2:tl\t3:rl 4:c 5:ml\t6:ix 7:iy 8:iz\t9:time\t10:x 11:y 12:z\t13:data"
    np.savetxt(
        tmp_path / "puncturetracker-pt_loc..asc", table, header=f"column format: {columns}\ndata columns: {names}"
    )
    return tmp_path


def test_the_page_is_one_file_and_keeps_text_as_text(binary):
    assert main([str(binary), "--page", "--labels", MARKUP]) == 0
    page = Page(binary / "plots/status.html")
    assert page.pictures() == ["Tracks", "Waveform so far", "Constraints", "Speed"]
    assert not {"script", "b", "link"} & {tag for tag, _ in page.tags}
    assert all(attributes["src"].startswith("data:") for _, attributes in page.tags if "src" in attributes)
    assert sum(MARKUP in text for text in page.texts) == 4
    # 400 steps of 3 seconds are left.
    assert (page.fact("Simulated time per hour"), page.fact("Time left")) == ("600", "20 min")


def test_only_tracked_punctures_are_drawn(binary):
    first, second = read_tracks(Run(binary, ""))
    assert np.linalg.norm(first.places - second.places, axis=0) == pytest.approx(6 - first.times / 50)
    (binary / "mp_Psi4_l2_m2_r20.00.asc").unlink()
    assert main([str(binary)]) == 0
    assert sorted(path.stem for path in binary.glob("plots/*")) == ["ham.series", "tracks"]


def test_the_page_follows_a_job_that_runs_is_killed_and_finishes(blackthorn, capsys):
    directory = blackthorn.folder / "out"
    settings = {"IO::out_dir": "out", "IOBasic::record_speed_every_seconds": 0.05, "Cactus::cctk_itlast": 10**9}
    with Job(blackthorn, WAVE, settings) as job:
        job.wait_until(lambda: (directory / "progress.json").exists() and (directory / "progress.json").stat().st_size)
        assert read_progress(Run(directory, "")).state == "running"
    progress = read_progress(Run(directory, ""))
    assert progress.state == "stopped"
    assert progress.seconds_left * progress.speed / 3600 == pytest.approx(10**9 * TIME_STEP - progress.time)

    blackthorn.run(WAVE, {"IO::out_dir": "out"}, "--overwrite")
    assert main([str(directory), "--watch", "1000"]) == 0
    page = Page(directory / "plots/status.html")
    assert (page.fact("State"), page.fact("Iteration"), page.pictures()) == ("finished", "6 of 6", [])
    assert main([str(directory / "plots"), "--page"]) == 2
    assert "not a run's directory" in capsys.readouterr().err


def test_the_page_repeats_the_runs_warnings_as_text(binary):
    summary = json.loads((binary / "summary.json").read_text())
    (binary / "summary.json").write_text(json.dumps(summary | {"message": "", "warnings": [MARKUP, "a hole left"]}))
    assert main([str(binary), "--page"]) == 0
    page = Page(binary / "plots/status.html")
    assert page.texts[page.texts.index("Warnings") + 1 :][:2] == [MARKUP, "a hole left"]
    assert not {"script", "b"} & {tag for tag, _ in page.tags}


def test_a_damaged_file_costs_the_page_only_its_picture(binary):
    (binary / "ham.norm2.asc").write_text("0 0 1\n1 1 one\n2 2 1\n")
    assert main([str(binary), "--page"]) == 0
    page = Page(binary / "plots/status.html")
    assert page.pictures() == ["Tracks", "Waveform so far", "Speed"]
    assert "ham.norm2.asc is damaged and cannot be read: line 2" in page.fact("Constraints")
