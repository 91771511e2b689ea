"""What a launcher's variables say about this process, before MPI is started."""

import os
import re
import sys
from collections.abc import Mapping

# SLURM_NTASKS is absent on purpose: a batch script has it without being one of several ranks.
_SIZES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS")
_RANKS = ("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMI_ID", "PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE")
# An mpiexec sets one of these, and srun none.
_SIGNS_OF_MPIEXEC = (
    "OMPI_COMM_WORLD_SIZE",
    "MPI_LOCALNRANKS",
    "MV2_COMM_WORLD_SIZE",
    "PMI_ID",
    "PALS_RANKID",
)


def is_alone() -> bool:
    """Whether no launcher started this process together with others."""
    size = _first_number(_SIZES)
    return size == 1 or (size is None and _first_number(_RANKS) is None)


def has_company() -> bool:
    """Whether the launcher surely started others. Some leave that for MPI to find out."""
    return (_first_number((*_SIZES, "MPI_LOCALNRANKS")) or 1) > 1 or announced_rank() > 0


def announced_rank() -> int:
    in_step = ("SLURM_PROCID",) if "SLURM_STEP_NUM_TASKS" in os.environ else ()
    return _first_number(_RANKS + in_step) or 0


def cannot_start(build: str) -> bool:
    """The mismatches that MPI would answer by aborting, before we could name the cure."""
    given = _variables()
    pmix, pmi = "PMIX_RANK" in given, "PMI_RANK" in given or "PMI_ID" in given
    if build.startswith("Open MPI"):
        if "OMPI_COMM_WORLD_SIZE" not in given and given.keys() & {"MPI_LOCALNRANKS", "PMI_ID"}:
            return True
        return not pmix and not pmi and "SLURM_STEP_NUM_TASKS" in given
    plain_mpich = build.startswith("MPICH Version") and "pmix" not in build.lower()
    return plain_mpich and pmix and not pmi


def _first_number(names: tuple[str, ...]) -> int | None:
    given = _variables()
    return next((int(given[name]) for name in names if given.get(name, "").isdecimal()), None)


def _variables() -> Mapping[str, str]:
    """The environment, less what describes the SLURM step around our own launcher or shell."""
    given = dict(os.environ)
    if "PMI_PORT" not in given:
        given.pop("PMI_ID", None)
    if given.keys() & _SIGNS_OF_MPIEXEC:
        return {name: value for name, value in given.items() if not name.startswith("SLURM_")}
    owner = re.fullmatch(r"slurm\.pmix\.\d+\.(\d+)", given.get("PMIX_NAMESPACE", ""))
    if owner and owner[1] != given.get(
        "SLURM_STEP_ID", owner[1]
    ):  # joining it would kill that step
        given.pop("PMIX_RANK", None)
    return {} if _typed_into_a_step() else given


def _typed_into_a_step() -> bool:
    """Under 'srun --pty bash' only task 0 has a terminal, and the other tasks end at once.

    A step started from there inherits SLURM_PTY_PORT. But its commands stay in their task's
    process group, whereas an interactive shell gives each command a group of its own.
    """
    if "SLURM_PTY_PORT" not in os.environ or os.environ.get("SLURM_PROCID", "0") != "0":
        return False
    at_python_prompt = hasattr(sys, "ps1")
    return at_python_prompt or os.environ.get("SLURM_TASK_PID") != str(os.getpgrp())
