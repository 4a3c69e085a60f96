"""How the cost changes with cores and with the grid."""

import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from .comparison import BenchmarkError, Timer, compare
from .peers import built, output_of
from .program import Program, Settings

# A step's cost does not depend on the data, and flat space needs no solve beforehand.
FLAT: Settings = {"ADMBase::initial_data": "Cartesian Minkowski"}


def grid(size: int, steps: int) -> Settings:
    return {**FLAT, "driver::global_nsize": size, "Cactus::cctk_itlast": steps}


def two_cores(program: Program, repeats: int) -> str:
    settings = grid(130, 4)

    def side_by_side() -> float:
        with ThreadPoolExecutor(2) as pool:
            runs = [pool.submit(program.timer("order2", settings)) for _ in range(2)]
            return 1 / sum(1 / run.result() for run in runs)

    lines = []
    for name, ranks, threads in [("ranks", 2, 1), ("threads", 1, 2)]:
        result = compare(side_by_side, program.timer("order2", settings, ranks, threads), repeats)
        lines.append(
            f"cores: two {name} at 130³ have {result.ratio:.2f} of the throughput of two separate runs "
            f"(pairs from {result.spread})"
        )
    return "\n".join(lines)


def sizes(program: Program, repeats: int) -> str:
    steps = {66: 24, 98: 8, 128: 4, 130: 4, 162: 2, 194: 2}
    rounds = [[program.timer("order2", grid(size, count))() for size, count in steps.items()] for _ in range(repeats)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    listed = ", ".join(f"{time:.0f} at {size}³" for size, time in zip(steps, best, strict=True))
    return f"sizes: ns per point {listed}: the dearest is {max(best) / min(best):.2f} times the cheapest"


def memory(program: Program, _repeats: int) -> str:
    def per_added_point(case: str, size: int) -> float:
        small, large = (
            program.run(case, {"driver::global_nsize": n, "Cactus::cctk_itlast": 1}) for n in (size, size + 64)
        )
        return (large.peak_bytes - small.peak_bytes) / (large.points - small.points)

    return (
        f"memory: {per_added_point('order2', 66):.0f} bytes per added point for order2, "
        f"{per_added_point('order4', 70):.0f} for order4"
    )


def overhead(program: Program, repeats: int) -> str:
    """Whatever is not the equations or the outer boundary, on the grid of brill/quick.par."""
    physics = ["BSSN::rates", "BSSN::subtract_trace", "AlgebraicSlicing::lapse_rate", "Boundary::advance_boundary"]
    runs = [program.run("order2", {**grid(35, 200), "grid::domain": "octant"}) for _ in range(repeats)]
    shares = sorted(1 - sum(run.routine_seconds[name] for name in physics) / run.seconds for run in runs)
    return (
        f"overhead: schedule, syncs, symmetry and checks take {shares[len(shares) // 2]:.1%} of a step at 35³ "
        f"(from {shares[0]:.1%} to {shares[-1]:.1%})"
    )


def messages(program: Program, _repeats: int) -> str:
    """On a periodic grid no rank is at an edge, as nearly none is in a large run."""
    lines = []
    for case, width in [("order2", 1), ("order4", 3)]:
        short, long = (
            program.run(case, {**grid(3 * 32 + 2 * width, steps), "driver::periodic": "yes"}, ranks=27)
            for steps in (1, 2)
        )
        lines.append(
            f"messages: in a step of {case}, a rank with 32768 points sends {long.messages - short.messages} messages "
            f"and {long.message_bytes - short.message_bytes} bytes"
        )
    return "\n".join(lines)


def partition(program: Program, _repeats: int) -> str:
    lines = []
    for ranks, factor in [(64, 3), (1024, 7), (16384, 17)]:
        plan = program.plan("binary/qc0", {"driver::global_nsize": 48 * factor + 6, "grid::dxyz": 8 / factor}, ranks)
        levels = re.findall(r"^ +\d+ +\d+ +\d+ +([\d.]+) +(\d+)$", plan.partition("Sharing")[2], re.MULTILINE)
        memory = re.search(r"^Memory +about (\S+ \S+)", plan, re.MULTILINE)
        if not levels or memory is None:
            raise BenchmarkError(f"the check for {ranks} ranks gave no plan:\n{plan}")
        balance, counts = (", ".join(column) for column in zip(*levels, strict=True))
        lines.append(
            f"partition: on {ranks} ranks at {factor} times the resolution, each needs {memory[1]}. From level 0 on, "
            f"the busiest has {balance} times the mean points, and gets {counts} messages in a sync"
        )
    return "\n".join(lines)


def ball(program: Program, repeats: int) -> str:
    cube: Settings = {
        "Regrid::indicator": "",
        "Regrid::num_centres": 1,
        "Regrid::num_levels_1": 2,
        "Regrid::radius_1[1]": 1.5,
    }
    lines = []
    for size in (128, 276):
        resolution: Settings = {"driver::global_nsize": size, "grid::dxyz": 6 / size}
        result = compare(program.timer("ball", resolution), program.timer("ball", {**resolution, **cube}), repeats)
        lines.append(result.describe(f"ball at {size}³", "a cube"))
    return "\n".join(lines)


def planning(program: Program, repeats: int) -> str:
    def timer(ranks: int) -> Timer:
        return lambda: float(output_of([built(program.build, "plan-regrid"), str(ranks)]).split()[0])

    result = compare(timer(32768), timer(512), repeats)
    return (
        f"planning: a rank plans a regrid of two levels in {min(result.ours):.1f} ms among 32768 ranks, and in "
        f"{min(result.theirs):.1f} ms among 512: ratio {result.ratio:.2f} (pairs from {result.spread})"
    )


CASES: dict[str, Callable[[Program, int], str]] = {
    "cores": two_cores,
    "sizes": sizes,
    "memory": memory,
    "overhead": overhead,
    "messages": messages,
    "partition": partition,
    "ball": ball,
    "planning": planning,
}
