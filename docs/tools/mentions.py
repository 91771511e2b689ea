"""Whether what a page links to, or names in its text, exists."""

import re
from collections.abc import Iterator
from pathlib import Path

from .pages import LINK, ROOT, Block, blocks, prose
from .reference.commands import parsers

_NOT_RUN = ("text", "r", "matlab", "julia")
_RUN = ("console", "pycon", "python", "yaml")


def faults_of(page: Path) -> list[str]:
    text = page.read_text()
    return [*_links(page, prose(text)), *_names(prose(text)), *_unrun_blocks(text)]


def _anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page.read_text()), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def _links(page: Path, text: str) -> Iterator[str]:
    for link in LINK.findall(re.sub(r"`[^`]*`", "", text)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if "://" not in link and (
            not target.exists() or (anchor and anchor not in _anchors(target))
        ):
            yield f"the link {link} leads nowhere"


def _names(text: str) -> Iterator[str]:
    flags = {name: parser.format_help() for name, parser in parsers().items()}
    targets = " ".join(re.findall(r"^\.PHONY:(.*)", (ROOT / "Makefile").read_text(), re.M)).split()
    for code in re.findall(r"`([^`]+)`", text):
        words = code.split()
        if words[0] == "amdhpc" or words[0].startswith("--"):
            command = words[1] if words[0] == "amdhpc" and len(words) > 1 else ""
            if re.fullmatch("[a-z]+", command) and command not in flags:
                yield f"`{code}`: there is no such command"
            known = flags[command] if command and command in flags else "".join(flags.values())
            for flag in re.findall(r"(?<!\S)--[a-z][\w-]*", code):
                if not re.search(rf"{flag}(?![\w-])", known):
                    yield f"`{code}`: there is no flag {flag}"
        elif words[0] == "make" and len(words) > 1 and words[1] not in targets:
            yield f"`{code}`: the Makefile has no such target"
        elif module := re.match(r"python -m ((?:benchmarks|jobs|docs|tests)[\w.]*)", code):
            path = ROOT / module[1].replace(".", "/")
            if not (path.with_suffix(".py").exists() or (path / "__main__.py").exists()):
                yield f"`{code}`: there is no such program"


def _is_run_elsewhere(block: Block) -> bool:
    """The file that it names either reads it from the page, or has the same lines."""
    runner = ROOT / block.remark.removeprefix("run by ")
    if not runner.is_file():
        return False
    code, lines = runner.read_text(), re.findall(r"(?m)^[^#\n]*[^#\s]", block.text)
    reads_it = "commands_for(__file__)" in code or block.remark in code.replace("\\", "")
    return reads_it or all(re.search(rf"(?m){re.escape(line)}$", code) for line in lines)


def _unrun_blocks(text: str) -> Iterator[str]:
    for block in blocks(text):
        if block.language == "sh":
            if not _is_run_elsewhere(block):
                yield f"line {block.line}: say which test runs these commands"
        elif block.language in _NOT_RUN:
            if re.search(r"(?m)^(\$ |amdhpc |make |pip |sbatch )", block.text):
                yield f"line {block.line}: commands belong in a console block"
        elif block.language not in _RUN and not block.remark.startswith("save as "):
            yield f"line {block.line}: nothing would run or save this block"
