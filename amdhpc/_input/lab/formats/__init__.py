"""A file of any format, to the cells of its sheets. The content tells the format, not the name."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ...._base.errors import InputError
from .. import limits
from ..grid import Grid
from . import bluelake, matlab, prism, text, workbook

_HDF5 = b"\x89HDF"


def is_result(path: Path) -> bool:
    """Whether it is HDF5, and neither MATLAB's nor Bluelake's."""
    try:
        with path.open("rb") as file:
            return file.read(len(_HDF5)) == _HDF5 and not bluelake.is_bluelake(path)
    except OSError:
        return False


def grids_of(
    path: Path, choose: Callable[[list[str]], list[str]] | None, expected: list[str]
) -> Iterator[Grid]:
    """`choose` picks sheets by name. The `expected` words help to tell a text's encoding."""
    try:
        with path.open("rb") as file:
            start = file.read(8)
            if start.startswith(_HDF5):
                if not bluelake.is_bluelake(path):
                    raise InputError(
                        "this HDF5 file is neither Bluelake's nor MATLAB's. If it is a result, "
                        "give the result first, and then the measured table"
                    )
                return bluelake.grids(path, choose)
            limits.require_within(path.stat().st_size, limits.FILE_BYTES, "bytes")
            data = start + file.read(limits.FILE_BYTES)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    limits.require_within(len(data), limits.FILE_BYTES, "bytes")
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        return workbook.grids(data, choose or list)
    if re.match(rb"MATLAB \d\.\d MAT-file", data):
        return matlab.grids(data, choose or list)
    if b"<GraphPadPrismFile" in data[:2000]:
        return prism.grids(data, choose or list)
    if data.startswith(b"PCFF"):
        raise InputError("this is Prism's binary format; save it as .pzfx")
    if choose:
        raise InputError("a text file has no sheets; leave out --sheet, or use --table")
    return iter([text.grid(data, expected)])
