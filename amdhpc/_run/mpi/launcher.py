"""Finds the mpiexec that belongs to the MPI library which Python loads."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from ..._base.errors import Error
from .world import mpi_library

# The beginnings of the variables that tie a process to a launcher or to a scheduler's nodes.
_TIES = (
    *("PMI_", "PMIX_", "MPI_LOCAL", "OMPI_COMM_WORLD_", "MV2_COMM_WORLD_", "PALS_", "ALPS_"),
    *("SLURM_", "LSB_", "LSF_", "PBS_", "SGE_", "PE_HOSTFILE", "LOADL", "COBALT_", "FLUX_"),
    *("PJM_", "QSUB_", "NB_PARALLEL_", "I_MPI_PMI"),
    *(f"HYDRA_{name}" for name in ("BOOTSTRAP", "LAUNCHER", "RMK", "HOST_FILE")),
    *(f"I_MPI_HYDRA_{name}" for name in ("BOOTSTRAP", "RMK", "HOST_FILE")),
    *(f"{mpi}_MCA_{part}" for mpi in ("OMPI", "PRTE") for part in ("plm", "ras", "ess")),
)
_THIS_MACHINE = {
    "HYDRA_LAUNCHER": "fork",
    "I_MPI_HYDRA_BOOTSTRAP": "fork",
    "OMPI_MCA_orte_default_hostfile": "none",
}
_PATIENCE = 120  # s, for Python to load MPI and for each launcher to give its version


class Installation(NamedTuple):
    library: str | None
    launcher: str | None

    @property
    def is_open_mpi(self) -> bool:
        return (self.library or "").startswith("Open MPI")


def local_environment() -> dict[str, str]:
    """This one, less what would make a new launcher join our own launcher or batch job."""
    return {k: v for k, v in os.environ.items() if not k.startswith(_TIES)} | _THIS_MACHINE


def python_running(module: str) -> list[str]:
    """A command whose imports are ours. With -m, a source folder could shadow the package."""
    path = [entry for entry in sys.path if entry]
    home = str(Path(__file__).parents[3])
    code = f"import sys; sys.path[:] = {path if home in path else [home, *path]!r}; "
    return [sys.executable, "-c", code + f"import {module} as module; module.main()"]


def find_installation() -> Installation:
    """Ask another process, because loading MPI would change how the caller's own program uses it."""
    try:
        answer = subprocess.run(
            python_running(__name__),
            capture_output=True,
            text=True,
            env=local_environment(),
            timeout=_PATIENCE,
        )
    except subprocess.TimeoutExpired:
        raise Error(
            f"loading the MPI library stalled for {_PATIENCE} s; check your MPI modules"
        ) from None
    lines = answer.stdout.splitlines()
    return (
        Installation(*json.loads(lines[-1])) if answer.returncode == 0 else Installation(None, None)
    )


def _inspect() -> Installation:
    found = Installation(mpi_library(), None)
    if found.library is None:
        return found
    flavour = "openmpi" if found.is_open_mpi else "mpich"
    folders = [*_folders_beside_library(), str(Path(sys.executable).parent), *os.get_exec_path()]
    for folder in folders:
        for name in (f"mpiexec.{flavour}", "mpiexec", "mpirun"):
            launcher = shutil.which(name, path=folder)
            if launcher and _is_open_mpi(launcher) == found.is_open_mpi:
                return found._replace(launcher=launcher)
    return found


def _folders_beside_library() -> list[str]:
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/maps").read_text().splitlines():
            path = Path(line.split(maxsplit=5)[-1])
            if path.name.startswith(("libmpi.so", "libmpich.so")):
                return [str(parent / "bin") for parent in list(path.parents)[1:3]]
    return []


def _is_open_mpi(launcher: str) -> bool | None:
    try:
        text = subprocess.run([launcher, "--version"], capture_output=True, timeout=20).stdout
    except (OSError, subprocess.TimeoutExpired):
        return None
    return b"open-mpi" in text.lower() or b"open mpi" in text.lower()


def main() -> None:
    print(json.dumps(_inspect()))
