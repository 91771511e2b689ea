"""What earlier calls drew into the same axes, so that the next one fits in and is told apart."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from matplotlib.axes import Axes

from ..._input.section import KeyPath
from ..._job.plan import Plan
from ..words import Words, acting_values, capital, plain, setting_words
from .cases import Case, joined

_MOST_DIFFERENCES = 2
_INCIDENTAL = {
    ("simulation", "runs"),
    ("simulation", "target_error"),
    ("simulation", "first_bound"),
}


@dataclass
class Call:
    """One result's share of the axes."""

    label: str | None = None  # as the user gave it
    quantity: str = ""
    job: str = ""
    settings: dict[KeyPath, str] = field(default_factory=dict)  # in words
    series: list[tuple[Any, str]] = field(default_factory=list)  # artists, with their own labels
    tag: str = ""  # that stands before those labels at present

    def describe(self, cases: Sequence[Case]) -> None:
        plan = cases[0].plan
        self.job = plain(plan.name or "", spaced=False)
        self.settings = {
            comparable(plan, path): setting_words(plan, path, value)
            for path, value in acting_values(plan, cases[0].point).items()
            if path[0] != "observe" and path not in _INCIDENTAL and plan.kinds[path].sweepable
            if all(case.values.get(path) == value for case in cases)
        }

    def full_label(self, own: str) -> str:
        starts_with_word = own[1:2].islower()
        return joined(self.tag, own[:1].lower() + own[1:] if self.tag and starts_with_word else own)


@dataclass
class History:
    colours_used: int = 0
    has_theory: bool = False
    calls: list[Call] = field(default_factory=list)
    units: dict[tuple[str, str], Words] = field(default_factory=dict)  # by axis and stored unit
    grids: dict[str, tuple[float, float]] = field(default_factory=dict)  # an edge, and the width
    keys: dict[str, Any] = field(default_factory=dict)  # the legend's entries beside the series
    means: dict[str, list[float]] = field(default_factory=dict)  # by axis, to choose its scale
    outcomes: list[str] = field(default_factory=list)  # the rows of a bar chart
    bars: list[Any] = field(default_factory=list)  # its containers
    witnesses: list[Any] = field(default_factory=list)  # artists, which clearing the axes removes

    def relabel(self) -> None:
        """But for labels that the user has changed since."""
        for call, tag in zip(self.calls, _tags(self.calls), strict=True):
            ours = [(a, own) for a, own in call.series if a.get_label() == call.full_label(own)]
            call.tag = tag if call.label is None else call.label
            for artist, own in ours:
                artist.set_label(call.full_label(own))


def history_of(axes: Axes) -> History:
    history: History | None = vars(axes).get("_amdhpc_history")
    if history is None or not set(history.witnesses) & set(axes.get_children()):
        foreign = {str(line.get_color()) for line in axes.lines}
        history = History(len(foreign) or int(axes.has_data()))
        vars(axes)["_amdhpc_history"] = history
    return history


def comparable(plan: Plan, path: KeyPath) -> KeyPath:
    """A job's only species or crossing is like another job's, whatever their names."""
    alone = path[0] in ("motors", "crossings") and len(getattr(plan.settings, path[0])) == 1
    return (path[0], "", *path[2:]) if alone else path


def _tags(calls: Sequence[Call]) -> list[str]:
    """The first kind of name that tells all calls apart."""
    if len(calls) == 1:
        return [""]
    shared = [path for path in calls[0].settings if all(path in c.settings for c in calls)]
    differing = [path for path in shared if len({c.settings[path] for c in calls}) > 1]
    # These keys bring others with them.
    leading = [path for path in differing if path[-1] in ("preset", "shape")]
    candidates = [
        [capital(joined(*(c.settings[path] for path in paths))) for c in calls]
        for paths in (differing, leading)
        if 0 < len(paths) <= _MOST_DIFFERENCES
    ]
    candidates += [[c.job for c in calls], [c.quantity for c in calls]]
    numbered = [f"Result {number}" for number in range(1, len(calls) + 1)]
    return next((own for own in candidates if all(own) and len(set(own)) == len(own)), numbered)
