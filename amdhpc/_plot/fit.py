"""A fit: the data against the best model, and the likelihood of the keys."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from .._analysis.fitting.curves import curves_of
from .._analysis.fitting.fit import Answer
from .._analysis.fitting.landscape import THRESHOLD
from .._analysis.fitting.solution import Solution
from .._base.errors import InputError
from .style import colour, new_figure, plain, styled, with_unit


def fit_figure(answer: Answer) -> Figure:
    solution = answer.solution
    with styled():
        if len(solution.keys) == 1:
            figure, (data, *profiles) = new_figure(columns=2)
        else:
            figure, (data, joint, *profiles) = new_figure(rows=2, columns=2)
            _draw_joint(joint, solution)
        _draw_distribution(data, answer)
        for k, axes in enumerate(profiles):
            _draw_profile(axes, solution, k)
    return figure


def save_figure(figure: Figure, path: Path) -> None:
    suffixes = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg", ".tif", ".tiff")
    if path.suffix.lower() not in suffixes:
        raise InputError(f"-o: {path} is no name for a figure; end it in .png, .pdf or .svg")
    try:
        with styled():
            figure.savefig(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another -o") from None


def _draw_distribution(axes: Axes, answer: Answer) -> None:
    curve = curves_of(answer)[0]
    axes.step(*curve.measured, where="post", color="black", label=f"measured, {curve.runs} runs")
    values, share, low, high = curve.model
    axes.fill_between(values, low, high, color=colour(1), alpha=0.25, linewidth=0)
    axes.plot(values, share, color=colour(1), label="best model, with its 95% band")
    axes.set(
        yscale="log", ylim=(0.5 / curve.runs, 1.2), ylabel="share of runs beyond",
        xlabel=with_unit(curve.quantity + " toward -x" * curve.mirrored, curve.unit),
        title=plain(f"{curve.heading[:40]}: p = {answer.solution.p_value:.2g}"),
    )  # fmt: skip
    axes.legend()


def _label(axes: Axes, solution: Solution, k: int, side: str) -> None:
    key = solution.keys[k]
    axes.set(**{f"{side}label": with_unit(key.name, key.unit)})
    if key.logarithmic and key.values.max() > 5 * key.values.min():
        axes.set(**{f"{side}scale": "log"})
        axis = axes.xaxis if side == "x" else axes.yaxis
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
        if key.values.max() < 300 * key.values.min():
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))


def _draw_profile(axes: Axes, solution: Solution, k: int) -> None:
    key, (best, low, high) = solution.keys[k], solution.estimates[k]
    axes.axvspan(low, high, color=colour(0), alpha=0.15, linewidth=0, label="95% interval")
    axes.axhline(THRESHOLD, color="0.5", linestyle=":")
    axes.plot(
        key.value_at(solution.landscape.profiles[k].axis),
        solution.landscape.profiles[k].cost,
        color=colour(0),
    )
    swept = np.unique(key.values)
    axes.plot(swept, 0 * swept, "^", color="black", clip_on=False, label="swept values")
    axes.set(
        ylim=(0, 20), ylabel="-2 log likelihood ratio",
        title=f"{key.words(best)} ({key.words(low)} to {key.words(high)})",
    )  # fmt: skip
    _label(axes, solution, k, "x")
    axes.legend()


def _draw_joint(axes: Axes, solution: Solution) -> None:
    keys, fine = solution.keys, solution.landscape.grid
    x, y = (key.value_at(axis) for key, axis in zip(keys, fine.axes, strict=True))
    levels = [0, *(-2 * np.log([0.32, 0.05]))]
    axes.contourf(x, y, fine.cost.T, levels, colors=[colour(0), colour(5)], alpha=0.6)
    axes.plot(keys[0].values, keys[1].values, "^", color="black", clip_on=False)
    axes.plot(*solution.estimates[:, 0], "*", color=colour(1), markersize=9, clip_on=False)
    axes.set_title("68% and 95% regions of both keys")
    for k, side in enumerate("xy"):
        _label(axes, solution, k, side)
