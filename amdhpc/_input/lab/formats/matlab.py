"""MATLAB's .mat. Vectors of one length make a sheet, and so does each matrix, cell and struct."""

import io
import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import Any

import numpy as np

from ...._base.arrays import Array
from ...._base.errors import InputError
from .. import limits
from ..cells import Cell
from ..grid import Grid, grid_of, grid_of_numbers

_DEEPEST = 8


def grids(data: bytes, choose: Callable[[list[str]], list[str]]) -> Iterator[Grid]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of objects, which are left out
            variables = _of_hdf5(data) if data[512:516] == b"\x89HDF" else _of_version_5(data)
    except InputError:
        raise
    except Exception:
        raise InputError("this MATLAB file is damaged; save it again") from None
    sheets = dict(_sheets(variables, ""))
    if not sheets:
        raise InputError(
            "it has no vector, matrix, cell or struct of numbers. A MATLAB table cannot be read: "
            "use writetable, or save table2struct(T, 'ToScalar', true)"
        )
    for name in choose(list(sheets)):
        grid = _grid(sheets[name])
        grid.name = name
        yield grid


def _of_version_5(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat, whosmat

    size = sum(math.prod(shape) for _, shape, _ in whosmat(io.BytesIO(data)))
    limits.require_within(size, limits.CELLS, "cells")
    variables = loadmat(io.BytesIO(data), simplify_cells=True)
    return {name: value for name, value in variables.items() if not name.startswith("__")}


def _of_hdf5(data: bytes) -> dict[str, Any]:
    """In the form that SciPy gives for the older versions."""
    import h5py

    size = 0

    def value_of(node: Any, depth: int) -> Any:
        nonlocal size
        kind = node.attrs.get("MATLAB_class", b"")
        if (
            depth > _DEEPEST
            or "MATLAB_object_decode" in node.attrs
            or "MATLAB_sparse" in node.attrs
        ):
            return None
        if isinstance(node, h5py.Group):
            fields = {name: value_of(node[name], depth + 1) for name in node if name[0] != "#"}
            if depth and fields and not any("MATLAB_class" in node[name].attrs for name in fields):
                elements = zip(*fields.values(), strict=True)  # of an array of structs
                return [dict(zip(fields, own, strict=True)) for own in elements]
            return fields
        if node.attrs.get("MATLAB_empty"):
            return np.zeros(0)
        limits.require_within(size := size + node.size, limits.CELLS, "cells")
        values = np.squeeze(node[()].T)
        if kind == b"char":
            return "".join(map(chr, values.ravel()))
        if values.dtype == object:
            for place in np.ndindex(values.shape):
                values[place] = value_of(file[values[place]], depth + 1)
        return values if values.ndim else values.item()

    with h5py.File(io.BytesIO(data)) as file:
        return dict(value_of(file, 0))


def _is_numeric(value: Any, dimensions: int) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "biuf" and value.ndim == dimensions


def _sheets(struct: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """Each as named columns, a matrix, or rows of cells."""
    vectors: dict[int, dict[str, Any]] = defaultdict(dict)
    for name, value in struct.items():
        if isinstance(value, dict):
            yield from _sheets(value, f"{prefix}{name}.")
        elif (
            not isinstance(value, np.ndarray | list)
            or getattr(value, "ndim", 1) == 0
            or not len(value)
        ):
            continue
        elif _is_numeric(value, 1):
            vectors[len(value)][name] = value
        elif getattr(value, "ndim", 1) == 2 and value.dtype.kind in "biufO":  # type: ignore[union-attr]
            yield prefix + name, value
        elif all(isinstance(own, dict) for own in value):
            yield prefix + name, _stacked([*value])
        elif all(_is_numeric(own, 2) and own.shape[1] == value[0].shape[1] for own in value):
            columns = [{f"column {at}": c for at, c in enumerate(own.T, 1)} for own in value]
            yield prefix + name, _stacked(columns)
        elif all(isinstance(own, str | int | float) for own in value):
            vectors[len(value)][name] = value
    for own in vectors.values():
        is_whole = prefix and len(vectors) == 1
        yield prefix[:-1] if is_whole else prefix + "+".join(list(own)[:3]), own


def _stacked(elements: list[dict[str, Any]]) -> dict[str, Any]:
    """Structs of single values are rows. Those of vectors are tracks, one under another."""
    lengths = [
        max((len(v) for v in own.values() if _is_numeric(v, 1)), default=1) or 1 for own in elements
    ]
    limits.require_within(
        sum(lengths) * len(elements[0]), limits.WORKBOOK_CELLS, "cells on a sheet"
    )
    columns: dict[str, list[Any]] = defaultdict(list)
    are_tracks = max(lengths) > 1
    for number, (own, length) in enumerate(zip(elements, lengths, strict=True), 1):
        own = {"track": number, **own} if are_tracks else own
        for name, value in own.items():
            fits = _is_numeric(value, 1) and len(value) == length
            columns[name] += value.tolist() if fits else [value] * length
    return columns


def _grid(sheet: dict[str, Any] | Array) -> Grid:
    if not isinstance(sheet, dict):
        if sheet.dtype != object:
            return grid_of_numbers([], sheet)
        return grid_of(([*map(_cell, row)] for row in sheet), has_floats=True)
    if all(_is_numeric(column, 1) for column in sheet.values()):
        return grid_of_numbers(list(sheet), np.column_stack(list(sheet.values())))
    columns = ([name, *map(_cell, column)] for name, column in sheet.items())
    grid = grid_of(zip_longest(*columns, fillvalue=""), has_floats=True)
    grid.header_rows = 1
    return grid


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    return float(value) if isinstance(value, int | float | np.integer | np.floating) else ""
