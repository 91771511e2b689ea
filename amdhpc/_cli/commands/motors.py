"""``amdhpc motors``"""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ..._base.errors import InputError

PURPOSE = "list the measured motors that a job can name as a preset"
DETAILS = (
    "With a name, it shows that preset's keys and where each value comes from. That is YAML, "
    "which you can paste into a job and change there."
)
EXAMPLES = ("amdhpc motors", "amdhpc motors kinesin-1")
_WIDTH = 100
_SOURCE_COLUMN = 33


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the preset to show in full")


def execute(arguments: Namespace) -> None:
    from ..._input.kinds import Choice
    from ..._job.presets.catalogue import preset_named
    from ..._job.schema.motors import PRESETS

    if arguments.name is None:
        for name in PRESETS:
            print(f"{name:14}{preset_named(name).summary}")
        print("\nTo use one in a job, write for example  motors: {kinesin: {preset: kinesin-1}}")
        print("'amdhpc motors NAME' shows a preset's values, and where each comes from.")
        return
    try:
        name = Choice(*PRESETS).parse(arguments.name)
    except ValueError as error:
        raise InputError(f"preset: {error}") from None
    print("\n".join(_description(name)))


def _description(name: str) -> Iterator[str]:
    """It is YAML, so that it can be pasted under a species and changed there."""
    from ..._input.tree import to_yaml
    from ..._job.presets.catalogue import preset_named
    from ..._job.presets.writing import values_of

    preset = preset_named(name)
    values = values_of(preset.species)
    yield from _comment(f"{name}: {preset.summary}")
    yield from _comment(f"Construct: {preset.construct}")
    yield from _comment(f"Assay: {preset.assay}")
    for key, source in preset.sources.items():
        first, *rows = to_yaml({key: values[key]}).splitlines()
        remark = _comment(source, _SOURCE_COLUMN)
        yield f"{first:{_SOURCE_COLUMN - 1}} {remark[0].lstrip()}"
        yield from (*remark[1:], *rows)
    yield "# Sources:"
    for short, reference in preset.references.items():
        yield from _comment(f"{short}: {reference}")


def _comment(text: str, column: int = 0) -> list[str]:
    margin = " " * column + "# "
    return textwrap.wrap(
        text, _WIDTH, initial_indent=margin, subsequent_indent=margin + "  ",
        break_long_words=False, break_on_hyphens=False,
    )  # fmt: skip
