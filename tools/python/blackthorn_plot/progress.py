"""How far a run has come, from the records in its directory."""

import os
from dataclasses import dataclass

import numpy as np

from .run import Curve, PlotError, Run

# The speed of a refined run changes with its boxes, so only the latest rows foretell the rest.
RECENT_ROWS = 15


@dataclass(frozen=True)
class Progress:
    state: str  # a status of summary.json, "running", or "stopped" without one
    message: str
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


def read_progress(run: Run) -> Progress:
    start = run.last_start()
    if not start:
        raise PlotError(f"{run.path} has no provenance.json, so it is not a run's directory")
    # In this order, a run that ends meanwhile is not taken for one that was killed.
    state = "running" if is_running(run) else "stopped"
    summary = run.read_json("summary.json") or {}
    state = summary.get("status", state)

    titles, *rows = run.read_json("progress.json") or [["iteration", "time", "steps", "seconds"]]
    table = dict(zip(titles, np.array(rows, float).reshape(-1, len(titles)).T, strict=True))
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
    return Progress(state, summary.get("message", ""), iteration, latest.get("time"), last, speeds, speed, seconds_left)
