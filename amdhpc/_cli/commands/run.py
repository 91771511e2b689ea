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


PURPOSE = "run a job, or carry it on"


def add_arguments(parser: ArgumentParser) -> None:
    add_job(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="the result file")
    parser.add_argument("--ranks", type=int, metavar="N", help="start N local MPI ranks")
    parser.add_argument("--time-limit", metavar="TIME", help="stop after this long, such as 2h")
    parser.add_argument("--overwrite", action="store_true", help="replace the output's results")
    parser.add_argument(
        "--serial-hdf5", action="store_true", help="write from rank 0, not through MPI-IO"
    )
    parser.add_argument("--quiet", action="store_true", help="show no progress")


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
