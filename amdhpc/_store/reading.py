"""What an output holds: the journal of an unfinished job, or else the result file."""

import os
import stat
from pathlib import Path

import numpy as np

from .._base.arrays import Array
from .._base.errors import InputError
from .failures import reading
from .files import real_path, state_of
from .journal import is_journal, journal_path, read_journal
from .ledger import Ledger, Stored
from .result_file import read_result

_COMPARED_AT_ONCE = 2**20  # bytes


def read_output(path: str | os.PathLike[str]) -> Stored:
    file = Path(path).expanduser()
    with reading(file):
        state = state_of(file)
        if not (state and stat.S_ISDIR(state.st_mode)):
            journal = journal_path(real_path(file))
            if unfinished := state_of(journal):
                file, state = journal, unfinished
    if state and not stat.S_ISREG(state.st_mode):
        raise InputError(f"{file} is not a file; give the .h5 file that a job wrote")
    with reading(file):
        if is_journal(file):
            return Stored(read_journal(file), {})
    if file.suffix.lower() in (".yaml", ".yml"):
        raise InputError(f"{file} is a job; give its result file, such as {file.stem}.h5")
    return read_result(file)


def read_back(path: Path, ledger: Ledger) -> Stored | None:
    """What the file holds, if that is exactly what the ledger does."""
    try:
        copy, provenance = read_result(path, source=ledger)
    except InputError:
        return None
    if copy.plan.seed != ledger.plan.seed or copy.traces.keys() != ledger.traces.keys():
        return None
    read, written = (own.unbroken_rows().view(np.uint8) for own in (copy, ledger))
    ends = range(_COMPARED_AT_ONCE, len(written), _COMPARED_AT_ONCE)
    pairs: list[tuple[Array, Array]] = [
        *zip(np.split(read, ends), np.split(written, ends), strict=True),
        (copy.counts, ledger.counts),
    ]
    for key, trace in ledger.traces.items():
        pairs += zip(copy.traces[key], trace, strict=True)
    same = all(np.array_equal(*pair, equal_nan=pair[0].dtype.kind == "f") for pair in pairs)
    return Stored(copy, provenance) if same else None
