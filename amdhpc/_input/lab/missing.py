"""Numbers such as -999, which some programs and labs write where they have no value."""

import numpy as np

from ..._base.arrays import Array, Floats

_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999, 9_999_999)
_FEWEST_OTHERS = 5


def missing_marks(values: Floats, kept: Array) -> list[float]:
    """Those of the `kept` values that are all nines, and stand out too much to be measurements."""
    values = values[kept & np.isfinite(values)]
    low, high = values.min(initial=0), values.max(initial=0)
    marks = [sign * size for size in _NINES for sign in (-1, 1) if low <= sign * size <= high]
    if not (marks := [mark for mark in marks if (values == mark).any()]):
        return []
    others = values[~np.isin(values, marks)]
    if len(others) < _FEWEST_OTHERS:
        return []
    return [mark for mark in marks if _stands_out(mark, np.sum(values == mark), others)]


def _stands_out(mark: float, count: np.integer, others: Floats) -> bool:
    if mark > 0:
        return bool(mark > 10 * np.abs(others).max())
    # Among runs that go both ways, only its repeats give it away.
    repeats = np.unique(others[np.abs(others - mark) < -mark / 2], return_counts=True)[1]
    return bool(mark < 2 * others.min() or count > 3 * repeats.max(initial=1))


def mark_reason(mark: float) -> str:
    return f"marked with {mark:.7g} as missing"


def mark_warning(mark: float, heading: str) -> str:
    return (
        f"{mark:.7g} in {heading} stands out from the other values, so it is taken to mean "
        "'missing' and is left out"
    )
