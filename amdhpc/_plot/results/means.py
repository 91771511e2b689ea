"""Means, medians and shares against a swept key."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.transforms import ScaledTranslation

from ..._base.arrays import Array, Floats, Integers
from ..style import colour, ink, look
from ..words import Words, capital, column_words, key_words, mean_words, value_words
from .cases import Case
from .curves import along_sweep
from .panel import Panel
from .sweeps import Series, are_numbers

_MAY_SPAN_DECADES = ("run_length", "duration", "landing_time")
_BOUNDS = {1: (r"$\uparrow$", "lower bound"), -1: (r"$\downarrow$", "upper bound")}


class _Estimates(NamedTuple):
    values: Floats
    bars: Floats  # below and above
    signs: Integers  # as bounds


class _Abscissa(NamedTuple):
    size: float | None  # of its unit, unless its values are words

    def places(self, series: Series) -> Array:
        if self.size:
            return np.array([place / self.size for place in series.places])
        plan = series.first.plan
        return np.array([capital(value_words(plan, series.along, at)) for at in series.places])


def estimates_of(series: Series) -> _Estimates:
    """A median that was not reached is drawn at its bound. An open side has no bar."""

    def cells(suffix: str = "") -> Floats:
        return np.array([case[series.column + suffix] for case in series.cases], dtype=float)

    values, signs = cells(), np.array([case.bound(series.column) for case in series.cases])
    if series.column.startswith("share_"):
        return _Estimates(values, np.minimum(cells("_error"), [values, 1 - values]), signs)
    if series.first.has(f"{series.column}_error"):
        return _Estimates(values, np.array([cells("_error")] * 2), signs)
    low, high = (np.where(np.isfinite(x), x, np.nan) for x in (cells("_low"), cells("_high")))
    bars, missing = np.nan_to_num([values - low, high - values]), np.isnan(values)
    signs = np.where(missing, 1 * np.isfinite(low) - np.isfinite(high), signs)
    return _Estimates(np.where(missing, np.fmax(low, high), values), bars, signs)


def draw_means(panel: Panel, all_series: Sequence[Series]) -> None:
    column, estimates = all_series[0].column, list(map(estimates_of, all_series))
    values = np.concatenate([own.values for own in estimates])
    words = max((mean_words(s.column, s.first.plan) for s in all_series), key=lambda w: len(w.name))
    size = panel.axis("y", words, values).size
    placed = [series for series in all_series if series.has_place] or all_series
    abscissa = _lay_abscissa(panel, placed)
    numbers = panel.numbers(len(all_series))
    for series, own, number in zip(all_series, estimates, numbers, strict=True):
        own = own._replace(values=own.values / size, bars=own.bars / size)
        if not np.isfinite(own.values).any():
            continue
        if series not in placed:
            _draw_level(panel, own, number, series.label)
            continue
        if series.mixed:
            panel.notes.add("other swept keys change along with this one", series.first.source)
        at = abscissa.places(series)
        has_theory = _draw_theory(panel, series, abscissa, size, number)
        line = ":" if abscissa.size and len(at) > 1 and not has_theory else "none"
        bars = panel.axes.errorbar(at, *own[:2], capsize=2, linestyle=line, **look(number))
        panel.name(bars, series.label)
        _mark_bounds(panel, at, own, number)
        _note_gaps(panel, series, own)
    if column.startswith("share_"):
        panel.axes.set_ylim(-0.03, 1.03)
    elif not (
        column.removeprefix("median_") in _MAY_SPAN_DECADES and panel.choose_scale("y", values, 8)
    ):
        _scale_from_zero(panel, values)
    if not column.startswith(("median_", "share_")):
        panel.notes.heavy_tails([case for series in all_series for case in series.cases])


def _note_gaps(panel: Panel, series: Series, own: _Estimates) -> None:
    """A missing bar must not pass for a small one."""
    drawn, source = np.isfinite(own.values), series.first.source
    if not drawn.all():
        panel.notes.add("some dots are left out, as the summary has no value for them", source)
    if series.column.startswith("median_"):
        limits = [[c[f"{series.column}_{end}"] for end in ("low", "high")] for c in series.cases]
        lacking = ~np.isfinite(limits).all(axis=1)
    else:
        lacking = np.isnan(own.bars).any(axis=0)
    if (lacking & drawn & (own.signs == 0)).any():
        panel.notes.add("a bar is missing where too few runs ended to say how long it is", source)


def _scale_from_zero(panel: Panel, values: Floats) -> None:
    """So that noise on a nearly constant mean does not look like a trend."""
    if (values < 0).any() and (values > 0).any():
        panel.mark_zero()
    low, high = panel.axes.dataLim.intervaly
    panel.include_zero(flush=bool(low > 0.04 * high))


def _lay_abscissa(panel: Panel, placed: Sequence[Series]) -> _Abscissa:
    places = [place for series in placed for place in series.places]
    names = {key_words(series.first.plan, series.along) for series in placed}
    words = min(names, key=lambda own: (len(own.name), own.name))
    if len(names) > 1 and placed[0].along[-1] == "count":
        words = Words("number of motors")
    if not are_numbers(places):
        panel.axis("x", Words(words.name))
        panel.axes.margins(x=0.2)
        return _Abscissa(None)
    if not panel.choose_scale("x", places, 50) and all(isinstance(place, int) for place in places):
        panel.count_along_x()
    return _Abscissa(panel.axis("x", words, places).size)


def _draw_theory(
    panel: Panel, series: Series, abscissa: _Abscissa, size: float, number: int
) -> bool:
    """As a line, or else as a dash at each point. Returns whether there is a line."""
    whole = abscissa.size and len(series.cases) > 1 and not series.mixed
    for part in [series] if whole else [series._replace(cases=[case]) for case in series.cases]:
        case, points = part.first, [case.point for case in part.cases]
        with panel.trying_theory(case):
            if not (curve := along_sweep(case.analysis, series.column, series.along, points)):
                continue
            if whole:
                panel.theory(curve._replace(x=curve.x / abscissa.size, y=curve.y / size), number)
                return True
            dash = {"marker": "_", "markersize": 16, "linestyle": "none"}
            panel.theory(curve._replace(x=abscissa.places(part), y=curve.y / size), number, **dash)
    return False


def _draw_level(panel: Panel, own: _Estimates, number: int, label: str) -> None:
    value, (below, above) = own.values[0], np.nan_to_num(own.bars[:, 0])
    label += f" ({_BOUNDS[own.signs[0]][1]})" if own.signs[0] else ""
    panel.name(panel.axes.axhline(value, color=colour(number), linestyle="--"), label)
    panel.axes.axhspan(value - below, value + above, color=colour(number), alpha=0.2, linewidth=0)


def _mark_bounds(panel: Panel, at: Array, own: _Estimates, number: int) -> None:
    axes = panel.axes
    beside = axes.transData + ScaledTranslation(-0.1, 0, axes.figure.dpi_scale_trans)
    for sign, (marker, words) in _BOUNDS.items():
        if (chosen := own.signs == sign).any():
            arrows = axes.scatter(
                at[chosen],
                own.values[chosen],
                70,
                color=colour(number),
                marker=marker,
                linewidths=0.2,
            )
            arrows.set_offset_transform(beside)
            panel.key(
                capital(words), marker=marker, markersize=8, markeredgewidth=0.2, linestyle=""
            )
            panel.notes.add("an arrow marks a bound, where runs were cut short or are unfinished")


def _outcome(case: Case, column: str) -> str:
    return capital(column_words(column, case.plan).name.removeprefix("share of runs that "))


def draw_shares_along(panel: Panel, series: Series, columns: Sequence[str]) -> None:
    """Of several outcomes."""
    abscissa = _lay_abscissa(panel, [series])
    for column, number in zip(columns, panel.numbers(len(columns)), strict=True):
        bars = panel.axes.errorbar(
            abscissa.places(series), *estimates_of(series._replace(column=column))[:2],
            linestyle=":" if abscissa.size else "none", capsize=2, **look(number),
        )  # fmt: skip
        panel.name(bars, _outcome(series.first, column))
    panel.axis("y", Words("share of runs"))
    panel.axes.set_ylim(-0.03, 1.03)


def draw_shares(panel: Panel, outcomes: dict[Case, list[str]]) -> None:
    """Of results without a sweep, as bars side by side."""
    axes, history = panel.axes, panel.history
    for case, number, label in panel.each(list(outcomes)):
        estimates = [estimates_of(Series([case], (), column)) for column in outcomes[case]]
        names = [_outcome(case, column) for column in outcomes[case]]
        history.outcomes += [name for name in names if name not in history.outcomes]
        bars = axes.barh(
            [history.outcomes.index(name) for name in names], [own.values[0] for own in estimates],
            xerr=np.hstack([own.bars for own in estimates]), color=colour(number), ecolor=ink(),
        )  # fmt: skip
        history.bars.append(bars)
        panel.name(bars, label)
    height = 0.8 / len(history.bars)
    for slot, bars in enumerate(history.bars):  # those of earlier calls make room
        errors = bars.errorbar.lines[2][0]
        segments = errors.get_segments()
        for bar, segment in zip(bars, segments, strict=True):
            bar.set(y=round(bar.get_center()[1]) - 0.4 + slot * height, height=height)
            segment[:, 1] = bar.get_center()[1]
        errors.set_segments(segments)
    axes.set_yticks(range(len(history.outcomes)), [textwrap.fill(n, 16) for n in history.outcomes])
    axes.set(xlim=(0, 1), ylim=(len(history.outcomes) - 0.5, -0.5))
    panel.axis("x", Words("share of runs"))
    panel.axis("y", Words("outcome"))
