"""The job file's JSON Schema, for completion in editors and for the manual."""

from typing import Any

from .._input.section import Section, fields_of, subsection
from .schema.observe import Observable, Observe
from .schema.settings import Settings
from .sweep import sweepable_keys

_RANGE = {
    "type": "object",
    "properties": {
        **{name: {"type": ["string", "number"]} for name in ("from", "to", "step", "points")},
        "scale": {"enum": ["linear", "log"]},
    },
    "required": ["from", "to"],
    "additionalProperties": False,
}


def json_schema() -> dict[str, Any]:
    values = {"anyOf": [{"type": ["array", "string", "number"]}, _RANGE]}
    grid = {
        "type": ["object", "null"],
        "properties": dict.fromkeys(sweepable_keys(Settings()), {"$ref": "#/definitions/values"}),  # noqa: RUF024
        "patternProperties": {r"^(motors|crossings)\.": {"$ref": "#/definitions/values"}},
        "additionalProperties": False,
    }
    schema = _section(Settings)
    schema["properties"]["sweep"] = {
        "description": "Keys to vary, such as load.force, each with a list or a range of values. "
        "Every combination is simulated, and is called a point.",
        "anyOf": [
            {"$ref": "#/definitions/grid"},
            {"type": "array", "items": {"$ref": "#/definitions/grid"}},
        ],
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "amdhpc job",
        **schema,
        "definitions": {"values": values, "grid": grid},
    }


def _section(section: type[Section]) -> dict[str, Any]:
    properties: dict[str, Any] = {}
    for name, key, kind in fields_of(section):
        field = section.model_fields[name]
        if inner := subsection(section, name):
            properties[key] = _section(inner)
            if name in ("motors", "crossings"):
                properties[key] = {
                    "type": ["object", "null"],
                    "additionalProperties": properties[key],
                }
            continue
        properties[key] = {
            **kind.json_schema(),
            "description": field.description,
            "x-allowed": kind.allowed(),
        }
        if field.default is not None:
            properties[key]["default"] = kind.dump(field.default)
    types = ["object", "null"]
    types += ["boolean"] * issubclass(section, Observable) + ["array", "string"] * (
        section is Observe
    )
    described = {"description": " ".join(section.__doc__.split())} if section.__doc__ else {}
    return {"type": types, **described, "properties": properties, "additionalProperties": False}
