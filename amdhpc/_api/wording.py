"""Messages are written for the command line. This puts them into the words of Python.

The user's own text stays: whatever stands in quotes, and whatever came in with the call.
"""

import json
import re
from collections.abc import Iterable

_SAME_NAMES = (
    "at", "by", "censored", "column", "decimal", "detect", "force", "free", "header", "interval",
    "max", "min", "min-segment", "min-stall", "observed", "overwrite", "pause-speed", "pixel",
    "point", "quiet", "ranks", "run", "scaled", "seconds", "serial-hdf5", "sheet", "size", "table",
    "threshold", "time", "time-limit", "track", "unit", "views", "weights", "where", "x", "y",
)  # fmt: skip
#: The argument for each flag.
ARGUMENTS = {f"--{name}": name.replace("-", "_") for name in _SAME_NAMES} | {
    "--as": "quantity",
    "--set": "overrides",
    "-o": "output",
}
#: These go before single flags.
PHRASES = {
    "run the same command again": "make the same call again",
    "Run the same command again": "Make the same call again",
    "give the command the option": "give amdhpc.run the argument",
    "the job with --free": "the job to amdhpc.fit with free=",
    "an --as for each --column": "a list as quantity=",
    "a second --column": "a list as column=",
    "one for each --column": "one for each column",
    "with --set output=NAME": "with output=",
    "with --set and -o": "with job.replace() and output=",
    "'sweep' and --set": "'sweep' and job.replace()",
    "'amdhpc check'": "job.to_dict()",
    "'amdhpc run JOB --ranks N'": "amdhpc.run(job, ranks=N)",
    "'amdhpc summary FILE --csv'": "results.summary().to_csv()",
    "'amdhpc tracks'": "tracks.table()",
    "'amdhpc stalls'": "tracks.stalls()",
}
# Commands that Python has no function for.
_SHELL_ONLY = ("info", "motors", "new")

_SWITCHES = ("--overwrite", "--quiet", "--serial-hdf5")
_MAPPINGS = ("--at", "--free", "--set")
_KEY = r"\w+(?:\.[\w-]+)+(?:/\w+)?"
# What may follow a flag as its value with no quotes. Any other word belongs to the sentence.
_BARE_VALUES = {
    "--as": r"[a-z]+_[a-z_]+|displacement|duration|frames|pauses|reversals|speed|velocity",
    "--decimal": "point|comma",
    "--header": r"\d+",
    "--ranks": r"\d+",
    "--unit": r"[numµc]?m(?:/s|/min)?|m?s|min|[fpn]N",
} | {flag: rf"{_KEY}(?:=\S*\w)?|(?<=^{flag} )[^\s:]+(?=:)" for flag in _MAPPINGS}
# As shortened() cuts it to 60 letters, or whole. An apostrophe in a word does not close it.
_IN_QUOTES = r"Q(?:\\.|[^Q\\\n])*?\\?\.\.\.(?<=Q.{59})(?!Q)|Q(?:\\.|[^\\\n])*?Q(?!\w)"
_QUOTED = "|".join(_IN_QUOTES.replace("Q", mark) for mark in "'\"")
_END = r"(?=[.,;:)]*(?:\s|$))"
_VALUES = "".join(rf"|(?<={flag} )(?:{value}){_END}" for flag, value in _BARE_VALUES.items())
_OURS = (
    rf"(?P<phrase>{'|'.join(map(re.escape, PHRASES))})"
    rf"|(?P<command>'amdhpc (?:{'|'.join(_SHELL_ONLY)})\b[^'\n]*')"
    rf"|(?<![^\s(])(?P<flag>{'|'.join(ARGUMENTS)}){_END}(?: (?P<value>{_QUOTED}{_VALUES}))?"
)


def is_rewritable(text: str) -> bool:
    return ("-" in text or " " in text) and bool(re.search(_OURS, text))


def in_python(message: str, own: Iterable[str] = ()) -> str:
    """`own` is the user's text, such as a file's name, which the message may hold unquoted."""
    kept = "".join(f"{re.escape(text)}|" for text in sorted(own, key=len, reverse=True))
    return re.sub(rf"{kept}{_OURS}|(?<!\w)(?:{_QUOTED})", _rewritten, message)


def _rewritten(match: re.Match[str]) -> str:
    if match["phrase"]:
        return PHRASES[match["phrase"]]
    if match["command"]:
        return f"{match['command']} (in a shell)"
    if not (flag := match["flag"]):
        return match[0]
    name, value = ARGUMENTS[flag], match["value"]
    if flag in _SWITCHES:
        return f"{name}=True" + f" {value}" * bool(value)
    if value is None:
        return name if match.string.startswith(":", match.end()) else f"{name}="
    if value[0] not in "'\"":
        text = value
    elif value[-1] == value[0]:
        text = re.sub(r"\\(['\"\\])", r"\1", value[1:-1])
    else:  # cut short
        return f"{name}={value}"
    if flag not in _MAPPINGS:
        return f"{name}={text if value.isdecimal() else _string(text)}"
    key, equals, setting = text.rpartition("=") if flag == "--free" else text.partition("=")
    if not equals:
        return f"{name}[{_string(text)}]"
    if flag == "--free" and ".." in setting:
        ends = (
            e if re.fullmatch(r"[\d.]+|LOW|HIGH", e) else _string(e) for e in setting.split("..")
        )
        return f"{name}={{{_string(key)}: ({', '.join(ends)})}}"
    return f"{name}={{{_string(key)}: {_string(setting)}}}"


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
