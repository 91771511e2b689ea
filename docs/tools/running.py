"""Runs a page from top to bottom, in the working folder, as its reader would."""

import contextlib
import io
import os
import re
import subprocess
import sys
import textwrap
import traceback
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib as mpl

import amdhpc

from .pages import PICTURE, ROOT, Block, blocks, prose
from .printed import lines_of, matches, refreshed

_PROMPTED = {
    "console": re.compile(r"^(\$ (?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)", re.M),
    "pycon": re.compile(r"^(>>> .*\n(?:\.\.\. .*\n)*)((?:(?!>>> ).*\n)*)", re.M),
}
_NUMBER = re.compile(r"(?:(?<![\w.+])-)?\d+(?:\.\d+)?(?: \+- \d+(?:\.\d+)?)?")


@dataclass
class Reading:
    page: str  # with what is printed today
    outdated: list[str] = field(default_factory=list)  # mended in `page`
    faults: list[str] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)
    names: dict[str, Any] = field(default_factory=dict)


def read_through(page: str) -> Reading:
    reading, fresh = Reading(page), []
    with mpl.rc_context():
        for block in blocks(page):
            if block.language in _PROMPTED:
                fresh.append((block, _typed(block, reading)))
            else:
                _take(block, reading)
    for block, text in reversed(fresh):
        start, end = block.span
        text = textwrap.indent(text, block.indent)
        reading.page = reading.page[:start] + text + reading.page[end:]
    numbers = set(_NUMBER.findall("\n".join(reading.printed)))
    numbers |= {number.partition(" ")[0] for number in numbers}
    for bold in re.findall(r"\*\*([-−+]?\d[^*]*)\*\*", prose(page)):
        quoted = _NUMBER.findall(bold.replace("−", "-").replace("±", "+-"))
        if not re.match(r"\d\. ", bold) and not set(quoted) <= numbers:
            reading.faults.append(f"nothing printed **{bold}**")
    missing = [made for made, _ in PICTURE.findall(page) if not Path(made).exists()]
    reading.faults += [f"no command made {made}" for made in missing]
    return reading


def _take(block: Block, reading: Reading) -> None:
    named = re.match(r"save as (\S+)", block.remark) or re.match(r"# (\S+\.yaml)\b", block.text)
    if named:
        Path(named[1]).write_text(block.text)
    elif block.language == "python":
        exec(block.text, reading.names)
    if block.language == "yaml":
        Path(".block.yaml").write_text(block.text)
        reading.faults += [
            f"line {block.line}: the page does not show this job's warning: {warning}"
            for warning in amdhpc.Job.load(".block.yaml").warnings
            if warning[:30] not in reading.page
        ]


def _typed(block: Block, reading: Reading) -> str:
    def answered(match: re.Match[str]) -> str:
        typed, shown = match[1], lines_of(match[2])
        output, failed = (_shell if block.language == "console" else _python)(typed, reading)
        printed = lines_of(output)
        reading.printed += printed
        where = f"line {block.line}: {typed}"
        if failed and not re.search(r"(?i)error|stopped", match[2]):
            reading.faults.append(f"{where}failed with:\n{output}")
            return match[0]
        if matches(shown, printed) or (not shown and block.language == "console"):
            return match[0]
        fresh = refreshed(shown, printed)
        mended = matches(fresh, printed)
        (reading.outdated if mended else reading.faults).append(f"{where}printed:\n{output}")
        spacing = "\n" * match[0].endswith("\n\n")
        return typed + "".join(f"{line}\n" for line in fresh) + spacing if mended else match[0]

    if not _PROMPTED[block.language].match(block.text):
        reading.faults.append(f"line {block.line}: the block does not begin with a prompt")
    return _PROMPTED[block.language].sub(answered, block.text)


def _shell(typed: str, _: Reading) -> tuple[str, bool]:
    environment = {
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT),
        "PYTHONUNBUFFERED": "1",  # so that results and messages come in a terminal's order
        "COLUMNS": "100",
    }
    done = subprocess.run(
        ["bash", "-c", typed[2:]], env=os.environ | environment, text=True, timeout=400,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    )  # fmt: skip
    return done.stdout, done.returncode != 0


def _python(typed: str, reading: Reading) -> tuple[str, bool]:
    source = "".join(line[4:] for line in typed.splitlines(keepends=True))
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            exec(compile(source, "<page>", "single"), reading.names)
        except Exception as error:
            last = "".join(traceback.format_exception_only(error))
            return f"Traceback (most recent call last):\n  ...\n{last}", True
    return output.getvalue(), False
