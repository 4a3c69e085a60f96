"""One HTML file that shows a running job. It has no script, and loads nothing."""

import base64
import io
import re
import time
from collections.abc import Callable
from html import escape
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .canvas import label, use_log_scale_if_wide
from .progress import Progress, read_progress
from .run import Run
from .tables import DamagedFile
from .tracks import plot_paths, read_tracks
from .waves import detectors, mode_peaks

STYLE = """
body { font: 16px/1.4 system-ui, sans-serif; color: #1c2430; background: #f3f5f8; margin: 0 auto; padding: 1rem;
       max-width: 70rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin: 0 0 .5rem }
h2, dt, footer, .none { font-size: .9rem; font-weight: normal; color: #525e70; margin: 0 }
dl, main { display: grid; gap: .75rem; margin: .75rem 0 }
dl { grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)) }
main { grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)) }
dl div, section, pre { background: white; border-radius: .4rem; padding: .6rem .8rem }
dd { font-size: 1.3rem; margin: 0 }
h2 { font-weight: bold }
.none { margin: 1rem 0 }
img, progress { width: 100% }
ul { margin: .3rem 0; padding-left: 1.2rem; color: #8a4b00; white-space: pre-wrap }
pre { color: #a4161a; white-space: pre-wrap }
"""


def plot_tracks(axes: Axes, run: Run, _: Progress) -> None:
    if tracks := read_tracks(run):
        plot_paths(axes, [tracks], [run.label])


def plot_waveform(axes: Axes, run: Run, _: Progress) -> None:
    peaks = mode_peaks([run])
    if not peaks:
        return
    # Until the waves arrive, the strongest mode is chance.
    mode = (2, 2) if peaks.get((2, 2), 0) > 0.01 * max(peaks.values()) else max(peaks, key=peaks.__getitem__)
    for detector, name in detectors([run], mode):
        psi4 = detector[mode]
        axes.plot(psi4.t - detector.dist, detector.dist * psi4.y.real, label=name, linewidth=1)
    label(axes, "t − r", rf"r Re $\Psi_4$, l = {mode[0]}, m = {mode[1]}", legend=True)


def plot_constraints(axes: Axes, run: Run, _: Progress) -> None:
    names = sorted(name for name in run.series_names() if re.fullmatch("ham|mom[xyz]", name))
    for reduction in ("norm2", "norm1", "norm_inf", "maximum"):
        if curves := {name: curve for name in names if (curve := run.series(name, reduction))}:
            for name, curve in curves.items():
                axes.plot(curve.x, curve.y, label=name, marker="o" if curve.x.size == 1 else "")
            use_log_scale_if_wide(axes, [curve.y for curve in curves.values()])
            label(axes, "t", reduction, legend=True)
            return


def plot_speed(axes: Axes, _: Run, progress: Progress) -> None:
    speeds = progress.speeds
    if speeds.x.size:
        axes.plot(speeds.x, speeds.y, marker="." if speeds.x.size < 50 else "", linewidth=1)
        axes.set_ylim(0, 1.1 * np.abs(speeds.y).max())
        label(axes, "t", "simulated time per hour")


# The title, how it is drawn, and what the run must write for it.
PANELS: list[tuple[str, Callable[[Axes, Run, Progress], None], str]] = [
    ("Tracks", plot_tracks, "PunctureTracker"),
    ("Waveform so far", plot_waveform, "Multipole"),
    ("Constraints", plot_constraints, "a norm of ADMConstraints::ham in IOScalar::outScalar_vars"),
    ("Speed", plot_speed, "IOBasic, and a run that is longer than IOBasic::record_speed_every_seconds"),
]


def sections(run: Run, progress: Progress) -> str:
    text = ""
    for title, plot, source in PANELS:
        figure = Figure(figsize=(5.6, 3.5), layout="constrained")
        axes = figure.add_subplot()
        content = f'<p class="none">Nothing so far. It needs {source}.</p>'
        try:
            plot(axes, run, progress)
        except DamagedFile as error:
            axes.clear()
            content = f"<pre>{escape(str(error))}</pre>"
        if axes.has_data():
            picture = io.BytesIO()
            figure.savefig(picture, format="svg", metadata={"Date": None})
            data = base64.b64encode(picture.getvalue()).decode()
            content = f'<img alt="{title}" src="data:image/svg+xml;base64,{data}">'
        text += f"<section><h2>{title}</h2>{content}</section>\n"
    return text


def duration(seconds: float) -> str:
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{seconds:.0f} s" if seconds < 100 else f"{hours} h {minutes} min" if hours else f"{minutes} min"


def facts(progress: Progress) -> str:
    end = "" if progress.last_iteration is None else f" of {progress.last_iteration}"
    shown = {
        "State": progress.state,
        "Time": None if progress.time is None else f"{progress.time:.6g}",
        "Iteration": None if progress.iteration is None else f"{progress.iteration}{end}",
        "Simulated time per hour": None if progress.speed is None else f"{progress.speed:.4g}",
        "Time left": None if progress.seconds_left is None else duration(progress.seconds_left),
    }
    tiles = "".join(f"<div><dt>{name}</dt><dd>{escape(value or '–')}</dd></div>" for name, value in shown.items())
    text = f"<dl>{tiles}</dl>\n"
    if progress.last_iteration:
        text = f'<progress max="{progress.last_iteration:d}" value="{progress.iteration or 0:d}"></progress>\n{text}'
    if progress.message:
        text += f"<pre>{escape(progress.message)}</pre>\n"
    if progress.warnings:
        items = "".join(f"<li>{escape(warning)}</li>" for warning in progress.warnings)
        text += f"<section><h2>Warnings</h2><ul>{items}</ul></section>\n"
    return text


def write_page(run: Run, file: Path, reload_seconds: float | None = None) -> Progress:
    progress = read_progress(run)
    is_live = reload_seconds is not None and progress.state == "running"
    reload = f'<meta http-equiv="refresh" content="{max(1, round(reload_seconds or 0))}">\n' if is_live else ""
    page = f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{reload}<title>{escape(run.label)}: {escape(progress.state)}</title>
<style>{STYLE}</style>
<h1>{escape(run.label)}</h1>
{facts(progress)}<main>
{sections(run, progress)}</main>
<footer>{escape(run.last_start()["parameter_file"])}, as of {time.strftime("%Y-%m-%d %H:%M:%S %Z")}</footer>
</html>
"""
    file.parent.mkdir(parents=True, exist_ok=True)
    # A browser may reload it at any moment. A path need not be UTF-8.
    draft = file.with_suffix(".html.tmp")
    draft.write_text(page, encoding="utf-8", errors="replace")
    draft.replace(file)
    return progress


def watch(run: Run, file: Path, seconds: float) -> None:
    # A Run keeps what it has read, so it is opened again each time.
    while write_page(Run(run.path, run.label), file, seconds).state == "running":
        time.sleep(seconds)
