"""The job that a search varies, and the plans that it makes of it."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .._advice.refusals import REFUSALS
from .._advice.unused_keys import unused_keys
from .._base.errors import InputError
from .._input.problems import Problems, without
from .._input.section import KeyPath, dotted, nest
from .._input.tree import to_yaml
from .._job.build import build
from .._job.own_keys import Tree, changed
from .._job.plan import Plan
from .._job.point import TARGET
from .._job.schema.observe import as_mapping
from .._job.sphere_keys import ignored_keys
from .._job.sweep import RUNS
from .unknowns import Unknown

Values = Mapping[KeyPath, Any]

#: The observable that gives a quantity. All others would only cost time.
_OBSERVED_BY = {"head_velocity": "head_velocity", "mean_angle": "angle"}


@dataclass(frozen=True)
class Template:
    tree: Tree  # the job's own keys, without a sweep
    plan: Plan  # of the job as it was given

    @classmethod
    def of(cls, tree: Tree, plan: Plan) -> "Template":
        for place in (("sweep",), ("output",), TARGET):
            tree = without(tree, place)
        return cls(tree, plan)

    def held(
        self, varied: Collection[KeyPath], at: Mapping[str, Any], strict: bool = True
    ) -> "Template":
        """With one value for every other key. Unless `strict`, a swept one takes its last."""
        if both := [name for name in at if name in map(dotted, varied)]:
            raise InputError(f"--at {both[0]}: the fit varies this key; leave --at out")
        changes = dict(at)
        for path in self.plan.swept:
            if path in varied or path == TARGET or dotted(path) in at:
                continue
            last = [point.swept[path] for point in self.plan.points if path in point.swept][-1]
            changes[dotted(path)] = shown = self.plan.kinds[path].dump(last)
            if strict and any(point.values[path] != last for point in self.plan.points):
                raise InputError(
                    f"the job sweeps {dotted(path)}, which is not being estimated; give it a range with "
                    f"--free, hold it as with --at '{dotted(path)}={shown}', or remove its sweep"
                )
        problems = Problems("the job")
        try:
            tree = changed(self.tree, changes, problems)
            problems.raise_any()
            build(tree, problems, None, "")
        except InputError as error:
            raise InputError(re.sub("(?m)^--set: ", "--at ", str(error))) from None
        return replace(self, tree=tree)

    def observing(self, quantities: Collection[str], camera: bool) -> "Template":
        needed = {_OBSERVED_BY.get(name) for name in quantities} | {"camera" * camera}
        observe = as_mapping(self.tree.get("observe")) or {}
        kept = {name: keys for name, keys in observe.items() if name in needed}
        return replace(self, tree=self.tree | {"observe": kept})

    def crossing(self, values: Mapping[KeyPath, Sequence[Any]]) -> Plan:
        """At every combination, which shows a fault at the end of a range before any is simulated."""
        kinds = self.plan.kinds
        grid = {dotted(p): [*map(kinds[p].dump, dict.fromkeys(own))] for p, own in values.items()}
        return self._built(self.tree | {"sweep": grid})

    def at(self, points: Sequence[Values], seed: int | None, checked: bool = True) -> Plan:
        kinds, tree = self.plan.kinds, dict(self.tree)
        tree["sweep"] = [{dotted(p): kinds[p].dump(v) for p, v in own.items()} for own in points]
        nest(tree, RUNS, 1)  # so that the job's own number, which counts for nothing, names no file
        if seed is not None:
            nest(tree, ("simulation", "seed"), seed)
        return replace(self._built(tree, checked), text=to_yaml(tree))

    def _built(self, tree: Tree, checked: bool = True) -> Plan:
        try:
            return build(tree, Problems("job"), REFUSALS if checked else None, "")
        except InputError as error:
            fault = re.sub(r"^job: (sweep\.)?", "", str(error).splitlines()[0])
            raise InputError(
                f"--free: the job cannot run over all of the range: {fault}. Correct the job, or "
                "narrow the range"
            ) from None


def require_effect(unknowns: Sequence[Unknown], plan: Plan) -> None:
    settings = plan.points[0].settings
    idle = {path for path, _ in unused_keys(plan.points)} | set(ignored_keys(settings))
    for unknown in unknowns:
        if unknown.path in idle:
            raise InputError(
                f"--free {unknown.name}: it has no effect with the job's other keys, so no data "
                "can tell its value; free another key"
            )
