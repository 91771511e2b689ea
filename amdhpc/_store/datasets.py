"""Labelled HDF5 datasets. A result has over a hundred, so the plain ones skip h5py's upper layer."""

from typing import Any

import h5py
import numpy as np
from h5py import h5a, h5d, h5ds, h5p, h5s, h5t

_STRING = h5py.string_dtype()
_STORED_STRING, _PYTHON_STRING = h5t.py_create(_STRING, logical=True), h5t.py_create(_STRING)
_SCALAR = h5s.create(h5s.SCALAR)
_UNDATED = h5p.create(h5p.DATASET_CREATE)
_UNDATED.set_obj_track_times(False)


def put(group: Any, name: str, data: Any, unit: str, *scales: Any, **options: Any) -> Any:
    """The new dataset's identifier. `scales` are such too, and `options` are h5py's."""
    if options or not isinstance(data, np.ndarray):
        dataset = group.create_dataset(name, data=data, **options).id
    else:
        kind, space = h5t.py_create(data.dtype, logical=True), h5s.create_simple(data.shape)
        dataset = h5d.create(group.id, name.encode(), kind, space, dcpl=_UNDATED)
        dataset.write(h5s.ALL, h5s.ALL, np.ascontiguousarray(data))
    label(dataset, "units", unit)
    for axis, scale in enumerate(scales):
        h5ds.attach_scale(dataset, scale, axis)
    return dataset


def put_scale(group: Any, name: str, data: Any, unit: str = "1", **options: Any) -> Any:
    dataset = put(group, name, data, unit, **options)
    h5ds.set_scale(dataset, name.encode())
    return dataset


def room_for(shape: tuple[int, ...], dtype: np.dtype[Any]) -> dict[str, Any]:
    """The options of a dataset that has its place in the file, but nothing written there."""
    properties = h5p.create(h5p.DATASET_CREATE)
    properties.set_alloc_time(h5d.ALLOC_TIME_EARLY)
    return {"shape": shape, "dtype": dtype, "dcpl": properties}


def label(dataset: Any, name: str, text: str) -> None:
    attribute = h5a.create(dataset, name.encode(), _STORED_STRING, _SCALAR)
    attribute.write(np.array(text, _STRING), _PYTHON_STRING)
    attribute.close()
