"""Times programs in turn, because a shared machine's speed drifts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

Timer = Callable[[], float]  # one run's nanoseconds per point


class BenchmarkError(Exception):
    """A measurement that cannot be made, and why."""


@dataclass(frozen=True)
class Comparison:
    ours: list[float]
    theirs: list[float]

    @property
    def ratio(self) -> float:
        """Of the best times: other work on the machine only ever adds."""
        return min(self.ours) / min(self.theirs)

    @property
    def spread(self) -> str:
        ratios = [ours / theirs for ours, theirs in zip(self.ours, self.theirs, strict=True)]
        return f"{min(ratios):.2f} to {max(ratios):.2f}"

    def describe(self, case: str, baseline: str) -> str:
        return (
            f"{case}: {min(self.ours):.0f} ns per point, against {min(self.theirs):.0f} for {baseline}: "
            f"ratio {self.ratio:.2f} (pairs from {self.spread})"
        )


def compare(ours: Timer, theirs: Timer, repeats: int) -> Comparison:
    pairs = [(ours(), theirs()) for _ in range(repeats)]
    return Comparison([pair[0] for pair in pairs], [pair[1] for pair in pairs])


def alternate(timers: Mapping[str, Timer], repeats: int) -> tuple[dict[str, list[float]], dict[str, str]]:
    """Each timer's times, from rounds through them all; and why the others failed."""
    times: dict[str, list[float]] = {name: [] for name in timers}
    failures = {}
    for _ in range(repeats):
        for name in list(times):
            try:
                times[name].append(timers[name]())
            except BenchmarkError as error:
                failures[name] = str(error)
                del times[name]
    return times, failures
