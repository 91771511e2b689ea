"""Whether a few runs dominate a point's means, so that their errors are too small.

docs/methods/statistics.md has the method, and benchmarks/coverage.py measures it.
"""

import math
from collections.abc import Mapping

import numpy as np

from .._advice.stopping import EVEN, runs_for_tail, unevenness
from .._base.arrays import Array, opaque
from .._base.endings import Ending, endings, landed
from .._job.schema.settings import Settings
from .._pace.scales import species_on_bead
from .means import Terms, terms_of

FEWEST_RUNS = 30  # with fewer, two errors miss even an exponential law's mean too often
# Crowded patches are rare and long-lived, so the bound motors' tail hides best, unless it is cut.
_EVEN_IF_UNCUT, _FEWEST_CUT = 1.4, 3
# A sample without the patches where one species is crowded looks all but tame, so a slight
# unevenness asks for many runs. A demand that rose without limit would pass just those samples.
_EVEN_IN_PATCHES, _PATCH_FACTOR, _ENOUGH_FOR_PATCHES = 1.3, 5, 10_000
_NEARLY_ALL = 0.8
_CUT_SHORT = ("run_length", "duration", "distance_along_tracks")
_EXPONENTIAL = math.e / 2  # the unevenness of that law
_GROWTH = 6  # more runs show more of the tail


def _unevenness(terms: Terms) -> float:
    values, weights = terms
    if not (total := weights.sum()) > 0:
        return 0
    pulls = values.sum() / total * weights
    np.abs(np.subtract(values, pulls, out=pulls), out=pulls)
    if not pulls.sum() > 1e-6 * np.abs(values).sum():  # all runs agree, but for rounding
        return 0
    return unevenness(pulls)


def _has_mixed_patches(settings: Settings) -> bool:
    """Whether chance deals each run its own team of several species, for good."""
    kinds = species_on_bead(settings)
    return len(kinds) > 1 and any(
        species.count_distribution != "fixed"
        or not (
            settings.bead.is_point
            or species.anchors
            or species.anchor_diffusion
            or settings.bead.radius < species.rest_length
        )
        for species in kinds
    )


def _demand(
    settings: Settings, terms: Mapping[str, Terms], runs: Array, margin: float = 1
) -> tuple[float, str]:
    """The runs that honest errors need, and the mean that needs the most.

    `margin` multiplies the unevenness beyond an exponential law's.
    """
    censored, evens = np.count_nonzero(runs["censored"]), dict.fromkeys(terms, EVEN)
    patchy = censored < _FEWEST_CUT and _has_mixed_patches(settings)
    if np.count_nonzero(endings(runs) == Ending.MAX_TIME) >= _NEARLY_ALL * len(runs):
        evens = dict.fromkeys(terms, math.inf)  # no run is longer than the rest
    elif censored >= _NEARLY_ALL * len(runs):
        evens |= dict.fromkeys(_CUT_SHORT, math.inf)  # mere bounds, and uneven by the short runs
    elif censored < _FEWEST_CUT:
        evens["mean_bound"] = _EVEN_IF_UNCUT

    def needed(name: str) -> float:
        expected = _EXPONENTIAL + margin * (_unevenness(terms[name]) - _EXPONENTIAL)
        usual = runs_for_tail(expected, evens[name])
        if patchy and name.startswith("mean_bound_"):
            strict = _PATCH_FACTOR * runs_for_tail(expected, _EVEN_IN_PATCHES)
            return max(usual, min(strict, _ENOUGH_FOR_PATCHES))
        return usual

    worst, name = max((needed(name), name) for name in terms)
    return max(FEWEST_RUNS, worst), name


def is_heavy(settings: Settings, terms: Mapping[str, Terms], runs: Array) -> bool:
    """`runs` are without the beads that never landed."""
    return 0 < len(runs) < _demand(settings, terms, runs)[0]


def advice(settings: Settings, rows: Array) -> str:
    """For the rows of a point that is flagged."""
    runs = landed(rows)
    if len(runs) < FEWEST_RUNS:
        return f"use {round_up(100 * len(rows) / len(runs))} runs or more"
    needed, name = _demand(settings, terms_of(settings, rows), runs, _GROWTH)
    wanted = round_up(needed * len(rows) / len(runs))
    cap = _taming_time(settings, runs)
    return f"use {wanted} runs or more ({name} needs the most)" + (
        f", or set max_time to {cap:g} s for the means up to that time" if cap else ""
    )


def _taming_time(settings: Settings, runs: Array) -> float | None:
    """The longest round max_time at which these runs would pass, with a margin."""
    for time in np.quantile(runs["duration"], [0.99, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5]):
        cap = float(f"{time:.1g}")
        cut, longer = opaque(runs).copy().view(runs.dtype), runs["duration"] > cap
        if not cap or not 0 < longer.mean() < _NEARLY_ALL:
            continue
        cut["run_length"][longer] *= cap / runs["duration"][longer]
        cut["duration"][longer], cut["censored"][longer] = cap, True
        if _demand(settings, terms_of(settings, cut), cut, 1.6)[0] <= len(runs):
            return cap
    return None


def round_up(value: float) -> float:
    """To one digit. From 1 on, the result is an int."""
    unit: float = 10 ** math.floor(math.log10(value))
    return math.ceil(value / unit) * unit
