"""``amdhpc schema``"""

from argparse import ArgumentParser, Namespace

PURPOSE = "print the JSON Schema of job files, with which an editor completes and checks keys"
DETAILS = (
    "Save it beside your job, and begin the job with the line "
    "'# yaml-language-server: $schema=amdhpc.schema.json'."
)
EXAMPLES = ("amdhpc schema > amdhpc.schema.json",)


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def execute(arguments: Namespace) -> None:
    import json

    from ..._job.json_schema import json_schema

    print(json.dumps(json_schema(), indent=1))
