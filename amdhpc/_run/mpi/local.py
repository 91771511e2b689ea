"""Runs a job on new local ranks, for --ranks and for notebooks.

Parent and ranks talk through the files of a temporary folder. Rank 0 watches for a stop file, and
for the parent's death. This stops the ranks in good order, whatever a launcher makes of a signal.
"""

import contextlib
import os
import pickle
import selectors
import signal
import subprocess
import tempfile
import time
from codecs import getincrementaldecoder
from collections.abc import Callable
from pathlib import Path
from typing import IO

from ..._base.errors import Error, Stopped
from ..console import say
from ..request import Request
from ..stop import Stop, how_to_go_on
from .launcher import Installation, local_environment, python_running

_RANK_PROGRAM = "amdhpc._run.local_rank"
_PATIENCE = 30.0  # s without a new rank, and one more for each rank, until a launch has stalled
# Some schedulers warn every process of a job, and these signals would kill MPICH's launcher.
_DEAF = ["/bin/sh", "-c", 'trap "" USR1 USR2 XCPU; exec "$@"', "sh"]


def run_on_local_ranks(mpi: Installation, ranks: int, request: Request, stop: Stop) -> None:
    assert mpi.launcher is not None
    options = ["--oversubscribe", "--allow-run-as-root", "--bind-to", "none"] * mpi.is_open_mpi
    command = [mpi.launcher, *options, "-n", str(ranks), *python_running(_RANK_PROGRAM)]
    reading, writing = os.pipe()
    with (
        os.fdopen(reading, "rb") as messages,
        os.fdopen(writing, "wb") as their_end,
        tempfile.TemporaryDirectory(prefix="amdhpc-") as name,
    ):
        folder = Path(name)
        orders = request, stop.started, stop.time_limit, os.getpid()
        (folder / "request").write_bytes(pickle.dumps(orders))
        with subprocess.Popen(
            [*_DEAF, *command, name],
            stdin=subprocess.DEVNULL,
            stdout=their_end,
            stderr=subprocess.STDOUT,
            env={"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"} | local_environment(),
            pass_fds=[reading],  # or our death would break the pipe, which kills the ranks
            start_new_session=True,  # or Ctrl-C would reach the launcher
        ) as launcher:
            their_end.close()
            launch = _Launch(launcher, mpi.launcher, ranks, folder, stop)
            try:
                _relay(messages, launch.is_running)
            finally:
                _end(launcher)
        launch.conclude()


class _Launch:
    def __init__(
        self, process: "subprocess.Popen[bytes]", name: str, ranks: int, folder: Path, stop: Stop
    ) -> None:
        self._process, self._name, self._ranks = process, name, ranks
        self._folder, self._stop = folder, stop
        self._started, self._last_start = 0, time.monotonic()
        self._told: str | None = None
        self._cure = f"see whether '{name} -n {ranks} hostname' works, or leave out --ranks"

    def is_running(self) -> bool:
        if self._process.poll() is not None:
            return False
        if not (self._folder / "joined").exists():
            self._watch_the_start()
        elif self._stop.warning and self._told != (news := self._stop.urgent or self._stop.warning):
            (self._folder / "reason").write_text(news)
            (self._folder / "reason").replace(self._folder / "stop")
            self._told = news
        return True

    def _watch_the_start(self) -> None:
        if self._stop.warning:
            raise Stopped(
                f"stopped by {self._stop.warning} before the ranks had started; " + how_to_go_on()
            )
        if (started := len(list(self._folder.glob("started.*")))) > self._started:
            self._started, self._last_start = started, time.monotonic()
        if (waited := time.monotonic() - self._last_start) > _PATIENCE + self._ranks:
            raise Error(
                f"--ranks: the launch stalled for {waited:.0f} s, with {started} of {self._ranks} "
                f"ranks started and MPI not yet working; {self._cure}"
            )

    def conclude(self) -> None:
        status = f"{self._name} gave status {self._process.returncode}"
        if (self._folder / "outcome").exists():
            error, warning = pickle.loads((self._folder / "outcome").read_bytes())
            self._stop.warn(warning)
            if error:
                raise error
        elif (self._folder / "joined").exists():
            raise Error(
                f"the ranks ended unexpectedly ({status}); run the same command again to go on"
            )
        else:
            raise Error(f"--ranks: the ranks did not start ({status}); {self._cure}")


def _relay(messages: IO[bytes], is_running: Callable[[], bool]) -> None:
    """Pass the ranks' messages to sys.stderr, which in a notebook is the cell."""
    decoder = getincrementaldecoder("utf-8")("replace")
    with selectors.DefaultSelector() as selector:
        selector.register(messages, selectors.EVENT_READ)
        while is_running() or (selector.get_map() and selector.select(0)):
            if selector.select(0.05):
                if data := os.read(messages.fileno(), 65536):
                    say(decoder.decode(data), end="")
                else:
                    selector.unregister(messages)


def _end(launcher: "subprocess.Popen[bytes]") -> None:
    for number in (signal.SIGTERM, signal.SIGKILL):
        if launcher.poll() is None:
            with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(launcher.pid, number)
                launcher.wait(3)
