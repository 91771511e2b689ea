"""Which figures some results have data for, and what each is called."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from matplotlib.figure import Figure

from ..style import COLOURS
from ..words import column_words, key_words, mean_words
from . import blanks, distributions, events, means
from .camera import draw_film
from .cases import Case, Source, by_source, full_labels
from .families import FAMILIES
from .notes import listed
from .panel import Panel
from .sweeps import Series, joined_dots, labelled, sweeps_of
from .tracks import draw_paths

T = TypeVar("T", Case, Series)

_MOST = 48  # points, series or trajectories; a longer sweep is thinned evenly
_SAMPLE = 6  # of the series that are too many for one figure
_SHARES = {
    "endings": "share_(let_go|max_time|track_end)",
    "crossing_outcomes": "share_(passed|switched|fell_off|undecided)",
    "final_tracks": r"share_track_\d+",
}
_BY_ROW = (
    "bound_by_species", "single_run_in_range", "velocity_by_bound", "interval_velocity", "load_share",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Entry:
    """A figure that can be drawn."""

    name: str
    family: str
    shows: str
    cases: Sequence[Case]
    draw: Callable[[Panel], None] | None = None  # of a single panel
    make: Callable[[], Figure] | None = None  # of several
    title: str = ""
    run: int = 0  # of a trajectory
    notes: tuple[str, ...] = ()
    blank: str = ""  # why it shows nothing, so that it is drawn only by its full name
    sample: bool = False  # it holds a sample of the curves, which were too many
    spare: bool = False  # it is thinned out of a long list, and drawn only by its full name
    numbered: bool = False  # it holds a part of the curves that were too many for one figure
    apart: bool = False  # it cannot hold several results, so each has its own

    @property
    def source(self) -> Source:
        """The result that it is named after: the first with a sweep, or else the first."""
        return max(by_source(self.cases), key=lambda source: len(source.cases) > 1)


def entries_of(sources: Sequence[Source]) -> list[Entry]:
    """All but the overview, which is made of some of them."""
    begun = [case for source in sources for case in source.cases]
    cases, sweeps = [case for case in begun if case["runs"]], sweeps_of(sources)
    entries: dict[str, Entry] = {}
    for entry in (
        *_event_entries(cases, begun),
        *_sweep_entries(sweeps),
        *_share_entries(cases, sweeps),
        *_observable_entries(cases),
        *(entry for source in sources for entry in _point_entries(source)),
    ):
        name, source = entry.name, entry.source
        if source.name and (entry.apart or name in entries):
            name += "_of_" + re.sub(r"\W+", "_", source.name.removesuffix(".h5")).strip("_")
        while name in entries:
            name += "_again"
        entries[name] = replace(entry, name=name)
    return list(entries.values())


def _cases_in(items: Sequence[T]) -> list[Case]:
    return [case for item in items for case in (item.cases if isinstance(item, Series) else [item])]


def _thinned(items: Sequence[Any], what: str) -> tuple[Sequence[Any], tuple[str, ...]]:
    """With the note that says so."""
    kept = items[:: -(-len(items) // _MOST) or 1]
    note = f"only {len(kept)} of the {len(items)} {what} have figures, evenly spread"
    return kept, (note,) * (len(kept) < len(items))


def _sampled(items: Sequence[T]) -> list[T]:
    """Evenly spread, and some of each result."""
    sources = [_cases_in([item])[0].source for item in items]
    each, sample = max(1, round(_SAMPLE / len(set(sources)))), []
    for source in dict.fromkeys(sources):
        own = [item for item, whose in zip(items, sources, strict=True) if whose is source]
        sample += [
            own[k] for k in np.unique(np.linspace(0, len(own) - 1, each).round().astype(int))
        ]
    return sample


def _compared(
    name: str,
    items: Sequence[T],
    draw: Callable[..., None],
    shows: str = "",
    blank: Callable[..., str] | None = None,
    **options: Any,
) -> Iterator[Entry]:
    """One figure. With more items than colours it has a sample, and numbered ones have the rest."""
    shows, size = shows or FAMILIES[name].shows, len(COLOURS)

    def entry(own_name: str, own: Sequence[T], part: str, notes: tuple[str, ...]) -> Entry:
        return Entry(
            own_name,
            name,
            shows + part,
            _cases_in(own),
            lambda p: draw(p, own, **options),
            notes=notes,
            blank=blank(own, **options) if blank else "",
        )

    sample = items if len(items) <= size else _sampled(items)
    if len(sample) == len(items):
        yield from [entry(name, items, "", ())] * bool(items)
        return
    part = f"{len(sample)} of the {len(items)} curves"
    note = f"only {part} are drawn; {name}_1, {name}_2 and so on have more"
    yield replace(entry(name, sample, f" ({part})", (note,)), sample=True)
    kept, notes = _thinned(items, "curves")
    for page, start in enumerate(range(0, len(kept), size), 1):
        own = entry(f"{name}_{page}", kept[start : start + size], f" (part {page})", notes)
        yield replace(own, numbered=True)


def _event_entries(cases: list[Case], begun: list[Case]) -> Iterator[Entry]:
    if by_length := list(filter(events.has_length_law, cases)):
        left_out = ("runs that need not get farther with time are only in survival_in_time",)
        for entry in _compared("survival", by_length, events.draw_survival):
            yield replace(entry, notes=entry.notes + left_out * (len(by_length) < len(cases)))
        yield from _compared("survival_in_time", cases, events.draw_survival_in_time)
    else:
        shows = FAMILIES["survival_in_time"].shows
        yield from _compared("survival", cases, events.draw_survival_in_time, shows)
    yield from _compared("run_length", cases, events.draw_run_lengths)
    yield from _compared("run_velocity", cases, events.draw_run_velocities)
    counted = partial(_compared, draw=events.draw_counts, blank=blanks.of_counts)
    yield from counted("most_bound", cases, column="max_bound")
    trapped = [case for case in cases if case.settings.trap.stiffness]
    detached = [case for case in trapped if case["censored"] < case["runs"]]
    yield from _compared("detachment_force", detached, events.draw_detachment_forces)
    yield from _compared("peak_force", trapped, events.draw_peak_forces)
    free = [case for case in begun if case.settings.simulation.starts_free]
    yield from _compared("landing_time", free, events.draw_landings)
    caught = [case for case in cases if case.has("rebindings")]
    yield from counted("rebindings", caught, column="rebindings")


def _sweep_entries(sweeps: Sequence[Sequence[Series]]) -> Iterator[Entry]:
    keys = [key_words(own[0].first.plan, own[0].along).name for own in sweeps]
    apart: tuple[str, ...] = ()
    if len(keys) > 1:
        apart = (f"the results sweep different keys ({listed(keys)}), so each has its own figure",)
    for all_series, key in zip(sweeps, keys, strict=True):
        by_meaning: dict[str, list[Series]] = {}
        for series in all_series:
            for own in _columns_of(series):
                # A numbered column may stand for another species or track in another result.
                numbered = own.column[-1].isdigit()
                meaning = column_words(own.column, own.first.plan).name if numbered else own.column
                by_meaning.setdefault(meaning, []).append(own)
        for series_list in by_meaning.values():
            first = series_list[0]
            if any(len(own.first.source.cases) > 1 for own in series_list):
                shows = f"the {mean_words(first.column, first.first.plan).name} against the {key}"
                name, lines = f"sweep_{first.column}", labelled(joined_dots(series_list))
                for entry in _compared(name, lines, means.draw_means, shows, blanks.of_means):
                    yield replace(entry, notes=entry.notes + apart)


def _columns_of(series: Series) -> Iterator[Series]:
    """The series once for each mean or median that it has."""
    statistics = series.first.analysis.statistics
    spheres = [case for case in series.cases if not case.settings.bead.is_point]
    for column in statistics:
        if not {f"{column}_error", f"{column}_low"} & statistics.keys():
            continue
        if column == "cut_off_trap_force" and not statistics["censored"].values.any():
            continue
        if cases := spheres if column in ("mean_height", "final_y") else series.cases:
            yield Series(cases, series.along, column)


def _share_entries(cases: list[Case], sweeps: Sequence[Sequence[Series]]) -> Iterator[Entry]:
    swept = [series for own in sweeps for series in own if len(series.first.source.cases) > 1]
    for kind, pattern in _SHARES.items():
        columns = {source: _outcomes(source, pattern) for source in by_source(cases)}
        shows = FAMILIES[kind].shows
        single = {
            c: columns[c.source] for c in cases if columns[c.source] and len(c.source.cases) == 1
        }
        if single:
            draw = partial(means.draw_shares, outcomes=single)
            blank = blanks.ALL_ALIKE * all(len(own) == 1 for own in single.values())
            yield Entry(kind, kind, shows, list(single), draw, blank=blank)
        for source in filter(columns.get, columns):
            own, notes = _thinned(
                labelled([s for s in swept if s.first.source is source]), "series"
            )
            for number, series in enumerate(own, 1):
                yield Entry(
                    kind if len(own) == 1 else f"{kind}_{number}", kind, shows, series.cases,
                    partial(means.draw_shares_along, series=series, columns=columns[source]),
                    title=series.label, notes=notes, apart=True,
                    blank=blanks.ALL_ALIKE * (len(columns[source]) == 1),
                )  # fmt: skip


def _outcomes(source: Source, pattern: str) -> list[str]:
    """Without the limits of the simulation that no run has met."""
    return [
        name
        for name, column in source.analysis.statistics.items()
        if re.fullmatch(pattern, name)
        and (name not in ("share_max_time", "share_undecided") or (column.values > 0).any())
    ]


def _observable_entries(cases: list[Case]) -> Iterator[Entry]:
    kinds = dict.fromkeys(
        kind for source in by_source(cases) for kind in source.analysis.histograms
    )
    for kind in kinds:
        having = [case for case in cases if kind in case.analysis.histograms]
        if kind == "height":
            having = [case for case in having if not case.settings.bead.is_point]
        blank = partial(blanks.of_histogram, name=kind)
        if kind == "velocity_by_bound":
            draw = distributions.draw_velocity_against_bound
            yield from _compared("velocity_against_bound", having, draw, blank=blank)
        if kind not in _BY_ROW:
            draw = partial(distributions.draw_histogram, name=kind)
            yield from _compared(kind, having, draw, blank=blank)


def _point_entries(source: Source) -> Iterator[Entry]:
    """Figures of a single point or run."""
    analysis, cases = source.analysis, [case for case in source.cases if case["runs"]]
    titles = dict(zip(cases, full_labels(cases), strict=True))
    kinds: list[tuple[str, Callable[..., None], list[Case]]] = [
        ("paths", draw_paths, [case for case in cases if case.settings.track.is_cylinder]),
        ("camera", draw_film, cases if analysis.film else []),
    ]
    for kind in filter(analysis.histograms.__contains__, _BY_ROW):
        kinds.append((kind, partial(distributions.draw_rows, name=kind), cases))
    for kind, draw, having in kinds:
        kept, notes = _thinned(having, "points")
        for case in having:
            spare = case not in kept
            yield Entry(
                f"{kind}_point_{case.point}", kind, FAMILIES[kind].shows, [case],
                partial(draw, case=case), title=titles[case], notes=notes * (not spare),
                blank=blanks.of_point(case, kind), spare=spare, apart=True,
            )  # fmt: skip
    kept, notes = _thinned(sorted(analysis.traces), "recorded runs")
    for point, run in sorted(analysis.traces):
        case, spare = Case(source, point), (point, run) not in kept
        title = titles[case] if case in titles else full_labels([case])[0]
        yield Entry(
            f"trajectory_point_{point}_run_{run}", "trajectory", FAMILIES["trajectory"].shows, [case],
            make=partial(_trajectory_figure, case, run, title), title=title, run=run,
            notes=notes * (not spare), spare=spare, apart=True,
        )  # fmt: skip


def _trajectory_figure(case: Case, run: int, title: str) -> Figure:
    from .trajectory import trajectory_figure  # whose part of SciPy is slow to import

    return trajectory_figure(case, run, title)
