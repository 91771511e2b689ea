"""Computing a stored run again, and filming it."""

import numbers
import platform
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from .._analysis.scene import Scene
from .._analysis.trajectory import trajectory_of
from .._base.about import VERSION
from .._base.arrays import Array
from .._base.errors import Error, InputError
from .._job.plan import Plan
from .._kernel.replay import Mismatch, replayed
from .._plot.movie.encoders import RATE, encoder_for
from .._plot.movie.request import request_of
from .._plot.words import acting_values, setting_words
from .._store.ledger import Stored

_LONGEST_TITLE = 120  # letters
_MOST_FRAMES = 1_000_000
_MOST_POSITIONS = 5_000_000  # of sliding anchors, which every frame holds


def _bar(words: str, unit: str, quiet: bool, **options: Any) -> "tqdm[Any]":
    """It shows only on a terminal."""
    return tqdm(desc=words, unit=unit, ncols=79, nrows=20, disable=quiet or None, **options)


def scene_of(stored: Stored, row: Array, frames: int, quiet: bool, at_least: int = 0) -> Scene:
    ledger, provenance = stored
    if not isinstance(frames, int | np.integer) or not 2 <= frames <= _MOST_FRAMES:
        raise InputError(f"frames: use a whole number from 2 to {_MOST_FRAMES}")
    frames = max(frames, at_least)
    point = ledger.plan.points[row["point"]]
    name, species = f"point {row['point']}, run {row['run']}", point.settings.motors.values()
    if any(one.anchor_diffusion for one in species):
        frames = min(frames, int(_MOST_POSITIONS / (1 + sum(one.count for one in species))))
    try:
        with _bar("computing", " steps", quiet, unit_scale=True, delay=1) as bar:
            trace, roadblocks = replayed(ledger.plan, row, int(frames), bar.update)
    except Mismatch as mismatch:
        here = f"{platform.system()} {platform.machine()}"
        there = provenance.get("platform", here)
        cause = "by a version that simulates differently, or was changed or damaged since"
        if there != here:
            cause = f"on {there} and this is {here}, which may round numbers differently; replay it there"
        raise Error(
            f"{name} does not come out as it is stored, so it is not shown: with amdhpc {VERSION}, "
            f"{mismatch}. The file was written {cause}. Running the job with --overwrite makes a "
            "result that can be replayed"
        ) from None
    return Scene(trajectory_of(trace), point.settings, row, _title(ledger.plan, row), roadblocks)


def _title(plan: Plan, row: Array) -> str:
    point = int(row["point"])
    acting = acting_values(plan, point)
    swept = [setting_words(plan, p, acting[p]) for p in plan.points[point].swept if p in acting]
    if len(words := ", ".join(swept)) > _LONGEST_TITLE:
        return f"Run {row['run']} of point {point}"
    return f"Run {row['run']}" + f": {words}" * bool(words)


def filmed(
    stored: Stored,
    row: Array,
    path: Path,
    seconds: float,
    size: Any,
    views: Any,
    quiet: bool,
    frames: int = 1001,
) -> Scene:
    if not isinstance(seconds, numbers.Real) or not 0.1 <= seconds <= 120:
        raise InputError(f"--seconds: a movie may last from 0.1 to 120 seconds, not {seconds!r}")
    request = request_of(stored.ledger.plan.points[row["point"]].settings, size, views)
    with encoder_for(path, request.size) as encode:
        from .._plot.movie.stage import pictures

        count = round(seconds * RATE)
        scene = scene_of(stored, row, frames, quiet, at_least=count)
        count = count if len(scene.path.time) > 1 else 1
        with (
            closing(pictures(scene, request, count)) as drawn,
            _bar("drawing", "frame", quiet, iterable=drawn, total=count) as bar,
        ):
            encode(bar)
    return scene
