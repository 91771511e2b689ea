"""Bounds on a measured file, so that none can exhaust time or memory."""

from ..._base.errors import InputError

FILE_BYTES = 200_000_000
ROWS = 10_000_000
COLUMNS = 50_000
CELLS = 50_000_000
WORKBOOK_CELLS = 5_000_000  # each is a Python object for a while
UNPACKED_BYTES = 400_000_000
ROWS_OF_WORDS = 200_000  # each is looked at
TABLES = 20_000


def require_within(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"it has over {most:,} {what}; split it, or keep only what is needed")
