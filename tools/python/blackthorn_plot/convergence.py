"""The order of convergence. Two runs measure that of an error, which tends to zero; three, that of anything."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import brentq

from .canvas import LINE_STYLES, Canvas, label, literal, panels, use_log_scale_if_wide
from .run import LINES, REDUCTIONS, Array, Curve, PlotError, Run, choose_times, shared_times

HIGHEST_ORDER = 20


def by_resolution(runs: Sequence[Run]) -> list[Run]:
    """Coarsest first."""
    if len(runs) not in (2, 3):
        raise PlotError(f"--convergence needs two or three runs, not {len(runs)}")
    if len({run.spacing() for run in runs}) < len(runs):
        raise PlotError("--convergence needs runs with different grid spacings")
    return sorted(runs, key=lambda run: -run.spacing())


def expected_ratio(spacings: Sequence[float], order: float) -> float:
    """Of the two runs' errors, or of the three runs' differences, if errors go as spacing ** order."""
    errors = (np.array(spacings) / spacings[-1]) ** order
    coarse, fine = errors if len(errors) == 2 else -np.diff(errors)
    return float(coarse / fine)


def order_from_ratio(spacings: Sequence[float], ratio: float) -> float:
    # Three runs' expected ratio is 0/0 at order 0 itself.
    lowest, highest = -HIGHEST_ORDER / 3, HIGHEST_ORDER
    if not expected_ratio(spacings, lowest) < ratio < expected_ratio(spacings, highest):
        return np.nan
    return float(brentq(lambda order: np.log(expected_ratio(spacings, order or 1e-9) / ratio), lowest, highest))


def errors(runs: Sequence[Run], curves: Sequence[Curve]) -> tuple[Array, list[Array], list[str]]:
    """The coarsest run's points that the others cover, the two errors or differences there, and their labels."""
    x = curves[0].x
    slack = 1e-9 * np.abs(x).max()
    low, high = max(curve.x[0] for curve in curves), min(curve.x[-1] for curve in curves)
    x = np.clip(x[(x >= low - slack) & (x <= high + slack)], low, high)
    values = [curve.at(x) for curve in curves]
    names = [literal(run.label) for run in runs]
    if len(runs) == 2:
        return x, values, names
    return x, [values[0] - values[1], values[1] - values[2]], [f"{names[0]} − {names[1]}", f"{names[1]} − {names[2]}"]


def draw_order(upper: Axes, lower: Axes, runs: Sequence[Run], curves: Sequence[Curve], quantity: str) -> None:
    spacings = [run.spacing() for run in runs]
    times, (coarse, fine), names = errors(runs, curves)
    for error, name, style in zip((coarse, fine), names, LINE_STYLES, strict=False):
        upper.plot(times, np.abs(error), style, label=name)
    use_log_scale_if_wide(upper, [np.abs(coarse), np.abs(fine)])
    label(upper, "t", f"|{quantity}|" if len(runs) == 2 else f"|difference in {quantity}|", legend=True)

    with np.errstate(all="ignore"):
        orders = np.array([order_from_ratio(spacings, ratio) for ratio in coarse / fine])
    lower.plot(times, orders, ".-", color="black")
    lower.set_xlim(upper.get_xlim())
    if np.isfinite(orders).any():
        median = np.nanmedian(orders)
        lower.set(title=f"median order {median:.2f}", ylim=(min(0, median - 1), max(3, median + 2)))
        print(f"{quantity}: median order {median:.2f}")
    label(lower, "t", "order")


def draw_series_convergence(canvas: Canvas, runs: Sequence[Run], name: str) -> None:
    found = {
        reduction: curves
        for reduction in REDUCTIONS
        if len(curves := [curve for run in runs if (curve := run.series(name, reduction))]) == len(runs)
    }
    if not found:
        return
    figure, axes = panels(2 * len(found), columns=2)
    for n, (reduction, curves) in enumerate(found.items()):
        draw_order(
            axes[2 * n], axes[2 * n + 1], runs, curves, name if reduction == "value" else f"{reduction} of {name}"
        )
    canvas.save(figure, f"{name}.convergence", f"Convergence of {name}" + (" to zero" if len(runs) == 2 else ""))


def draw_profile_convergence(canvas: Canvas, runs: Sequence[Run], name: str, wanted: Sequence[float] | None) -> None:
    """The finer error is scaled for the nearest whole order; the curves coincide if that is the order."""
    cases = [
        (line, time)
        for line in LINES
        if (times := shared_times(runs, name, line))
        for time in choose_times(times, wanted or times[-1:], 1)
    ]
    if not cases:
        return
    spacings = [run.spacing() for run in runs]
    figure, all_axes = panels(len(cases))
    for axes, (line, time) in zip(all_axes, cases, strict=True):
        x, (coarse, fine), names = errors(runs, [run.snapshot(name, line, time).curve() for run in runs])
        with np.errstate(all="ignore"):
            order = order_from_ratio(spacings, np.sqrt(np.nansum(coarse**2) / np.nansum(fine**2)))
        factor = expected_ratio(spacings, max(1, round(order))) if np.isfinite(order) else 1
        axes.plot(x, coarse, label=names[0])
        axes.plot(x, factor * fine, "--", label=f"{factor:.3g} × ({names[1]})")
        axes.set_title(f"t = {time:.4g}" + (f", order {order:.2f}" if np.isfinite(order) else ""))
        label(axes, line, name if len(runs) == 2 else f"difference in {name}", legend=True)
    canvas.save(figure, f"{name}.profile_convergence", f"Convergence of {name} along the axes")
