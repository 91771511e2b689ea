"""Ranges as people write them, and faults that must show before anything is simulated."""

import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import amdhpc
from amdhpc._search.rounds import Rounds
from amdhpc._search.unknowns import Range, unknowns_of

from ..helpers import plan_of, write_job
from .studies import COUNT, FREE, MOTOR, RATE, job_with, lengths, write_files


def unknown(name, given, **motor):
    job = amdhpc.Job.from_dict({"motors": {"kinesin": motor}})
    return unknowns_of({name: given}, plan_of(job).points[0].settings)[0]


@pytest.mark.parametrize(
    ("name", "given", "ends"),
    [
        (MOTOR + "velocity", "0.2..1.5 um/s", (200, 1500)),
        (MOTOR + "velocity", "200 nm/s .. 1.5um/s", (200, 1500)),
        (RATE, "1e-2..1e2/s", (0.01, 100)),
        ("load.force", "-2..3 pN", (-2, 3)),
        ("load.force", (0, "3 pN"), (0, 3)),
        ("track.roadblocks", "1..20%", (0.01, 0.2)),
        (COUNT, "20..300", (20, 300)),
        (COUNT + "/nM", (0.5, 2.5), (0.5, 2.5)),
    ],
)
def test_a_range_is_read_in_the_key_s_unit(name, given, ends):
    assert unknown(name, given).allowed == Range(*ends)


@settings(max_examples=40)
@given(st.floats(0.01, 500), st.floats(1.001, 100), st.floats(0, 1), st.sampled_from([0, 1, 3]))
def test_every_value_is_one_that_a_job_takes(low, ratio, share, multiple):
    motor = (
        {"cluster_size": multiple, "count": 3} if multiple else {"count_distribution": "poisson"}
    )
    count = unknown(COUNT, (3, 60_000) if multiple else (0.01, 60_000), **motor)
    box = Range(low, low * ratio) if not multiple else Range(3 + low, 3 + low * ratio)
    span = count.span(box)
    assert span.low <= box.low < box.high <= span.high
    value = count.settable(float(box.at([share])[0]), span)
    assert count.kind.parse(value) == value
    assert not multiple or value % multiple == 0
    assert span.low * 0.999 <= value <= span.high * 1.001


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "--free: to fit a job, name the keys to estimate"),
        (["--free", RATE], "is not KEY=LOW..HIGH"),
        (["--free", f"{RATE}=2 /s"], f"--free {RATE}: '2 /s' is not a range"),
        (["--free", f"{RATE}=1..2"], "1 has no unit"),
        (["--free", f"{RATE}=2..1 /s"], "the first end must be the smaller"),
        (["--free", f"{COUNT}=1.2..1.8"], "fewer than two whole numbers"),
        (["--free", f"{MOTOR}unbindng_rate=1..2 /s"], "unbinding_rate"),
        (["--free", f"{MOTOR}linker=1..2"], "only a number can be estimated"),
        (["--free", "simulation.runs=1..20"], "the search sets this itself"),
        (["--free", "bead.radius=1..2 um"], "--free bead.radius: it has no effect"),
        (["--free", f"{COUNT}=0..3"], "the job cannot run over all of the range"),
        (["--free", f"{COUNT}/nM=1..3"], "this is the factor of --scaled"),
        ([*FREE, *FREE], "has two ranges"),
        ([f"--free=load.{key}=1..2" for key in "abcd"], "up to 3 keys"),
        ([*FREE, "--set", "sweep.load.force=[0, 1] pN"], "hold it as with --at 'load.force=1 pN'"),
        ([*FREE, "--at", f"{RATE}=1 /s"], "the fit varies this key"),
        ([*FREE, "--at", "load.force=1"], "--at load.force: 1 has no unit"),
        ([*FREE, "--set", "output=no/folder"], "cannot make a folder"),
        ([*FREE, "-o", "fit.doc"], "no name for a figure"),
    ],
)
def test_bad_input_names_its_cure(cli, words, message):
    done = cli(*write_files(), *words)
    assert done.returncode == 2
    assert message in done.stderr
    assert sorted(os.listdir()) == ["beads.csv", "job.yaml"]


@pytest.mark.parametrize(
    ("free", "warns"), [(f"{RATE}=0.2..8 /s", True), (f"{COUNT}=1..100", False)]
)
def test_a_warning_that_holds_for_any_estimate_comes_first(cli, monkeypatch, free, warns):
    def refuse(*_):
        raise amdhpc.InputError("the first round")

    monkeypatch.setattr(Rounds, "simulated", refuse)
    said = cli(*write_files(), "--set", f"{COUNT}=100", "--free", free).stderr
    assert "the first round" in said
    assert said.count(f"warning: {COUNT}: all motors of a point cargo can bind") == warns


def test_a_result_is_not_searched(cli):
    done = cli("fit", "job.h5", "beads.csv", *FREE)
    assert (done.returncode, "--free goes with a job file" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"free": {RATE: "1..2 /s"}, "scaled": {"c": COUNT}}, "the factor has to be estimated too"),
        ({"free": {COUNT: (1, 3)}, "scaled": {"c": COUNT}}, "no factor keeps it within"),
        ({"free": {COUNT: (1, 3)}, "by": {"c": COUNT}}, "by= gives its value for each row"),
        ({"free": [RATE]}, "^free: .* as in free={"),
    ],
)
def test_conditions_must_suit_the_free_keys(options, message):
    table = {"run_length": lengths(), "c": [1, 4] * 100}
    with pytest.raises(amdhpc.InputError, match=message):
        amdhpc.fit(write_job(job_with()), table, column="run_length", **options)
