"""Runs each round as a job of its own, in a folder that lets a stopped search go on.

A round's file is named by a hash of its whole job. A search is the same every time, so it asks for
the same rounds again and finds them, while one with another job, range or data asks for others.
"""

import contextlib
import hashlib
import json
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .._analysis.summary import point_columns
from .._base.about import VERSION
from .._base.errors import Error, InputError, Stopped
from .._job.changes import first_difference
from .._job.plan import Plan
from .._run.console import on_terminal, spoken_time
from .._run.mpi.world import World
from .._run.request import Request
from .._run.session import lead_or_launch
from .._run.stop import Stop, how_to_go_on
from .._store.ledger import Ledger, Stored
from .._store.reading import read_output

_ELSEWHERE = "with --set output=NAME"


@contextlib.contextmanager
def folder_for(output: str | Path | None) -> Iterator[Path]:
    """Beside where the job's result would be. Without an output, nothing is kept."""
    if output is None:
        with tempfile.TemporaryDirectory(prefix="amdhpc-") as name:
            yield Path(name)
        return
    try:
        named = Path(output).expanduser()
        folder = named.with_name(named.name.removesuffix(".h5").removesuffix(".search") + ".search")
        folder.mkdir(exist_ok=True)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"output: cannot make a folder for the search's runs beside {output}: "
            f"{getattr(error, 'strerror', error)}; choose another place {_ELSEWHERE}"
        ) from None
    try:
        yield folder
    finally:
        with contextlib.suppress(OSError):
            folder.rmdir()  # if it is empty


@dataclass
class Rounds:
    world: World
    stop: Stop
    folder: Path
    kept: bool
    ranks: int | None
    quiet: bool
    _has_advanced: bool = False

    def found(self, number: int, plan: Plan) -> Ledger | None:
        """The round, if an earlier start has finished it."""
        stored = self._stored(number, plan)
        return stored.ledger if stored and stored.provenance and stored.ledger.complete else None

    def simulated(self, number: int, plan: Plan) -> Ledger:
        before = self._steps(number, plan)
        request = Request(
            plan, point_columns, self._path(number, plan), overwrite=True, quiet=self.quiet,
            serial_hdf5=True, terminal=on_terminal(), kept=self.kept, is_round=True,
        )  # fmt: skip
        try:
            if reason := self.stop.reason:
                cure = how_to_go_on() if self.kept else "with no output, nothing is kept"
                raise Stopped(f"stopped by {reason}; {cure}")
            ledger = lead_or_launch(self.world, request, self.stop, self.ranks).ledger
        except Stopped as error:
            is_stuck = self.stop.out_of_time and not self.stop.warning and not self._has_advanced
            if is_stuck and self._steps(number, plan) == before:
                spent = spoken_time(time.monotonic() - self.stop.started)
                raise InputError(
                    "--time-limit: it ran out before anything new was simulated, so running again "
                    f"would get no further; allow well over {spent}"
                ) from None
            raise Stopped(f"round {number}: {error}") from None
        except Error as error:
            raise type(error)(str(error).replace("with -o", _ELSEWHERE)) from None
        self._has_advanced = True
        return ledger

    def _path(self, number: int, plan: Plan) -> Path:
        whole = [VERSION, plan.revision, plan.resolved(), plan.preset_values()]
        digest = hashlib.sha256(json.dumps(whole).encode()).hexdigest()
        return self.folder / f"round{number}-{digest[:16]}.h5"

    def _stored(self, number: int, plan: Plan) -> Stored | None:
        try:
            with self.stop.interrupting("reading the earlier rounds"):
                stored = read_output(self._path(number, plan))
        except InputError:  # a file that is missing or damaged is made anew
            return None
        is_same = stored.ledger.plan.runs == plan.runs
        return stored if is_same and not first_difference(stored.ledger.plan, plan) else None

    def _steps(self, number: int, plan: Plan) -> tuple[int, int]:
        stored = self._stored(number, plan)
        return (stored.ledger.steps, stored.ledger.finished) if stored else (0, 0)
