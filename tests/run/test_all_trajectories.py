"""`observe.trajectories.runs: all`."""

import json
import re
import signal
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import amdhpc
from amdhpc._base.records import Harvest
from amdhpc._store.ledger import Ledger

from ..commands import fresh, killed_in
from ..helpers import assert_same_bits, call, job_of, ledger_of, simulate, write_job

ALL = {"trajectories": {"runs": "all"}}
POINT = {"bead": {"shape": "point"}, "motors": {"kinesin": {"count": 1}}, "observe": ALL}


@pytest.mark.parametrize("shape", ["point", "sphere"])
def test_it_is_the_same_as_listing_every_run(shape):
    job = {"bead": {"shape": shape}, "simulation": {"max_time": "30 ms"}}
    job["sweep"] = [{"simulation.runs": [n], "motors.kinesin.count": [n]} for n in (3, 1)]
    every = simulate({"count": 2}, observe=ALL, **job)
    assert list(every.trajectories) == [(0, 0), (0, 1), (0, 2), (1, 0)]
    assert_same_bits(
        every, simulate({"count": 2}, observe={"trajectories": {"runs": [0, 1, 2]}}, **job)
    )
    assert not [text for text in every.job.warnings if text.startswith("observe")]
    assert every.job.to_dict()["observe"]["trajectories"]["runs"] == "all"


def test_runs_that_are_added_later_are_recorded_too():
    write_job(POINT | {"simulation": {"runs": 2, "seed": 1}})
    amdhpc.run("job.yaml", quiet=True)
    more = amdhpc.run(amdhpc.Job.load("job.yaml", {"simulation.runs": 4}), quiet=True)
    assert len(amdhpc.load("job.h5").trajectories) == 4
    assert_same_bits(more, fresh(**{"simulation.runs": 4}))


@pytest.mark.slow
def test_a_target_error_records_just_the_runs_that_it_takes():
    results = simulate(runs=2000, simulation={"target_error": "30 %"}, **POINT)
    assert len(results.runs["run"]) < 2000
    assert [run for _, run in results.trajectories] == results.runs["run"].tolist()


@pytest.mark.slow
def test_a_killed_job_keeps_them(cli):
    write_job({"simulation": {"runs": 40, "seed": 1, "max_time": "1 s"}, "observe": ALL})
    killed = call([*killed_in("amdhpc._store.journal:Journal._write", 6), "job.yaml"])
    assert killed.returncode == -signal.SIGKILL
    assert not amdhpc.load("job.h5").complete
    assert cli("job.yaml").returncode == 0
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def test_an_unfinished_job_shows_none_beyond_a_gap():
    whole = ledger_of(simulate(runs=4, **POINT))
    done, ledger = [0, 1, 3], Ledger(whole.plan)
    ledger.add(Harvest(whole.rows[done], traces={(0, run): whole.traces[0, run] for run in done}))
    assert list(amdhpc.Results(ledger, {}).trajectories) == [(0, 0), (0, 1)]


def test_too_much_is_refused():
    job_of(runs=2000, **POINT)  # at 60 s each these would be too many, but they last 1 s
    with pytest.raises(amdhpc.InputError, match=r"runs: all could record 12000 runs.*camera"):
        job_of(runs=6000, sweep={"load.force": ["0 pN", "1 pN"]}, **POINT)
    with pytest.raises(amdhpc.InputError, match=r"trajectories: could take .* rows"):
        job_of({"count": 1, "unbinding_rate": "0.01 /s"}, runs=2000, **POINT)
    with pytest.raises(amdhpc.InputError, match="expected all, or a list"):
        job_of(observe={"trajectories": {"runs": "every"}})


def test_check_foresees_the_size(cli, monkeypatch):
    monkeypatch.setattr("amdhpc._kernel.cost.PILOT_SECONDS", 0.01)
    sizes = []
    for runs in (1, 21):
        write_job(POINT | {"simulation": {"runs": runs, "seed": 1}})
        fresh()
        sizes.append(Path("fresh.h5").stat().st_size)
    words = r"trajectories of 21 runs add roughly (\d+) kB"
    foreseen = 1e3 * float(re.search(words, cli("check", "job.yaml").stdout)[1])
    assert 0.5 < foreseen / np.diff(sizes)[0] < 2


def test_the_schema_knows_it(cli):
    schema = json.loads(cli("schema").stdout)
    jsonschema.validate({"observe": ALL}, schema)
    for wrong in ({"trajectories": {"runs": "every"}}, {"motors_in_range": {"runs": "all"}}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate({"observe": wrong}, schema)
