"""Leaves the venv with an MPI that works: python -m requirements.choose_mpi auto | wheel | system

Every make asks again, because the PATH and the loaded modules may have changed since the last.
"""

import contextlib
import importlib.metadata
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from amdhpc._base.errors import Error
from amdhpc._run.mpi.launcher import find_installation, local_environment

PATIENCE = 20.0  # s for two ranks to meet
SETTINGS = {
    "HYDRA_IFACE": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    # As variables, since the launcher on the PATH may not know Open MPI's options.
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}
# Another MPI's launcher starts two lone copies, each of which counts one.
RANK = "from mpi4py import MPI; print(f'<{MPI.COMM_WORLD.allreduce(1)} ranks>')"


def runs_two_ranks(launcher: str) -> bool:
    with tempfile.TemporaryFile() as output:  # a pipe would wait for whatever a launcher leaves
        try:
            process = subprocess.Popen(
                [launcher, "-n", "2", sys.executable, "-c", RANK],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.DEVNULL,
                env=local_environment() | SETTINGS,
                start_new_session=True,
            )
        except OSError:
            return False
        try:
            status = process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            return False
        finally:
            end(process)
        output.seek(0)
        return status == 0 and output.read().count(b"<2 ranks>") == 2


def end(process: "subprocess.Popen[bytes]") -> None:
    """SIGTERM first, on which a launcher takes its ranks with it."""
    for number in (signal.SIGTERM, signal.SIGKILL):
        with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, number)
            process.wait(3)


def fault() -> str | None:
    """Both must work: the mpiexec that is typed with the venv active, and that of --ranks."""
    folders = [str(Path(sys.executable).parent), *os.get_exec_path()]
    typed = shutil.which("mpiexec", path=os.pathsep.join(folders))
    if typed is None:
        return "there is no mpiexec on the PATH"
    if not runs_two_ranks(typed):
        return f"{typed} does not run two ranks of mpi4py"
    try:
        own = find_installation().launcher
    except Error as error:
        return str(error)
    if own is None or not (Path(own).samefile(typed) or runs_two_ranks(own)):
        return "the library that mpi4py loads has no working mpiexec of its own"
    return None


def has_wheel() -> bool:
    return any(importlib.metadata.distributions(name="mpich"))


def pip(*words: str) -> None:
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *words]
    if status := subprocess.call(command):
        sys.exit(status)


def choose(wish: str) -> None:
    if wish == "system":
        if has_wheel():  # it would shadow the system's library
            print("Removing the mpich wheel", flush=True)
            pip("uninstall", "--yes", "mpich")
    elif has_wheel() or not (reason := "MPI=wheel" if wish == "wheel" else fault()):
        return
    else:
        print(f"Installing the mpich wheel: {reason}", flush=True)
        pip("install", "mpich")
    if reason := fault():
        cure = (
            "load your MPI modules, or use MPI=wheel" if wish == "system" else "see 'amdhpc info'"
        )
        print(f"Warning: {reason}; {cure}", file=sys.stderr)


if __name__ == "__main__":
    choose(sys.argv[1])
