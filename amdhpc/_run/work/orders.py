"""What rank 0 tells all ranks to do next, and how the others follow."""

from pathlib import Path
from typing import Any, NamedTuple

from ..._base.errors import Error
from ..._kernel.engine import Work
from ..._store.parallel import fill_runs
from ..mpi.world import World
from ..stop import Stop
from .worker import serve


class FillRuns(NamedTuple):
    path: Path


class Finish(NamedTuple):
    outcome: Any  # an Error is raised on every rank


def follow(world: World, stop: Stop) -> Any:
    assert world.comm is not None
    while not isinstance(order := world.share(), Finish):
        if isinstance(order, Work):
            serve(world.comm, order, stop)
        else:
            fill_runs(world.comm, order.path, None)
    if isinstance(order.outcome, Error):
        raise order.outcome
    return order.outcome
