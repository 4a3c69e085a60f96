"""Which horizon is which hole's. Horizons, tracks and the initial data each number the holes in their own way."""

from itertools import permutations

import numpy as np

from .run import HALF_TURN, Horizon, InputError, Run


def least_final_mass(run: Run) -> float:
    """A horizon with less is that of one hole."""
    masses = sorted(run.hole_masses)
    return max(sum(masses) - masses[0] / 2 if len(masses) > 1 else 0, 0.7 * run.mass if len(masses) != 1 else 0)


def is_named_common(run: Run, number: int) -> bool:
    return int(run.parameter(f"HorizonFinder::second_puncture[{number - 1}]") or -1) >= 0


def common_horizon(run: Run) -> int | None:
    """The number of the horizon about all the holes. An own horizon's search may have gone over to it."""
    found = {number: horizon for number in run.output.horizon_numbers if (horizon := run.horizon(number))}
    if not found:
        # The Toolkit's finder gives no masses.
        return next((number for number in run.output.horizon_numbers if is_named_common(run, number)), 3)
    least = least_final_mass(run)
    common = [
        number
        for number, horizon in found.items()
        if horizon.masses[-1] >= least or (run.hole_count == 2 and is_named_common(run, number))
    ]
    return max(common, key=lambda n: (found[n].times[-1], is_named_common(run, n), -found[n].times[0]), default=None)


def merged_part(run: Run, number: int) -> Horizon | None:
    """A binary's horizon from when it holds both holes."""
    horizon = run.horizon(number)
    if horizon is None or run.hole_count < 2 or is_named_common(run, number):
        return horizon
    kept = np.logical_or.accumulate(horizon.masses >= least_final_mass(run))
    return Horizon(horizon.times[kept], horizon.spins[kept], horizon.masses[kept]) if kept.any() else None


def own_horizons(run: Run) -> list[Horizon]:
    """In the order of the tracks."""
    numbers = [run.own_horizon(hole) for hole in (0, 1)]
    if numbers[0] == numbers[1]:
        numbers = [None, None]
    first, second = (None if number is None else run.horizon(number) for number in numbers)
    if first and second:
        return [first, second]
    if run.has_half_turn and (only := first or second):
        image = Horizon(only.times, only.spins * HALF_TURN, only.masses)
        return [first or image, second or image]

    # Nothing says where the horizons are, so each goes to the hole that it is most like.
    least = least_final_mass(run)
    own = [one for number in run.output.horizon_numbers if (one := run.horizon(number)) and one.masses[0] < least]
    if len(own) < 2 or run.hole_count != 2:
        raise InputError(f"the export needs the mass and spin of a horizon about each hole, and {run.path} lacks one")

    def difference(pair: tuple[Horizon, ...]) -> float:
        return sum(
            (one.masses[0] - run.hole_masses[n]) ** 2 + np.linalg.norm(one.spins[0] - run.hole_vector("spin", n))
            for n, one in enumerate(pair)
        )

    return list(min(permutations(own, 2), key=difference))
