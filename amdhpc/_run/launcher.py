"""Finds the mpiexec that belongs to the MPI library which Python loads."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from .world import mpi_library

_LAUNCHER_VARIABLES = ("PMI_", "PMIX_", "SLURM_", "OMPI_COMM_WORLD_")


class Installation(NamedTuple):
    library: str | None
    launcher: str | None

    @property
    def is_open_mpi(self) -> bool:
        return (self.library or "").startswith("Open MPI")


def local_environment() -> dict[str, str]:
    """This one, less what would make a new launcher join our own launcher or batch job."""
    return {k: v for k, v in os.environ.items() if not k.startswith(_LAUNCHER_VARIABLES)}


def python_running(module: str) -> list[str]:
    """A command whose imports are ours. With -m, a source folder could shadow the package."""
    path = [entry for entry in sys.path if entry]
    home = str(Path(__file__).parents[2])
    code = f"import sys; sys.path[:] = {path if home in path else [home, *path]!r}; "
    return [sys.executable, "-c", code + f"import {module} as module; module.main()"]


def find_installation() -> Installation:
    """Ask another process, because loading MPI would change how the caller's own program uses it."""
    answer = subprocess.run(
        python_running(__name__), capture_output=True, text=True, env=local_environment()
    )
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
