"""What a fit's reader must be told."""

from collections.abc import Sequence

import numpy as np

from ..._base.arrays import Floats
from .likelihood.misfit import reached
from .likelihood.solution import Comparison, Solution
from .likelihood.terms import Term
from .model.hazards import share_beyond
from .model.sliding import SlidingSurface
from .observation.experiment import Experiment
from .observation.quantities import SPORADIC

_POOR_FIT = 0.01
_FEW_MEASURED = 20
_FEW_RUNS = 100
_MANY_CUT = 0.05
_ENTANGLED = 0.9


def warnings_on(
    solution: Solution,
    experiment: Experiment,
    comparisons: Sequence[Comparison],
    unmarked: Floats,
    searched: bool,
) -> list[str]:
    keys = solution.keys
    conditions = [own.condition for own in comparisons]
    found = [_poor_fit(solution, experiment, conditions, searched), _entangled(solution, searched)]
    found += [_open_interval(solution, k, searched) for k in range(len(keys))]
    if far := _out_of_reach(solution, searched):  # then even the side of the best value is chance
        found = [far]
    if blind := _blind(solution, searched):  # its edge is no place to extend the sweep
        found = [found[0], blind]
    found += [_few_measured(solution), None if blind else _few_runs(solution, searched)]
    found += [_cut_unmarked(solution, unmarked), _cut_unlike(solution) or _cut_short(solution)]
    found += [
        f"{key.name} has only two swept values, so the curve between them is a guess; add a third"
        for key in keys
        if len(np.unique(key.values)) == 2 and not searched
    ]
    return [warning for warning in found if warning]


def _poor_fit(
    solution: Solution, experiment: Experiment, conditions: Sequence[str], searched: bool
) -> str | None:
    if np.isnan(solution.p_value):
        return "there are too few different values to test the goodness of fit"
    if solution.p_value >= _POOR_FIT:
        return None
    cure = f"Check the unit and the limits, or {'free' if searched else 'sweep'} another key"
    if not any(limit.least > -np.inf for limit in experiment.limits):
        if not experiment.quantities[0].grows:
            cure += ". If short runs were missed, say so, as with --detect 'run_length>0.4 um'"
        elif _misses_short_runs(solution):
            cure = "The model has more short runs: if the experiment missed those, give --min"
    parts: dict[str, list[Term]] = {}
    for condition, terms in zip(conditions, solution.groups, strict=True):
        for term in terms:
            parts.setdefault(term.quantity + f" at {condition}" * bool(condition), []).append(term)
    worst = min(parts, key=lambda name: solution.p_value_of(parts[name]))
    return (
        f"no point fits: even the best model differs from the data (p = {solution.p_value:.2g}), "
        + f"most of all in {worst}, " * (len(parts) > 1)
        + f"so do not trust the estimate or its interval. {cure}"
    )


def _out_of_reach(solution: Solution, searched: bool) -> str | None:
    if not solution.p_value < _POOR_FIT:
        return None
    for first, *_ in solution.groups:
        log_hazards, covariance = solution.model(first)
        if reached(covariance).mean() > 0.5 or share_beyond(log_hazards)[0] > 0.05:
            return None
    return (
        f"no point fits (p = {solution.p_value:.2g}): nearly all measured values of {first.quantity} "
        "are larger than the simulated ones, so the estimate means nothing. Check the unit, or "
        + ("change the range of --free" if searched else "move the sweep")
    )


def _blind(solution: Solution, searched: bool) -> str | None:
    """A model that fits nowhere does best where the simulation has nothing to show."""
    sight = max(first.interpolated(first.sighted, solution.best) for first, *_ in solution.groups)
    if sight >= 0.5 or solution.simulation_share < 0.9:
        return None
    cure = "narrow --free" if searched else "take those values out of the sweep"
    return (
        "the simulation has too few runs in the measured range: near the estimate hardly any ends "
        "within the limits, so the model cannot be tested there, and the estimate and p mean "
        f"nothing. To see whether it fits elsewhere, {cure}"
        + ", or raise simulation.runs"
        * (not searched)
    )


def _misses_short_runs(solution: Solution) -> bool:
    measured = model = 0.0
    for first, *_ in solution.groups:
        measured += 1 - share_beyond(np.log(first.counts.ended / first.counts.exposure))[0]
        model += 1 - share_beyond(solution.model(first)[0])[0]
    return model > 1.5 * measured


def _entangled(solution: Solution, searched: bool) -> str | None:
    landscape, count = solution.landscape, len(solution.keys)
    sizes = [landscape.correlation(k) for k in range(count)] if count > 1 else [0]
    if max(sizes) < _ENTANGLED:
        return None
    moves = landscape.followers(worst := int(np.argmax(sizes)))
    second = np.sort(np.abs(moves))[-2]
    tied = [k for k in range(count) if abs(moves[k]) >= min(second, 0.5) or sizes[k] >= _ENTANGLED]
    *others, last = (solution.keys[k].name for k in tied)
    size = f"{np.copysign(sizes[worst], np.prod(moves[tied])):+.2f}"
    return (
        f"the data cannot tell {', '.join(others)} and {last} apart: a change in one makes up for "
        f"the other{'s' * (len(tied) > 2)} (correlation {size if len(tied) == 2 else size[1:]}). "
        f"Fix one {'in the job' if searched else 'with --at'}, or fit a further quantity with a "
        "second --column"
    )


def _open_interval(solution: Solution, k: int, searched: bool) -> str | None:
    key, best = solution.keys[k], solution.landscape.best[k]
    low, high = solution.landscape.interval(k)
    whole, cure = ("range", "widen --free") if searched else ("sweep", "extend the sweep")
    if low == -1 and high == 1:
        return (
            f"the data do not fix {key.name}: its interval spans the {whole} from edge to edge, and "
            f"may go on beyond; {cure}, or fit a quantity that depends more on this key"
        )
    if low == -1 or high == 1:
        side, beyond = ("lower", "smaller") if low == -1 else ("upper", "larger")
        edge = key.words(key.low if low == -1 else key.high, 4 if key.per else 12)
        least: float = getattr(key.kind, "least", -np.inf)
        if low == -1 and not key.per and key.low <= (key.multiple or least):
            bound = f"the best value of {key.name} lies at its lower bound, {edge}, the least that it can be"
            return bound if best == -1 else None
        what = "best value of {} lies at" if abs(best) == 1 else "interval of {} is cut off by"
        return (
            f"the {what.format(key.name)} the {whole}'s {side} {'bound' if searched else 'edge'}, "
            f"{edge}, so the true value may be {beyond}; {cure}"
        )
    if solution.landscape.has_gap(k):
        return f"separate ranges of {key.name} fit the data, and the interval spans them all"
    return None


def _few_measured(solution: Solution) -> str | None:
    ended = sum(int(np.sum(~first.measured.censored)) for first, *_ in solution.groups)
    if ended >= _FEW_MEASURED:
        return None
    return f"only {ended} measured runs were seen to end, so the interval and p are only rough"


def _few_runs(solution: Solution, searched: bool) -> str | None:
    def near_the_estimate(term: Term) -> float:
        low, high = term.measured.values.min(), term.measured.values.max()
        if isinstance(term.surface, SlidingSurface):  # which brings all runs there
            low, high = -np.inf, np.inf
        runs = [np.sum((own.values >= low) & (own.values <= high)) for own in term.points]
        return term.interpolated(np.array(runs), solution.best)

    first = min((terms[0] for terms in solution.groups), key=near_the_estimate)
    runs, share = near_the_estimate(first), solution.simulation_share
    if share < 0.5 and (runs >= _FEW_RUNS or searched):  # a search has many small points
        return None
    cure = "narrow --free" if searched else "raise simulation.runs, or sweep more finely"
    return (
        f"the simulation has too few runs in the measured range: about {runs:.0f} per point near the "
        f"estimate, for {len(first.measured.values)} measured. The simulation's own noise makes "
        f"up {share:.0%} of the variance; {cure}"
    )


def _cut_unmarked(solution: Solution, shares: Floats) -> str | None:
    firsts = [terms[0] for terms in solution.groups]
    share = max(own.interpolated(shares[own.design.points], solution.best) for own in firsts)
    if share < _MANY_CUT:
        return None
    return (
        f"{share:.0%} of the simulated tracks or pulls near the estimate were cut short by the end "
        "of the movie, and no measured one is marked as such. Set observe.camera.duration to the "
        "length of your movies, or mark those that were cut short with --censored"
    )


def _cut_unlike(solution: Solution) -> str | None:
    for first, *_ in solution.groups:
        shares = [own.censored.sum() / max(len(own.values), 1) for own in first.points]
        simulated, cut = first.interpolated(shares, solution.best), first.measured.censored
        noise = np.sqrt(max(cut.var(), simulated * (1 - simulated)) / len(cut))
        if first.quantity in SPORADIC and abs(cut.mean() - simulated) > _MANY_CUT + 2 * noise:
            return (
                f"{cut.mean():.0%} of the measured runs were cut short and {simulated:.0%} of the "
                f"simulated ones, which biases a fit of {first.quantity}. Fit the duration too, with "
                "a second --column, or cut the simulated runs alike, with observe.camera.duration "
                "or simulation.max_time"
            )
    return None


def _cut_short(solution: Solution) -> str | None:
    def excess(term: Term) -> float:
        """Beyond the share that the experiment lost in the same way."""
        shares = [
            np.sum(own.censored & (own.values < term.edges[-1])) / max(len(own.values), 1)
            for own in (*term.points, term.measured)
        ]
        near = term.interpolated(shares[:-1], solution.best)
        return float(near if near - shares[-1] >= 0.1 else 0)

    if not (share := max(excess(first) for first, *_ in solution.groups)):
        return None
    return (
        f"{share:.0%} of the simulated runs near the estimate were censored within the measured "
        "range, so longer runs are hardly tested; raise whichever cut them short: "
        "observe.camera.duration, simulation.max_time or track.length"
    )
