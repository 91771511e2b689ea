"""The job's keys, from their schema."""

import json
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from amdhpc._job.json_schema import json_schema

from ..pages import table


def parts() -> Iterator[str]:
    yield "# Job keys"
    yield (
        "Every key is optional, and the defaults are those of\n"
        "[the paper's model](../methods/model.md#the-papers-model). `NAME` is a name of your choice.\n"
        "[Job files](job_files.md) tells how to write units and sweeps."
    )
    yield from _section("", json_schema())


def _section(path: str, schema: dict[str, Any]) -> Iterator[str]:
    if "properties" not in schema:
        yield from _section(f"{path}.NAME", schema["additionalProperties"])
        return
    keys = {name: key for name, key in schema["properties"].items() if "x-allowed" in key}
    keys.pop("enabled", None)
    yield f"{'###' if '.' in path.removesuffix('.NAME') else '##'} {path or 'At the top level'}"
    yield textwrap.fill(_marked(schema.get("description", "")), 100) if path else ""
    rows = [
        [f"`{name}`", _default(key), key["x-allowed"], _marked(key["description"])]
        for name, key in keys.items()
    ]
    yield table([["Key", "Default", "Allowed", "Meaning"], *rows]) if rows else ""
    for name, inner in schema["properties"].items():
        if "x-allowed" not in inner and name != "sweep":
            yield from _section(f"{path}.{name}".lstrip("."), inner)


def _default(key: dict[str, Any]) -> str:
    return json.dumps(key.get("default", ""), ensure_ascii=False).strip('"')


def _marked(text: str) -> str:
    """Commands, and names that have an underscore or a dot, become code."""
    text = re.sub(r"\b[a-z]+(?:[._][a-z]+)+\b(?:: [a-z]+)?", r"`\g<0>`", " ".join(text.split()))
    return re.sub(r"'(amdhpc [^']*)'", r"`\1`", text)
