"""``amdhpc fit JOB DATA --free``, in which all ranks take part."""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from .._base.errors import InputError
from .._run.mpi.agreement import require_agreement
from .._run.mpi.world import World
from .._run.stop import Stop
from .commands.fit import options_of, show

if TYPE_CHECKING:
    from .._api.fit import Fit

_OWN_OPTIONS = ("free", "set", "ranks", "time_limit")


def is_search(arguments: Namespace) -> bool:
    if arguments.command != "fit":
        return False
    return _is_job(arguments.file) or _is_job(arguments.data[-1]) or bool(_given(arguments))


def _is_job(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml")


def _given(arguments: Namespace) -> list[str]:
    names = [name for name in _OWN_OPTIONS if getattr(arguments, name) not in (None, [])]
    return ["--" + name.replace("_", "-") for name in names]


def execute(arguments: Namespace, world: World, stop: Stop) -> None:
    with world.aborting_on_crash():
        from .._run.session import under_rank_0

        asked = {"job": arguments.file, "--set": dict(arguments.set), "--free": arguments.free}
        require_agreement(world, asked | {"data": list(map(str, arguments.data))})

    found = under_rank_0(world, lambda: _search(arguments, world, stop), stop, share_outcome=False)
    if found is not None:
        with stop.interrupting("showing the fit"):
            show(found, arguments)


def _search(arguments: Namespace, world: World, stop: Stop) -> "Fit":
    with stop.interrupting("reading the job"):
        from .._api.job import Job
        from .._api.search import searched

        if _is_job(last := arguments.data[-1]):
            raise InputError(
                f"{last} is a job; give one job or result first, and then the measurements"
            )
        if arguments.file.suffix.lower() in (".h5", ".hdf5", ".journal"):
            raise InputError(
                f"{_given(arguments)[0]} goes with a job file, and {arguments.file} is a result; "
                "give the job, or leave the option out to fit the result's sweep"
            )
        job = Job.load(arguments.file, dict(arguments.set))
        free, options = _ranges(arguments.free), options_of(arguments)
        if arguments.output:
            _require_drawable(arguments)
    return searched(
        job, free, options, world, stop, arguments.ranks, None, arguments.time_limit,
        arguments.quiet,
    )  # fmt: skip


def _ranges(texts: list[str]) -> dict[str, str]:
    free: dict[str, str] = {}
    for text in texts:
        key, equals, ends = (part.strip() for part in text.rpartition("="))
        if not (key and equals):
            raise InputError(
                f"--free: {text!r} is not KEY=LOW..HIGH, such as motors.kinesin.count=20..300"
            )
        if key in free:
            raise InputError(f"--free: {key} has two ranges; keep one")
        free[key] = ends
    return free


def _require_drawable(arguments: Namespace) -> None:
    """Before the search, not after it."""
    from .._plot.needs import require_matplotlib

    require_matplotlib()
    from .._plot.saving import require_figure_name

    require_figure_name(arguments.output)
