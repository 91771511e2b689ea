"""What a page shows as printed, against what was printed. In the page, "..." is any text."""

import difflib
import re

_GAP = "..."
_PROGRESS = re.compile(r"\d+ of \d+ runs after ")  # comes only on a slow machine
_MACHINE_WORDS = re.compile(r"(?<=after )[\d.]+ (?:s|min)\b|(?<=\()\w+ kernel(?=\))")


def lines_of(output: str) -> list[str]:
    lines = [line.rstrip() for line in output.strip("\n").splitlines()]
    return [line for line in lines if not _PROGRESS.match(line)]


def matches(shown: list[str], printed: list[str]) -> bool:
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == _GAP else re.escape(line).replace(r"\.\.\.", ".*") + "\n"
        for line in shown
    )
    return bool(re.fullmatch(pattern, "".join(f"{line}\n" for line in printed)))


def refreshed(shown: list[str], printed: list[str]) -> list[str]:
    """What to show in its place, with the same parts left out."""
    if matches(shown, printed):
        return shown
    masked = [_MACHINE_WORDS.sub(_GAP, line).replace("....", _GAP) for line in printed]
    kept = [
        next((own for own in shown if own.strip() != _GAP and matches([own], [line])), mask)
        for line, mask in zip(printed, masked, strict=True)
    ]
    if not any(line.strip() == _GAP for line in shown):
        return kept
    lines: list[str] = []
    for line in shown:
        if line.strip() == _GAP:
            lines += [line] * (lines[-1:] != [line])
        elif closest := difflib.get_close_matches(line, kept, 1, 0.5):
            lines += closest
            kept = kept[kept.index(closest[0]) + 1 :]
    return lines
