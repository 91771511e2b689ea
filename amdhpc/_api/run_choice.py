"""Finding one stored run: by its number, by its rank, or by what happened in it."""

import operator
import re
from typing import Any

import numpy as np

from .._analysis.happenings import NEEDS, happenings
from .._base.arrays import Array
from .._base.endings import Ending, endings
from .._base.errors import InputError
from .._store.ledger import Ledger

#: The column by whose size runs are sorted, and how far along them the chosen one is.
_RANKS = {
    "shortest": ("run_length", 0.0),
    "median": ("run_length", 0.5),
    "longest": ("run_length", 1.0),
    "strongest": ("max_trap_force", 1.0),
}
_NEEDS = NEEDS | {"strongest": "a trap"}
_MOST_NAMED = 8  # points


def stored_row(ledger: Ledger, point: Any, run: Any) -> Array:
    count = len(ledger.plan.points)
    if (number := _whole(point)) is None or not 0 <= number < count:
        cure = f"use 0 to {count - 1}" if count > 1 else "this job has only point 0"
        raise InputError(f"--point: there is no point {point!r}; {cure}")
    rows, done = ledger.points[number]
    if not done.any():
        raise InputError(f"no run of point {number} has finished yet; run the job again to go on")
    index = _whole(run)
    if index is None:
        index = _described(ledger, number, run)
    elif not 0 <= index <= np.flatnonzero(done)[-1]:
        raise InputError(f"--run: there is no run {run!r}; {_choices(ledger, number)}")
    elif not done[index]:
        raise InputError(
            f"--run: run {index} has not finished; choose another, or run the job again to go on"
        )
    row: Array = rows[index]
    return row


def _whole(given: Any) -> int | None:
    try:
        return int(given) if isinstance(given, str) else operator.index(given)
    except (TypeError, ValueError):
        return None


def _plain(word: str) -> str:
    return re.sub(r"[\s_-]+", "_", word.strip().lower())


def _kinds(ledger: Ledger, point: int) -> dict[str, Array]:
    """For each word that this point knows, the finished runs that it fits."""
    rows, done = ledger.points[point]
    found = happenings(ledger.plan.points[point].settings, rows)
    return {_plain(name): own & done for name, own in found.items()}


def _ranks(ledger: Ledger, point: int) -> list[str]:
    trapped = ledger.plan.points[point].settings.trap.stiffness
    return [name for name in _RANKS if trapped or name != "strongest"]


def _fitting(ledger: Ledger, point: int, words: list[str]) -> Array:
    kinds, (rows, done) = _kinds(ledger, point), ledger.points[point]
    kinds |= dict.fromkeys(_ranks(ledger, point), done)
    kinds.setdefault("fell_off", kinds["let_go"])
    fits = np.all([kinds.get(word, np.zeros_like(done)) for word in words], axis=0)
    landed = fits & (endings(rows) != Ending.NEVER_LANDED)
    return np.flatnonzero(landed if landed.any() else fits)


def _described(ledger: Ledger, point: int, given: Any) -> int:
    """Words between commas must all fit. Of several such runs, the median one is taken."""
    words = [_plain(word) for word in str(given).split(",")]
    ranks = [word for word in words if word in _RANKS]
    if len(ranks) > 1:
        raise InputError(f"--run: {ranks[0]} and {ranks[1]} each choose one run; keep one of them")
    runs = _fitting(ledger, point, words)
    if not len(runs):
        raise InputError(f"--run: {_why_none(ledger, point, given, words)}")
    column, place = _RANKS[ranks[0] if ranks else "median"]
    order = np.argsort(np.abs(ledger.points[point][0][column][runs]), kind="stable")
    return int(runs[order[int(place * (len(runs) - 1))]])


def _why_none(ledger: Ledger, point: int, given: Any, words: list[str]) -> str:
    points = range(len(ledger.plan.points))
    where = f"point {point}" if len(points) > 1 else "this job"
    known = [*_kinds(ledger, point), *_ranks(ledger, point), "fell_off"]
    others = [str(other) for other in points if len(_fitting(ledger, other, words))]
    lacking = next((word for word in words if word not in known), None)
    if lacking is None:
        reason = f"no run of {where} fits {given!r}"
    elif lacking in _NEEDS:
        reason = f"{lacking!r} needs {_NEEDS[lacking]}, which {where} does not have"
    else:
        reason = f"there is no run {given!r}"
    if others:
        named = ", ".join(others[:_MOST_NAMED]) + ", ..." * (len(others) > _MOST_NAMED)
        reason += f". There are such runs at point{'s' * (len(others) > 1)} {named}"
        return f"{reason}; set --point, or {_choices(ledger, point)}"
    return f"{reason}; {_choices(ledger, point)}"


def _choices(ledger: Ledger, point: int) -> str:
    last = np.flatnonzero(ledger.points[point][1])[-1]
    counts = {name: int(own.sum()) for name, own in _kinds(ledger, point).items()}
    kinds = [f"{name} ({n} run{'s' * (n > 1)})" for name, n in counts.items() if n]
    return (
        f"use 0 to {last}, {', '.join(_ranks(ledger, point))}, or what happened: {', '.join(kinds)}"
    )
