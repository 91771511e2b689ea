"""Which numbers of the summary can be trusted."""

from collections.abc import Mapping

import numpy as np

from .._base.records import TableColumn
from .tails import FEWEST_RUNS


def verdict(statistics: Mapping[str, TableColumn]) -> str:
    runs, censored, partial, heavy, medians = (
        statistics[name].values
        for name in ("runs", "censored", "partial", "heavy_tail", "median_duration")
    )
    if partial.any():
        return "Only the points that are finished are reliable."
    if not runs.any():
        return "No bead landed on the track, so there are no run lengths or durations."
    if runs.max() < FEWEST_RUNS:
        return (
            f"With fewer than {FEWEST_RUNS} runs, the error of a mean is not reliable. Use the "
            "medians and their intervals."
        )
    doubts = []
    if (heavy & (runs >= FEWEST_RUNS)).any():
        doubts.append(
            "Where heavy_tail is True, a few very long runs dominate a mean, so its error may be "
            "too small."
        )
    elif heavy.any():
        doubts.append("Where heavy_tail is True, there are too few runs for a reliable error.")
    known = np.isfinite(medians[runs > 0])
    if not known.any():
        unknown = (
            "Most runs were cut short, so their full length and duration are unknown. The other "
            "numbers describe the runs up to the cut."
        )
        return " ".join([unknown, *doubts])
    if censored.any():
        doubts.append("The means count a censored run only as far as it got.")
    if not doubts:
        return "The medians and the means are reliable, within their intervals and errors."
    which = "" if known.all() else " that have an interval"
    return " ".join([*doubts, f"The medians{which} are reliable."])
