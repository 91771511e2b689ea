"""What every public function does first and last: it checks types, and speaks Python."""

import contextlib
import functools
import inspect
import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Set
from itertools import islice
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

from .._base.errors import Error, InputError
from .._base.wording import current, speaking
from .._input.kinds import as_switch
from .._input.units import shortened
from .wording import in_python, is_rewritable

P = ParamSpec("P")
T = TypeVar("T")

_MOST_ITEMS, _MOST_OF_ONE = 2000, 200  # in the arguments that are searched for the user's text


def _is(*types: Any) -> Callable[[Any], bool]:
    return lambda value: value is None or isinstance(value, types)


def _one_or_several(*types: Any) -> Callable[[Any], bool]:
    def test(value: Any) -> bool:
        several = isinstance(value, list | tuple | np.ndarray)
        return all(map(_is(*types), np.ravel(np.array(value, object)) if several else [value]))

    return test


def _is_switch(value: Any) -> bool:
    """Text counts as true, so text that says no would do the opposite of what was meant."""
    if isinstance(value, str):
        return value != "0" and as_switch(value) is not False
    return _is(numbers.Real, np.bool_)(value)


def _is_overrides(value: Any) -> bool:
    return _is(Mapping)(value) or (isinstance(value, list | tuple) and not value)


def _is_rows(value: Any) -> bool:
    is_sized = hasattr(value, "__len__") or hasattr(value, "__array__")
    return _is(os.PathLike)(value) or (is_sized and not isinstance(value, bytes | Set))


def _is_size(value: Any) -> bool:
    """Text, or a quantity of pint, astropy or unyt. A plain number gets its own advice later."""
    return _is(str, numbers.Real)(value) or hasattr(value, "units") or hasattr(value, "unit")


_PATH = _is(str, os.PathLike), "a file's path"
_SWITCH = _is_switch, "True or False"
_NAME = _is(str), "a column's name"
_NAMES = _one_or_several(str, numbers.Integral), "a name, or a list of names"
_CONDITIONS = _one_or_several(str), 'text such as "duration>1 s", or a list of such texts'
_LINKS = _one_or_several(str, Mapping), 'a mapping such as {"force": "load.force"}'
_SETTINGS = 'a mapping such as {"load.force": "2 pN"}'
#: By an argument's name. The others are checked where they are used.
_EXPECTED: dict[str, tuple[Callable[[Any], bool], str]] = {
    **dict.fromkeys(("output", "movie"), _PATH),
    **dict.fromkeys(("overwrite", "quiet", "serial_hdf5"), _SWITCH),
    **dict.fromkeys(("track", "time", "x", "y", "force"), _NAME),
    **dict.fromkeys(("quantity", "column", "sheet", "table"), _NAMES),
    **dict.fromkeys(("detect", "where"), _CONDITIONS),
    **dict.fromkeys(("by", "scaled"), _LINKS),
    **dict.fromkeys(("censored", "observed", "weights"), (_is_rows, "a list, or a column's name")),
    **dict.fromkeys(("pixel", "interval"), (_is_size, "text with a number and its unit")),
    "values": (_is_rows, "a list of numbers, a table of them, or a file's path"),
    "unit": (lambda value: not isinstance(value, np.ndarray), 'text such as "um", or a list'),
    "run": (_is(str, numbers.Integral), 'a run\'s number, or a word such as "median"'),
    "ranks": (_is(numbers.Integral), "a whole number (a result file is given as output=)"),
    "at": (_one_or_several(str, Mapping), _SETTINGS),
    "sections": (_is(Mapping), "a mapping with a job file's keys"),
    "changes": (lambda value: isinstance(value, Mapping), _SETTINGS),
    "overrides": (_is_overrides, _SETTINGS),
    "decimal": (_is(str), '"point" or "comma"'),
    "seconds": (lambda value: isinstance(value, numbers.Real), "a number"),
    "time_limit": (_is(str, numbers.Real), 'seconds, or text such as "2h"'),
}


class Words:
    """The wording of one call, which knows the text that the user gave."""

    def __init__(self) -> None:
        self.own: set[str] = set()

    def __call__(self, message: str) -> str:
        return in_python(message, self.own)

    def keep(self, *given: Any) -> None:
        items = list(given)
        for item in items:  # which grows on the way
            if isinstance(item, str | os.PathLike) and is_rewritable(text := os.fsdecode(item)):
                names = text, *Path(text).parts, Path(text).stem  # a file goes by several
                self.own.update(filter(is_rewritable, names))
            elif isinstance(item, Speaker):
                self.own |= item._own_text  # noqa: SLF001
            elif isinstance(item, Mapping | list | tuple):
                inner: Iterable[Any] = item.items() if isinstance(item, Mapping) else item
                items += islice(inner, min(_MOST_OF_ONE, max(_MOST_ITEMS - len(items), 0)))


class Speaker:
    """An object whose methods may later mention the text of the call that made it."""

    def __init__(self) -> None:
        words = current.get()
        self._own_text = words.own if isinstance(words, Words) else set()


def keep(*given: Any) -> None:
    """The user's text that was found on the way, as in a job file."""
    if isinstance(words := current.get(), Words):
        words.keep(*given)


def public(function: Callable[P, T]) -> Callable[P, T]:
    signature = inspect.signature(function)

    @functools.wraps(function)
    def call(*args: P.args, **options: P.kwargs) -> T:
        if current.get():  # an outer call speaks, or the command line
            return function(*args, **options)
        for name in options.keys() & {"detect", "where"}:
            if isinstance(several := options[name], Iterable) and not isinstance(several, str):
                options[name] = list(several)  # an iterator would serve only its first reader
        given = dict(zip(signature.parameters, args, strict=False)) | options
        with speaking(words := Words()):
            words.keep(*given.values())
            with contextlib.suppress(OSError):
                words.keep(Path.cwd())
            try:
                _check_types(given)
                return function(*args, **options)
            except Error as error:
                error.args = (words(str(error)),)
                # Our own frames would bury the message in a notebook.
                raise error.with_traceback(None) from None

    return call


def path_of(given: Any) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise wrong_type("path", given, _PATH[1])
    return Path(given)


def wrong_type(name: str, given: Any, expected: str) -> InputError:
    simple = given is None or isinstance(given, str | numbers.Number)
    found = shortened(given) if simple else f"this {type(given).__name__}"
    return InputError(f"{name}: expected {expected}, not {found}")


def _check_types(given: Mapping[str, Any]) -> None:
    for name, value in given.items():
        if name in _EXPECTED and not _EXPECTED[name][0](value):
            raise wrong_type(name, value, _EXPECTED[name][1])
