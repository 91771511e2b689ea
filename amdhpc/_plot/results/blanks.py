"""Which figures would show nothing. Each function gives the reason, or else an empty text."""

from collections.abc import Sequence

import numpy as np

from .camera import filmed_runs
from .cases import Case
from .distributions import best_filled_rows, bound_with_velocity
from .means import estimates_of
from .sweeps import Series

TOO_FEW, ALL_ALIKE = "for too few data", "as the value is the same in all runs"
# Where these do not vary, the job has left them no choice.
_OFTEN_FIXED = ("mean_bound", "mean_in_range", "share_let_go", "share_max_time", "share_undecided")


def of_counts(cases: Sequence[Case], column: str) -> str:
    return ALL_ALIKE * all(np.ptp(case.runs[column]) == 0 for case in cases)


def of_means(all_series: Sequence[Series]) -> str:
    column = all_series[0].column
    values = np.concatenate([estimates_of(series).values for series in all_series])
    known = values[np.isfinite(values)]
    if len(known) < 2:
        return TOO_FEW
    return ALL_ALIKE * bool(column.startswith(_OFTEN_FIXED) and np.ptp(known) < 1e-9)


def of_histogram(cases: Sequence[Case], name: str) -> str:
    counts = [case.analysis.histograms[name].counts[case.point] for case in cases]
    if name == "velocity_by_bound":
        return TOO_FEW * (len({n for case in cases for n in bound_with_velocity(case)}) < 2)
    if not any(own.any() for own in counts):
        return TOO_FEW
    whole = name in ("bound_motors", "motors_in_range")
    return ALL_ALIKE * (whole and all(np.count_nonzero(own) < 2 for own in counts))


def of_point(case: Case, kind: str) -> str:
    if kind == "camera":
        return TOO_FEW * (not len(filmed_runs(case)))
    return TOO_FEW * (kind != "paths" and not best_filled_rows(case, kind))
