"""Runs a job on new local ranks, for --ranks and for notebooks.

The parent holds a lock on a file, the leash, and lets go on a signal or by dying. Rank 0 watches
it. This stops the ranks in good order, whatever each launcher would make of a signal.
"""

import fcntl
import os
import pickle
import selectors
import subprocess
import sys
import tempfile
from codecs import getincrementaldecoder
from pathlib import Path
from typing import IO, TYPE_CHECKING

from .._errors import Error
from .console import say
from .launcher import Installation, local_environment, python_running
from .stop import Stop
from .world import World

if TYPE_CHECKING:
    from .leader import Request


def run_on_local_ranks(mpi: Installation, ranks: int, request: "Request", stop: Stop) -> None:
    assert mpi.launcher is not None
    options = ["--oversubscribe", "--allow-run-as-root", "--bind-to", "none"] * mpi.is_open_mpi
    reading, writing = os.pipe()
    with (
        os.fdopen(reading, "rb") as messages,
        os.fdopen(writing, "wb") as their_end,
        tempfile.TemporaryDirectory(prefix="amdhpc-") as name,
        Path(name, "leash").open("wb") as leash,
    ):
        fcntl.flock(leash, fcntl.LOCK_EX)
        Path(name, "request").write_bytes(pickle.dumps((request, stop.started, stop.time_limit)))
        with subprocess.Popen(
            [mpi.launcher, *options, "-n", str(ranks), *python_running(__name__), name],
            stdin=subprocess.DEVNULL,
            stdout=their_end,
            stderr=subprocess.STDOUT,
            env={"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"} | local_environment(),
            pass_fds=[reading],  # or our death would break the pipe, which kills the ranks
            start_new_session=True,  # or Ctrl-C would reach the launcher
        ) as launcher:
            their_end.close()
            _relay(messages, leash, stop)
        if not Path(name, "outcome").exists():
            raise Error(
                f"the ranks ended unexpectedly ({mpi.launcher} gave status {launcher.returncode}); "
                "run the same command again to go on"
            )
        if error := pickle.loads(Path(name, "outcome").read_bytes()):
            raise error


def _relay(messages: IO[bytes], leash: IO[bytes], stop: Stop) -> None:
    """Pass the ranks' messages to sys.stderr, which in a notebook is the cell."""
    decoder = getincrementaldecoder("utf-8")("replace")
    with selectors.DefaultSelector() as selector:
        selector.register(messages, selectors.EVENT_READ)
        while True:
            if stop.reason and not stop.out_of_time:
                leash.close()
            if selector.select(0.05):
                if not (data := os.read(messages.fileno(), 65536)):
                    return
                say(decoder.decode(data), end="")


def main() -> None:
    """One of the ranks."""
    folder, stop = Path(sys.argv[1]), Stop()
    stop.listen()
    from .session import take_part

    def prepare() -> "Request":
        request, stop.started, stop.time_limit = pickle.loads((folder / "request").read_bytes())
        stop.leash = (folder / "leash").open("rb")
        return request  # type: ignore[no-any-return]

    world, outcome = World.join(), None
    try:
        take_part(world, prepare, stop)
    except Error as error:
        outcome = error
    if world.rank == 0:
        (folder / "outcome").write_bytes(pickle.dumps(outcome))
