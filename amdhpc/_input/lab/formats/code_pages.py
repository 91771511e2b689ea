"""Which encoding a table has. All agree on its numbers, so only names and units are at stake."""

import codecs
import re
from contextlib import suppress

from ...encoding import marked_encoding
from ..cells import tidied

#: With the characters beyond ASCII that are usual in each, as a pattern for a stretch of them.
_CODE_PAGES = {
    "cp1252": r"[µ°±²³×–—‘’“”…·\xa0À-ÿ]{1,3}|Âµ|Î¼",
    "cp932": r"[\u0391-\u03c9\u2010-\u33ff\u4e00-\u9fff\uff01-\uff5e°±×]+",
    "cp949": r"[\u0391-\u03c9\u2010-\u303f\u3380-\u33ff\uac00-\ud7a3°±×]+",
    "gbk": r"[\u0391-\u03c9\u2010-\u303f\u4e00-\u9fff\uff01-\uff5e°±×]+",
    "cp950": r"[\u0391-\u03c9\u2010-\u303f\u4e00-\u9fff\uff01-\uff5e°±×]+",
    "cp1251": r"[А-яЁёµ°±]+",
    "mac-roman": r"[µ°±À-ÿ]{1,3}",
    "cp850": r"[µ°±À-ÿ]{1,3}",
}
_PIECE = 1 << 20


def encoding_of(data: bytes, expected: list[str]) -> str | None:
    marked = marked_encoding(data)
    if _fits(data, unicode := marked or "utf-8-sig"):
        return unicode
    if marked:
        return None
    sample = b"\n".join(line for line in data[:_PIECE].splitlines() if not line.isascii())
    ranked = sorted(_CODE_PAGES, key=lambda name: _merit(sample, name, expected), reverse=True)
    return next((name for name in ranked if _fits(data, name)), None)


def _merit(sample: bytes, name: str, expected: list[str]) -> tuple[int, bool, bool]:
    text = sample[:20_000].decode(name, "ignore")
    tidy = tidied(text).casefold()
    stretches = re.findall(r"[^\0-\x7f]+", text)
    return (
        sum(tidied(word).casefold() in tidy for word in expected),
        bool(re.search(r"(?<![a-z])μ[ms]\b", tidy)),
        all(re.fullmatch(_CODE_PAGES[name], stretch) for stretch in stretches),
    )


def _fits(data: bytes, name: str) -> bool:
    decoder = codecs.getincrementaldecoder(name)()
    with suppress(UnicodeError):
        for first in range(0, len(data), _PIECE):
            decoder.decode(data[first : first + _PIECE], first + _PIECE >= len(data))
        return True
    return False
