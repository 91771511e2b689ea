import json
import os
import shlex
from pathlib import Path

import pytest
import yaml

import amdhpc
from amdhpc._cli.arguments import COMMANDS, _parser, parse

from ..commands import SMALL
from ..helpers import write_job


def test_new_writes_a_job_that_runs_and_replaces_nothing(cli):
    assert cli("new", "job.yaml").returncode == 0
    assert cli("new").stdout == Path("job.yaml").read_text()
    assert "File exists" in cli("new", "job.yaml").stderr
    done = cli(
        "run",
        "job.yaml",
        "--set",
        "simulation.runs=3",
        "--set",
        "simulation.max_time=0.1 s",
        "--quiet",
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == cli("summary", "job.h5").stdout
    assert "censored" in done.stdout


@pytest.mark.slow
def test_the_first_job_gives_reliable_means(cli):
    cli("new", "job.yaml", "--example", "one_kinesin")
    summary = amdhpc.run(amdhpc.Job.load("job.yaml"), quiet=True).summary()
    assert not summary["heavy_tail"][0]
    assert summary["censored"][0] == 0


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_explains_every_argument_and_its_examples_parse(name):
    (commands,) = (one for one in _parser(name)._actions if one.dest == "command")
    assert all(action.help for action in commands.choices[name]._actions)
    for example in COMMANDS[name].EXAMPLES:
        assert parse(shlex.split(example.partition(" >")[0])[1:]).command == name
        assert example in commands.choices[name].format_help()


@pytest.mark.parametrize(
    ("words", "opening"),
    [
        (["help"], "usage: amdhpc [-h]"),
        (["help", "check"], "usage: amdhpc check"),
        (["version"], "amdhpc 1"),
    ],
)
def test_help_and_version_work_without_dashes(words, opening, capsys):
    with pytest.raises(SystemExit):
        parse(words)
    assert capsys.readouterr().out.startswith(opening)


def test_check_prints_a_resolved_job_and_writes_nothing(cli):
    done = cli("check", write_job(SMALL), "--set", "load.force=1pN")
    assert yaml.safe_load(done.stdout)["load"]["force"] == "1 pN"
    assert "2 points, 40 runs" in done.stdout
    assert "core-hours" in done.stdout
    assert "settle_time" in done.stderr
    assert os.listdir() == ["job.yaml"]


def test_a_result_in_place_of_its_job_is_named(cli):
    Path("beads.h5").write_bytes(b"\x89HDF\r\n")
    assert "beads.h5 is a result; give its job file, such as beads.yaml" in cli("beads.h5").stderr


def test_info_and_schema(cli, monkeypatch):
    monkeypatch.setenv("AMDHPC_KERNEL", "generic")
    facts = dict(line.split(":", 1) for line in cli("info").stdout.splitlines())
    assert facts["kernel"].split()[0] == "generic"
    assert facts["hdf5"].endswith(("(serial)", "(parallel)"))
    assert "Korn" in facts["please cite"]
    assert "radius" in json.loads(cli("schema").stdout)["properties"]["bead"]["properties"]


def test_a_fresh_seed_is_printed_and_stored(cli):
    write_job({"simulation": {"runs": 1, "max_time": "1 ms"}})
    messages = [cli("job.yaml", "-o", name).stderr for name in ("a.h5", "b.h5")]
    assert f"seed {amdhpc.load('a.h5').seed}," in messages[0]
    assert amdhpc.load("a.h5").seed != amdhpc.load("b.h5").seed


def test_the_output_is_relative_to_the_working_directory(cli):
    Path("jobs").mkdir()
    cli(write_job(SMALL, "jobs/first.yaml"))
    cli(write_job(SMALL | {"output": "named.h5"}, "jobs/second.yaml"))
    assert sorted(os.listdir()) == ["first.h5", "jobs", "named.h5"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "amdhpc new job.yaml"),
        (["sumary", "x.h5"], "did you mean 'summary'?"),
        (["missing.yaml"], "cannot read the job"),
        (["job.yaml", "--rank", "2"], "arguments: --rank 2; see 'amdhpc run --help'"),
        (["new", "no/job.yaml"], "make its folder first"),
        (["job.yaml", "--set", "runs"], "not KEY=VALUE"),
        (["job.yaml", "--set", "runs=5"], "--set: runs: unknown key here"),
        (["job.yaml", "--ranks", "0"], "--ranks: 0 is out of range"),
        (["job.yaml", "--time-limit", "5"], "--time-limit"),
        (["job.yaml", "-o", "no/such/folder.h5"], "there is no folder"),
        (["job.yaml", "-o", "/proc/x.h5"], "cannot write in /proc"),
        (["job.yaml", "-o", ".", "--overwrite"], "not a plain file"),
        (["job.yaml", "-o", "job.yaml", "--overwrite"], "the name of a job file"),
        (["job.yaml", "-o", "notes.txt"], "replace it with --overwrite"),
        (["fit", "notes.txt", "job.yaml"], "job.yaml is a job; give one job or result first"),
    ],
)
def test_bad_usage_changes_nothing(cli, words, message):
    write_job(SMALL)
    Path("notes.txt").write_text("mine")
    done = cli(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert sorted(os.listdir()) == ["job.yaml", "notes.txt"]
    assert Path("notes.txt").read_text() == "mine"
