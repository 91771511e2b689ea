"""Commands other than 'run' under a launcher: rank 0 does them, and the others stand by.

The ranks cannot ask each other what they were given. Starting MPI would hang unless all of them
ran a command, and a launcher allows each only one start.
"""

import os
import shlex

from ..ancestors import MPI_LAUNCHERS, ancestors
from .announcement import announced_rank

_EVERY_RANK = "AMDHPC_EVERY_RANK"
_SHELLS = ("sh", "bash", "dash", "zsh", "ksh", "csh", "tcsh")


def stands_by() -> bool:
    return announced_rank() > 0 and os.environ.get(_EVERY_RANK, "0") in ("", "0")


def may_differ_from_rank_0(words: list[str]) -> bool:
    """Whether this rank should speak. Where nothing can be told, rank 1 speaks for all."""
    above = ancestors()
    for _, name, command in above:
        if name.startswith((*MPI_LAUNCHERS, "srun")):
            return ":" in command or command[len(command) - len(words) :] != words
    return announced_rank() == 1 or any(parent.name in _SHELLS for parent in above[:1])


def excuse(words: list[str]) -> str:
    return (
        f"warning: rank {announced_rank()} skips 'amdhpc {shlex.join(words)}'. Under a launcher only "
        "rank 0 does commands other than 'run', so that nothing is printed or written twice. If "
        f"each rank has files of its own, set {_EVERY_RANK}=1"
    )
