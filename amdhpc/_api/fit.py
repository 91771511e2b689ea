"""A fit, as users meet it in Python."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._analysis.fitting.fit import Answer, Scope, fit
from .._analysis.fitting.likelihood.landscape import crossed
from .._analysis.fitting.model.keys import digits_for
from .._analysis.fitting.next_sweep import next_sweep
from .._analysis.fitting.observation.experiment import Experiment, account
from .._analysis.fitting.observation.film import Rules
from .._analysis.fitting.observation.simulated import points_of
from .._analysis.fitting.reading import building
from .._analysis.table import Records, Table
from .._base.errors import InputError
from .._base.records import TableColumn
from .._base.wording import worded
from .._input.lab.request import listed
from .._input.units import shortened
from .._job.plan import Plan
from .public import Speaker, public
from .tracks import motion_options, pull_options

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .._analysis.analysis import Analysis

_RULES = ("pause_speed", "min_segment", "threshold", "min_stall")


class Fit(Speaker):
    """Keys of a job, estimated from measurements by :func:`fit` or :meth:`Results.fit`.

    Print it to see which measurements were used, the estimates and any warnings.
    """

    def __init__(self, answer: Answer) -> None:
        super().__init__()
        self._answer = answer
        solution = answer.solution
        rows = dict(zip((key.name for key in solution.keys), solution.estimates, strict=True))
        #: The best value of each fitted key, in the unit that :meth:`table` gives.
        self.estimate: dict[str, float] = {name: float(row[0]) for name, row in rows.items()}
        #: Each key's 95% interval, in that unit. The edge of the simulated range cuts it off, with
        #: a warning.
        self.interval: dict[str, tuple[float, float]] = {
            name: (float(row[1]), float(row[2])) for name, row in rows.items()
        }
        #: The chance of so poor a fit if the model is right. It is NaN if that was not tested.
        self.p_value: float = solution.p_value
        #: How many measured runs were used.
        self.used: int = sum(len(own.measured.censored) for own in answer.comparisons)
        #: How many were left out, by reason.
        self.left_out: dict[str, int] = answer.left_out
        #: Reasons to doubt the estimate.
        self.warnings: list[str] = list(map(worded, answer.warnings))
        #: A ``sweep`` section that would narrow the estimate, or reach past an edge.
        self.next_sweep: dict[str, list[str]] = next_sweep(solution)

    def table(self) -> Table:
        """A row for each key: ``key``, ``estimate``, ``low``, ``high``, ``unit`` and ``p_value``."""
        solution = self._answer.solution
        columns = {
            "key": list(self.estimate),
            **dict(zip(("estimate", "low", "high"), solution.estimates.T, strict=True)),
            "unit": [key.unit for key in solution.keys],
            "p_value": [self.p_value] * len(solution.keys),
        }
        return Table({name: TableColumn(np.array(own), "", name) for name, own in columns.items()})

    @cached_property
    def likelihood(self) -> Table:
        """How well other values of the keys would fit: a row for each place on a grid of them.

        After a column for each key, in its unit, come ``likelihood``, which is 1 at the estimate,
        and ``minus_2_log_ratio``, which is 0 there and 3.84 at the ends of one key's interval. The
        last key changes fastest.
        """
        keys, grid = self._answer.solution.keys, self._answer.solution.landscape.grid
        columns = {
            key.name: (key.value_at(places), key.unit)
            for key, places in zip(keys, crossed(grid.axes).T, strict=True)
        }
        cost = grid.cost.ravel()
        columns |= {"likelihood": (np.exp(-cost / 2), "1"), "minus_2_log_ratio": (cost, "1")}
        return Records({name: TableColumn(*own, name) for name, own in columns.items()})

    @public
    def figure(self) -> "Figure":
        """A figure of the measurements against the best model, and of the likelihood."""
        from .._plot.needs import require_matplotlib

        require_matplotlib()
        from .._plot.fit import fit_figure

        return fit_figure(self._answer)

    @public
    def __repr__(self) -> str:
        return "\n".join([worded(report_of(self)), *(f"warning: {text}" for text in self.warnings)])


def report_of(fit: Fit) -> str:
    answer = fit._answer  # noqa: SLF001
    solution, experiment = answer.solution, answer.experiment
    taken = []
    for name, _, _ in experiment.quantities:
        heading, unit, _ = experiment.written[name]
        source = f" of {shortened(heading)}" * bool(heading)
        taken.append(f"{source}, as {name}" + f" in {unit}" * (unit != "1"))
    censored = sum(int(first.measured.censored.sum()) for first, *_ in solution.groups)
    sizes = [f"{len(own.measured.censored)} at {own.condition}" for own in answer.comparisons]
    lines = [
        *experiment.report,
        f"Used {fit.used} of {fit.used + sum(fit.left_out.values())} {experiment.noun}"
        + ", and".join(taken).replace(", and, as", " and")
        + f"; {censored} are censored" * bool(censored)
        + ".",
        *[f"Left out: {account(fit.left_out)}."] * bool(fit.left_out),
        *[f"Conditions: {'; '.join(sizes)}."] * bool(experiment.conditions),
        *answer.notes,
    ]
    for key, (best, low, high) in zip(solution.keys, solution.estimates, strict=True):
        digits = digits_for(low, high)
        lines.append(
            f"{key.name} = {key.words(best, digits)}   "
            f"(95% interval: {key.words(low, digits)} to {key.words(high, digits)})"
        )
    test = "not tested" if np.isnan(fit.p_value) else f"p = {fit.p_value:.2g}"
    lines.append(f"Goodness of fit: {test}")
    if not answer.searched:
        lines.append("Suggested next sweep:")
        lines += [f"  {name}: [{', '.join(values)}]" for name, values in fit.next_sweep.items()]
    return "\n".join(lines)


def experiment_of(plan: Plan, values: Any, quantity: Any = None, **options: Any) -> Experiment:
    """The options are those of :meth:`Results.fit`, but for `at`."""
    given = {name: options.pop(name, None) for name in _RULES}
    own = [Rules._field_defaults[name] if x is None else x for name, x in given.items()]
    flags = ["--" + name.replace("_", "-") for name in _RULES]
    rules = Rules(
        *motion_options(own[0], own[1], flags[:2]), *pull_options(own[2], own[3], flags[2:])
    )
    return building.experiment_of(plan, values, {"quantity": quantity, **options}, rules)


def held_values(at: Any) -> dict[str, Any]:
    """From a mapping, or from texts as the command takes them."""
    if isinstance(at, Mapping):
        return dict(at)
    pairs = [str(text).partition("=") for text in listed(at or ())]
    if not all(equals for _, equals, _ in pairs):
        raise InputError("--at: write KEY=VALUE, such as --at 'load.force=1 pN'")
    return {key.strip(): value.strip() for key, _, value in pairs}


def fit_sweep(analysis: "Analysis", at: Any, **options: Any) -> Fit:
    scope = Scope(held_values(at))
    return Fit(fit(experiment_of(analysis.plan, **options), points_of(analysis), scope))
