"""In Python a message names arguments, and on the command line flags."""

import ast
import inspect
import re
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import amdhpc
from amdhpc._analysis.fitting.observation.film import Rules
from amdhpc._api.wording import ARGUMENTS, PHRASES, in_python
from amdhpc._input.lab.request import Reading
from amdhpc._input.units import shortened

from ..helpers import DATA, ROOT, write_job

OF_THE_SHELL = re.compile(
    r"(?<![\w-])(--[a-z][\w-]*|-o\b)|the same command|'amdhpc \w[^']*'(?! \(in a shell\))"
)
#: Texts with no Python form, as Python never shows them or they are for another program.
EXEMPT = {
    "_api/job.py": ["(job|--set)"],
    "_base/installed.py": ["'amdhpc' for"],
    "_run/mpi/bystanders.py": ["skips 'amdhpc"],
    "_run/mpi/launcher.py": ["--version"],
    "_run/mpi/local.py": ["--oversubscribe", "--allow-run-as-root", "--bind-to"],
    "_run/mpi/world.py": ["srun --mpi"],
    "_search/template.py": ["^--set"],
}
POINT = {"bead": {"shape": "point"}, "motors": {"kinesin": {"count": 1}}}
TRICKY = "a --min 3 -o b"


def texts_in(node):
    """Every string but docstrings, with X for what is filled in."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(
            getattr(p, "value", "") if type(p) is ast.Constant else "X" for p in node.values
        )
        children = [part for part in node.values if isinstance(part, ast.FormattedValue)]
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
        children = []
    else:
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        children = [] if is_docstring else ast.iter_child_nodes(node)
    for child in children:
        yield from texts_in(child)


@pytest.fixture(scope="module")
def messages():
    found = []
    for path in (ROOT / "amdhpc").rglob("*.py"):
        name, source = path.relative_to(ROOT / "amdhpc").as_posix(), path.read_text()
        may_hold_some = re.search(r"--|-o\b|command|'amdhpc ", source)
        if may_hold_some and not name.startswith(("_cli/", "_api/wording")):
            found += [(name, text) for text in texts_in(ast.parse(source))]
    return found


def test_every_flag_in_a_message_has_its_python_form(messages):
    assert sum(bool(OF_THE_SHELL.search(text)) for _, text in messages) > 100
    left = [
        (name, text)
        for name, text in messages
        if OF_THE_SHELL.search(in_python(text))
        and not any(part in text for part in EXEMPT.get(name, ()))
    ]
    assert left == [], "add these to amdhpc/_api/wording.py"


def test_every_phrase_is_still_in_a_message(messages):
    assert [own for own in PHRASES if not any(own in text for _, text in messages)] == []


def test_every_python_form_names_an_argument():
    functions = amdhpc.run, amdhpc.fit, amdhpc.read_tracks, amdhpc.Job.load
    functions += amdhpc.Results.fit, amdhpc.Results.replay
    names = {name for own in functions for name in inspect.signature(own).parameters}
    assert set(ARGUMENTS.values()) <= names | {*Rules._fields, *(f.name for f in fields(Reading))}


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("as with --unit um.", 'as with unit="um".'),
        ("but --unit says um", "but unit= says um"),
        ("--time-limit: it ran out", "time_limit: it ran out"),
        ("with -o, or replace it with --overwrite", "with output=, or replace it with overwrite=True"),
        ("say --header 3, or --decimal comma", 'say header=3, or decimal="comma"'),
        ("such as --as displacement", 'such as quantity="displacement"'),
        ("as in --x 'bead's x (um)'", "as in x=\"bead's x (um)\""),
        ("it's as with --at 'load.force=1 pN'", 'it\'s as with at={"load.force": "1 pN"}'),
        ("--at load.force: no point", 'at["load.force"]: no point'),
        ("as in --free motors.k.count=20..300", 'as in free={"motors.k.count": (20, 300)}'),
        ("--free 'load.force=0 pN..4 pN'", 'free={"load.force": ("0 pN", "4 pN")}'),
        ("'amdhpc new FILE' writes one", "'amdhpc new FILE' (in a shell) writes one"),
        ("toward -x, in run--min.csv or --min.csv", "toward -x, in run--min.csv or --min.csv"),
    ],
)  # fmt: skip
def test_python_forms(message, expected):
    assert in_python(message) == expected


WORDS = st.sampled_from([*ARGUMENTS, *PHRASES, "'", '"', "\\", "um", "it's", "\n", "..."])


@given(st.lists(WORDS, max_size=12).map(" ".join))
def test_quoted_text_is_never_rewritten(text):
    if shortened(text) not in PHRASES:
        message = f"the file's cell {shortened(text)} is odd; try --unit 'um'"
        assert in_python(message) == message.replace("--unit 'um'", 'unit="um"')


def refusal(function, *arguments, kind=amdhpc.InputError, **options):
    with pytest.raises(kind) as caught:
        function(*arguments, **options)
    return str(caught.value)


def test_errors_of_a_run(cli):
    job = write_job(POINT | {"simulation": {"runs": 1}, "output": f"{TRICKY}.h5"})
    Path(f"{TRICKY}.h5").write_text("something else")
    said = refusal(amdhpc.run, job)
    assert f"{TRICKY}.h5" in said
    assert "output=" in said
    assert "overwrite=True" in said
    assert "--overwrite" in cli(job).stderr
    assert refusal(amdhpc.run, job, 0).startswith("ranks: ")
    assert refusal(amdhpc.run, job, time_limit="soon").startswith("time_limit: ")
    assert refusal(amdhpc.Job.load, job, {"load.force": "x"}).startswith("overrides: load.force")
    assert "--set: load.force" in cli("check", job, "--set", "load.force=x").stderr


def test_a_job_keeps_its_own_names():
    job = write_job({"motors": {TRICKY: {"count": "many"}}})
    assert f"motors.{TRICKY}.count" in refusal(amdhpc.Job.load, job)
    (warning,) = amdhpc.Job.load(write_job({"motors": {TRICKY: {"count": 2}}})).warnings
    assert warning.startswith(f"motors.{TRICKY}.count")


def test_a_stop_asks_for_the_same_call(monkeypatch):
    monkeypatch.setenv("AMDHPC_STOP_FILE", write_job({}, "stop"))
    job = {"motors": {"kinesin": {"unbinding_rate": 0}}, "output": "out.h5"}
    assert "make the same call again" in refusal(amdhpc.run, job, kind=amdhpc.Stopped)


@pytest.mark.slow
def test_what_local_ranks_say(capsys):
    Path("other.h5").write_text("something else")
    assert "overwrite=True" in refusal(amdhpc.run, POINT, 2, output="other.h5")
    Path("old.h5").write_bytes((DATA / "revision_1.h5").read_bytes())
    old = amdhpc.load("old.h5")
    assert "with output=" in str(old.summary())
    runs = old.job.to_dict()["simulation"]["runs"]
    amdhpc.run(old.job.replace({"simulation.runs": runs + 1}), 2, output="old.h5")
    assert "with output=" in capsys.readouterr().err


@pytest.fixture(scope="module")
def swept():
    job = {"simulation": {"runs": 2000, "seed": 1}, "sweep": {"motors.kinesin.count": [1, 2, 3]}}
    return amdhpc.run(POINT | job, quiet=True)


def test_a_fit_keeps_the_names_in_a_file(swept):
    lengths = np.random.default_rng(1).exponential(3, 100)
    name = write_table(f"{TRICKY} (um)", lengths)
    fit = swept.fit(name, min="0.2 um")
    assert TRICKY in repr(fit)
    assert "below min=" in repr(fit)
    assert "below --min" in fit.left_out  # programs look these up
    said = refusal(swept.fit, name, column="other")
    assert said.count(TRICKY) >= 2
    assert not OF_THE_SHELL.search(said.replace(TRICKY, ""))
    (warning, *_) = swept.fit(write_table("length (mm)", lengths), unit="um").warnings
    assert "unit=" in warning


def write_table(heading, values):
    Path(name := f"{TRICKY}.csv").write_text("\n".join([heading, *map(str, values)]))
    return name


def test_tracks_keep_the_names_in_a_file():
    rows = [f"{n // 5},{n % 5 / 10},{n}.5,{TRICKY}" for n in range(20)]
    name = write_table(f"track,time (s),x (um),{TRICKY}", rows)
    tracks = amdhpc.read_tracks(name, pixel="160 nm", where=f"{TRICKY}={TRICKY}")
    said = "\n".join(tracks.report + tracks.warnings)
    assert TRICKY in said
    assert "pixel=" in said
    assert not OF_THE_SHELL.search(said.replace(TRICKY, ""))
