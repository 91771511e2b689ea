"""A fit: the data against the best model, and the likelihood of the keys."""

import itertools
import re
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter
from scipy import stats

from .._analysis.fitting.curves import Curve, curves_of
from .._analysis.fitting.fit import Answer
from .._analysis.fitting.likelihood.landscape import THRESHOLD
from .._analysis.fitting.model.keys import digits_for
from .._analysis.fitting.observation.conditions import Condition
from .._base.arrays import Floats
from .style import colour, ink, new_figure, styled
from .words import Words, column_words, key_words, plain, printed_unit, setting_words

Panel = Callable[[Axes], None]

_REGIONS = (0.68, 0.95)
_HIGHEST_COST = 12
_HEAVY_TAIL = 6  # the longest run, over the length that a tenth exceed; about 3 if exponential


def fit_figure(answer: Answer) -> Figure:
    solution, curves = answer.solution, curves_of(answer)
    keys, names = range(len(solution.keys)), [curve.quantity for curve in curves]
    curves.sort(key=lambda curve: names.index(curve.quantity))
    rows = _rows(
        [partial(_draw_curve, answer, curve, curve is curves[0]) for curve in curves],
        [partial(_draw_profile, answer, k) for k in keys],
        [partial(_draw_region, answer, pair) for pair in itertools.combinations(keys, 2)],
    )
    columns = max(map(len, rows))
    with styled():
        figure, all_axes = new_figure(len(rows), columns, height=3.1)
        panels = [panel for row in rows for panel in [*row, *[Axes.remove] * (columns - len(row))]]
        for draw, axes in zip(panels, all_axes, strict=True):
            draw(axes)
    return figure


def _rows(curves: list[Panel], profiles: list[Panel], regions: list[Panel]) -> list[list[Panel]]:
    """The likelihood starts a row of its own, unless there are few panels."""
    if len(whole := [*curves, *profiles, *regions]) <= 4:
        parts, columns = [whole], 3 if len(whole) == 3 else 2
    else:
        parts = [curves, profiles, regions] if len(regions) > 1 else [curves, profiles + regions]
        columns = 4 if len(curves) > 12 or -len(curves) % 4 < -len(curves) % 3 else 3
    return [part[at : at + columns] for part in parts for at in range(0, len(part), columns)]


def _draw_curve(answer: Answer, curve: Curve, with_legend: bool, axes: Axes) -> None:
    """The share of runs beyond each value, on a log axis, where an exponential tail is straight."""
    edges, *shares = curve.model
    if len(edges):
        # Within a bin the model falls exponentially. A count's bins may have no width.
        index, places = np.arange(len(edges)), np.arange(5 * len(edges) - 4) / 5
        x = np.interp(places, index, edges)
        share, low, high = (np.exp(np.interp(places, index, np.log(own + 1e-12))) for own in shares)
        axes.fill_between(x, low, high, color=colour(1), alpha=0.25, lw=0, label="Simulation noise")
        axes.plot(x, share, color=colour(1), label="Best model")
    x, share = curve.measured
    floor = 0.5 * min(share[share > 0].min(initial=1), 1 / curve.runs)
    axes.step(x, np.maximum(share, floor / 10), where="post", color=colour(0), label="Measured")
    sources = {own.source for own in answer.experiment.quantities}
    counted = "pulls" if "stalls" in sources else "tracks" if "tracks" in sources else "runs"
    whose = f"{curve.runs} {counted}" + " that ended" * curve.only_ended
    title = ", ".join([whose, *_condition_words(answer, curve.level)])
    name = column_words(curve.quantity, answer.plan).name + " toward −x" * curve.mirrored
    margin = 0.04 * np.ptp(x)
    axes.set(
        yscale="log", ylim=(floor, 1.3), xlim=(x[0] - margin, x[-1] + margin),
        xlabel=Words(name, _printed(curve.unit)).label, ylabel=f"Share of {counted} above",
        title=textwrap.fill(title, 48),
    )  # fmt: skip
    short, long = (x[np.sum(share > own) - 1] for own in (0.85, 0.1))
    if short > 0 and x[-1] > _HEAVY_TAIL * long:  # or a few runs would squeeze all others aside
        axes.set(xscale="log", xlim=(short / 2, 1.2 * x[-1]))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    if with_legend:
        axes.legend(reverse=True)


def _draw_profile(answer: Answer, k: int, axes: Axes) -> None:
    solution, words = answer.solution, _key_words(answer, k)
    key, (best, low, high) = solution.keys[k], solution.estimates[k] / words.size
    profile = solution.landscape.profiles[k]
    axes.axvspan(low, high, color=colour(0), alpha=0.15, linewidth=0)
    axes.axhline(THRESHOLD, color=ink(0.5), linestyle=":")
    # Its root is nearly straight on each side of the peak, and so gives a smooth curve.
    start, stop = profile.within(2 * _HIGHEST_COST)
    places = np.union1d(np.linspace(start, stop, 200), profile.axis)
    cost = np.interp(places, profile.axis, np.sqrt(profile.cost)) ** 2
    axes.plot(key.value_at(places) / words.size, cost, color=colour(0))
    digits = digits_for(low, high)
    best, low, high = (f"{float(f'{x:.{digits}g}'):g}".replace("-", "−") for x in (best, low, high))
    title = f"Best: {best} (95% interval: {low} to {high})"
    axes.set(ylim=(0, _HIGHEST_COST), ylabel="Misfit beyond the best (−2 ln L)", title=title)
    _set_axis(answer, k, axes, "x")


def _draw_region(answer: Answer, pair: Sequence[int], axes: Axes) -> None:
    """A third key is at its best for each place."""
    solution, sizes = answer.solution, [_key_words(answer, k).size for k in pair]
    places, cost = solution.landscape.grid
    x, y = (solution.keys[k].value_at(places[k]) / s for k, s in zip(pair, sizes, strict=True))
    for third in set(range(cost.ndim)).difference(pair):
        cost = _least_along(cost, third)
    levels = stats.chi2.ppf(_REGIONS, 2)
    colours = [to_rgba(colour(0), alpha) for alpha in (0.7, 0.3)]
    axes.contourf(x, y, np.sqrt(cost.T), [-1, *np.sqrt(levels)], colors=colours)
    best = solution.estimates[list(pair), 0] / sizes
    star = axes.plot(*best, "*", color=colour(1), markersize=9, clip_on=False, label="Best")
    regions = [
        Patch(color=own, linewidth=0, label=f"{share:.0%} region")
        for own, share in zip(colours, _REGIONS, strict=True)
    ]
    axes.legend(handles=[*star, *regions], ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    for k, side in zip(pair, "xy", strict=True):
        _set_axis(answer, k, axes, side)


def _least_along(cost: Floats, axis: int) -> Floats:
    """By a parabola through the lowest three places, as a narrow valley runs between them."""
    middle = np.clip(np.argmin(cost, axis, keepdims=True), 1, cost.shape[axis] - 2)
    before, at, after = (np.take_along_axis(cost, middle + step, axis) for step in (-1, 0, 1))
    slope, bend = (after - before) / 2, np.maximum(before - 2 * at + after, 1e-12)
    shift = np.clip(-slope / bend, -1, 1)
    least = (at + slope * shift + bend * shift**2 / 2).squeeze(axis)
    return np.asarray(np.clip(least, 0, cost.min(axis)))


def _set_axis(answer: Answer, k: int, axes: Axes, side: str) -> None:
    key, words = answer.solution.keys[k], _key_words(answer, k)
    within = answer.solution.landscape.profiles[k].within(_HIGHEST_COST)
    low, high = key.value_at(within) / words.size
    axes.set(**{f"{side}label": words.label})
    axis = axes.xaxis if side == "x" else axes.yaxis
    axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5]))
    if key.logarithmic and high > 10 * low:
        axes.set(**{f"{side}scale": "log"})
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
        if high < 300 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.set(**{f"{side}lim": (low, high)})


def _key_words(answer: Answer, k: int) -> Words:
    key = answer.solution.keys[k]
    words = key_words(answer.plan, key.path)
    if key.per:
        return Words(f"{words.name} / {plain(key.per.column)}", _printed(key.unit))
    return words.sized_for(answer.solution.estimates[k])


def _condition_words(answer: Answer, level: Sequence[Any]) -> list[str]:
    def words(own: Condition, value: Any) -> str:
        if own.scaled:
            return f"{plain(own.column)} {value:.4g} {_printed(own.unit)}".strip()
        shown = float(f"{value:.4g}") if own.is_numeric else value
        return setting_words(answer.plan, own.path, shown)

    return list(map(words, answer.experiment.conditions, level))


def _printed(unit: str) -> str:
    """A measured file may have any unit."""
    return plain(printed_unit(re.sub(r"\bu(?=[mMs]\b)", "µ", unit)), spaced=False)
