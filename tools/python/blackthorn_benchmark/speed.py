"""Whole steps on one core, each beside its baseline."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from . import peers
from .comparison import Timer, compare
from .program import Program

bytes_per_second = cache(peers.bytes_per_second)


@dataclass(frozen=True)
class Case:
    ours: Callable[[Program], Timer]
    baseline_name: str
    baseline: Callable[[Program], Timer]
    # Variables, times how often a step must read or write them all, if each stage makes one pass over memory.
    doubles_moved: int = 0


def order2(program: Program) -> Timer:
    return program.timer("order2")


def floor(program: Program, doubles: int) -> float:
    return 1e9 * 8 * doubles / bytes_per_second(program.build)


CASES = {
    "order2": Case(order2, "the bandwidth floor", lambda program: lambda: floor(program, 18 * 8)),
    "order4": Case(
        lambda program: program.timer("order4"), "NRPy", lambda program: peers.nrpy_timer(program.build), 21 * 13
    ),
    "adm": Case(
        lambda program: program.timer("order2", {"ADMBase::evolution_method": "ADM"}), "order2", order2, 13 * 8
    ),
    "multigrid": Case(
        lambda program: peers.cold_solve_timer(program.build, "multigrid"),
        "hypre",
        lambda program: peers.cold_solve_timer(program.build, "hypre"),
    ),
    "maximal": Case(lambda program: program.timer("maximal"), "order2", order2),
    "tov": Case(lambda program: program.timer("tov"), "order2", order2),
}


def measure(name: str, program: Program, repeats: int, command: str | None) -> str:
    case = CASES[name]
    baseline = case.baseline(program) if command is None else peers.command_timer(command)
    text = compare(case.ours(program), baseline, repeats).describe(name, command or case.baseline_name)
    if command is None and case.doubles_moved:
        text += f"; the bandwidth floor is {floor(program, case.doubles_moved):.0f}"
    return text
