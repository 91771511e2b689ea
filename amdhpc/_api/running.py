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
from .results import Results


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
    """Run a job, or carry it on, as ``amdhpc run`` does.

    Under ``mpirun`` every rank must call this with the same job and output, and every rank gets
    the results.

    :param job: What to run: a :class:`Job`, a job file's path, or a mapping with its keys.
    :param ranks: Start this many local MPI ranks. By default the job runs in this process, or
        on the ranks that a launcher started.
    :param output: The result file. By default it is the job's ``output``, or the job file's name
        with ``.h5``. A job from :meth:`Job.from_dict` that has no ``output`` leaves no file.
    :param overwrite: Replace the results that the output holds.
    :param time_limit: Stop after this long: seconds, or text such as ``"2h"``.
    :param serial_hdf5: Write from rank 0, even where h5py has parallel HDF5.
    :param quiet: Show no progress.
    :raises InputError: The job cannot run, or the output belongs to another job.
    :raises Stopped: A signal or the time limit came first. Call again to go on. A signal that
        comes after the last run raises this too, even if the file could still be finished.
    :raises Error: Anything else that you can mend, such as a full disk.
    """
    job = as_job(job)
    if isinstance(ranks, str | os.PathLike):
        raise InputError(f"ranks: expected a number; for a result file, write output={ranks!r}")
    stop, plan = Stop(), plan_of(job)
    named = plan.output if output is None else output
    path = None if named is None else Path(named)
    with contextlib.ExitStack() as stack:

        def prepare() -> Request:
            if time_limit is not None:
                stop.time_limit = parse_time_limit(time_limit)
                if path is None:
                    raise InputError(
                        "time_limit: a stopped job needs a file to go on from; give output="
                    )
            if path is None:
                folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="amdhpc-")))
                return Request(
                    plan,
                    point_columns,
                    folder / "results.h5",
                    False,
                    quiet,
                    True,
                    on_terminal(),
                    kept=False,
                )
            return Request(plan, point_columns, path, overwrite, quiet, serial_hdf5, on_terminal())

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
