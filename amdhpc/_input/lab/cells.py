"""What one cell holds: a number in any locale, a gap, or words."""

import math
import re
import unicodedata

#: A format's own numbers are floats, and so have no locale.
Cell = str | float

# The kinds of cell, as plain numbers for arrays. Words come before numbers.
EMPTY, GAP, TEXT, COMMENT, SUMMARY = range(5)
WHOLE, HUNDREDS, POINT, COMMA, POINT_OR_THOUSANDS, COMMA_OR_THOUSANDS, EXACT, FORMULA = range(5, 13)
KINDS = 13

#: Stands for a workbook's formula whose value was not saved.
UNSAVED = "=(no saved value)"

_GAPS = {"", "-", "--", "—", "?", ".", "nan", "-nan", "na", "<na>", "#n/a", "n/a", "n.a.", "nd"}
_GAPS |= {"n.d.", "null", "none", "\\n"}
_GROUPING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_NUMERAL = re.compile(
    r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+|\d{1,3}(?:,\d{3})+(?:\.\d*)?|\d{1,3}(?:\.\d{3})+(?:,\d*)?)"
    r"(?:[eE][-+]?\d{1,3})?",
    re.ASCII,
)
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_COMMENT = re.compile(r"#(?![\dA-Z/]+[!?]?$)|%|//")  # but not #DIV/0! or #12
_STATISTIC = (
    r"(?:totals?|sum|mean|average|avg|median|std?|sd|s\.d|std?\.? ?(?:dev|err)\w*|sem|s\.e\.m"
    r"|standard (?:dev|err)\w*|variance|mittelwert|summe|moyenne|平均|合計)"
)
_SUMMARY = re.compile(
    rf"(?:\w+ )?{_STATISTIC}(?:[\W_].*)?|(?:n|count|number|min|max|minimum|maximum|se|cv|iqr|mode)"
    r"(?: (?:of )?[a-z]{3,}| ?\(.*\))? ?[.:=]?|t-test|p[- ]value|\d+ ?% ?(?:ci|percentile).*",
    re.IGNORECASE,
)
_REMARK = re.compile(
    r"[\W\d_]*|[<>~≈≤≥#=].*|[-+]?[\d.,]+ ?[*?(].*|[-+]?\d*[.,]\d+ ?(?:[nuμm]?m(?:/s)?|m?s)"
    r"|(?i:[-+]?inf(?:inity)?|lost|stuck|missing|err(?:or)?|excluded|failed|bad|skip(?:ped)?"
    r"|unknown|no (?:data|value|run)|true|false|yes|no)"
)


def tidied(text: str) -> str:
    """Without the spaces, marks and look-alike signs that nobody sees."""
    if not (text.isascii() and text.isprintable()):
        text = text.replace("Âµ", "µ").replace("Î¼", "µ")  # UTF-8 that was taken for Windows's
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
        text = "".join(c for c in " ".join(text.split()) if c.isprintable())
    return text.strip()


def kind_of(text: str) -> int:
    """Of tidy text. 0,234 proves that its comma is decimal, and 1,234 does not."""
    if text.lower() in _GAPS:
        return GAP if text else EMPTY
    if not is_numeral(text):
        if _COMMENT.match(text):
            return COMMENT
        return SUMMARY if _SUMMARY.fullmatch(text) else FORMULA if text == UNSAVED else TEXT
    if _EITHER_WAY.fullmatch(text):
        return POINT_OR_THOUSANDS if "." in text else COMMA_OR_THOUSANDS
    marks = re.findall("[.,]", text)
    if marks and marks.count(marks[-1]) == 1:
        return POINT if marks[-1] == "." else COMMA
    return HUNDREDS if len(text.lstrip("+-")) == 3 else WHOLE


def is_numeral(text: str) -> bool:
    return bool(_NUMERAL.fullmatch(_GROUPING.sub("", text)))


def is_remark(text: str) -> bool:
    """Whether it stands in for a value, as ``>20`` and ``lost`` do, and so names nothing."""
    return text.lower() in _GAPS or bool(_REMARK.fullmatch(text))


def is_statistic(text: str) -> bool:
    """Unlike ``N`` or ``Max``, such a word is hardly a label of a run."""
    return bool(re.search(_STATISTIC, text, re.IGNORECASE))


def number_in(text: str, decimal: str) -> float:
    """NaN for anything but a finite number."""
    text, grouping = _GROUPING.sub("", text), "," if decimal == "." else "."
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(\{grouping}\d{{3}})+(\{decimal}\d*)?", text):
        text = text.replace(grouping, "")
    if grouping in text or text.count(decimal) > 1 or not _NUMERAL.fullmatch(text):
        return math.nan
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else math.nan
