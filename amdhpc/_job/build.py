"""From a tree of text values to checked points, with every fault found on the way reported."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from pydantic import ValidationError

from .._errors import InputError
from . import consistency, limits, stability
from .kinds import as_switch
from .observe import as_mapping, cell_count, histogram_layouts
from .point import Point
from .problems import Place, Problems, without
from .reader import parse_tree
from .schema import Settings, Species
from .section import KeyPath, dotted, nest
from .sweep import Grid, combinations, parse_sweep


class Contents(NamedTuple):
    settings: Settings
    grids: list[Grid]
    points: list[Point]


def plain_tree(given: Any) -> Any:
    """Python objects as a job file would give them: mappings, lists and single values."""
    budget = limits.VALUES

    def convert(value: Any, depth: int) -> Any:
        nonlocal budget
        budget -= 1
        if budget < 0 or depth > limits.NESTING:
            raise InputError(
                f"the job has over {limits.VALUES} values or {limits.NESTING} levels; make it smaller"
            )
        if isinstance(value, Mapping):
            return {str(key): convert(item, depth + 1) for key, item in value.items()}
        if isinstance(value, list | tuple | range) or np.ndim(getattr(value, "magnitude", value)):
            return [convert(item, depth + 1) for item in value]
        if isinstance(value, np.generic):
            return value.item()
        if value is None or isinstance(value, bool | int | float | str):
            return value
        return os.fspath(value) if isinstance(value, os.PathLike) else str(value)

    return convert(given, 0)


def apply_override(tree: dict[str, Any], key: str, value: Any, problems: Problems) -> None:
    path = _override_path(tree, key)
    problems.overridden.add(path)
    if isinstance(value, str) and path != ("output",):
        value = parse_tree(value, problems, path)
    if isinstance(value, dict) and value and path[0] != "sweep":
        for inner, item in value.items():  # key by key, or the section's other keys would be lost
            apply_override(tree, f"{key}.{inner}", item, problems)
        return
    if path[0] == "observe" and len(path) == 2 and (switch := as_switch(value)) is not None:
        apply_override(tree, f"{key}.enabled", switch, problems)
        return
    sweep = tree.get("sweep")
    grids = [g for g in (sweep if isinstance(sweep, list) else [sweep]) if isinstance(g, dict)]
    species = tree.get("motors") or {"kinesin": None}
    if (
        path[0] == "motors"
        and len(path) > 2
        and isinstance(species, dict)
        and path[1] not in species
    ):
        problems.add(path, f"the job has no such species; use one of {list(species)}")
    elif path[0] == "sweep" and len(path) > 1 and grids:
        for grid in grids:
            grid[path[1]] = value
    else:
        if path[0] == "observe":
            tree["observe"] = as_mapping(tree.get("observe"))
        sweeping = [grid for grid in grids if key in grid]
        for grid in sweeping:  # or the sweep would silently undo the override
            grid[key] = value
        if not grids or len(sweeping) < len(grids):
            nest(tree, path, value)


def _override_path(tree: Mapping[str, Any], key: str) -> KeyPath:
    """A dot separates the parts of a key, except within a swept key or a species' name."""
    section, _, rest = key.partition(".")
    if section == "sweep" and rest:
        return section, rest
    if section == "motors" and isinstance(tree.get("motors"), dict):
        for name in sorted(tree["motors"], key=len, reverse=True):
            if rest.startswith(f"{name}."):
                return section, name, *rest[len(name) + 1 :].split(".")
    return tuple(key.split("."))


def build(tree: Mapping[str, Any], problems: Problems, check: bool) -> Contents:
    """With `check` off only the schema applies, so that stricter checks never lock old results."""
    settings = _validated(without(tree, ("sweep",)), problems)
    grids = parse_sweep(tree.get("sweep"), settings, problems)
    caveat = " (unless the other faults change this)" if problems else ""
    points: dict[str, Point] = {}
    for number, swept in combinations(grids):
        varied = settings
        for path, value in swept.items():
            varied = varied.replaced(path, value)
        point = Point(varied, swept)
        grid: Place = ("sweep", number) if isinstance(tree.get("sweep"), list) else ("sweep",)
        if points.setdefault(point.identity, point) is not point:
            problems.add(
                grid, "repeats a point (simulation.runs does not tell points apart); keep one"
            )
        if check:
            _check_point(point, grid, problems, caveat)
    if check:
        _check_totals(list(points.values()), problems)
    problems.raise_any()
    return Contents(settings, grids, list(points.values()))


def _validated(tree: dict[str, Any], problems: Problems) -> Settings:
    """The settings, with defaults in place of faulty keys, so that the sweep can be checked too."""
    try:
        settings = Settings.model_validate(tree)
    except ValidationError as error:
        problems.add_invalid(error)
        for fault in error.errors()[: limits.REPORTED_PROBLEMS]:
            tree = without(tree, fault["loc"])
        try:
            settings = Settings.model_validate(tree)
        except ValidationError:
            settings = Settings()
    for name, species in settings.motors.items():
        if species.anchors and "count" not in species.model_fields_set:
            settings = settings.replaced(("motors", name, "count"), len(species.anchors))
    return settings


def _check_point(point: Point, grid: Place, problems: Problems, caveat: str) -> None:
    faults = list(consistency.faults(point.settings))
    if not faults and (unstable := stability.instability(point.settings)):
        faults.append((("simulation", "time_step"), unstable))
    for path, message in faults:
        place = (*grid, dotted(path)) if path in point.swept else path
        problems.add(place, message + point.whereabouts + caveat)


def _check_totals(points: list[Point], problems: Problems) -> None:
    settings = points[0].settings
    if sum(point.runs for point in points) > limits.RUNS:
        message = f"over {limits.RUNS} runs in all; lower it, or split the job"
        problems.add(("simulation", "runs"), message)
    cells = len(points) * cell_count(histogram_layouts(settings.observe, len(settings.motors)))
    if cells > limits.HISTOGRAM_CELLS:
        message = f"over {limits.HISTOGRAM_CELLS} bins in all points; use fewer bins or points"
        problems.add(("observe",), message)
    rows = sum(consistency.trajectory_rows(point.settings) for point in points)
    if rows > limits.TRAJECTORY_ROWS:
        problems.add(
            ("observe", "trajectories"),
            f"could take {rows:.2g} rows, and the limit is {limits.TRAJECTORY_ROWS}; use fewer "
            "runs, a longer interval or a shorter duration",
        )


def warnings_for(points: list[Point]) -> list[str]:
    found: dict[KeyPath, str] = {}
    for point in points:
        if doubt := stability.near_instability(point.settings):
            found.setdefault(("simulation", "time_step"), doubt + point.whereabouts)
        for path, message in consistency.doubts(point.settings):
            found.setdefault(path, message)
    effects = [consistency.keys_in_effect(point.settings) for point in points]
    defaults = Point(
        Settings(motors=dict.fromkeys(points[0].settings.motors, Species())), {}
    ).values
    for path in effects[0]:
        given = any(point.values[path] != defaults[path] for point in points)
        if given and not any(effect[path] for effect in effects):
            found[path] = "has no effect with the job's other keys"
    return [f"{dotted(path)}: {message}" for path, message in found.items()]
