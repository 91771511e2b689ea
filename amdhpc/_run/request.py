"""What a front asks rank 0 to do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from .._base.arrays import Array
from .._base.records import TableColumn
from .._job.plan import Plan
from .console import say


@dataclass(frozen=True)
class Request:
    plan: Plan
    tabulate: Callable[[Plan, Array], Mapping[str, TableColumn]]  # makes /points from the runs
    output: Path
    overwrite: bool
    quiet: bool
    serial_hdf5: bool
    terminal: bool
    kept: bool = True  # or the output is a temporary file
    is_round: bool = False  # of a search, which speaks for itself: only progress is shown

    def tell(self, message: str) -> None:
        if not (self.quiet or self.is_round):
            say(message)
