"""The checked job, as every later stage takes it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from .._input.kinds import Kind
from .._input.section import KeyPath, dotted, nest
from .histograms import Layout, histogram_layouts
from .point import TARGET, Point
from .presets.filling import filled_in
from .presets.writing import blanks, keys_left_to_presets, values_of
from .schema.motors import Species
from .schema.settings import Settings
from .sweep import RUNS, Grid

#: Of the simulation's rules. Each correction that changes some job's bits belongs to a revision.
FIRST_REVISION, REVISION = 1, 2


@dataclass(frozen=True, eq=False)
class Plan:
    settings: Settings  # before the sweep and the presets
    grids: tuple[Grid, ...]
    points: tuple[Point, ...]
    text: str  # as the user gave it
    name: str | None  # the job file's, without its suffix
    presets: dict[str, Species]  # those that the job names
    revision: int = REVISION  # a stored job stays on the one that made it

    @property
    def runs(self) -> int:
        return sum(point.runs for point in self.points)

    @cached_property
    def has_target(self) -> bool:
        return any(point.target for point in self.points)

    @property
    def has_camera(self) -> bool:
        return self.settings.observe.camera.enabled

    @property
    def size(self) -> str:
        points, runs, most = len(self.points), self.runs, "up to " * self.has_target
        return f"{points} point{'s' * (points > 1)}, {most}{runs} run{'s' * (runs > 1)}"

    @property
    def output(self) -> str | None:
        """The result file, unless the caller names another."""
        return self.settings.output or (f"{self.name}.h5" if self.name else None)

    @cached_property
    def kinds(self) -> dict[KeyPath, Kind]:
        return {path: kind for path, kind, _ in self.settings.leaves()}

    @cached_property
    def swept(self) -> list[KeyPath]:
        """The keys that tell points apart."""
        paths = dict.fromkeys(path for grid in self.grids for path in grid if path != RUNS)
        if TARGET in paths and len({point.stream for point in self.points}) == len(self.points):
            del paths[TARGET]
        return list(paths)

    @cached_property
    def _varying(self) -> set[KeyPath]:
        """The swept keys, and those whose defaults follow one."""
        following = [("motors", name, "capture_radius") for name in self.settings.motors]
        return {
            *self.swept,
            TARGET,
            *(following if ("track", "site_spacing") in self.swept else ()),
        }

    @cached_property
    def layouts(self) -> dict[str, Layout]:
        return histogram_layouts(self.settings.observe, len(self.settings.motors))

    @property
    def seed(self) -> int | None:
        return self.settings.simulation.seed

    def with_seed(self, seed: int) -> "Plan":
        return replace(self, settings=self.settings.replaced(("simulation", "seed"), seed))

    def resolved(self) -> dict[str, Any]:
        """The job's tree, with every default written out, and what presets give all points."""
        tree: dict[str, Any] = {}
        first = self.points[0].values
        for path, kind, value in filled_in(self.settings, self.presets).leaves():
            if value is None and path in first and path not in self._varying:
                value = first[path]
            if path[0] == "observe" and not getattr(self.settings.observe, path[1]).enabled:
                continue
            if value is not None:
                nest(tree, path, kind.dump(value))
        for name, keys in tree["motors"].items():
            tree["motors"][name] = self._beside_presets(name, keys)
        sweep = [
            {dotted(path): [self.kinds[path].dump(v) for v in grid[path]] for path in grid}
            for grid in self.grids
        ]
        if any(sweep):
            tree["sweep"] = sweep if len(sweep) > 1 else sweep[0]
        return tree

    def _beside_presets(self, name: str, keys: dict[str, Any]) -> dict[str, Any]:
        """A species' keys, such that its presets give each point what they gave it before."""
        species = self.settings.motors[name]
        used = {species.preset, *(point.settings.motors[name].preset for point in self.points)}
        presets = [self.presets[preset] for preset in used if preset]
        swept = [path[2] for path in self.swept if path[:2] == ("motors", name)]
        left = keys_left_to_presets(species, presets, swept)
        keys = keys | blanks(presets, keys)
        return {key: value for key, value in keys.items() if key not in left}

    def preset_values(self) -> dict[str, Any]:
        """The keys of each preset that the job names, which a result stores beside `resolved`."""
        return {name: values_of(self.presets[name]) for name in sorted(self.presets)}
