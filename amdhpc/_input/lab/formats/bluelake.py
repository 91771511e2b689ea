"""The HDF5 files of LUMICKS's Bluelake. Each channel of force is a sheet, with its times."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ...._base.errors import InputError
from .. import limits
from ..grid import Grid, grid_of_numbers


def is_bluelake(path: Path) -> bool:
    import h5py

    try:
        with h5py.File(path, locking=False) as file:
            return "Bluelake version" in file.attrs
    except OSError:
        return False


def grids(path: Path, choose: Callable[[list[str]], list[str]] | None) -> Iterator[Grid]:
    import h5py

    with h5py.File(path, locking=False) as file:
        names = [f"{g}/{name}" for g in ("Force LF", "Force HF") for name in file.get(g, ())]
        if not names:
            raise InputError("this Bluelake file has no force channel; export it again with one")
        if not choose and len(names) > 1:
            raise InputError(f"choose a channel with --sheet: {', '.join(map(repr, names))}")
        for name in choose(names) if choose else names:
            channel = file[name]
            limits.require_within(channel.size, limits.ROWS, "samples in a channel")
            try:
                if channel.dtype.names:
                    stamps, force = channel["Timestamp"], channel["Value"]
                    time = (stamps - stamps[:1]) * 1e-9
                else:
                    force = channel[()]
                    time = np.arange(len(force)) / channel.attrs["Sample rate (Hz)"]
            except (KeyError, ValueError, OSError):
                raise InputError(f"the channel {name!r} is damaged; export it again") from None
            grid = grid_of_numbers(["time (s)", "force (pN)"], np.column_stack([time, force]))
            grid.name = name
            yield grid
