"""From a tree of text values to settings, with a cure for each key that does not fit the schema."""

import re
from typing import Any

from pydantic import ValidationError

from .._input.limits import REPORTED_PROBLEMS
from .._input.problems import Problems, without
from .._input.section import KeyPath
from .._input.units import shortened
from .hints import asking, guesses_for, hint, species_in
from .schema.motors import PRESETS
from .schema.settings import Settings

# By a section's first name and its depth.
_EXAMPLES = {
    ("bead", 1): "radius: 250 nm",
    ("load", 1): "force: 2 pN",
    ("trap", 1): "stiffness: 0.05 pN/nm",
    ("motors", 1): "kinesin: {preset: kinesin-1, count: 5}",
    ("motors", 2): "count: 5",
}


def validated(tree: dict[str, Any], problems: Problems) -> Settings:
    """The settings, with defaults in place of faulty keys, so that the sweep can be checked too."""
    try:
        settings = Settings.model_validate(tree)
    except ValidationError as error:
        _add_invalid(problems, error, species_in(tree)[0])
        for fault in error.errors()[:REPORTED_PROBLEMS]:
            tree = without(tree, fault["loc"])
        try:
            settings = Settings.model_validate(tree)
        except ValidationError:
            settings = Settings()
    for name, species in settings.motors.items():
        if species.anchors and "count" not in species.model_fields_set:
            settings = settings.replaced(("motors", name, "count"), len(species.anchors))
    return settings


def _add_invalid(problems: Problems, error: ValidationError, species: str) -> None:
    for fault in error.errors(include_url=False)[: REPORTED_PROBLEMS + 1]:
        place = fault["loc"]
        path = tuple(map(str, place))
        if fault["type"] == "extra_forbidden":
            problems.add(place, _unknown_key(path, species, not problems.is_overridden(place)))
        elif fault["type"] == "value_error":
            problems.add(place, str(fault["ctx"]["error"]))
        else:
            problems.add(place, _not_a_section(path, species, fault["input"]))


def _unknown_key(path: KeyPath, species: str, indented: bool) -> str:
    word = path[-1]
    if ":" in word:
        return "unknown key; put a space after the colon"
    if word[:1].isdigit():
        return "unknown key; if a comma has split a number, write it with a point (1.5)"
    if "." in word:
        nested = word.replace(".", ": {") + ": ..." + "}" * word.count(".")
        return f"dotted keys are for 'sweep' and --set; here write {nested}"
    return hint(path, species, indented)


def _not_a_section(path: KeyPath, species: str, given: Any) -> str:
    """Under motors, a key that has no species above it is taken for the name of one."""
    if len(path) == 2 and path[0] == "motors":
        guesses = [guess for guess in guesses_for(path[1], path[:1]) if guess.path[:-1] == path[:1]]
        if guesses:
            return asking(guesses, (), species)
    if isinstance(given, str) and re.search(r"[a-z]:\S", given):
        return f"put a space after each colon in {shortened(given)}"
    example = _EXAMPLES.get((path[0], len(path)))
    if path[0] == "motors" and given in PRESETS:
        example = f"preset: {given}" if path[1:] else f"{given}: {{preset: {given}}}"
    cure = "this is a section; write 'key: value' lines under it, indented"
    return cure + (f", or on one line as in {path[-1]}: {{{example}}}" if example else "")
