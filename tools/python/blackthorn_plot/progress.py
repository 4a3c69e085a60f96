"""How far a run has come, from the records in its directory."""

import json
import os
import re
from dataclasses import dataclass

import numpy as np

from .run import Array, Curve, PlotError, Run
from .series import EARLIER_SUMMARY
from .tables import DamagedFile, without_repeats

# The speed of a refined run changes with its boxes, so only the latest rows foretell the rest.
RECENT_ROWS = 15


@dataclass(frozen=True)
class Progress:
    state: str  # a status of summary.json, "running", or "stopped" without one
    message: str
    warnings: list[str]
    iteration: int | None
    time: float | None
    last_iteration: int | None
    speeds: Curve  # time per hour, over time
    speed: float | None
    seconds_left: float | None


def is_running(run: Run) -> bool:
    """Asks after the run's lock, without taking it."""
    try:
        with (run.path / ".blackthorn.lock").open() as lock:
            os.lockf(lock.fileno(), os.F_TEST, 0)
    except (BlockingIOError, PermissionError):
        return True
    except OSError:
        pass
    return False


def read_speeds(run: Run) -> dict[str, Array]:
    """The columns of progress.json. Each row is read on its own, since the last may be cut."""
    file, titles = run.path / "progress.json", ["iteration", "time", "steps", "seconds"]
    text = file.read_text(errors="replace") if file.exists() else ""
    try:
        titles, *rows = [json.loads(row) for row in re.findall(r"\[[^][]+\]", text)] or [titles]
        table = without_repeats(np.array(rows, float).reshape(-1, len(titles))) if rows else np.empty((0, len(titles)))
    except ValueError as error:
        raise DamagedFile(f"{file} is damaged: {error}") from error
    return dict(zip(titles, table.T, strict=True))


def read_progress(run: Run) -> Progress:
    start = run.last_start()
    if not start:
        raise PlotError(f"{run.path} has no provenance.json, so it is not a run's directory")
    # In this order, a run that ends meanwhile is not taken for one that was killed.
    state = "running" if is_running(run) else "stopped"
    summary = run.read_json("summary.json") or {}
    state = summary.get("status", state)

    table = read_speeds(run)
    rows = table["time"].size
    latest = summary or {name: column[-1] for name, column in table.items() if rows}
    iteration = int(latest["iteration"]) if latest else None
    last = start.get("last_iteration")

    step = start["time_step"]
    speed = seconds_left = None
    if rows:
        seconds_per_step = table["seconds"][-RECENT_ROWS:].sum() / table["steps"][-RECENT_ROWS:].sum()
        speed = 3600 * step / seconds_per_step
        if last is not None and iteration is not None and state in ("running", "stopped", "interrupted"):
            seconds_left = max(0, last - iteration) * seconds_per_step
    speeds = Curve(table["time"], 3600 * step * table["steps"] / table["seconds"])
    message, warnings = (
        summary.get("message", ""),
        (summary or run.read_json(EARLIER_SUMMARY) or {}).get("warnings", []),
    )
    return Progress(state, message, warnings, iteration, latest.get("time"), last, speeds, speed, seconds_left)
