"""Where the command line and the Python API meet: every rank enters here."""

from collections.abc import Callable
from numbers import Integral
from typing import TYPE_CHECKING, TypeVar

from .._base.errors import Error, InputError
from .console import say
from .mpi.world import NO_MEMORY, NO_MPI, World
from .stop import Stop
from .work.orders import Finish, follow

if TYPE_CHECKING:
    from .._store.ledger import Stored
    from .request import Request

T = TypeVar("T")

MAX_LOCAL_RANKS = 1024


def take_part(
    world: World,
    prepare: "Callable[[], Request]",
    stop: Stop,
    ranks: int | None = None,
    share_results: bool = False,
) -> "Stored | None":
    """Only rank 0 calls `prepare`. An Error is raised on every rank."""

    def one_job() -> "Stored":
        with stop.interrupting("reading the job"):
            request = prepare()
        return lead_or_launch(world, request, stop, ranks)

    return under_rank_0(world, one_job, stop, share_results)


def under_rank_0(world: World, task: Callable[[], T], stop: Stop, share_outcome: bool) -> T | None:
    """Rank 0 does the task, and the others serve every job that it leads on the way."""
    with world.aborting_on_crash():
        if world.rank:
            shared: T | None = follow(world, stop)
            return shared
        stop.watch_named_file()
        try:
            outcome = task()
        except (Error, MemoryError) as error:
            failure = error if isinstance(error, Error) else Error(f"the job {NO_MEMORY}")
            world.share(Finish(failure))
            raise failure from None
        world.share(Finish(outcome if share_outcome else None))
        return outcome


def lead_or_launch(world: World, request: "Request", stop: Stop, ranks: int | None) -> "Stored":
    from .._store.reading import read_output
    from .leader import lead
    from .mpi.launcher import find_installation
    from .mpi.local import run_on_local_ranks

    if ranks is not None and not (isinstance(ranks, Integral) and 1 <= ranks <= MAX_LOCAL_RANKS):
        raise InputError(f"--ranks: {ranks!r} is out of range; use 1 to {MAX_LOCAL_RANKS}")
    if world.size > 1 or ranks in (None, 1):
        if ranks not in (None, world.size):
            request.tell(f"Using the launcher's {world.size} ranks, not the {ranks} asked for.")
        return lead(world, request, stop)
    with stop.interrupting("looking for MPI"):
        mpi = find_installation()
    if mpi.library is None:
        say(f"Running in one process: {NO_MPI}.")
        return lead(world, request, stop)
    if mpi.launcher is None:
        raise InputError(f"--ranks: no mpiexec of {mpi.library} was found; put its folder on PATH")
    run_on_local_ranks(mpi, int(ranks or 1), request, stop)
    with stop.interrupting("reading the finished result"):
        return read_output(request.output)
