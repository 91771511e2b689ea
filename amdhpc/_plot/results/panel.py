"""One axes while a figure is drawn into it: its colours, units, legend and notes."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import AutoLocator, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike

from ..._advice.premises import NoTheory, OtherModel
from ..style import colour, ink
from ..words import Words
from .cases import Case, full_labels
from .curves import Curve
from .history import Call, history_of
from .notes import Notes

Direction = Literal["x", "y"]


class Panel:
    def __init__(self, axes: Axes, notes: Notes, label: str | None = None) -> None:
        self.axes, self.notes, self.history = axes, notes, history_of(axes)
        self._call = Call(label)
        self._earlier_x = axes.get_xlabel() if self.history.calls else ""
        self.history.calls.append(self._call)
        self._first_number = self.history.colours_used
        self._uncovered: list[tuple[str, Case]] = []  # by any theory, with the reason

    def numbers(self, count: int) -> range:
        """Of the next series, which choose their colours and markers."""
        self.history.colours_used += count
        return range(self.history.colours_used - count, self.history.colours_used)

    def each(self, cases: Sequence[Case]) -> list[tuple[Case, int, str]]:
        """With its number and its label."""
        return list(zip(cases, self.numbers(len(cases)), full_labels(cases), strict=True))

    def name(self, artist: Any, label: str) -> None:
        """A series for the legend. One without a label gets it when another result joins it."""
        artist.set_label(label)
        self._call.series.append((artist, label))

    def key(self, label: str, **style: Any) -> None:
        """Explains a kind of line or mark that all series share."""
        self.history.keys.setdefault(label, Line2D([], [], **{"color": ink(0.7), **style}))

    def axis(self, direction: Direction, words: Words, values: ArrayLike = ()) -> Words:
        """Labels it in a unit that suits these values. Divide them by the size of that unit."""
        sized = self.history.units.setdefault((direction, words.unit), words.sized_for(values))
        sized = sized._replace(name=words.name)
        self.axes.set(**{f"{direction}label": sized.label})
        return sized

    def choose_scale(self, direction: Direction, values: ArrayLike, factor: float) -> bool:
        """Logarithmic if these and earlier values span more than this factor. Returns whether it is."""
        earlier = self.history.means.setdefault(direction, [])
        was = _spans(earlier, factor)
        earlier += np.asarray(values, dtype=float).tolist()
        if (now := _spans(earlier, factor)) != was:
            self.axes.set(**{f"{direction}scale": "log" if now else "linear"})
        return now

    def count_along_x(self) -> None:
        ticks = MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10])
        self.axes.xaxis.set_major_locator(ticks)

    def include_zero(self, flush: bool = False) -> None:
        """In y. If `flush`, the axis starts there, without a margin."""
        self.axes.update_datalim([(0, 0)], updatex=False)
        for line in self.axes.lines:
            line.sticky_edges.y[:] = [0] * flush
        self.axes.autoscale_view()

    def mark_zero(self) -> None:
        """A faint line at y = 0, where the sign matters."""
        self.axes.axhspan(0, 0, edgecolor=ink(0.25), linewidth=0.6, zorder=0)

    def theory(self, curve: Curve, number: int, **style: Any) -> None:
        self.axes.plot(curve.x, curve.y, color=colour(number), **style)
        self.key(curve.name, **style)
        self.history.has_theory = True
        if curve.caveat:
            self.notes.add(curve.caveat)

    @contextlib.contextmanager
    def trying_theory(self, case: Case) -> Iterator[None]:
        """Says why, if a curve has to be left out."""
        try:
            yield
        except OtherModel as error:
            self._uncovered.append((str(error), case))
        except ValueError as error:
            reason = error if isinstance(error, NoTheory) else "there are too few data to fit it"
            self.notes.no_theory(str(reason), case)

    def finish(self, cases: Sequence[Case]) -> None:
        axes = self.axes
        if not self._call.series:
            self.notes.add("there are too few data to draw anything")
        elif self.has_gaps:
            self.notes.add("some curves are left out, for too few data")
        if self.history.has_theory or all(map(_invites_theory, cases)):
            for reason, case in self._uncovered:
                self.notes.no_theory(reason, case)
        if self._earlier_x not in ("", axes.get_xlabel()):
            self.notes.add(f"the axes showed {self._earlier_x!r} before, which is another quantity")
        self._call.quantity = axes.get_ylabel().partition(" (")[0]
        self._call.describe(cases)
        self.history.relabel()
        self.history.witnesses = [*axes.lines, *axes.patches, *axes.collections]
        plain_log_ticks(axes)
        _thin_long_ticks(axes)
        if axes.get_yscale() == "linear" and axes.get_ylabel().startswith("Probability"):
            axes.ticklabel_format(axis="y", scilimits=(-3, 4), useMathText=True)

    @property
    def has_gaps(self) -> bool:
        """Whether a series got a colour, and then had nothing to draw."""
        return len(self._call.series) < self.history.colours_used - self._first_number

    @property
    def series_labels(self) -> list[str]:
        return [label for _, label in self._call.series]

    def entries(self) -> dict[str, Any]:
        """Of the legend: our series, then what the user drew, then the keys."""
        ours = [artist for call in self.history.calls for artist, _ in call.series]
        shown, _ = self.axes.get_legend_handles_labels()
        ordered = [a for a in ours if any(a is b for b in shown)] + shown
        return {artist.get_label(): artist for artist in ordered} | self.history.keys


def _invites_theory(case: Case) -> bool:
    """A single free motor of the user's own making, for which a curve may be expected."""
    motor, *others = case.settings.motors.values()
    return motor.count == 1 and not (others or motor.preset or case.settings.trap.stiffness)


def _spans(values: Sequence[float], factor: float) -> bool:
    """And most of them would lie at the bottom of a linear axis."""
    known = sorted(filter(math.isfinite, values))
    return bool(known and known[0] > 0 and known[-1] > max(factor * known[0], 4 * np.median(known)))


def plain_log_ticks(axes: Axes) -> None:
    """0.1 and 20 in place of powers of ten, and enough of them on a short axis."""
    for axis in (axes.xaxis, axes.yaxis):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and low > 1e-5 and high < 1e6:
            decades = np.log10(high / low)
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2 else (1,)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("{x:g}" if decades < 0.8 else NullFormatter())


def _thin_long_ticks(axes: Axes) -> None:
    """matplotlib leaves room for numbers of about four characters."""
    locator = axes.xaxis.get_major_locator()
    if isinstance(locator, AutoLocator):
        longest = max(len(f"{tick:g}") for tick in locator())
        if longest > 4:
            locator.set_params(nbins=max(3, 30 // longest))
