"""A table with a row for each frame, to tracks in nm, s and pN."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Literal

import numpy as np

from ..._base.arrays import Array, Floats, Integers
from ..._base.errors import InputError
from ..units import shortened
from .columns import Column, Columns, joined, pooled, take
from .headings import folded, has_usual_unit
from .lookup import called, choices, find, has, usually_called
from .request import FrameColumns, Paths, Reading, Wanted
from .shapes import FRAME, TIME, TRACK
from .sizes import FRAMES, PIXELS, stated_size, unit_factor
from .sources import Source, blaming, listing, sources_of
from .tables import Table

_USUAL = {
    "x": (
        "position x",
        "x",
        "x position",
        "pos x",
        "x pos",
        "centroid x",
        "position",
        "coordinate",
    ),
    "y": ("position y", "y", "y position", "pos y", "y pos", "centroid y"),
    "force": ("force", "f", "force x", "fx", "trap force", "force*"),
    "time": TIME + FRAME,
    "track": TRACK,
}
_UNITS = {"x": "nm", "y": "nm", "force": "pN", "time": "s"}
_Place = tuple[int, str | None]


@dataclass(frozen=True, eq=False)
class MeasuredFrames:
    """Sorted by track and then by time. Missing frames have no row."""

    labels: Array  # of the tracks: integers if the file's are, or else text
    track: Integers  # for each frame, an index into the labels
    time: Floats
    x: Floats | None
    y: Floats | None  # None for a kymograph
    force: Floats | None
    interval: float  # as stated, or else the usual time between frames
    report: list[str]
    warnings: list[str]
    extras: list[Column | None] = field(default_factory=list)  # with a value for each frame


def read_frames(
    paths: Paths,
    names: FrameColumns,
    reading: Reading,
    need: Literal["x", "force", "either"] = "either",
    extras: Sequence[Wanted] = (),
) -> MeasuredFrames:
    stated_size(reading.pixel, "--pixel", "nm")
    interval = stated_size(reading.interval, "--interval", "s")
    wanted = {
        key: Wanted(f"--{key}", name, "label" if key == "track" else "number", _USUAL[key], "none")
        for key, name in asdict(names).items()
    }
    accounts, parts, places, sources = [], [], [], []
    for source in sources_of(
        paths,
        reading,
        lambda table: sum(has(table, own) for own in wanted.values()),
        [str(own.name) for own in wanted.values() if own.name],
    ):
        with blaming(source):
            account, part = _of_table(source, wanted, extras, reading, need)
        accounts.append(account)
        parts.append(part)
        sources.append(str(source))
        number = str(source.number) * bool(source.number)
        places.append((str(source.path), source.table.grid.name, number))
    del source  # and its cells
    if len({frozenset(part) for part in parts}) > 1:
        raise InputError(
            "the tables differ in which of x, y and force they have; read them one at a time"
        )
    labels = _pooled_labels([part.pop("labels") for part in parts], places, parts)
    own = {key: np.concatenate([part.pop(key) for part in parts]) for key in list(parts[0])}
    account = joined(accounts)
    steps = np.diff(own["time"])[np.diff(own["track"]) == 0]
    if not len(steps):
        raise InputError(
            "no track has two frames; give a table with a row for each frame, or name the column "
            "of the tracks with --track"
        )
    interval = interval or _usual_step(steps)
    used, left_out = len(own["time"]), account.left_out
    reasons = "; ".join(f"{count} {reason}" for reason, count in left_out.items())
    report = [
        *account.report,
        f"Used {used} of {used + sum(left_out.values())} rows, in {len(labels)} "
        f"track{'s' * (len(labels) > 1)}, with {interval:.4g} s from frame to frame.",
        *[f"Left out: {reasons}."] * bool(left_out),
    ]
    x, y, force = (own.get(key) for key in ("x", "y", "force"))
    more = [
        pooled([one.columns[at] for one in accounts], sources, extra, reading)
        for at, extra in enumerate(extras)
    ]
    return MeasuredFrames(
        labels, own["track"], own["time"], x, y, force, interval, report, account.warnings, more
    )


def _of_table(
    source: Source, wanted: dict[str, Wanted], extras: Sequence[Wanted], reading: Reading, need: str
) -> tuple[Columns, dict[str, Array]]:
    table = source.table
    keys = [key for key in ("x", "force") if need == key or wanted[key].name]
    if need == "either":
        keys = [key for key in ("x", "force") if wanted[key].name or has(table, wanted[key])] or [
            "x"
        ]
    keys += ["y"] * ("x" in keys) + ["time", "track"]
    places = {key: _place(table, key, wanted[key], reading) for key in keys}
    for key, place in places.items():
        if place is None and key not in ("y", "track"):
            raise InputError(
                f"cannot tell which column holds {key}; give --{key} one of {choices(table)}"
            )
    if "y" in places and _is_same(places["x"], places["y"]):
        if wanted["y"].name:
            raise InputError("x and y are the same column; name another with --x or --y")
        places["y"] = None  # --x has chosen the one axis that is wanted
    everything = [*(wanted[key] for key in keys), *extras]
    found = [*places.values(), *(find(table, extra) for extra in extras)]
    account, _ = take(source, everything, found, reading)
    columns = {key: own for key, own in zip(keys, account.columns, strict=False) if own}
    if not len(columns["time"].values):
        reasons = "; ".join(f"{count} {reason}" for reason, count in account.left_out.items())
        raise InputError(". ".join([f"no row is left: {reasons}", *account.warnings]))
    arrays, units = {}, {}
    for key in (key for key in _UNITS if key in columns):
        unit = columns[key].unit or (columns["x"].unit if key == "y" else None)
        unit = units[key] = unit or _unit_without_one(key, columns[key], reading, account, source)
        try:
            factor = unit_factor(unit, _UNITS[key], reading)
        except ValueError as error:
            raise InputError(f"the column {shortened(columns[key].heading)}: {error}") from None
        arrays[key] = np.multiply(columns[key].values, factor, out=columns[key].values)
        if key == "x" and reading.pixel is not None and not PIXELS.fullmatch(unit):
            account.warnings.append(f"{source}: x is in {unit}, so --pixel is not used")
        elif key != "y" and (PIXELS.fullmatch(unit) or FRAMES.fullmatch(unit)):
            account.report.append(
                f"  {key} is taken in {unit.rstrip('s')}s of {factor:g} {_UNITS[key]}."
            )
    track = columns["track"].values if "track" in columns else None
    order, numbers, labels = _sorted(arrays["time"], track, account, source)
    more = [own and replace(own, values=own.values[order]) for own in account.columns[len(keys) :]]
    for key, values in arrays.items():  # in place, as a long file leaves little room
        values[: len(order)] = values[order]
        arrays[key] = values[: len(order)]
    steps = np.diff(arrays["time"])[np.diff(numbers) == 0]
    if len(steps):
        doubts = _clock_doubts(_usual_step(steps), columns["time"].name, units, reading)
        account.warnings.extend(f"{source}: {doubt}" for doubt in doubts)
    return replace(account, columns=more), arrays | {"track": numbers, "labels": labels}


def _is_same(one: _Place | None, other: _Place | None) -> bool:
    return one is not None and other is not None and one[0] == other[0]


def _usual_step(steps: Floats) -> float:
    """Gaps make longer steps, and rounding slightly uneven ones."""
    return float(steps[steps < 1.5 * np.quantile(steps, 0.1)].mean())


def _clock_doubts(step: float, name: str, units: dict[str, str], reading: Reading) -> list[str]:
    """Trackers may call an uncalibrated movie's frames seconds."""
    interval = stated_size(reading.interval, "--interval", "s")
    as_frames = f"--time '{name or '#NUMBER'} (frame)'"
    may_skip = FRAMES.fullmatch(units["time"]) or PIXELS.fullmatch(units["time"])
    frames = step / interval if interval else 1
    if abs(frames - (max(round(frames), 1) if may_skip else 1)) > 0.1:
        raise InputError(
            f"--interval is {interval:g} s, but the file's times go in steps of {step:.4g} s. Leave "
            f"it out; or, if they count frames, say so with {as_frames}"
        )
    doubt = (
        "x is in pixels and the frames are exactly 1 s apart, as in a movie that was never "
        f"calibrated. If so, give --interval and {as_frames}"
    )
    in_pixels = bool(PIXELS.fullmatch(units.get("x", "")))
    return [doubt] * (in_pixels and step == 1 and not interval)


def _place(table: Table, key: str, wanted: Wanted, reading: Reading) -> _Place | None:
    if wanted.name is None and key == "time":
        frames, times = usually_called(table, FRAME), usually_called(table, TIME)
        is_timed = any(table.headings[at].unit for at in times)
        if frames and (reading.interval is not None or not is_timed):
            return find(table, Wanted(wanted.option, None, usual=FRAME))
    # pylake gives its times both in pixels and in seconds.
    found = called(table, wanted.name) if wanted.name else usually_called(table, wanted.usual)
    physical = [
        at
        for at in found
        if has_usual_unit(str(table.headings[at]))
        and not any(own.fullmatch(table.headings[at].unit or "") for own in (PIXELS, FRAMES))
    ]
    if len(physical) == 1 < len(found) and len({table.headings[at].name for at in found}) == 1:
        return physical[0], table.headings[physical[0]].unit
    return find(table, wanted)


def _unit_without_one(
    key: str, column: Column, reading: Reading, account: Columns, source: Source
) -> str:
    name = column.heading or "#NUMBER"
    if key in ("x", "y"):
        if reading.pixel is not None:
            return "pixel"
        raise InputError(
            f"the column {shortened(name)} names no unit. If it is in pixels, give their size with "
            f"--pixel, such as '160 nm'; or else state the unit, as --{key} '{name} (um)'"
        )
    are_whole = key == "time" and bool((column.values == np.round(column.values)).all())
    if folded(column.name) in map(folded, FRAME) or (are_whole and reading.interval is not None):
        return "frame"
    if are_whole:
        raise InputError(
            f"the column {shortened(name)} has whole numbers and no unit. If they count frames, give "
            f"--interval, such as '0.1 s'; or else state the unit, as --time '{name} (s)'"
        )
    unit = _UNITS[key]
    account.warnings.append(
        f"{source}: the column {shortened(name)} names no unit, so {unit} is assumed; state it as "
        f"--{key} '{name} ({unit})'"
    )
    return unit


def _sorted(
    time: Floats, names: Array | None, account: Columns, source: Source
) -> tuple[Array, Array, Array]:
    """The order of the rows, the track of each in that order, and the tracks' labels."""
    labels, track = _numbered(names, len(time))
    order = np.lexsort((time, track))
    twice = (np.diff(track[order]) == 0) & (np.diff(time[order]) == 0)
    if twice.any():
        forked = np.unique(track[order][1:][twice])
        if len(forked) > len(labels) / 2:
            raise InputError(
                f"{'a track has' if names is not None else 'it has'} several rows at the time "
                f"{time[order][1:][twice][0]:g} s. Name the column that tells the tracks "
                f"apart with --track, or choose rows with --where; it has {choices(source.table)}"
            )
        kept = ~np.isin(track[order], forked)
        account.left_out["in a track that splits or merges"] = int(np.count_nonzero(~kept))
        account.warnings.append(
            f"{source}: these tracks have several rows at one time, and are left out: "
            f"{listing(map(str, labels[forked]))}"
        )
        order = order[kept]
    is_left = np.bincount(track[order], minlength=len(labels)) > 0
    return order, (np.cumsum(is_left) - 1)[track[order]], labels[is_left]


def _numbered(names: Array | None, rows: int) -> tuple[Array, Array]:
    """The sorted labels, and an index into them for each row. 3 and 3.0 are one track."""
    if names is None:
        return np.zeros(1, int), np.zeros(rows, int)
    places = {name: at for at, name in enumerate(dict.fromkeys(names))}
    try:
        numbers = np.array([float(name.replace(",", ".")) for name in places])
    except ValueError:
        numbers = np.array([np.nan])
    are_whole = np.all((numbers == np.round(numbers)) & (np.abs(numbers) < 2**53))
    keys = numbers.astype(np.int64) if are_whole else np.array(list(places))
    labels, ranks = np.unique(keys, return_inverse=True)
    return labels, ranks[np.fromiter(map(places.__getitem__, names), int, rows)]


def _pooled_labels(
    labels: list[Array], places: list[tuple[str, str, str]], parts: list[dict[str, Array]]
) -> Array:
    """Tracks of different tables stay apart, under labels that say where each is from."""
    if len(labels) == 1:
        return labels[0]
    telling = [len(set(own)) > 1 for own in zip(*places, strict=True)]
    names: list[str] = []
    for own, place, part in zip(labels, places, parts, strict=True):
        part["track"] += len(names)
        prefix = ":".join(
            word for word, tells in zip(place, telling, strict=True) if tells and word
        )
        names += [f"{prefix}:{label}" for label in own]
    return np.array(names)
