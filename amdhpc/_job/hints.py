"""What an unknown key was meant to be: first by meaning, then by place, and last by spelling."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cache
from typing import Any, NamedTuple

from .._input.section import KeyPath, dotted, is_named, key_paths
from .schema.settings import Settings
from .synonyms import MEANINGS, OPTIONS, RECORDED

_UNIT = re.compile(r"(_(in|per|nm|um|pn|s|ms|us|sec|k|c|hz|deg))+$")
_MOST_GUESSES = 3


class Guess(NamedTuple):
    path: KeyPath  # without the name of a species or a crossing
    remark: str = ""


def hint(path: KeyPath, species: str, indented: bool) -> str:
    """For an unknown last part. `species` stands in where the path names none."""
    place, word = path[:-1], path[-1]
    section = _without_name(place)
    if cure := _no_key_at_all(word, section):
        return cure
    guesses, choices = guesses_for(word, section), ", ".join(_siblings(section))
    if not guesses:
        return f"unknown key; use one of {choices}"
    if all(guess.path[:-1] == section for guess in guesses):
        return f"unknown key; did you mean {_either([g.path[-1] for g in guesses], guesses)}?"
    names = [_named(guess.path, place, species) for guess in guesses]
    if section and all(guess.path[1:] and guess.path[0] != section[0] for guess in guesses):
        # The same word may well be meant for something that the model lacks.
        elsewhere = _either(names, guesses)
        return f"unknown key; {dotted(place)} has only {choices}. Another section has {elsewhere}"
    if all(guess.path[-1] == word for guess in guesses):
        cure = "check the indentation, as " * indented
        return f"unknown key here; {cure}its place is {' or '.join(names)}"
    return asking(guesses, place, species)


def dotted_hint(key: str, species: Sequence[str], crossings: Sequence[str]) -> str:
    """For a key of a sweep or of --set, any part of which may be wrong or missing."""
    *parts, word = key.split(".")
    place: KeyPath = ()
    if own := [name for name in species if f".{name}." in f".{key}"]:
        place = ("motors", own[0], *["assisted"] * (parts[-1] == "assisted"))
    elif parts and (sections := [g for g in guesses_for(parts[0], ()) if len(g.path) == 1]):
        place = sections[0].path
        if place == ("motors",) and sections[0].remark:
            return no_such_member("motors", species)
        if place == ("crossings",):
            place += tuple(name for name in crossings if name in parts)[:1]
    section = _without_name(place)
    guesses = [
        guess
        for guess in guesses_for(word, section, bool if place == ("observe",) else _is_model_key)
        if guess.path[0] != "crossings" or crossings
    ]
    if guesses and guesses[0].path[: len(place[:1])] == place[:1]:
        return asking(guesses, place, species[0])
    if place == ("motors",):
        return f"unknown key; give the species and its key, as in motors.{species[0]}.count"
    if place and _siblings(section):
        return hint((*place, word), species[0], indented=False)
    return "unknown key; give its section too, as in load.force. 'amdhpc check' lists a job's keys"


def species_in(tree: Mapping[str, Any]) -> list[str]:
    motors = tree.get("motors")
    members = motors.items() if isinstance(motors, dict) else ()
    return [name for name, keys in members if isinstance(keys, dict | None)] or ["kinesin"]


def no_such_member(section: str, names: Iterable[str]) -> str:
    member = "species" if section == "motors" else section.removesuffix("s")
    return f"the job has no such {member}; use one of {list(names)}"


def asking(guesses: list[Guess], place: KeyPath, species: str) -> str:
    names = [_named(guess.path, place, species) for guess in guesses]
    return f"unknown key; did you mean {_either(names, guesses)}?"


def guesses_for(word: str, section: KeyPath, fits: Callable[[KeyPath], bool] = bool) -> list[Guess]:
    whole, bare = _spellings(word)
    known = [(name, guess) for name, guess in _vocabulary() if fits(guess.path)]
    near = [(name, guess) for name, guess in known if guess.path[:-1] == section]
    far = [(name, guess) for name, guess in known if _may_stray(guess.path, section)]
    searches: list[Iterator[Guess]] = [
        (guess for name, guess in near if _joined(name) == _joined(whole)),
        (guess for name, guess in far if name == whole == guess.path[-1]),
        (guess for name, guess in near if _joined(name) == _joined(bare)),
        (guess for name, guess in far if _joined(name) in (_joined(whole), _joined(bare))),
        (guess for name, guess in near if name == guess.path[-1] and _is_slip(whole, name)),
        (guess for name, guess in near if _is_slip(bare, name)),
        (guess for name, guess in near if name == guess.path[-1] and _is_part(bare, name)),
        (guess for name, guess in far if not section and _is_slip(bare, name)),
    ]
    found = next(filter(None, (list(dict.fromkeys(search)) for search in searches)), [])
    found = [guess for guess in found if guess.path[:1] == section[:1]] or found
    found = [guess for guess in found if not guess.remark] or found
    return found if len(found) <= _MOST_GUESSES else []


def _either(names: list[str], guesses: list[Guess]) -> str:
    return " or ".join(
        repr(name) + (f" ({guess.remark})" if guess.remark else "")
        for name, guess in zip(names, guesses, strict=True)
    )


def _named(path: KeyPath, place: KeyPath, species: str) -> str:
    """The dotted key, with the user's name for its species or crossing."""
    if len(path) < 2 or not is_named(Settings, path[0]):
        return dotted(path)
    if len(place) > 1 and place[0] == path[0]:
        return dotted((*place[:2], *path[1:]))
    return dotted((path[0], species if path[0] == "motors" else "NAME", *path[1:]))


def _siblings(section: KeyPath) -> list[str]:
    return [path[-1] for path in _paths() if path[:-1] == section]


def _no_key_at_all(word: str, section: KeyPath) -> str | None:
    def is_among(*names: str) -> bool:
        return not {*map(_joined, _spellings(word))}.isdisjoint(map(_joined, names))

    for columns, words, needs in RECORDED if section == ("observe",) else ():
        if is_among(*columns, *words.split()):
            jobs = f"a job with {needs}" if needs else "every job"
            kind = "columns" if columns[1:] else "column"
            return (
                f"needs no entry under observe; remove it, as {jobs} has the {kind} "
                + " and ".join(columns)
            )
    for option, words in OPTIONS.items() if section in ((), ("simulation",)) else ():
        if is_among(*words.split()):
            limit = ". simulation.max_time limits each run" * ("time" in option)
            return f"unknown key; give the command the option {option}{limit}"
    return None


def _without_name(path: KeyPath) -> KeyPath:
    return (path[0], *path[2:]) if path and is_named(Settings, path[0]) else path


@cache
def _paths() -> list[KeyPath]:
    """Every section and key."""
    keys = [*map(_without_name, key_paths(Settings, "")), ("sweep",)]
    return list(dict.fromkeys(key[: end + 1] for key in keys for end in range(len(key))))


@cache
def _vocabulary() -> list[tuple[str, Guess]]:
    words = [(path[-1], Guess(path)) for path in _paths()]
    words += [("_".join(path), Guess(path)) for path in _paths() if len(path) == 2]
    for key, others, remark in MEANINGS:
        path = tuple(key.split("."))
        for home in (path, (path[0], "assisted", path[-1])):
            if home in _paths():
                words += [(word, Guess(home, remark)) for word in others.split()]
    return words


def _is_model_key(path: KeyPath) -> bool:
    return len(path) > 1 and path[0] != "observe" and not _siblings(path)


def _may_stray(path: KeyPath, section: KeyPath) -> bool:
    """Observables share their words with the model, and mean something else by them."""
    if section[:1] == ("observe",):
        return path[0] == "observe" or len(path) == 1
    if path[0] == "observe" and len(path) > 1:
        return len(path) == 2 and not any(p[-1] == path[1] and p != path for p in _paths())
    return "assisted" not in path[:-1]


def _spellings(word: str) -> tuple[str, str]:
    """In snake case, with and without a unit at the end."""
    snake = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[\s-]+", "_", word[:100]).lower()
    return snake, _UNIT.sub("", snake)


def _joined(word: str) -> str:
    return word.replace("_", "")


def _is_slip(word: str, name: str) -> bool:
    """Part by part, or run_length would pass for rest_length, and unbinding for binding."""
    ours, theirs = word.split("_"), name.split("_")
    if len(ours) != len(theirs):
        ours, theirs = [_joined(word)], [_joined(name)]
    return len(name) > 3 and all(
        a[:1] == b[:1] and SequenceMatcher(None, a, b).ratio() >= 0.75 and _edits(a, b) <= 2
        for a, b in zip(ours, theirs, strict=True)
    )


def _edits(word: str, name: str) -> int:
    changes = [c for c in SequenceMatcher(None, word, name).get_opcodes() if c[0] != "equal"]
    return sum(max(end - start, last - first) for _, start, end, first, last in changes)


def _is_part(word: str, name: str) -> bool:
    return set(word.split("_")) < set(name.split("_"))
