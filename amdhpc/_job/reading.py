"""A plan from a job's text, or from nested mappings."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from .._input.objects import plain_tree
from .._input.problems import Place, Problems
from .._input.tree import parse_tree, to_yaml
from .build import Checks, build
from .overrides import apply_override
from .plan import Plan


def plan_from_text(
    text: str, source: str, name: str, overrides: Mapping[str, Any], checks: Checks
) -> Plan:
    """`source` stands before each fault's line number, and `name` gives the default output."""
    problems = Problems(source)
    given = parse_tree(text, problems)
    if given is None and not overrides:
        problems.add(
            (),
            "the job is empty; 'amdhpc new' writes an example. "
            "For a job with every key at its default, write {}",
        )
        problems.raise_any()
    tree = _as_sections(given, problems)
    for key, value in plain_tree(overrides).items():
        apply_override(tree, key, value, problems)
    return build(tree, problems, checks, text, name)


def plan_from_sections(sections: Mapping[str, Any], checks: Checks) -> Plan:
    problems = Problems("job")
    tree = _as_sections(plain_tree(sections), problems)
    # Only a tree that has passed the checks is sure to be writable.
    return replace(build(tree, problems, checks, ""), text=to_yaml(tree))


def _as_sections(tree: Any, problems: Problems) -> dict[str, Any]:
    if tree is not None and not isinstance(tree, dict):
        problems.add((), "a job is made of 'key: value' lines; 'amdhpc new' writes an example", 1)
        problems.raise_any()
    sweep = (tree or {}).get("sweep")
    if isinstance(sweep, list):
        for number, grid in enumerate(sweep):
            _read_quoted_lists(grid, ("sweep", number), problems)
    _read_quoted_lists(sweep, ("sweep",), problems)
    return tree or {}


def _read_quoted_lists(grid: Any, place: Place, problems: Problems) -> None:
    """Python has "[1, 2] pN" only as text."""
    for key, values in grid.items() if isinstance(grid, dict) else ():
        if isinstance(values, str) and re.match(r"\[\s*[-+.\d].*\]", values):
            grid[key] = parse_tree(values, problems, (*place, key))
