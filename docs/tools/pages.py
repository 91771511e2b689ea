"""The manual's pages, and the blocks and comments in them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1]
ROOT = DOCS.parent
INDEX = DOCS / "README.md"

INCLUDE = re.compile(r"^<!-- include (\S+) -->\n(?:.*\n)*?<!-- end -->$", re.M)
PICTURE = re.compile(r"^<!-- picture from (\S+) -->\n+!\[[^\]]*\]\((\S+)\)", re.M)
LINK = re.compile(r"\]\(([^)\s]+)\)")
_BLOCK = re.compile(r"^(?:<!-- (.*) -->\n+)?( *)```(\w*)\n((?:.*\n)*?)\2```$", re.M)


@dataclass(frozen=True)
class Block:
    language: str
    text: str
    remark: str  # the comment before it
    indent: str
    span: tuple[int, int]  # of its text in the page
    line: int


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def blocks(page: str) -> Iterator[Block]:
    """All but those that an include has filled in."""
    included = [range(*match.span()) for match in INCLUDE.finditer(page)]
    for match in _BLOCK.finditer(page):
        remark, indent, language, text = match.groups("")
        if not any(match.start(4) in region for region in included):
            text = re.sub(rf"(?m)^{indent}", "", text)
            line = page.count("\n", 0, match.start(4))
            yield Block(language, text, remark, indent, match.span(4), line)


def commands_for(runner: str) -> list[str]:
    """The sh blocks that are left to this test."""
    path = Path(runner).resolve().relative_to(ROOT)
    found = (block for page in pages() for block in blocks(page.read_text()))
    return [block.text for block in found if block.remark == f"run by {path}"]


def prose(page: str) -> str:
    return _BLOCK.sub("", page)


def table(rows: list[list[str]]) -> str:
    """Its columns line up in the raw text, except where a cell is very long."""
    rows = [[cell.replace("|", r"\|") for cell in row] for row in rows]
    widths = [
        max(3, *(len(cell) * (len(cell) <= 44) for cell in column))
        for column in zip(*rows, strict=True)
    ]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)
