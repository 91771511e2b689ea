"""Choosing a stored run, computing it again, and filming it."""

import operator
import platform
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from .._analysis.scene import Scene
from .._analysis.trajectory import trajectory_of
from .._base.about import VERSION
from .._base.arrays import Array
from .._base.endings import Ending, endings
from .._base.errors import Error, InputError
from .._kernel.replay import Mismatch, replayed
from .._plot.movie.encoders import RATE, encoder_for
from .._store.ledger import Ledger, Stored

_MOST_FRAMES = 1_000_000
_MOST_POSITIONS = 5_000_000  # of sliding anchors, which every frame holds


def _index(given: Any, count: int, name: str, others: str = "") -> int:
    try:
        index = int(given) if isinstance(given, str) else operator.index(given)
    except (TypeError, ValueError):
        index = -1
    if not 0 <= index < count:
        raise InputError(f"there is no {name} {given!r}; use 0 to {count - 1}{others}")
    return index


def stored_row(ledger: Ledger, point: Any, run: Any) -> Array:
    point = _index(point, len(ledger.plan.points), "point")
    rows, done = ledger.points[point]
    if not done.any():
        raise InputError(f"no run of point {point} has finished; carry the job on first")
    if run not in ("longest", "median"):
        index = _index(run, int(np.flatnonzero(done)[-1]) + 1, "run", ", longest or median")
        if not done[index]:
            raise InputError(f"run {index} has not finished; choose another, or carry the job on")
    else:
        if (runs := done & (endings(rows) != Ending.NEVER_LANDED)).any():
            done = runs
        order = np.flatnonzero(done)[np.argsort(np.abs(rows["run_length"][done]), kind="stable")]
        index = order[-1 if run == "longest" else (len(order) - 1) // 2]
    row: Array = rows[index]
    return row


def _bar(words: str, unit: str, quiet: bool, **options: Any) -> "tqdm[Any]":
    """It shows only on a terminal."""
    return tqdm(desc=words, unit=unit, ncols=79, nrows=20, disable=quiet or None, **options)


def scene_of(stored: Stored, row: Array, frames: int, quiet: bool) -> Scene:
    ledger, provenance = stored
    if not isinstance(frames, int | np.integer) or not 2 <= frames <= _MOST_FRAMES:
        raise InputError(f"frames: use a whole number from 2 to {_MOST_FRAMES}")
    point = ledger.plan.points[row["point"]]
    name, species = f"point {row['point']}, run {row['run']}", point.settings.motors.values()
    if any(one.anchor_diffusion for one in species):
        frames = min(frames, int(_MOST_POSITIONS / (1 + sum(one.count for one in species))))
    try:
        with _bar("computing", " steps", quiet, unit_scale=True, delay=1) as bar:
            trace = replayed(ledger.plan, row, int(frames), bar.update)
    except Mismatch as mismatch:
        here = f"{platform.system()} {platform.machine()}"
        there = provenance.get("platform", here)
        cause = "by a version with other rules, or was changed or damaged since"
        if there != here:
            cause = f"on {there} and this is {here}, which may round otherwise; replay it there"
        raise Error(
            f"{name} does not come out as it is stored, so it is not shown: with amdhpc {VERSION}, "
            f"{mismatch}. The file was written {cause}. Running the job with --overwrite makes a "
            "result that can be replayed"
        ) from None
    title = name + f" ({point.label})" * bool(point.swept)
    return Scene(trajectory_of(trace), point.settings, row, title)


def filmed(
    stored: Stored, row: Array, path: Path, seconds: float, quiet: bool, frames: int = 1001
) -> Scene:
    if not 0.1 <= seconds <= 120:
        raise InputError(f"a movie may last from 0.1 to 120 seconds, not {seconds:g}")
    with encoder_for(path) as encode:
        from .._plot.movie.stage import pictures

        count = round(seconds * RATE)
        scene = scene_of(stored, row, max(frames, count), quiet)
        count = count if len(scene.path.time) > 1 else 1
        with _bar("drawing", "frame", quiet, iterable=pictures(scene, count), total=count) as bar:
            encode(bar)
    return scene
