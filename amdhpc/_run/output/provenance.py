"""What made a result."""

import platform
import sys
from datetime import datetime, timezone
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

import h5py
import numpy as np

from ..._store.ledger import Ledger
from ..mpi.world import mpi_library


def library_versions() -> dict[str, str]:
    return {
        "python": platform.python_version(),
        "numpy": np.__version__,
        "scipy": _scipy_version(),
        "h5py": h5py.__version__,
        "hdf5": h5py.version.hdf5_version,
    }


def _scipy_version() -> str:
    """From its module `version` alone, as a run has no other use for SciPy."""
    package = find_spec("scipy")
    spec = package and PathFinder.find_spec("scipy.version", package.submodule_search_locations)
    if spec and spec.loader:
        spec.loader.exec_module(module := module_from_spec(spec))
        return str(module.version)
    import scipy

    return str(scipy.__version__)


def provenance(ledger: Ledger, ranks: int, parallel: bool) -> dict[str, Any]:
    return {
        "kernel": ",".join(sorted(ledger.kernels)),
        "ranks": ranks,
        "mpi": ("mpi4py.MPI" in sys.modules and mpi_library()) or "none",
        "writer": "mpio" if parallel else "serial",
        "steps": ledger.steps,
        "cpu_time": ledger.cpu_time,
        "written": datetime.now(timezone.utc).isoformat(timespec="seconds"),
        "platform": f"{platform.system()} {platform.machine()}",
        **library_versions(),
    }
