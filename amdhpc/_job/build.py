"""From a tree of text values to a checked plan, with every fault found on the way reported."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from .._input.problems import Place, Problems, without
from .._input.section import KeyPath, dotted
from .._input.unit_names import at_temperature
from . import limits
from .faults import Finding, faults
from .histograms import cell_count, histogram_layouts
from .plan import Plan
from .point import Point
from .presets.catalogue import Presets
from .presets.filling import filled_in, with_blanks_kept
from .schema.motors import Species
from .schema.settings import Settings
from .sweep import combinations, parse_sweep
from .validation import validated


class Checks(NamedTuple):
    """Further reasons to refuse a job, which a later stage knows."""

    of_point: Callable[[Settings], Iterable[Finding]]  # asked only of a point without faults
    of_job: Callable[[Sequence[Point]], Iterable[Finding]]


def restored_plan(
    resolved: Mapping[str, Any], text: str, revision: int, presets: Mapping[str, Any] | None = None
) -> Plan:
    """A stored job. Only the schema applies, so that stricter checks never lock old results."""
    stored = {name: Species.model_validate(keys) for name, keys in (presets or {}).items()}
    plan = build(resolved, Problems("the stored job"), None, text, stored_presets=stored)
    return replace(plan, revision=revision)


def build(
    tree: Mapping[str, Any],
    problems: Problems,
    checks: Checks | None,
    text: str,
    name: str | None = None,
    stored_presets: Mapping[str, Species] | None = None,
) -> Plan:
    presets = Presets(stored_presets or {})
    with at_temperature(_only_temperature(tree)):
        settings = with_blanks_kept(validated(without(tree, ("sweep",)), problems), tree)
        grids = parse_sweep(tree.get("sweep"), settings, problems)
    caveat = " (unless mending the other errors changes this)" if problems else ""
    points: dict[str, Point] = {}
    for number, swept in combinations(grids):
        varied = settings
        for path, value in swept.items():
            varied = varied.replaced(path, value)
        point = Point(filled_in(varied, presets), swept)
        grid: Place = ("sweep", number) if isinstance(tree.get("sweep"), list) else ("sweep",)
        if points.setdefault(point.identity, point) is not point:
            problems.add(
                grid,
                "repeats a point: two combinations have the same values, apart from simulation.runs; "
                "keep one of them",
            )
        if checks:
            _check_point(point, grid, checks, problems, caveat)
    if checks:
        _check_totals(list(points.values()), checks, problems)
    problems.raise_any()
    named = {species.preset for species in settings.motors.values()} | set(presets)
    used = {preset: presets[preset] for preset in named if preset}
    return Plan(settings, tuple(grids), tuple(points.values()), text, name, used)


def _only_temperature(tree: Mapping[str, Any]) -> float | None:
    """That of all points, if they have but one. Faults are left to the reading proper."""
    path, ignored = ("fluid", "temperature"), Problems("")
    settings = validated({"fluid": tree.get("fluid")}, ignored)
    sweep = tree.get("sweep")
    swept = [
        {key: grid[key] for key in grid if key == dotted(path)}
        for grid in (sweep if isinstance(sweep, list) else [sweep])
        if isinstance(grid, Mapping)
    ]
    grids = parse_sweep(swept, settings, ignored) if any(swept) else [{}]
    found = {value for grid in grids for value in grid.get(path, [settings.fluid.temperature])}
    return found.pop() if len(found) == 1 else None


def _check_point(
    point: Point, grid: Place, checks: Checks, problems: Problems, caveat: str
) -> None:
    for path, message in list(faults(point.settings)) or checks.of_point(point.settings):
        place = (*grid, dotted(path)) if path in point.swept else path
        problems.add(place, message + point.whereabouts + _preset_note(point, path) + caveat)


def _preset_note(point: Point, path: KeyPath) -> str:
    """A fault may name values that the job's text does not show."""
    species = point.settings.motors.get(path[1]) if path[0] == "motors" and path[1:] else None
    if species is None or not species.preset:
        return ""
    return f" ('amdhpc motors {species.preset}' shows what the preset gives)"


def _check_totals(points: list[Point], checks: Checks, problems: Problems) -> None:
    settings = points[0].settings
    if sum(point.runs for point in points) > limits.RUNS:
        message = f"over {limits.RUNS} runs in all; lower it, or split the job"
        problems.add(("simulation", "runs"), message)
    cells = len(points) * cell_count(histogram_layouts(settings.observe, len(settings.motors)))
    if cells > limits.HISTOGRAM_CELLS:
        message = (
            f"over {limits.HISTOGRAM_CELLS} histogram bins in all points; use fewer bins or points"
        )
        problems.add(("observe",), message)
    frames = sum(point.runs * point.settings.most_frames for point in points)
    if frames > limits.FRAMES and settings.most_frames <= limits.FRAMES_OF_A_RUN:
        message = (
            f"could take {frames:.3g} frames if every run lasted its whole duration, and the limit "
            f"is {limits.FRAMES:.0e}; use a shorter duration, a longer interval or fewer runs"
        )
        problems.add(("observe", "camera"), message)
    for path, message in checks.of_job(points):
        problems.add(path, message)
