"""``amdhpc run``"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ..._base.errors import Stopped
from ..._run.console import on_terminal, say
from ..._run.mpi.agreement import require_agreement
from ..._run.mpi.world import NO_MPI, World, has_mpi
from ..._run.stop import Stop, parse_time_limit
from ..options import add_job

if TYPE_CHECKING:
    from ..._run.request import Request

PURPOSE = "simulate a job, or go on with one that was stopped"
DETAILS = (
    "It writes the runs to a result file and prints their summary. Ctrl-C stops it, and the same "
    "command goes on from there. If you later ask for more runs or add values to the sweep, only "
    "the new runs are computed."
)
EXAMPLES = (
    "amdhpc run job.yaml --ranks 4",
    "amdhpc run job.yaml --set 'load.force=2 pN' -o loaded.h5",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_job(parser)
    add = parser.add_argument
    add("-o", "--output", type=Path, metavar="FILE",
        help="the result file, in a folder that exists. Default: the job's key output, or else "
        "the job's name with .h5")  # fmt: skip
    add("--ranks", type=int, metavar="N",
        help="use N cores of this computer. It starts N processes (MPI calls them ranks) with the "
        "launcher that belongs to the MPI library. The results do not depend on N")  # fmt: skip
    add("--time-limit", metavar="TIME",
        help="save the work and stop after this long, such as 2h, 90min, 1h30m or 01:30:00")  # fmt: skip
    add("--overwrite", action="store_true",
        help="replace the results that the file holds. Unfinished work of this same job is still "
        "kept and continued")  # fmt: skip
    add("--serial-hdf5", action="store_true",
        help="let the first process write the whole result, even where h5py has parallel HDF5. "
        "On some file systems that is faster")  # fmt: skip
    add("--quiet", action="store_true", help="show no progress")


def execute(arguments: Namespace, world: World, stop: Stop) -> None:
    """Unlike the other commands, on every rank."""
    with world.aborting_on_crash():
        from ..._run.session import take_part

        output = arguments.output or Path(f"{arguments.job.stem}.h5")
        asked = {"job": arguments.job, "output": output, "--set": dict(arguments.set)}
        require_agreement(world, asked)

    stored = take_part(world, lambda: _request(arguments, stop), stop, arguments.ranks)
    if stored is not None:
        from ..._api.results import Results

        try:
            with stop.interrupting("summarising"):
                print(Results(*stored).summary())
        except Stopped:
            say("The result is complete, and 'amdhpc summary' shows it.")


def _request(arguments: Namespace, stop: Stop) -> "Request":
    from ..._analysis.summary import point_columns
    from ..._api.job import Job, plan_of
    from ..._run.request import Request

    if arguments.time_limit is not None:
        stop.time_limit = parse_time_limit(arguments.time_limit)
    plan = plan_of(Job.load(arguments.job, dict(arguments.set)))
    if arguments.ranks is None and not arguments.quiet and not has_mpi():
        say(f"Running in one process: {NO_MPI}.")
    return Request(
        plan=plan,
        tabulate=point_columns,
        output=arguments.output or Path(plan.output or ""),
        overwrite=arguments.overwrite,
        quiet=arguments.quiet,
        serial_hdf5=arguments.serial_hdf5,
        terminal=on_terminal(),
    )
