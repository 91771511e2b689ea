"""Running a job from Python."""

import contextlib
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._analysis.summary import point_columns
from .._base.errors import InputError, Stopped
from .._run.console import on_terminal
from .._run.mpi.agreement import require_agreement
from .._run.mpi.world import World
from .._run.request import Request
from .._run.session import take_part
from .._run.stop import Stop, old_stop_file, parse_time_limit
from .job import Job, as_job, plan_of
from .public import public
from .results import Results


@public
def run(
    job: Job | str | os.PathLike[str] | Mapping[str, Any],
    ranks: int | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    time_limit: str | float | None = None,
    serial_hdf5: bool = False,
    quiet: bool = False,
) -> Results:
    """Simulate a job, and return its :class:`Results`.

    If the output already holds some of the runs, only the rest are computed. Under ``mpirun`` every
    process must call this with the same job and output, and each gets the results.

    :param job: What to run: a :class:`Job`, a job file's path, or a dict with a job file's keys.
    :param ranks: How many processes to start on this computer, usually one for each core. By
        default the job runs in this process, or in those that ``mpirun`` started.
    :param output: The result file. By default it is the job's ``output``, or the job file's name
        with ``.h5``. A job from a dict that has no ``output`` leaves no file.
    :param overwrite: Replace the results that the output holds.
    :param time_limit: Stop after this long: seconds, or text such as ``"2h"``.
    :param serial_hdf5: Write the file from one process, even where h5py could write from all.
    :param quiet: Show no progress.
    :raises InputError: The job cannot run, or the output belongs to another job.
    :raises Stopped: The time limit or an interruption came first. Call again to go on. An
        interruption after the last run raises this too, even if the file could still be finished.
    :raises Error: Anything else that you can mend, such as a full disk.
    """
    job = as_job(job)
    stop, plan = Stop(), plan_of(job)
    named = plan.output if output is None else output
    path = None if named is None else Path(named)
    with contextlib.ExitStack() as stack:

        def prepare() -> Request:
            limit_time(stop, time_limit, is_kept=path is not None)
            if path is not None:
                return Request(
                    plan, point_columns, path, overwrite, quiet, serial_hdf5, on_terminal()
                )
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="amdhpc-")))
            scratch = folder / "results.h5"
            return Request(
                plan, point_columns, scratch, False, quiet, True, on_terminal(), kept=False
            )

        stack.enter_context(stop.listening())
        world = stack.enter_context(contextlib.closing(World.join()))
        if world.size > 1:
            with world.aborting_on_crash():
                require_agreement(world, {"job": job.to_dict(), "output": path})
        stored = take_part(world, prepare, stop, ranks, share_results=True)
        if warning := world.first(stop.warning):  # or a loop over jobs would start its next
            fate = f"{path} is complete" if path else "with no output, nothing is kept"
            words = f"stopped by {warning} after the last run", fate, old_stop_file()
            raise Stopped("; ".join(filter(None, words)))
    stop.pass_on_signal()
    assert stored is not None
    return Results(*stored)


def limit_time(stop: Stop, time_limit: str | float | None, is_kept: bool) -> None:
    if time_limit is not None:
        stop.time_limit = parse_time_limit(time_limit)
        if not is_kept:
            raise InputError("time_limit: stopped work needs a file to go on from; give output=")
