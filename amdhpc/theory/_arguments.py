"""How the formulas take their arguments."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from .._base.errors import InputError
from .._base.quantities import magnitude

P = ParamSpec("P")
R = TypeVar("R")

_NAMES_BY_UNIT = {
    "": "motors max_motors total_motors pulling mean_in_area frequencies",
    "nm": "height rest_length radius gap run_lengths",
    "s": "window",
    "1/s": "rate rates typical_rate binding_rate unbinding_rate",
    "nm/s": "velocity backward_velocity",
    "pN": "load stall_force detachment_force",
    "pN/nm": "effective_stiffness",
    "nm/(pN*s)": "bead_mobility",
    "mPa*s": "viscosity",
    "K": "temperature",
    "degree": "angle",
}
UNITS = {name: unit for unit, names in _NAMES_BY_UNIT.items() for name in names.split()}


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


def in_unit(value: Any, unit: str, name: str) -> Any:
    plain = magnitude(value, unit, name)
    try:
        floats(plain)
    except (TypeError, ValueError):
        wanted = f"a number in {unit}" if unit else "a number"
        raise InputError(f"{name}: expected {wanted}, not this {type(value).__name__}") from None
    return plain


def with_units(**own: str | None) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Convert quantities by their arguments' names. `own` has the other units, None for no number."""

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        units = {name: (UNITS | own)[name] for name in inspect.signature(function).parameters}

        def plain(name: str, value: Any) -> Any:
            unit = units.get(name)
            return value if unit is None else in_unit(value, unit, name)

        @functools.wraps(function)
        def converting(*args: Any, **kwargs: Any) -> Any:
            leading = [*map(plain, units, args), *args[len(units) :]]
            return function(*leading, **{name: plain(name, v) for name, v in kwargs.items()})

        return converting

    return decorate
