"""``amdhpc plot``"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..._run.console import say

if TYPE_CHECKING:
    from ..._plot.results.drawing import Gallery
    from ..._plot.results.gallery import Entry

PURPOSE = "draw the figures of a result, or of several over each other"
DETAILS = (
    "It draws an overview and the few figures that suit the job, and prints the names of their "
    "files. What you should know about a figure is said on the terminal. The figures follow your "
    "matplotlib style."
)
EXAMPLES = (
    "amdhpc plot job.h5",
    "amdhpc plot job.h5 --list",
    "amdhpc plot wild_type.h5 mutant.h5 --only survival --format svg -o compared",
)
_FORMATS = ("png", "pdf", "svg")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE",
        help="a result file; several are drawn over each other")  # fmt: skip
    add("-o", "--output", type=Path, metavar="DIR",
        help="the folder for the figures; default: NAME_plots, after the first file")  # fmt: skip
    add("--list", action="store_true", help="list the figures that can be drawn, and draw none")
    add("--only", nargs="+", action="extend", metavar="NAME",
        help="draw just these: a name from --list, a family such as trajectory, a pattern such as "
        "'sweep_*', or all")  # fmt: skip
    add("--format", choices=_FORMATS, type=str.lower, action="append",
        help="the kind of file; may be repeated; default: both png and pdf")  # fmt: skip


def execute(arguments: Namespace) -> None:
    if (given := arguments.output) and (kind := given.suffix[1:].lower()) in _FORMATS:
        say(
            f"warning: -o names a folder, so the figures go into {given}/; for one {kind.upper()} "
            f"file, use -o {given.with_suffix('')} --format {kind} --only NAME"
        )
    gallery = _gallery_of(arguments.files)
    from ..._plot.results.choice import NOTHING, matching
    from ..._plot.saving import save_into

    if not gallery.entries:
        return say(f"note: {NOTHING}")
    words = [word for given in arguments.only or () for word in given.strip(",").split(",")]
    found = [
        entry
        for word in words or ["all"]
        for entry in matching(gallery.nameable, word, "--only", "--list shows all names.")
    ]
    chosen = list({entry.name: entry for entry in found}.values())
    if arguments.list:
        return _print_list(chosen, {entry.name for entry in gallery.defaults})
    folder = arguments.output or Path(f"{arguments.files[0].stem}_plots")
    formats = list(dict.fromkeys(arguments.format or ("png", "pdf")))
    for entry in gallery.worth_drawing(chosen, words) if words else gallery.defaults:
        print(*save_into(gallery.figure(entry), folder, entry.name, formats), sep="\n", flush=True)
    for line in gallery.notes.lines:
        say(f"note: {line}")


def _gallery_of(files: Sequence[Path]) -> "Gallery":
    from ..._api.results import analysis_of, load
    from ..._plot.needs import require_matplotlib

    paths = list({path.resolve(): path for path in reversed(files)}.values())
    paths.sort(key=files.index)
    analyses = [analysis_of(load(path)) for path in paths]
    require_matplotlib()
    from ..._plot.results.cases import Source
    from ..._plot.results.drawing import Gallery

    names = _names_of(paths) if len(paths) > 1 else [""]
    return Gallery(list(map(Source, analyses, names)))


def _names_of(paths: Sequence[Path]) -> list[str]:
    """Each file's name, with as many of its folders as tell it from the others."""
    parts = [path.absolute().parts for path in paths]

    def shortest(own: tuple[str, ...]) -> tuple[str, ...]:
        ends = (own[-depth:] for depth in range(1, len(own) + 1))
        return next((e for e in ends if sum(p[-len(e) :] == e for p in parts) == 1), own)

    return [str(Path(*shortest(own))) for own in parts]


def _print_list(entries: "Sequence[Entry]", defaults: set[str]) -> None:
    width = max(len(entry.name) for entry in entries)
    for entry in entries:
        where = f" ({entry.title})".replace(r"\$", "$") * bool(entry.title)
        shows = f"nothing, {entry.blank}" if entry.blank else entry.shows
        print(f"{'*' if entry.name in defaults else ' '} {entry.name:{width}}  {shows}{where}")
    say("* is drawn by default. Choose others with --only NAME, or draw all with --only all.")
