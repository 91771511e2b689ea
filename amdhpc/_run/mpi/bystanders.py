"""Commands other than 'run' under a launcher: rank 0 does them, and the others stand by.

The ranks cannot ask each other what they were given. Starting MPI would hang unless all of them
ran a command, and a launcher allows each only one start.
"""

import contextlib
import os
import shlex
from pathlib import Path

from .announcement import announced_rank

_EVERY_RANK = "AMDHPC_EVERY_RANK"
_LAUNCHERS = ("mpiexec", "mpirun", "orterun", "prterun", "srun")
_SHELLS = ("sh", "bash", "dash", "zsh", "ksh", "csh", "tcsh")


def stands_by() -> bool:
    return announced_rank() > 0 and os.environ.get(_EVERY_RANK, "0") in ("", "0")


def may_differ_from_rank_0(words: list[str]) -> bool:
    """Whether this rank should speak. Where nothing can be told, rank 1 speaks for all."""
    ancestors = _ancestors()
    for name, command in ancestors:
        if name.startswith(_LAUNCHERS):
            return ":" in command or command[len(command) - len(words) :] != words
    return announced_rank() == 1 or any(name in _SHELLS for name, _ in ancestors[:1])


def excuse(words: list[str]) -> str:
    return (
        f"warning: rank {announced_rank()} skips 'amdhpc {shlex.join(words)}'. Under a launcher only "
        "rank 0 does commands other than 'run', so that nothing is printed or written twice. If "
        f"each rank has files of its own, set {_EVERY_RANK}=1"
    )


def _ancestors() -> list[tuple[str, list[str]]]:
    """The name and command line of this process's parent, of that one's parent, and so on."""
    found, pid = [], os.getppid()
    with contextlib.suppress(OSError):  # there is no process 0, and there may be no /proc
        while True:
            name, _, state = os.fsdecode(Path(f"/proc/{pid}/stat").read_bytes()).rpartition(")")
            command = os.fsdecode(Path(f"/proc/{pid}/cmdline").read_bytes()).split("\0")[:-1]
            found.append((name.partition("(")[2], command))
            pid = int(state.split()[1])
    return found
