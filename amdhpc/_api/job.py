"""A job, as users meet it in Python."""

import os
import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from .._advice.refusals import REFUSALS
from .._advice.warnings import warnings_for
from .._base.errors import InputError
from .._input.job_file import read_text
from .._input.objects import plain_tree
from .._input.problems import Problems
from .._job.own_keys import Tree, changed, recovered_keys, written_keys
from .._job.plan import Plan
from .._job.reading import plan_from_sections, plan_from_text


class Job:
    """A checked job, made by :meth:`load` or :meth:`from_dict`. It never changes.

    Both raise :class:`InputError`, with every fault that they find.
    """

    def __init__(self, plan: Plan) -> None:
        if not isinstance(plan, Plan):
            raise TypeError("make a job with Job.load(path) or Job.from_dict({...})")
        self._plan = plan
        self._overrides: Tree | None = None  # of the plan's text; unknown for a stored job

    @classmethod
    def load(
        cls, path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None
    ) -> "Job":
        """Read a job file. `overrides` maps dotted keys to values, as ``--set`` does."""
        file = Path(path).expanduser()
        job = cls(plan_from_text(read_text(file), str(file), file.stem, overrides or {}, REFUSALS))
        job._overrides = plain_tree(overrides or {})
        return job

    @classmethod
    def from_dict(cls, sections: Mapping[str, Any]) -> "Job":
        """Make a job from nested mappings with a job file's keys, such as ``{"load": {...}}``."""
        job = cls(plan_from_sections(sections, REFUSALS))
        job._overrides = {}
        return job

    def replace(self, changes: Mapping[str, Any]) -> "Job":
        """A new, checked job with these dotted keys set, such as ``{"load.force": "2 pN"}``.

        Defaults and presets fill in the rest afresh. The new job is not named after this one's
        file, so it writes a result only if it has an ``output``, or :func:`run` is given one.
        """
        if not isinstance(changes, Mapping):
            raise InputError('changes: expected a mapping, such as {"load.force": "2 pN"}')
        problems = Problems("job")
        try:
            tree = changed(own_keys(self), changes, problems)
            problems.raise_any()
            return self.from_dict(tree)
        except InputError as error:
            raise InputError(re.sub(r"(?m)^(job|--set): ", "", str(error))) from None

    def to_dict(self) -> dict[str, Any]:
        """The job with every default written out, in the form that :meth:`from_dict` takes."""
        return self._plan.resolved()

    @cached_property
    def warnings(self) -> list[str]:
        """What is allowed, but may not be what you meant."""
        return warnings_for(self._plan.points)

    def __repr__(self) -> str:
        return f"<amdhpc.Job: {self._plan.size}>"


def plan_of(job: Job) -> Plan:
    return job._plan  # noqa: SLF001


def own_keys(job: Job) -> Tree:
    plan, overrides = job._plan, job._overrides  # noqa: SLF001
    if overrides is None:
        return recovered_keys(plan)
    return changed(written_keys(plan), overrides, Problems(""))


def as_job(given: "Job | str | os.PathLike[str] | Mapping[str, Any]") -> Job:
    if isinstance(given, Job):
        return given
    if isinstance(given, str | os.PathLike):
        return Job.load(given)
    if isinstance(given, Mapping):
        return Job.from_dict(given)
    raise InputError("job: expected a Job, the path of a job file, or a mapping with its keys")
