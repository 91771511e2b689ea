"""The `sweep` section: from keys with lists or ranges of values to the values of each point."""

import itertools
import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from .._input.formula import Law
from .._input.kinds import Choice, Integer, Kind, Number, is_list
from .._input.problems import Place, Problems
from .._input.section import KeyPath, dotted, is_named
from .._input.units import rounded
from . import limits
from .hints import dotted_hint, no_such_member
from .schema.settings import Settings

Grid = dict[KeyPath, list[Any]]
RUNS: KeyPath = ("simulation", "runs")
_TOO_MANY = f"gives over {limits.POINTS} points (combinations); use fewer values, or split the job"
_RANGE_HELP = (
    "write a range as {from: A, to: B, step: C}, or as {from: A, to: B, points: N}, to which you "
    "may add scale: log"
)


def sweepable_keys(settings: Settings) -> dict[str, tuple[KeyPath, Kind]]:
    return {
        dotted(path): (path, kind)
        for path, kind, _ in settings.leaves()
        if kind.sweepable and path[0] not in ("observe", "output") and path[-1] != "seed"
    }


def parse_sweep(given: Any, settings: Settings, problems: Problems) -> list[Grid]:
    if is_list(given) and given:
        places: list[tuple[Place, Any]] = [(("sweep", i), grid) for i, grid in enumerate(given)]
    else:
        places = [(("sweep",), given or None)]
    grids: list[Grid] = []
    total = 0
    for place, grid in places:
        grids.append(_parse_grid(grid, place, settings, problems))
        total += math.prod(len(values) for values in grids[-1].values())
        if total > limits.POINTS:
            problems.add(("sweep",), _TOO_MANY)
            return [{}]
    return grids


def combinations(grids: list[Grid]) -> list[tuple[int, dict[KeyPath, Any]]]:
    """Each point's grid and values. The last key varies fastest."""
    return [
        (number, dict(zip(grid, values, strict=True)))
        for number, grid in enumerate(grids)
        for values in itertools.product(*grid.values())
    ]


def _parse_grid(given: Any, place: Place, settings: Settings, problems: Problems) -> Grid:
    keys = sweepable_keys(settings)
    grid: Grid = {}
    if given is not None and not isinstance(given, Mapping):
        problems.add(place, "expected lines such as 'load.force: [0 pN, 1 pN]'")
        return grid
    for name, values in itertools.islice((given or {}).items(), len(keys) + 1):
        if name not in keys:
            if problems.concern(name.rpartition(".")[0]) and ".force_" in name:
                continue  # a faulty formula has no constants yet
            problems.add((*place, name), _why_not_sweepable(name, keys, settings))
            continue
        path, kind = keys[name]
        if doubt := _doubt_unless_whole(path, kind, (*place, name), settings, problems):
            problems.add((*place, name), doubt)
        if parsed := _parse_values(values, kind, (*place, name), problems):
            grid[path] = parsed
    return grid


def _doubt_unless_whole(
    path: KeyPath, kind: Kind, place: Place, settings: Settings, problems: Problems
) -> str | None:
    mean = path[-1] == "count" and settings.motors[path[1]].count_distribution != "fixed"
    if isinstance(kind, Integer) and not mean:
        return None
    doubts = problems.unless_whole  # an override has a place of its own
    return doubts.get(place) or doubts.get(path) or doubts.get(("sweep", place[-1]))


def _why_not_sweepable(name: str, keys: Collection[str], settings: Settings) -> str:
    section, _, rest = name.partition(".")
    for path, kind, _ in settings.leaves():
        if isinstance(kind, Law) and f"{name}.".startswith(law := f"{dotted(path)}."):
            if constants := [key for key in keys if key.startswith(law)]:
                return f"cannot be swept; sweep the formula's constants: {', '.join(constants)}"
            return (
                "cannot be swept; give the law as a formula with named constants, and sweep those"
            )
    if section == "observe" or name in (dotted(path) for path, _, _ in settings.leaves()):
        return "cannot be swept; run a job for each value, with --set and -o"
    member, _, key = rest.partition(".")
    if is_named(Settings, section) and not getattr(settings, section):
        return f"the job has no {section}; add {section}: {{{member}: {{}}}}"
    if is_named(Settings, section) and key:
        members = list(getattr(settings, section))
        if not any(rest.startswith(f"{known}.") for known in members):
            return no_such_member(section, members)
    if inner := [key for key in keys if key.startswith(f"{name}.")]:
        return f"this is a section; sweep its keys, with dots, as in {inner[0]}"
    return dotted_hint(name, list(settings.motors), list(settings.crossings))


def _parse_values(given: Any, kind: Kind, place: Place, problems: Problems) -> list[Any]:
    try:
        if isinstance(given, Mapping):
            given = _expand_range(given, kind)
        given = given if is_list(given) else [] if given is None else [given]
        if not 0 < len(given) <= limits.POINTS:
            raise ValueError(_TOO_MANY if given else "has no values; list some, or remove the key")
    except ValueError as error:
        problems.add(place, str(error))
        return []
    values: dict[Any, None] = {}
    for index, item in enumerate(given):
        try:
            if (value := kind.parse("" if item is None else item)) in values:
                raise ValueError(f"{kind.dump(value)} comes twice; keep one")
            values[value] = None
        except ValueError as error:
            problems.add((*place, index), str(error))
    return list(values)


def _expand_range(given: Mapping[str, Any], kind: Kind) -> list[Any]:
    forms = ({"from", "to", "points"}, {"from", "to", "points", "scale"}, {"from", "to", "step"})
    if not isinstance(kind, Number) or set(given) not in forms:
        raise ValueError(
            _RANGE_HELP
            if isinstance(kind, Number)
            else "a range needs a key that takes numbers; list the values, as in [a, b]"
        )
    start, stop = kind.parse(given["from"]), kind.parse(given["to"])
    if "step" in given:
        step = kind.parse_difference(given["step"])
        if step == 0 or (stop - start) / step < 0:
            raise ValueError("the step must lead from 'from' to 'to'; check its sign")
        if (stop - start) / step >= limits.POINTS:
            raise ValueError(_TOO_MANY)
        values = start + step * np.arange(math.floor((stop - start) / step + 1e-9) + 1)
    else:
        count = Integer(1, limits.POINTS).parse(given["points"])
        scale = Choice("linear", "log", "logarithmic").parse(given.get("scale", "linear"))
        if scale != "linear" and start * stop <= 0:
            raise ValueError("a logarithmic range cannot reach zero; move 'from' or 'to'")
        values = (np.linspace if scale == "linear" else np.geomspace)(start, stop, count)
    if isinstance(kind, Integer) and not (start % 1 or stop % 1):
        return list(dict.fromkeys(round(value) for value in values.tolist()))
    if given.get("scale", "linear") == "linear":  # or zero would come out as 1e-17
        values[np.abs(values) < 1e-13 * abs(stop - start)] = 0
    return [kind.dump(rounded(value)) for value in values.tolist()]
