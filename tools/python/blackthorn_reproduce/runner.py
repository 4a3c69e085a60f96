"""Runs simulations side by side, one on each core, and takes up those that were interrupted."""

import json
import os
import re
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .simulation import Simulation

ROOT = Path(__file__).resolve().parents[3]
RESUMABLE = {"IO::recover": "autoprobe", "IO::checkpoint_every_walltime_hours": 5 / 60, "IO::checkpoint_keep": 1}
SECONDS_BETWEEN_REPORTS = 30


class RunnerError(Exception):
    """A simulation that could not be run, and why."""


@dataclass
class Task:
    simulation: Simulation
    folder: Path
    command: list[str]
    work: float = 0  # points times steps, if it does not crash
    started: float = 0
    process: subprocess.Popen[bytes] | None = None

    @property
    def log(self) -> Path:
        return self.folder.with_name(f"{self.folder.name}.log")

    @property
    def clock(self) -> Path:
        """A line for each start of the run, with the processor's seconds."""
        return self.folder.with_name(f"{self.folder.name}.seconds")

    def processor_seconds(self) -> float:
        return sum(map(float, self.clock.read_text().split())) if self.clock.exists() else 0

    def has_exited(self, wait: bool = False) -> bool:
        assert self.process
        before = os.times()
        status = self.process.wait() if wait else self.process.poll()
        if status is None:
            return False
        after = os.times()
        used = after.children_user + after.children_system - before.children_user - before.children_system
        with self.clock.open("a") as clock:
            print(f"{used:.2f}", file=clock)
        return True

    def summary(self) -> dict[str, str | float]:
        file = self.folder / "summary.json"
        return dict(json.loads(file.read_text())) if file.exists() else {}

    def has_ended(self) -> bool:
        return self.summary().get("status") in ("finished", "blow-up")


def make_task(simulation: Simulation, program: Path, output: Path) -> Task:
    parfile, folder = ROOT / "parfiles" / simulation.parfile, output / "runs" / simulation.name
    settings = {**simulation.settings, **RESUMABLE, "IO::out_dir": simulation.name}
    task = Task(
        simulation, folder, [str(program), "run", str(parfile), *(f"--set={k}={v}" for k, v in settings.items())]
    )

    request, record = json.dumps([parfile.read_text(), settings]), folder.with_name(f"{folder.name}.request")
    if folder.exists() and (not record.exists() or record.read_text() != request):
        raise RunnerError(f"{folder} was run with other parameters; move it away, or choose another --output")
    folder.parent.mkdir(parents=True, exist_ok=True)
    record.write_text(request)
    return task


def estimate_work(task: Task) -> float:
    """This also finds bad input before anything has run for hours."""
    program, _, *arguments = task.command
    done = subprocess.run([program, "check", *arguments], capture_output=True, text=True, cwd=task.folder.parent)
    found = re.search(r"(\d+) in the interior.*?(\d+) times", done.stdout, re.DOTALL)
    if done.returncode != 0 or not found:
        raise RunnerError(f"{task.simulation.name} cannot run:\n{done.stdout}{done.stderr}")
    return float(found[1]) * float(found[2])


class Runner:
    def __init__(self, tasks: list[Task], jobs: int) -> None:
        self.jobs, self.count = jobs, len(tasks)
        self.waiting = [task for task in tasks if not task.has_ended()]
        self.running: list[Task] = []
        self.failed: list[Task] = []
        for task in self.waiting:
            task.work = estimate_work(task)
        self.waiting.sort(key=lambda task: task.work)
        # A first guess of the speed, which the finished runs soon outweigh.
        self.work_done, self.seconds_spent = 1e7, 10.0

    def run(self) -> None:
        reported = 0.0
        try:
            while self.waiting or self.running:
                while self.waiting and len(self.running) < self.jobs:
                    self.start(self.waiting.pop())
                if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
                    reported = time.monotonic()
                    self.report()
                time.sleep(0.05)
                for task in [task for task in self.running if task.has_exited()]:
                    self.collect(task)
        finally:
            self.stop()
        if self.failed:
            raise RunnerError("these runs failed; see " + ", ".join(str(task.log) for task in self.failed))

    def start(self, task: Task) -> None:
        task.started = time.monotonic()
        with task.log.open("a") as log:
            # In its own process group, a run hears of Ctrl-C once, from stop().
            task.process = subprocess.Popen(
                task.command,
                cwd=task.folder.parent,
                env=os.environ | {"OMP_NUM_THREADS": "1"},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                process_group=0,
            )
        self.running.append(task)

    def collect(self, task: Task) -> None:
        self.running.remove(task)
        if not task.has_ended():
            self.failed.append(task)
            print(f"{task.simulation.name}: failed", flush=True)
            return
        summary = task.summary()
        steps = float(summary["iteration"]) - float(summary["first_iteration"])
        self.work_done += steps * float(summary["grid_points"])
        self.seconds_spent += float(summary["evolution_seconds"])
        print(f"{task.simulation.name}: {summary['status']} at t = {float(summary['time']):.4g}", flush=True)

    def report(self) -> None:
        pace, now = self.seconds_spent / self.work_done, time.monotonic()
        left = [task.work * pace for task in self.waiting]
        left += [max(0, task.work * pace - (now - task.started)) for task in self.running]
        minutes = max(sum(left) / self.jobs, *left) / 60
        names = ", ".join(task.simulation.name for task in self.running)
        ended = f"{self.count - len(left)} of {self.count}"
        print(f"[{ended}] about {minutes:.0f} min left if nothing crashes; running {names}", flush=True)

    def stop(self) -> None:
        """Each run writes a checkpoint first."""
        for task in self.running:
            assert task.process
            task.process.send_signal(signal.SIGTERM)
        for task in self.running:
            task.has_exited(wait=True)
