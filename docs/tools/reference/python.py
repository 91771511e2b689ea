"""The public Python interface, from its docstrings."""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import amdhpc

_ORDER = ("Job", "run", "load", "fit", "Results", "Table", "Fit", "read_tracks", "Tracks")


def parts() -> Iterator[str]:
    yield "# Python"
    yield (
        "This page is the whole public interface. Names that begin with an underscore may change.\n"
        "[How do I work in a notebook?](../how-to/notebook.md) has examples.\n"
        "`amdhpc.__version__` and `amdhpc.__citation__` are strings."
    )
    yield "## amdhpc"
    names = [name for name in dict.fromkeys([*_ORDER, *amdhpc.__all__]) if name[0] != "_"]
    names.sort(
        key=lambda name: (
            inspect.isclass(own := getattr(amdhpc, name)) and issubclass(own, Exception)
        )
    )
    for name in names:
        if not inspect.ismodule(member := getattr(amdhpc, name)):
            yield from _entry(name, member)
    for module in (amdhpc.theory, amdhpc.mobility):
        yield f"## {module.__name__}"
        yield _markdown(inspect.getdoc(module))
        for name in module.__all__:
            yield from _entry(
                f"{module.__name__.removeprefix('amdhpc.')}.{name}", getattr(module, name)
            )


def _entry(name: str, member: Any) -> Iterator[str]:
    source = textwrap.dedent(inspect.getsource(member))
    (node,) = ast.parse(source).body
    yield f"### {name}"
    if isinstance(node, ast.FunctionDef):
        yield f"`{_signature(node, member)}`"
        yield _markdown(ast.get_docstring(node))
    elif isinstance(node, ast.ClassDef):
        yield _markdown(ast.get_docstring(node))
        yield "\n".join(_attributes(node, source.splitlines()))
        for method in node.body:
            if (
                isinstance(method, ast.FunctionDef)
                and _is_public(method)
                and not _is_property(method)
            ):
                yield f"#### {name}.{method.name}"
                yield f"`{_signature(method, member)}`"
                yield _markdown(ast.get_docstring(method))


def _is_public(method: ast.FunctionDef) -> bool:
    return not method.name.startswith("_") and ast.get_docstring(method) is not None


def _is_property(method: ast.FunctionDef) -> bool:
    return any(ast.unparse(wrapper).endswith("property") for wrapper in method.decorator_list)


def _attributes(node: ast.ClassDef, lines: list[str]) -> Iterator[str]:
    """Fields and what __init__ sets, with the "#:" comments above them; and properties."""
    for item in node.body:
        is_init = isinstance(item, ast.FunctionDef) and item.name == "__init__"
        for line in getattr(item, "body", ()) if is_init else [item]:
            if isinstance(line, ast.AnnAssign):
                above = "\n".join(lines[: line.lineno - 1])
                comment = re.search(r"(?:\n *#: .*)*\Z", above)
                meaning = re.sub(r"\s*#: ", " ", comment[0] if comment else "")
                name = ast.unparse(line.target).removeprefix("self.")
                if name.isidentifier() and not name.startswith("_"):
                    yield _item(f"`{name}`", meaning)
        if isinstance(item, ast.FunctionDef) and _is_public(item) and _is_property(item):
            yield _item(f"`{item.name}`", ast.get_docstring(item) or "")


def _signature(function: ast.FunctionDef, owner: Any) -> str:
    """Without the types, which the text gives in words, and with the values of named defaults."""
    constants = vars(inspect.getmodule(owner))
    function.args.defaults = [
        ast.Constant(constants[default.id]) if isinstance(default, ast.Name) else default
        for default in function.args.defaults
    ]
    for argument in ast.walk(function.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    return f"{function.name}({re.sub(r'^(self|cls)(, )?', '', ast.unparse(function.args))})"


def _item(head: str, meaning: str) -> str:
    text = " ".join(_inline(meaning).split())
    return textwrap.fill(
        f"- {head}{': ' * bool(text)}{text}", 100, subsequent_indent="  ", break_on_hyphens=False
    )


def _inline(text: str) -> str:
    return re.sub(r":\w+:`~?([^`]*)`", r"`\1`", text).replace("``", "`")


def _markdown(docstring: str | None) -> str:
    text, *fields = re.split(r"\n:(?=param|raises|return)", docstring or "")
    items = []
    for field in fields:
        label, _, meaning = field.partition(":")
        kind, _, name = label.partition(" ")
        heads = {"param": f"`{name}`", "raises": f"Raises `{name}`"}
        items.append(_item(heads.get(kind, "Returns"), meaning))
    return "\n\n".join(filter(None, [_inline(text).strip(), "\n".join(items)]))
