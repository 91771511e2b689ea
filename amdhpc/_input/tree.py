"""YAML to a tree of text values, with the line of each, and back.

YAML's own typing is not used: it reads 1e-5 as text, 030 as 24 and 12:00:00 as 43200, and lets
a duplicate key win silently. The schema gives each value its type instead.
"""

import re
from collections.abc import Mapping
from typing import Any

import yaml

from . import commas, limits
from .pickled import is_pickled, unpickled
from .problems import Place, Problems

_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\x1a]")
_CURLY_QUOTED = re.compile('(?<![^\\s\\[{,])[“‘]([^“”‘’"\n]*)[”’]')
_LIST_UNIT = re.compile(r" *((?:[^\W_]|[/°%])[^][{},:#\n\0]*)")


class _Refusal(Exception):
    """A fault after which nothing more can be read: its message and its line."""


def _is_blank(node: yaml.Node) -> bool:
    plain = isinstance(node, yaml.ScalarNode) and not node.style
    return plain and node.value.lower() in ("", "~", "null")


class _Composer(yaml.BaseLoader):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.text = text
        self.depth = 0
        self.list_units: dict[int, str] = {}  # by where the list ends

    def fetch_flow_sequence_end(self) -> None:
        """YAML allows no text after a list, so the unit in [1, 2] pN can mean nothing else."""
        super().fetch_flow_sequence_end()
        if unit := _LIST_UNIT.match(self.text, self.index):
            self.list_units[self.index] = unit[1].strip()
            self.forward(len(unit[0]))

    def only_document(self) -> yaml.Node | None:
        found = None
        while self.check_node():
            node = self.get_node()
            if node is None or _is_blank(node):
                continue
            if found:
                message = (
                    "a second job starts here, after '---'; remove that line, or split the file"
                )
                raise _Refusal(message, node.start_mark.line + 1)
            found = node
        return found

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise _Refusal(f"nested over {limits.NESTING} levels deep; flatten it", self.line + 1)
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


class _Builder:
    def __init__(self, problems: Problems, list_units: Mapping[int, str]) -> None:
        self.problems = problems
        self.list_units = list_units
        self.values = 0

    def build(self, node: yaml.Node, place: Place, depth: int = 0) -> Any:
        self.values += 1
        line = node.start_mark.line + 1
        if self.values > limits.VALUES or depth > limits.NESTING:
            raise _Refusal(
                f"with its aliases expanded the job has over {limits.VALUES} values or "
                f"{limits.NESTING} levels; use fewer aliases, and ranges for long sweeps",
                line,
            )
        self.problems.lines.setdefault(place, line)
        if is_pickled(node):
            return self._unpickled(node, place)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place, depth + 1)
        if isinstance(node, yaml.SequenceNode):
            self._check_commas(node, place)
            items = [self.build(item, (*place, i), depth + 1) for i, item in enumerate(node.value)]
            unit = self.list_units.get(node.end_mark.index) if node.flow_style else None
            return self._with_unit(items, unit, place) if unit else items
        return None if _is_blank(node) else node.value

    def _unpickled(self, node: yaml.Node, place: Place) -> Any:
        try:
            values = unpickled(node)
        except ValueError as error:
            self.problems.add(place, str(error))
            return None
        self.values += values.size
        return values.tolist()

    def _with_unit(self, value: Any, unit: str, place: Place) -> Any:
        if isinstance(value, list):
            return [self._with_unit(item, unit, place) for item in value]
        if not isinstance(value, str) or re.search(r"[^\W\deExX_]", value):
            message = (
                f"{unit[:20]!r} follows a list whose values are not all plain numbers; "
                "give each unit once"
            )
            self.problems.add(place, message)
            return value
        return f"{value} {unit[: limits.QUANTITY_CHARACTERS]}"

    def _mapping(self, node: yaml.MappingNode, place: Place, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged = self._merged(node, place, depth)  # first, so that own keys keep their own lines
        lines: dict[str, int] = {}
        for key_node, value_node in commas.with_whole_formula(node):
            name, line = key_node.value, key_node.start_mark.line + 1
            if not isinstance(name, str):
                self.problems.add(place, "a key must be a plain name; remove the brackets", line)
            elif name in lines:
                message = f"duplicate key, first given on line {lines[name]}; keep one of them"
                self.problems.add((*place, name), message, line)
            elif name == "<<" and not key_node.style:
                lines[name] = line
            else:
                lines[name] = self.problems.lines[(*place, name)] = line
                own[name] = self.build(value_node, (*place, name), depth)
        return merged | own

    def _merged(self, node: yaml.MappingNode, place: Place, depth: int) -> dict[str, Any]:
        """What << brings. Of several mappings that have a key, the first gives its value."""
        merged: dict[str, Any] = {}
        for key_node, given in node.value:
            if key_node.value != "<<" or key_node.style:
                continue
            sources = given.value if isinstance(given, yaml.SequenceNode) else [given]
            for source in reversed(sources):
                if isinstance(source, yaml.MappingNode):
                    keys = self.build(source, place, depth)
                    merged = keys | merged | keys  # their order too, which a sweep follows
                else:
                    message = "only sections can be merged; write <<: *name, or <<: [*one, *other]"
                    self.problems.add((*place, "<<"), message, key_node.start_mark.line + 1)
        return merged

    def _check_commas(self, node: yaml.SequenceNode, place: Place) -> None:
        if len(node.value) == 2 and place and isinstance(place[-1], int):
            return  # a table's row needs both values
        if text := commas.split_number(node):
            self.problems.add(place, commas.ambiguity(text))
        elif text := commas.split_decimal(node):
            self.problems.unless_whole[place] = commas.ambiguity(text)


def _tidied(text: str, problems: Problems) -> str:
    text = _CURLY_QUOTED.sub(r'"\1"', _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text)))
    lines = re.split(r"\r\n|\r|\n", text)
    for number, line in enumerate(lines, 1):
        if tabbed := re.match(r" *\t\s*([^\s#][^:]{0,40})", line):
            problems.add((tabbed[1],), "a tab is used as indentation; use spaces", number)
        elif line.startswith("```"):
            problems.add((), "``` was copied with the job; remove this line", number)
    return "\n".join(lines).replace("\t", "  ")


def parse_tree(text: str, problems: Problems, place: Place = ()) -> Any:
    """The YAML text's tree. Faults go to `problems`, and those that stop the reading are raised."""
    try:
        composer = _Composer(_tidied(text, problems))
        root = composer.only_document()
        return None if root is None else _Builder(problems, composer.list_units).build(root, place)
    except _Refusal as refusal:
        problems.add(place, *refusal.args)
    except yaml.MarkedYAMLError as error:
        message = (
            "not valid YAML here or just above; check the indentation and the brackets, and that "
            "each key is followed by a colon and a space (the YAML reader says: "
            f"{', '.join(filter(None, (error.context, error.problem)))})"
        )
        line = error.problem_mark.line + 1 if error.problem_mark else None
        if line and "formula:" in "".join(text.splitlines()[line - 1 : line]):
            message += ". Put a formula in quotes if it has square brackets or a colon"
        problems.add(place, message, line)
    except (yaml.YAMLError, ValueError, OverflowError):
        problems.add(place, "this holds characters that are not text; save the job as plain UTF-8")
    problems.raise_any()
    raise AssertionError


def to_yaml(tree: Mapping[str, Any]) -> str:
    class Dumper(yaml.SafeDumper):
        def represent_sequence(self, tag: str, sequence: Any, flow_style: Any = None) -> Any:
            inline = not any(isinstance(item, dict | list) for item in sequence)
            return super().represent_sequence(tag, sequence, inline)

    return yaml.dump(tree, Dumper=Dumper, sort_keys=False, allow_unicode=True)
