"""The ranks of a launcher share one job, so all must have been asked for the same."""

import os
from collections.abc import Mapping
from pathlib import Path

from ..._base.errors import InputError
from .world import World


def require_agreement(world: World, asked: Mapping[str, object]) -> None:
    """Collective. `asked` maps words such as 'output' to values; a Path stands for its file."""
    if world.size == 1:
        return
    places = {name: _place(value) for name, value in asked.items() if isinstance(value, Path)}
    first, first_places = world.share((asked, places))
    difference = None
    for name in {**first, **asked}:
        ours, theirs = asked.get(name), first.get(name)
        if name in places and name in first_places:
            if _is_one_place(places[name], first_places[name], typed_alike=ours == theirs):
                continue
            difference = f"{name} ({first_places[name]} and {places[name]})"
        elif ours != theirs:
            difference = name
    if found := world.first(
        difference and f"ranks 0 and {world.rank} differ in their {difference}"
    ):
        raise InputError(
            f"{found}, but the ranks of one launcher work together on one job. Give all the same "
            "job and output. For several jobs use a sweep, a job array, or a launcher for each"
        )


def _place(path: Path) -> str:
    try:
        return os.path.realpath(path.expanduser())
    except (OSError, RuntimeError, ValueError):  # rank 0 explains it when it opens the file
        return str(path)


def _is_one_place(ours: str, theirs: str, typed_alike: bool) -> bool:
    """Only rank 0 opens files, so another node may lack its folder, or mount it elsewhere."""
    if ours == theirs:
        return True
    try:
        return typed_alike and Path(theirs).parent.samefile(Path(ours).parent)
    except (OSError, ValueError):
        return not os.path.isdir(Path(theirs).parent)  # noqa: PTH112 (which never raises)
