"""From columns as they were written to an experiment in the result's units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...._base.arrays import Array, Floats
from ...._base.errors import InputError
from ...._input.lab.columns import Column
from ...._input.lab.headings import folded
from ...._input.lab.missing import mark_reason, mark_warning
from ...._input.lab.sizes import unit_factor
from ...._input.units import shortened
from ...._job.plan import Plan
from ..observation.conditions import Condition
from ..observation.experiment import Experiment, Written, require_enough
from ..observation.film import Rules
from ..observation.limits import Limit, bounded, detected, subject_of
from ..observation.quantities import (
    LENGTHS,
    SPORADIC,
    TIMES,
    Quantity,
    chosen,
    meanings,
    named,
    quantities_of,
    source_of,
)
from ..observation.rounding import Steps, bins_of
from .request import Link, request_of
from .sources import Taken, as_long_as_the_film, take

_MOST_RUNS = 5_000_000
_OF_ENDS = re.compile(r"\b(event|observed|status|ended|detached|uncensored|complete|finished)")
_OF_CUTS = re.compile(r"\b(cens|cut|lost|truncated|incomplete)")
_TRAVEL = ("run_length", "velocity", "duration")  # the first is the product of the others


def experiment_of(plan: Plan, values: Any, options: Mapping[str, Any], rules: Rules) -> Experiment:
    return _Builder(plan, take(plan, values, request_of(plan, options, rules))).experiment()


def _tidy(values: Floats) -> Floats:
    """To twelve digits, as the limits are, so that 0.4 um is not below 400 nm."""
    return np.array([float(f"{value:.12g}") for value in values.tolist()])


class _Builder:
    def __init__(self, plan: Plan, taken: Taken) -> None:
        self._plan, self._taken, self._request = plan, taken, taken.request
        self._known = quantities_of(plan)
        self._values: dict[str, Floats] = {}
        self._written: dict[str, Written] = {}
        self._notes: list[str] = []
        self._warnings = list(taken.warnings)

    def experiment(self) -> Experiment:
        taken, asked = self._taken, self._request.asked
        choices = [
            meanings(self._known, own.quantity, "--as") if own.quantity
            else named(self._known, column.name) or named(self._known, "run_length")
            for own, column in zip(asked, taken.fitted, strict=True)
        ]  # fmt: skip
        self._source = source_of(choices)
        given = [chosen(own, self._source) for own in choices]
        for quantity, own, column in zip(given, asked, taken.fitted, strict=True):
            if quantity.name in self._values:
                raise InputError(
                    f"two columns are taken as {quantity.name}; say what each is, with an --as for "
                    "each --column"
                )
            self._add(quantity, column, own.unit)
        if any(len(own) > 1 for own in choices):
            which = {"runs": "a whole run", "tracks": "a filmed track", "stalls": "a pull"}
            self._notes.append(f"The duration is that of {which[self._source]}.")
        limits = self._bounds(given) + self._detected(given)
        quantities = self._ordered(given)
        censored, hint = self._censored(quantities)
        rows, bins = self._weighted(quantities)
        rows, left_out = self._without_missing(rows, quantities, limits)
        experiment = Experiment(
            quantities, {name: own[rows] for name, own in self._values.items()}, censored[rows],
            self._written, limits,
            [self._condition(*own, rows) for own in zip(self._request.links, taken.linked, strict=True)],
            bins, self._request.rules, "runs" if taken.weights else taken.noun, left_out,
            taken.report, self._notes, self._warnings, self._marks_cuts(quantities[0]),
        )  # fmt: skip
        ended = experiment.values[quantities[0].name][~experiment.censored]
        warnings = [hint] * bool(hint) + self._warnings
        require_enough(ended, left_out, warnings)
        return replace(experiment, warnings=warnings)

    def _add(self, quantity: Quantity, column: Column, given: str | None = None) -> None:
        unit = self._unit(quantity, column, given)
        factor = unit_factor(unit, quantity.unit, self._request.reading)
        self._values[quantity.name] = _tidy(column.values * factor)
        self._written[quantity.name] = Written(column.heading, unit, factor)

    def _unit(self, quantity: Quantity, column: Column, given: str | None) -> str:
        def size(unit: str) -> float | str:
            try:
                return unit_factor(unit, quantity.unit, self._request.reading)
            except ValueError as error:
                return str(error)

        is_fitted = column in self._taken.fitted
        name, own, written = quantity.name, quantity.unit, column.unit
        if given is not None:
            if isinstance(fault := size(given), str):
                raise InputError(
                    f"--unit, for {name}: {fault}. If the column is not {name}, say what it is with --as"
                )
            if written and not isinstance(size(written), str) and size(written) != size(given):
                self._warnings.append(
                    f"the header says {written}, but --unit says {given}, which is used"
                )
            return given
        if own == "1" or (written is None and self._taken.unit_is_known):
            return own
        if written is None:
            self._warnings.append(
                f"the file names no unit for {name}, so {own} is assumed; "
                + (
                    "if that is wrong, give --unit"
                    if is_fitted
                    else "if that is wrong, write the unit into its header"
                )
            )
            return own
        if isinstance(fault := size(written), str):
            cure = ". Say what the column holds with --as, or give its unit with --unit" * (
                is_fitted and "--" not in fault
            )
            raise InputError(f"the column {shortened(column.heading)}, as {name}: {fault}{cure}")
        return written

    def _bounds(self, fitted: Sequence[Quantity]) -> list[Limit]:
        """Of several quantities, --min and --max bound the one whose unit they have."""
        least, most = self._request.least, self._request.most

        def limits(low: Any, high: Any, quantity: Quantity) -> list[Limit]:
            return bounded(low, high, quantity, *self._written[quantity.name][1:])

        if len(fitted) == 1:
            return limits(least, most, fitted[0])
        found = []
        for option, given, ends in (("--min", least, (least, None)), ("--max", most, (None, most))):
            possible = []
            for quantity in fitted if given is not None else ():
                try:
                    possible += limits(ends[0], ends[1], quantity)
                except InputError:
                    continue
            if given is not None and len(possible) != 1:
                raise InputError(
                    f"{option}: with several columns, say which one the limit is on, as in "
                    "--detect 'run_length>=0.4 um'"
                )
            found += possible
        return found

    def _detected(self, fitted: Sequence[Quantity]) -> list[Limit]:
        columns = zip(self._taken.fitted, fitted, strict=True)
        aliases = {folded(column.name): [own] for column, own in columns}
        limits, in_use = [], {own.name: own for own in fitted}
        for text, column in zip(self._request.detect, self._taken.limited, strict=True):
            heading, name = subject_of(text)
            choices = named(self._known, name) or aliases.get(folded(name))
            if not choices and column and not heading:
                raise InputError(
                    f"--detect: say which quantity the column {shortened(name)} holds, as in "
                    f"'{name} as QUANTITY{text.partition(name)[2]}', with one of "
                    + ", ".join(dict.fromkeys(own.name for own in self._known))
                )
            quantity = chosen(choices or meanings(self._known, name, "--detect"), self._source)
            if in_use.setdefault(quantity.name, quantity) != quantity:
                raise InputError(f"--detect: a fit can use only one kind of {quantity.name}")
            if column and quantity.name not in self._values:
                self._add(quantity, column)
            written = self._written.get(quantity.name)
            limits.append(detected(text, quantity, written.unit if written else quantity.unit))
        for quantity in in_use.values():
            if quantity.name not in self._values and not self._derive(quantity, in_use):
                self._notes.append(
                    f"The measurements have no {quantity.name}, so its limit acts only on the "
                    "simulated runs. If a column of another name holds it, write the limit as "
                    f"'COLUMN as {quantity.name}>...'."
                )
        return limits

    def _derive(self, quantity: Quantity, in_use: Mapping[str, Quantity]) -> bool:
        """One of a run's length, velocity and duration from the other two."""
        others = [name for name in _TRAVEL if name != quantity.name and name in self._values]
        is_possible = quantity.name in _TRAVEL and len(others) == 2
        if not is_possible or any(in_use[name].source != "runs" for name in _TRAVEL):
            return False
        first, second = (self._values[name] for name in others)
        with np.errstate(all="ignore"):
            values = first * second if quantity.name == "run_length" else first / second
        self._values[quantity.name] = _tidy(np.nan_to_num(values))
        self._written[quantity.name] = Written("", quantity.unit, 1.0)
        return True

    def _ordered(self, given: Sequence[Quantity]) -> list[Quantity]:
        """The first is one that censoring bounds, if there is any. None follows from the others."""
        names = [own.name for own in given]
        for same in (_TRAVEL, ("duration", "frames")):
            if set(same) <= set(names):
                spare = same[1]
                names.remove(spare)
                rest = " and ".join(name for name in same if name != spare)
                self._notes.append(f"{spare} follows from {rest}, so it is not counted again.")
        kept = [own for own in given if own.name in names]
        cutting = self._cutting(kept)
        return sorted(
            kept,
            key=lambda own: (
                not own.grows,
                own.name == "landing_time",
                own.name != cutting,
                own.name in SPORADIC,
                own.unit == "1" and own.name != "frames",
            ),
        )

    def _cutting(self, quantities: Sequence[Quantity]) -> str | None:
        """What cut the censored runs: the clock, unless their lengths are much more alike."""
        flags, names = self._taken.flags, [own.name for own in quantities]
        time = next((name for name in names if name in TIMES), None)
        if not (flags and time) or not (cut := flags.values != self._request.flags_mark_ends).any():
            return None

        def scatter(name: str) -> float:
            sizes = np.abs(self._values[name][cut])
            return float(sizes.std() / max(sizes.mean(), 1e-300)) / (2 if name == time else 1)

        return min([time, *(name for name in names if name in LENGTHS)], key=scatter)

    def _censored(self, quantities: Sequence[Quantity]) -> tuple[Array, str]:
        """The flags, and any doubt about them."""
        flags, request, first = self._taken.flags, self._request, quantities[0]
        size = len(self._values[first.name])
        cut = flags.values != request.flags_mark_ends if flags else np.zeros(size, bool)
        other = "--censored" if request.flags_mark_ends else "--observed"
        suspect = _OF_CUTS if request.flags_mark_ends else _OF_ENDS
        hint = ""
        if flags and size and (cut.mean() > 0.5 or suspect.search(folded(flags.name))):
            meaning = "was cut short" if request.flags_mark_ends else "was seen to end"
            hint = (
                f"{request.flag_option} makes {cut.mean():.0%} of the runs censored; if 1 in its "
                f"column marks a run that {meaning}, use {other} instead"
            )
        if not first.grows:
            if cut.any():
                self._notes.append(
                    f"A run that is cut short still has its {first.name}, so the {cut.sum()} "
                    "censored ones count with theirs, as simulated ones do."
                )
            return np.zeros(size, bool), ""
        if first.source == "tracks" and self._taken.noun == "rows":
            camera = self._plan.settings.observe.camera
            durations = self._values.get("duration")
            if durations is None and "frames" in self._values:
                durations = (self._values["frames"] - 1) * camera.interval
            if durations is not None:
                cut = cut | as_long_as_the_film(durations, camera.duration, camera.interval)
        return cut, hint if self._taken.noun == "rows" else ""

    def _marks_cuts(self, first: Quantity) -> bool:
        if first.source == "runs" or self._taken.flags or self._taken.noun != "rows":
            return True
        return first.source == "tracks" and any(name in self._values for name in TIMES)

    def _weighted(self, quantities: Sequence[Quantity]) -> tuple[Array, dict[str, Steps]]:
        """A row for each run, and the bins if the table is a histogram."""
        rows = np.arange(len(self._values[quantities[0].name]))
        if self._taken.weights is None:
            return rows, {}
        weights = self._taken.weights.values
        odd = weights[(weights < 0) | (np.abs(weights - np.rint(weights)) > 1e-6)]
        if len(odd):
            raise InputError(
                f"--weights: {odd[0]:g} is not a number of runs. The interval depends on how many there "
                "were, so give whole counts, not shares or densities"
            )
        if weights.sum() > _MOST_RUNS:
            raise InputError(
                f"--weights: {weights.sum():g} runs are too many; use up to {_MOST_RUNS:,}"
            )
        found = {}
        for name, _, _ in quantities:
            if bins := bins_of(np.unique(self._values[name])):
                found[name], (_, unit, factor) = bins, self._written[name]
                low, high = bins.edges[[0, -1]] / factor + 0.0
                self._notes.append(
                    f"The values of {name} are taken as the centres of {len(bins.centres)} bins from "
                    + f"{low:.4g} to {high:.4g} {unit}".removesuffix(" 1")
                    + ". Simulated runs go into the same bins, or are left out."
                )
                if bins.centres[0] == 0 and name in ("run_length", "duration", "displacement"):
                    self._warnings.append(
                        f"the first bin of {name} is at 0: if the table gives each bin's lower edge, "
                        "add half a bin's width to that column"
                    )
        return np.repeat(rows, np.rint(weights).astype(int)), found

    def _without_missing(
        self, rows: Array, quantities: Sequence[Quantity], limits: Sequence[Limit]
    ) -> tuple[Array, dict[str, int]]:
        """Such as -1 for a missing value, which would count as a short or a backward run."""
        left_out, limited = dict(self._taken.left_out), [x.quantity for x in limits if x.least >= 0]
        for name in (own.name for own in quantities if own.is_size and own not in limited):
            if (negative := self._values[name][rows] < 0).any():
                rows, left_out[f"with {name} below 0"] = rows[~negative], int(negative.sum())
                self._warnings.append(
                    f"{name} is never negative, so {negative.sum()} such values are left out; if "
                    "their sign is a direction, remove it from the column"
                )
        for name in (own.name for own in quantities if own.name in _TRAVEL[:2]):
            values, (heading, _, factor) = self._values[name][rows], self._written[name]
            marked = np.isclose(values, -factor, rtol=1e-9, atol=0)
            if 0 < marked.sum() < len(values) / 2 and (values[~marked] > 0).all():
                rows, left_out[mark_reason(-1)] = rows[~marked], int(marked.sum())
                self._warnings.append(mark_warning(-1, shortened(heading or name)))
        return rows, left_out

    def _condition(self, link: Link, column: Column, rows: Array) -> Condition:
        values, own = column.values, link.kind.unit
        try:
            if values.dtype.kind != "f":
                texts, which = np.unique(values, return_inverse=True)
                parsed = [link.kind.parse(text) for text in texts.tolist()]
                is_number = all(type(value) in (int, float) for value in parsed)
                values = np.fromiter(parsed, float if is_number else object, len(parsed))[which]
            elif own and not link.scaled and column.unit:
                values = _tidy(values * unit_factor(column.unit, own, self._request.reading))
            elif own and not link.scaled and not self._taken.unit_is_known:
                self._warnings.append(
                    f"the file names no unit for {column.name}, so {own} is assumed; give another "
                    f"after the name, as in --by '{column.name} ({own})=...'"
                )
        except ValueError as error:
            raise InputError(
                f"{link.option}: the column {shortened(link.column)}: {error}"
            ) from None
        return Condition(
            link.path, link.kind, link.column, values[rows], link.scaled, column.unit or ""
        )
