"""A job, as users meet it in Python."""

import os
import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from .._advice.refusals import REFUSALS
from .._advice.warnings import warnings_for
from .._base.errors import InputError
from .._base.wording import worded
from .._input.job_file import read_text
from .._input.objects import plain_tree
from .._input.problems import Problems
from .._job.own_keys import Tree, changed, recovered_keys, written_keys
from .._job.plan import Plan
from .._job.reading import plan_from_sections, plan_from_text
from .public import Speaker, keep, path_of, public, wrong_type

_BETWEEN_VALUES = r"(?:^|\s)#.*|[\n,\[\]{}]|:\s"


class Job(Speaker):
    """What to simulate: the cargo, its motors, and the runs. It is checked, and never changes.

    Make one with :meth:`load` or :meth:`from_dict`. Both raise :class:`InputError` for a bad job,
    with every fault that they find.
    """

    def __init__(self, plan: Plan) -> None:
        if not isinstance(plan, Plan):
            raise TypeError("make a job with Job.load(path) or Job.from_dict({...})")
        super().__init__()
        keep(*plan.settings.motors, *plan.settings.crossings)
        self._plan = plan
        self._overrides: Tree | None = None  # of the plan's text; unknown for a stored job

    @classmethod
    @public
    def load(
        cls, path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None
    ) -> "Job":
        """Read a job file. Unless it has an ``output``, :func:`run` names the result after it.

        :param path: The YAML file.
        :param overrides: Values to use in place of the file's, such as ``{"load.force": "2 pN"}``.
            They do not change the result's name.
        """
        file = path_of(path).expanduser()
        text = read_text(file)
        keep(*(part.strip(" '\"") for part in re.split(_BETWEEN_VALUES, text) if "-" in part))
        job = cls(plan_from_text(text, str(file), file.stem, overrides or {}, REFUSALS))
        job._overrides = plain_tree(overrides or {})
        return job

    @classmethod
    @public
    def from_dict(cls, sections: Mapping[str, Any]) -> "Job":
        """Make a job with no file.

        :param sections: A job file's keys as nested dicts, such as ``{"load": {"force": "2 pN"}}``.
            A value with a unit is text, or a quantity of pint, astropy or unyt.
        """
        job = cls(plan_from_sections(sections, REFUSALS))
        job._overrides = {}
        return job

    @public
    def replace(self, changes: Mapping[str, Any]) -> "Job":
        """A new, checked job with some values changed.

        Defaults and presets fill in the rest afresh. The new job is not named after this one's
        file, so it writes a result only if it has an ``output``, or :func:`run` is given one.

        :param changes: The keys with their new values, such as ``{"load.force": "2 pN"}``.
        """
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
    @public
    def warnings(self) -> list[str]:
        """What is allowed, but may not be what you meant. :func:`run` prints these too."""
        return list(map(worded, warnings_for(self._plan.points)))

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
    raise wrong_type("job", given, "a Job, the path of a job file, or a mapping with its keys")
