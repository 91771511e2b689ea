"""Fitting a job, as users meet it in Python."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._run.mpi.agreement import require_agreement
from .._run.mpi.world import World
from .._run.session import under_rank_0
from .._run.stop import Stop
from .._search.rounds import Rounds, folder_for
from .._search.search import Search
from .._search.study import study_of
from .._search.template import Template
from .fit import Fit, experiment_of, held_values
from .job import Job, as_job, own_keys, plan_of
from .public import public
from .running import limit_time

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@public
def fit(
    job: Job | str | os.PathLike[str] | Mapping[str, Any],
    values: "ArrayLike | Mapping[str, ArrayLike] | str | os.PathLike[str]",
    quantity: Any = None,
    *,
    free: Mapping[str, Any],
    ranks: int | None = None,
    output: str | os.PathLike[str] | None = None,
    time_limit: str | float | None = None,
    quiet: bool = False,
    **options: Any,
) -> Fit:
    """Estimate up to three keys of a job from measurements, and return the :class:`Fit`.

    It simulates what it needs, so the job needs no sweep. Under ``mpirun`` every process must make
    the same call, and each gets the fit.

    :param job: The model: a :class:`Job`, a job file's path, or a dict with a job file's keys.
    :param values: The measurements, as for :meth:`Results.fit`.
    :param quantity: What they are, as for :meth:`Results.fit`.
    :param free: The keys to estimate, each with the range to look in, such as
        ``{"motors.kinesin.count": (20, 300)}`` or ``{"load.force": ("0 pN", "4 pN")}``.
    :param ranks: How many processes to start on this computer, as for :func:`run`.
    :param output: The runs are kept in the folder of this name with ``.search``. By default it
        is named after the job's ``output`` or file. A job with neither keeps nothing.
    :param time_limit: Stop after this long: seconds, or text such as ``"2h"``.
    :param quiet: Show no progress.
    :param options: Any other argument of :meth:`Results.fit`.
    :raises InputError: The job, a range or the measurements cannot be used.
    :raises Stopped: The time limit or an interruption came first. Call again to go on.
    """
    job, stop = as_job(job), Stop()
    options |= {"values": values, "quantity": quantity}

    def search() -> Fit:
        return searched(job, free, options, world, stop, ranks, output, time_limit, quiet)

    with stop.listening(), contextlib.closing(World.join()) as world:
        if world.size > 1:
            with world.aborting_on_crash():
                file = Path(values) if isinstance(values, str | os.PathLike) else None
                require_agreement(world, {"job": job.to_dict(), "free": repr(free), "data": file})
        found = under_rank_0(world, search, stop, share_outcome=True)
    stop.pass_on_signal()
    assert found is not None
    return found


def searched(
    job: Job,
    free: Mapping[str, Any],
    options: Mapping[str, Any],
    world: World,
    stop: Stop,
    ranks: int | None,
    output: str | os.PathLike[str] | None,
    time_limit: str | float | None,
    quiet: bool,
) -> Fit:
    """On rank 0. `options` are those of :meth:`Results.fit`."""
    plan, options = plan_of(job), dict(options)
    named = plan.output if output is None else os.fspath(output)
    limit_time(stop, time_limit, is_kept=named is not None)
    at = held_values(options.pop("at", None))
    with stop.interrupting("reading the measurements"):
        template = Template.of(own_keys(job), plan)
        study = study_of(template, free, at, lambda ends: experiment_of(ends, **options))
    with folder_for(named) as folder:
        rounds = Rounds(world, stop, folder, named is not None, ranks, quiet)
        return Fit(Search(study, rounds).answer())
