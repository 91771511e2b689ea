"""A job as its author wrote it: without the keys that defaults and presets fill in."""

import contextlib
from collections.abc import Mapping
from typing import Any

from .._base.errors import InputError
from .._input.formula import is_formula
from .._input.objects import plain_tree
from .._input.problems import Problems
from .._input.tree import parse_tree
from .build import build
from .overrides import apply_override
from .plan import Plan

Tree = dict[str, Any]


def changed(tree: Mapping[str, Any], changes: Mapping[str, Any], problems: Problems) -> Tree:
    """A copy, with dotted keys set as --set would."""
    copy: Tree = plain_tree(tree)
    for key, value in plain_tree(changes).items():
        apply_override(copy, key, value, problems)
    return copy


def written_keys(plan: Plan) -> Tree:
    tree = parse_tree(plan.text, Problems(""))
    return tree if isinstance(tree, dict) else {}


def recovered_keys(plan: Plan) -> Tree:
    """Of a stored job, which has every key written out, and a text that lacks what was --set."""
    whole = plan.resolved()
    with contextlib.suppress(InputError):
        presets = {name: {"preset": keys.get("preset")} for name, keys in whole["motors"].items()}
        bare = {"motors": presets, "track": {"site_spacing": whole["track"]["site_spacing"]}}
        crossings: Tree = {name: {} for name in whole.get("crossings", ())}
        usual = _resolved(bare | {"crossings": crossings})
        del usual["track"]["site_spacing"]
        if camera := whole.get("observe", {}).get("camera"):
            usual["observe"] = {"camera": {"exposure": camera["interval"]}}
        own = _pruned(whole, usual, written_keys(plan))
        own["motors"] = {
            name: own.get("motors", {}).get(name, {}) | (preset if preset["preset"] else {})
            for name, preset in presets.items()
        }
        if crossings:
            own["crossings"] = crossings | own.get("crossings", {})
        if _resolved(own) == whole:  # which a preset that has since changed would prevent
            return own
    return whole


def _resolved(tree: Tree) -> Tree:
    return build(tree, Problems(""), None, "").resolved()


def _pruned(whole: Tree, usual: Tree, written: Any) -> Tree:
    """Without the keys that have their usual value and that the text does not name."""
    named = written if isinstance(written, dict) else {}
    kept = {}
    for key, value in whole.items():
        if isinstance(value, dict) and isinstance(usual.get(key), dict) and not is_formula(value):
            if inner := _pruned(value, usual[key], named.get(key)):
                kept[key] = inner
        elif key in named or key not in usual or value != usual[key]:
            kept[key] = value
    return kept
