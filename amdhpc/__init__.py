"""Adhesive motor dynamics: a Brownian bead above a wall, pulled along a track by motors.

If you publish results, cite the model: ``amdhpc.__citation__``.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._base.about import CITATION as __citation__
from ._base.about import VERSION as __version__
from ._base.errors import Error, InputError, Stopped

if TYPE_CHECKING:
    from . import mobility, theory
    from ._analysis.histogram import Histogram
    from ._analysis.table import Table
    from ._analysis.trajectory import Trajectory
    from ._api.fit import Fit
    from ._api.job import Job
    from ._api.results import Results, load
    from ._api.running import run
    from ._api.search import fit
    from ._api.tracks import Tracks, read_tracks

__all__ = [
    "Error",
    "Fit",
    "Histogram",
    "InputError",
    "Job",
    "Results",
    "Stopped",
    "Table",
    "Tracks",
    "Trajectory",
    "__citation__",
    "__version__",
    "fit",
    "load",
    "mobility",
    "read_tracks",
    "run",
    "theory",
]

# Imported on first use: hundreds of ranks on a shared file system need none of these.
_HOMES = {
    "Fit": "_api.fit",
    "Histogram": "_analysis.histogram",
    "Job": "_api.job",
    "Results": "_api.results",
    "Table": "_analysis.table",
    "Tracks": "_api.tracks",
    "Trajectory": "_analysis.trajectory",
    "fit": "_api.search",
    "load": "_api.results",
    "read_tracks": "_api.tracks",
    "run": "_api.running",
}


def __getattr__(name: str) -> Any:
    if name in ("mobility", "theory"):
        return importlib.import_module(f".{name}", __name__)
    if name in _HOMES:
        return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
