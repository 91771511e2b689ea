"""Adhesive motor dynamics: a Brownian bead above a wall, pulled along a track by motors.

If you publish results, cite the model: ``amdhpc.__citation__``.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._about import CITATION as __citation__
from ._about import VERSION as __version__
from ._errors import Error, InputError, Stopped

if TYPE_CHECKING:
    from . import mobility, theory
    from ._api import run
    from ._job.job import Job
    from ._results import Histogram, Results, Trajectory, load
    from ._table import Table

__all__ = [
    "Error",
    "Histogram",
    "InputError",
    "Job",
    "Results",
    "Stopped",
    "Table",
    "Trajectory",
    "__citation__",
    "__version__",
    "load",
    "mobility",
    "run",
    "theory",
]

# Imported on first use: hundreds of ranks on a shared file system need none of these.
_HOMES = {
    "Histogram": "_results",
    "Job": "_job.job",
    "Results": "_results",
    "Table": "_table",
    "Trajectory": "_results",
    "load": "_results",
    "run": "_api",
}


def __getattr__(name: str) -> Any:
    if name in ("mobility", "theory"):
        return importlib.import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
