"""What made a result."""

import platform
import sys
from datetime import datetime, timezone
from typing import Any

import h5py
import numpy as np
import scipy

from .._store.ledger import Ledger
from .world import mpi_library


def library_versions() -> dict[str, str]:
    return {
        "python": platform.python_version(),
        "numpy": np.__version__,
        "scipy": scipy.__version__,
        "h5py": h5py.__version__,
        "hdf5": h5py.version.hdf5_version,
    }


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
