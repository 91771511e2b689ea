"""The processes that started this one, as far as /proc tells."""

import contextlib
import os
from pathlib import Path
from typing import NamedTuple

MPI_LAUNCHERS = ("mpiexec", "mpirun", "orterun", "prterun")


class Process(NamedTuple):
    pid: int
    name: str
    command: list[str]


def ancestors() -> list[Process]:
    """This process's parent, that one's parent, and so on."""
    found, pid = [], os.getppid()
    with contextlib.suppress(OSError):  # there is no process 0, and there may be no /proc
        while True:
            name, _, state = os.fsdecode(Path(f"/proc/{pid}/stat").read_bytes()).rpartition(")")
            command = os.fsdecode(Path(f"/proc/{pid}/cmdline").read_bytes()).split("\0")[:-1]
            found.append(Process(pid, name.partition("(")[2], command))
            pid = int(state.split()[1])
    return found
