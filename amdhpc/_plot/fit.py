"""A fit: the data against the best model, and the likelihood of the keys."""

import itertools
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter
from scipy import stats

from .._analysis.fitting.curves import Curve, curves_of
from .._analysis.fitting.fit import Answer
from .._analysis.fitting.likelihood.landscape import THRESHOLD
from .._analysis.fitting.likelihood.solution import Solution
from .._analysis.fitting.model.keys import Key
from .._base.arrays import Floats
from .._base.errors import InputError
from .style import colour, new_figure, styled
from .words import plain

Panel = Callable[[Axes], None]

_SUFFIXES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg", ".tif", ".tiff")
_REGIONS = (0.68, 0.95)
_HIGHEST_COST = 12
_HEAVY_TAIL = 6  # the longest run, over the length that a tenth exceed; about 3 if exponential
_SECTIONS_THAT_SPEAK = ("load", "trap", "bead", "track")


def fit_figure(answer: Answer) -> Figure:
    solution, curves = answer.solution, curves_of(answer)
    keys, names = range(len(solution.keys)), [curve.quantity for curve in curves]
    curves.sort(key=lambda curve: names.index(curve.quantity))
    rows = _rows(
        [partial(_draw_curve, curve=curve, with_legend=curve is curves[0]) for curve in curves],
        [partial(_draw_profile, solution=solution, k=k) for k in keys],
        [partial(_draw_region, solution=solution, pair=p) for p in itertools.combinations(keys, 2)],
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


def require_figure_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"-o: {path} is no name for a figure; end it in .png, .pdf or .svg")


def save_figure(figure: Figure, path: Path) -> None:
    require_figure_name(path)
    try:
        with styled():
            figure.savefig(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another -o") from None


def _draw_curve(axes: Axes, curve: Curve, with_legend: bool) -> None:
    """The share of runs beyond each value, on a log axis, where an exponential tail is straight."""
    edges, *shares = curve.model
    if len(edges):
        # Within a bin the model falls exponentially. A count's bins may have no width.
        index, places = np.arange(len(edges)), np.arange(5 * len(edges) - 4) / 5
        x = np.interp(places, index, edges)
        share, low, high = (np.exp(np.interp(places, index, np.log(own + 1e-12))) for own in shares)
        axes.fill_between(x, low, high, color=colour(1), alpha=0.25, linewidth=0)
        axes.plot(x, share, color=colour(1), label="Best model, with the simulation's noise")
    x, share = curve.measured
    floor = 0.5 * min(share[share > 0].min(initial=1), 1 / curve.runs)
    axes.step(x, np.maximum(share, floor / 10), where="post", color=colour(0), label="Measured")
    whose = ", ".join(filter(None, [curve.condition, f"{curve.runs:g} runs"]))
    margin = 0.04 * np.ptp(x)
    axes.set(
        yscale="log", ylim=(floor, 1.3), xlim=(x[0] - margin, x[-1] + margin),
        xlabel=_label(curve.quantity + " toward −x" * curve.mirrored, curve.unit),
        ylabel="Share of runs beyond",
        title=plain("\n".join(filter(None, [curve.heading[:50], whose])), spaced=False),
    )  # fmt: skip
    short, long = (x[np.sum(share > own) - 1] for own in (0.85, 0.1))
    if short > 0 and x[-1] > _HEAVY_TAIL * long:  # or a few runs would squeeze all others aside
        axes.set(xscale="log", xlim=(short / 2, 1.2 * x[-1]))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    if with_legend:
        axes.legend()


def _draw_profile(axes: Axes, solution: Solution, k: int) -> None:
    key, (best, low, high) = solution.keys[k], solution.estimates[k]
    profile = solution.landscape.profiles[k]
    axes.axvspan(low, high, color=colour(0), alpha=0.15, linewidth=0)
    axes.axhline(THRESHOLD, color="0.5", linestyle=":")
    # Its root is nearly straight on each side of the peak, and so gives a smooth curve.
    start, stop = profile.within(2 * _HIGHEST_COST)
    places = np.union1d(np.linspace(start, stop, 200), profile.axis)
    cost = np.interp(places, profile.axis, np.sqrt(profile.cost)) ** 2
    axes.plot(key.value_at(places), cost, color=colour(0))
    title = f"{key.words(best)} (95%: {key.words(low)} to {key.words(high)})"
    axes.set(ylim=(0, _HIGHEST_COST), ylabel="−2 log likelihood ratio", title=_pretty(title))
    _set_axis(axes, solution, k, "x")


def _draw_region(axes: Axes, solution: Solution, pair: Sequence[int]) -> None:
    """A third key is at its best for each place."""
    places, cost = solution.landscape.grid
    x, y = (solution.keys[k].value_at(places[k]) for k in pair)
    for third in set(range(cost.ndim)).difference(pair):
        cost = _least_along(cost, third)
    levels = stats.chi2.ppf(_REGIONS, 2)
    colours = [colour(0), colour(5)]
    axes.contourf(x, y, np.sqrt(cost.T), [-1, *np.sqrt(levels)], colors=colours, alpha=0.7)
    best = solution.estimates[list(pair), 0]
    star = axes.plot(*best, "*", color=colour(1), markersize=9, clip_on=False, label="Best")
    regions = [
        Patch(color=own, alpha=0.7, linewidth=0, label=f"{share:.0%} region")
        for own, share in zip(colours, _REGIONS, strict=True)
    ]
    axes.legend(handles=[*star, *regions], ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    for k, side in zip(pair, "xy", strict=True):
        _set_axis(axes, solution, k, side)


def _least_along(cost: Floats, axis: int) -> Floats:
    """By a parabola through the lowest three places, as a narrow valley runs between them."""
    middle = np.clip(np.argmin(cost, axis, keepdims=True), 1, cost.shape[axis] - 2)
    before, at, after = (np.take_along_axis(cost, middle + step, axis) for step in (-1, 0, 1))
    slope, bend = (after - before) / 2, np.maximum(before - 2 * at + after, 1e-12)
    shift = np.clip(-slope / bend, -1, 1)
    least = (at + slope * shift + bend * shift**2 / 2).squeeze(axis)
    return np.asarray(np.clip(least, 0, cost.min(axis)))


def _set_axis(axes: Axes, solution: Solution, k: int, side: str) -> None:
    key = solution.keys[k]
    low, high = key.value_at(solution.landscape.profiles[k].within(_HIGHEST_COST))
    axes.set(**{f"{side}label": _label(_in_words(key, solution.keys), key.unit)})
    if key.logarithmic and high > 10 * low:
        axes.set(**{f"{side}scale": "log"})
        axis = axes.xaxis if side == "x" else axes.yaxis
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
        if high < 300 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.set(**{f"{side}lim": (low, high)})


def _in_words(key: Key, keys: Sequence[Key]) -> str:
    section, *rest = key.path
    if section == "motors" and rest[1:] == ["count"]:
        words = f"number of {rest[0]} motors"
    elif section == "motors":
        several = len({own.path[1] for own in keys if own.path[0] == "motors"}) > 1
        words = " ".join(rest[not several :])
    else:
        words = " ".join([section] * (section in _SECTIONS_THAT_SPEAK) + rest)
    return words.replace("atp", "ATP") + (f" / {key.per.column}" if key.per else "")


def _label(words: str, unit: str) -> str:
    words = plain(words[0].upper() + words[1:])
    return words if unit in ("", "1") else f"{words} ({_pretty(unit)})"


def _pretty(text: str) -> str:
    return plain(re.sub(r"\bu(?=[mMs]\b)", "µ", text).replace("^2", "²"), spaced=False)
