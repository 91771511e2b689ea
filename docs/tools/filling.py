"""The parts of the manual that are made from other files."""

import csv
import re
from pathlib import Path

from .pages import DOCS, INCLUDE, table
from .reference import commands, job_keys, python

_NOTICE = "<!-- Made by 'python -m docs.tools' from the source. Edit that instead. -->\n"
_LANGUAGES = {".yaml": "yaml", ".slurm": "bash", ".pxi": "cython", ".py": "python"}
GENERATED = {
    DOCS / "reference" / "commands.md": commands.parts,
    DOCS / "reference" / "job_keys.md": job_keys.parts,
    DOCS / "reference" / "python.md": python.parts,
}


def filled(page: Path) -> str:
    """The page as it should be."""
    if page in GENERATED:
        return "\n\n".join(filter(None, GENERATED[page]())) + f"\n\n{_NOTICE}"

    def included(match: re.Match[str]) -> str:
        return f"<!-- include {match[1]} -->\n\n{_shown(page.parent / match[1])}\n\n<!-- end -->"

    return INCLUDE.sub(included, page.read_text())


def _shown(file: Path) -> str:
    if file.suffix == ".csv":
        return table(list(csv.reader(file.read_text().splitlines())))
    return f"```{_LANGUAGES[file.suffix]}\n{file.read_text()}```"
