"""``amdhpc new``"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..._base.errors import InputError
from ..._run.console import say

PURPOSE = "write a commented job to start from"
DETAILS = (
    "It is the bead of Korn and others, with 100 motors, unless you choose an example. "
    "The simplest example is one_kinesin. No file is overwritten."
)
EXAMPLES = (
    "amdhpc new job.yaml",
    "amdhpc new --example",
    "amdhpc new first.yaml --example one_kinesin",
)
_HERE = Path(__file__).parent


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, metavar="FILE",
        help="the job file to write. Without it, the job is printed",
    )  # fmt: skip
    parser.add_argument(
        "--example", nargs="?", const="", metavar="NAME",
        help="write this example or published study instead. Without a name, list them all",
    )  # fmt: skip


def execute(arguments: Namespace) -> None:
    if arguments.example == "":
        print(_listing())
        return
    source = _HERE / "template.yaml" if arguments.example is None else _example(arguments.example)
    text = source.read_text("utf-8")
    if arguments.file is None:
        print(text, end="")
        return
    try:
        with arguments.file.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        cure = (
            "make its folder first"
            if isinstance(error, FileNotFoundError)
            else "choose another name"
        )
        raise InputError(f"cannot write {arguments.file}: {error.strerror}; {cure}") from None
    say(f"Wrote {arguments.file}. Run it with: amdhpc {arguments.file}")


def _examples() -> dict[str, Path]:
    """An installed package holds copies. In the source folder they are the files of jobs/."""
    folder = _HERE / "examples" if (_HERE / "examples").is_dir() else _HERE.parents[2] / "jobs"
    return dict(sorted((path.stem, path) for path in folder.rglob("*.yaml")))


def _example(given: str) -> Path:
    name = Path(given.strip().lower().removesuffix(".yaml")).name.replace("-", "_")
    for known, path in _examples().items():
        if known.replace("-", "_") == name:
            return path
    raise InputError(
        f"--example: there is none called {given!r}; use one of {', '.join(_examples())}. "
        "'amdhpc new --example' says what each is"
    )


def _listing() -> str:
    """Each name, with the first line of its job."""
    lines = []
    for name, path in _examples().items():
        opening = path.read_text("utf-8").partition("\n")[0].lstrip("# ")
        lines.append(f"{name:26}{opening}")
    return "\n".join(lines)
