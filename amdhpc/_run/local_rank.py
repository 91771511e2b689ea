"""The program of each rank that mpi/local.py starts."""

import os
import pickle
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING, cast

from .._base.errors import Error
from .mpi.world import World
from .stop import Stop, is_alive

if TYPE_CHECKING:
    from .request import Request


def main() -> None:
    folder, stop = Path(sys.argv[1]), Stop()
    stop.listen()  # before the slow imports
    (folder / f"started.{os.getpid()}").touch()
    from .session import take_part

    def prepare() -> "Request":
        (folder / "joined").touch()
        stop.file = folder / "stop"
        request, stop.started, stop.time_limit, stop.parent = pickle.loads(
            (folder / "request").read_bytes()
        )
        return cast("Request", request)

    world, failure = World(), None
    try:
        world = World.join()
        take_part(world, prepare, stop)
    except Error as error:
        failure = error
    warning = world.first(stop.warning)
    if stop.parent and not is_alive(stop.parent):
        shutil.rmtree(folder, ignore_errors=True)
    elif world.rank == 0:  # every process, if MPI did not join them
        (folder / f"outcome.{os.getpid()}").write_bytes(pickle.dumps((failure, warning)))
        (folder / f"outcome.{os.getpid()}").replace(folder / "outcome")
