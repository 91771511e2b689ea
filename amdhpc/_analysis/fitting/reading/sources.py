"""The columns that a request needs: from a table of runs, a table of frames, or arrays."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...._base.arrays import Array
from ...._base.errors import InputError
from ...._input.lab.columns import Column, Columns, read_columns
from ...._input.lab.frames import read_frames
from ...._input.lab.request import FrameColumns, Reading, Wanted
from ...._input.units import shortened
from ...._job.plan import Plan
from ...tracking.frames import frames_of
from ..observation.film import Film
from ..observation.limits import subject_of
from ..observation.quantities import (
    Quantity,
    chosen,
    meanings,
    named,
    quantities_of,
    source_of,
)
from .arrays import array_columns
from .request import Asked, Request, listed


@dataclass(frozen=True, eq=False)
class Taken:
    """Columns of the same rows."""

    request: Request  # with what was found out on the way
    fitted: Sequence[Column]
    limited: Sequence[Column | None]  # for each --detect
    linked: Sequence[Column]
    flags: Column | None
    weights: Column | None
    unit_is_known: bool = False  # numbers from a program are in the result's units
    noun: str = "rows"
    left_out: Mapping[str, int] = field(default_factory=dict)
    report: Sequence[str] = ()
    warnings: Sequence[str] = ()


def take(plan: Plan, values: Any, request: Request) -> Taken:
    for name in filter(None, (own.quantity for own in request.asked)):
        meanings(quantities_of(plan), name, "--as")  # before any column is sought by that name
    if not len(given := listed(values)) or not all(isinstance(x, str | os.PathLike) for x in given):
        return _from_arrays(plan, values, request)
    paths = [Path(own).expanduser() for own in given]
    for option, name in ((request.flag_option, request.flags), ("--weights", request.weights)):
        if name is not None and not isinstance(name, str):
            raise InputError(f"{option[2:]}: for a file, give the name of a column")
    known = [own for own in quantities_of(plan) if own.source != "runs"]
    can_film = all(named(known, own.quantity or own.column or "") for own in request.asked)
    if request.frame_columns != FrameColumns():
        if not can_film:
            raise InputError(_per_frame("--track, --time, --x, --y and --force are for", plan))
        return _from_frames(plan, paths, request)
    try:
        data = _read(lambda wanted: read_columns(paths, wanted, request.reading), request)
    except InputError as as_runs:
        if not can_film:
            raise
        try:
            return _from_frames(plan, paths, request)
        except InputError as as_frames:
            raise InputError(
                f"{as_runs}\nAs a table with a row for each frame: {as_frames}"
            ) from None
    taken = _sorted(data, request)
    sources = [[own.source for own in named(known, column.name)] for column in taken.fitted]
    by_pull = ["stalls"] in sources  # a track has several pulls, so it repeats in their table too
    if data.track_column and not by_pull:
        if can_film:
            return _from_frames(plan, paths, request)
        raise InputError(_per_frame(f"{shortened(data.track_column)} repeats: this is", plan))
    if data.count_column and request.weights is None:
        raise InputError(
            f"this table is a histogram, whose rows are bins and not runs; name its counts with "
            f"--weights {shortened(data.count_column)}"
        )
    return taken


def _per_frame(start: str, plan: Plan) -> str:
    needs = "" if plan.has_camera else "add observe.camera to the job, and "
    return (
        f"{start} a table with a row for each frame, not for each run. To fit its tracks, {needs}"
        "leave out --column and give --as a column of 'amdhpc tracks' or 'amdhpc stalls', such as "
        "--as displacement"
    )


def _beside(request: Request, as_text: bool = False) -> list[Wanted]:
    """The columns that say something about a run, other than its quantities."""
    wanted = [link.wanted(as_text) for link in request.links]
    wanted += [Wanted(request.flag_option, request.flags, "flag")] * (request.flags is not None)
    return wanted + [Wanted("--weights", request.weights)] * (request.weights is not None)


def _read(read: Callable[[Sequence[Wanted]], Columns], request: Request) -> Columns:
    def wanted(option: str, column: str | None, quantity: str, otherwise: Any) -> Wanted:
        name = quantity.rpartition(".")[2]
        is_flag = (column or name).lower() == "stalled" or name == "stalled"
        return Wanted(option, column, "flag" if is_flag else "number", (name,), otherwise)

    only = "only" if len(request.asked) == 1 else "refuse"
    own = [wanted("--column", x.column, x.quantity or "run_length", only) for x in request.asked]
    own += [wanted("--detect", *subject_of(text), "none") for text in request.detect]
    as_numbers, as_text = (own + _beside(request, text) for text in (False, True))
    if as_numbers == as_text:
        return read(as_numbers)
    try:  # a condition may be written with its unit in each cell
        data = read(as_numbers)
    except InputError:
        return read(as_text)
    return data if data.columns[0] and len(data.columns[0].values) else read(as_text)


def _sorted(data: Columns, request: Request) -> Taken:
    columns = iter(data.columns)

    def following(count: int) -> list[Any]:
        return [next(columns) for _ in range(count)]

    lists = [following(len(own)) for own in (request.asked, request.detect, request.links)]
    flags, weights = (
        None if x is None else next(columns) for x in (request.flags, request.weights)
    )
    return Taken(
        request, lists[0], lists[1], lists[2], flags, weights, left_out=data.left_out,
        report=data.report, warnings=data.warnings,
    )  # fmt: skip


def _from_arrays(plan: Plan, values: Any, request: Request) -> Taken:
    # The size of pixels and frames is all that a file's options can say about arrays.
    is_plain = request.frame_columns == FrameColumns()
    is_plain &= replace(request.reading, pixel=None, interval=None) == Reading()
    asked, names = list(request.asked), [request.flags, request.weights]
    table: dict[Any, Any]
    if hasattr(values, "keys") and np.ndim(values) != 1:  # but not one column of pandas
        table = {key: values[key] for key in values.keys()}  # noqa: SIM118
        other = [link.column for link in request.links] + [n for n in names if isinstance(n, str)]
        rest = [str(key) for key in table if key not in other]
        if asked == [Asked(None, None, None)] and all(named(quantities_of(plan), n) for n in rest):
            asked = [Asked(name, None, None) for name in rest] or asked
    else:
        is_plain &= not any(own.column for own in asked) and not request.links
        is_plain &= not any(isinstance(name, str) for name in names)
        several = list(values) if len(asked) > 1 and np.iterable(values) else [values]
        if len(several) != len(asked):
            raise InputError(f"give {len(asked)} lists of values, one for each quantity")
        table = dict(enumerate(several))
        asked = [own._replace(column=str(at)) for at, own in enumerate(asked)]
    if not is_plain:
        raise InputError(
            "rows and sheets can be named only in a file, and columns only in a file or a dict; "
            "give the file's path instead of a list"
        )
    for at, given in enumerate(names):
        if given is not None and not isinstance(given, str):
            table[-1 - at], names[at] = given, str(-1 - at)
    request = replace(request, asked=asked, flags=names[0], weights=names[1])
    data = _read(lambda wanted: array_columns(table, wanted), request)
    return replace(_sorted(data, request), unit_is_known=True)


def _from_frames(plan: Plan, paths: Sequence[Path], request: Request) -> Taken:
    if request.weights is not None or any(own.unit for own in request.asked):
        raise InputError(
            "--weights and --unit are not for a table with a row for each frame; give sizes with "
            "--pixel and --interval, or a column's unit after its name, as in --x 'x (um)'"
        )
    known = [own for own in quantities_of(plan) if own.source != "runs"]
    choices = [named(known, own.quantity or own.column or "") for own in request.asked]
    source = source_of(choices)
    fitted = [chosen(own, source) for own in choices]
    limits = [named(known, subject_of(text)[1]) for text in request.detect]
    limited = [chosen(own, source) if own else None for own in limits]
    quantities = [*fitted, *filter(None, limited)]

    by_pull = any(own.source == "stalls" for own in quantities)
    need: Any = "force" if by_pull else "x"
    data = read_frames(paths, request.frame_columns, request.reading, need, _beside(request))
    frames = frames_of(data.track, data.time, data.x, data.y, data.force)
    series = frames.forces if by_pull else frames.positions
    assert series is not None
    if frames.positions is None and any(own.source == "tracks" for own in quantities):
        raise InputError("the table has forces, and no positions; name a column with --x")
    beside: list[Any] = list(data.extras)
    camera = plan.settings.observe.camera
    cut = as_long_as_the_film(series.durations, camera.duration, camera.interval)
    if request.flags is not None:
        marked = beside.pop().values != request.flags_mark_ends
        cut = cut | np.logical_or.reduceat(marked, series.bounds[:-1])
    rules = request.rules._replace(sees_y=data.y is not None)
    track, runs = Film(replace(frames, censored=cut), rules).rows(quantities)

    kept = np.all([np.isfinite(own) for own in runs.values.values()], axis=0)
    runs, firsts = runs.part(kept), series.bounds[:-1][track[kept]]

    def column(quantity: Quantity) -> Column:
        return Column("", quantity.name, quantity.unit, runs.values[quantity.name])

    warnings = list(data.warnings)
    if abs(data.interval / camera.interval - 1) > 0.02:
        warnings.append(
            f"the measured frames are {data.interval:.4g} s apart, and the simulated ones "
            f"{camera.interval:.4g} s; set observe.camera.interval to that of the experiment"
        )
    asked = [Asked(None, f"{own.source}.{own.name}", None) for own in fitted]
    return Taken(
        replace(request, asked=asked, rules=rules, flags_mark_ends=False),
        [*map(column, fitted)], [own and column(own) for own in limited],
        [replace(own, values=own.values[firsts]) for own in beside],
        Column("", "", None, runs.censored) if runs.censored.any() else None, None,
        unit_is_known=True, noun="pulls" if by_pull else "tracks",
        left_out={} if kept.all() else {"without a value to fit": int(np.sum(~kept))},
        report=data.report, warnings=warnings,
    )  # fmt: skip


def as_long_as_the_film(durations: Array, film: float, interval: float) -> Array:
    """Tracks that the simulated camera would have cut, if the real one cut them there too."""
    if not len(durations) or durations.max() > film + interval / 2:
        return np.zeros(len(durations), bool)
    return np.asarray(durations >= max(film - 2 * interval, durations.max() - interval / 2))
