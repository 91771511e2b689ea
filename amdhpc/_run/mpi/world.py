"""This process among its MPI ranks, if it has any."""

import contextlib
import os
import sys
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ..._base.errors import Error, InputError
from ..console import say
from .announcement import cannot_start, has_company, is_alone

if TYPE_CHECKING:
    from mpi4py import MPI

T = TypeVar("T")

NAP = 0.001  # s; waiting ranks sleep, because MPI's own waits spin and starve busy ranks
LONGEST_NAP = 0.02  # s
NO_MPI = "no MPI library was found ('pip install mpich' adds one)"
NO_MEMORY = (
    "ran out of memory. Allow more, or use fewer ranks on a node. Nothing that was saved is lost, "
    "so run the same command again"
)


def nap(waiting_since: float) -> None:
    """The longer a rank has waited, the less often it looks."""
    time.sleep(min(NAP + (time.monotonic() - waiting_since) / 20, LONGEST_NAP))


def mpi_library() -> str | None:
    """The library's name and version, or None. This loads it but leaves it unstarted."""
    import mpi4py

    if "mpi4py.MPI" not in sys.modules:
        mpi4py.rc(initialize=False, finalize=True)
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError):
        return None
    name, version = MPI.get_vendor()
    return f"{name} {'.'.join(map(str, version))}"


def has_mpi() -> bool:
    """Loading a library takes a tenth of a tiny job, so one that lies beside Python is trusted."""
    chosen = any(name.startswith("MPI4PY_") for name in os.environ)
    beside = any(Path(sys.prefix, "lib", f"libmpi.so.{abi}").exists() for abi in (12, 40))
    return (beside and not chosen) or mpi_library() is not None


class World:
    def __init__(self, comm: "MPI.Intracomm | None" = None) -> None:
        self.comm = comm
        self.rank = comm.rank if comm else 0
        self.size = comm.size if comm else 1

    @classmethod
    def join(cls) -> "World":
        """MPI starts only under a launcher, so a lone process and a notebook stay free of it."""
        loaded = sys.modules.get("mpi4py.MPI")
        if not (loaded and loaded.Is_initialized()) and is_alone():
            return cls()
        library = mpi_library()
        if library is None:
            raise InputError(f"a launcher started this job, but {NO_MPI}; load your MPI module")
        from mpi4py import MPI
        from mpi4py.util import pkl5  # whose collectives carry more than 2 GB

        if not MPI.Is_initialized():
            if cannot_start(MPI.Get_library_version()):
                raise _wrong_launcher(library)
            MPI.Init_thread(MPI.THREAD_FUNNELED)
        if MPI.COMM_WORLD.size > 1:
            return cls(pkl5.Intracomm(MPI.COMM_WORLD.Dup()))
        if has_company():
            raise _wrong_launcher(library)
        return cls()

    def close(self) -> None:
        """MPI has only a few thousand communicators to give."""
        if self.comm is not None:
            self.comm.Free()
            self.comm = None

    def share(self, value: Any = None) -> Any:
        """Rank 0's value, on every rank."""
        if self.comm is None:
            return value
        _wait(self.comm.Ibarrier())
        copy = self.comm.bcast(value)
        return copy if self.rank else value

    def first(self, value: T | None) -> T | None:
        """The value of the lowest rank that has one, on every rank."""
        if self.comm is None:
            return value
        from array import array

        from mpi4py import MPI

        mine, lowest = array("i", [self.size if value is None else self.rank]), array("i", [0])
        _wait(self.comm.Iallreduce(mine, lowest, MPI.MIN))
        found: T | None = self.comm.bcast(value, lowest[0]) if lowest[0] < self.size else None
        return found

    @contextlib.contextmanager
    def aborting_on_crash(self) -> Iterator[None]:
        """An Error reaches every rank in good order. Anything else would leave the others waiting."""
        try:
            yield
        except Error:
            raise
        except BaseException as error:
            if self.comm is not None:
                if isinstance(error, MemoryError):
                    say(f"amdhpc: error: rank {self.rank} {NO_MEMORY}")
                else:
                    say(f"amdhpc: rank {self.rank} failed: {traceback.format_exc()}")
                time.sleep(0.2)  # for the launcher to pass that on
                self.comm.Abort(1)
            raise


def _wait(request: "MPI.Request") -> None:
    since = time.monotonic()
    # Each test takes a collective one round further.
    while not any(request.Test() for _ in range(4)):
        nap(since)


def _wrong_launcher(library: str) -> InputError:
    plugin = "pmix" if library.startswith("Open MPI") else "pmi2"
    return InputError(
        f"the launcher does not belong to the MPI library that Python loads ({library}), so its "
        "processes cannot work together. Use that library's own mpiexec ('amdhpc info' names it), "
        f"'srun --mpi={plugin}', or no launcher and 'amdhpc run JOB --ranks N'"
    )
