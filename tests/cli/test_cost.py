"""What 'check' says of the cost, from real pilots on a clock that counts steps."""

import re
from types import SimpleNamespace

import pytest
import yaml

import amdhpc
from amdhpc._kernel import chosen, cost, engine, load, pilot

from ..helpers import job_of, plan_of, write_job

AUTO = {"time_step": "auto"}
STEP = 1e-6  # s
BRIEF = {"count": 1, "unbinding_rate": "30 /s"}
HELD = {"count": 1, "unbinding_rate": 0}


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Idle lanes cost nothing on it, and neither do the start and the writing."""
    clock = SimpleNamespace(now=0.0)
    clock.process_time = clock.perf_counter = lambda: clock.now
    real = engine.Engine._take_a_turn

    def take_a_turn(self):
        before = self._steps
        real(self)
        clock.now += (self._steps - before) * STEP

    monkeypatch.setattr(engine.Engine, "_take_a_turn", take_a_turn)
    for module in (cost, engine, pilot, amdhpc._cli.commands.check):
        monkeypatch.setattr(module, "time", clock)
    for name in ("_PER_JOB", "_PER_POINT", "_PER_RUN", "_PER_CELL"):
        monkeypatch.setattr(cost, name, 0)
    return clock


def seconds_of(job):
    return amdhpc.run(job, quiet=True).provenance["steps"] * STEP


@pytest.mark.parametrize(
    "sections",
    [
        {
            "bead": {"radius": "280 nm"},
            "trap": {"stiffness": "0.05 pN/nm"},
            "motor": {"count": 1, "linker": "cable", "detachment_force": "1.3 pN"},
        },
        {"motor": {"count": 1, "force_unbinding": [["0 pN", "30 /s"], ["9 pN", "40 /s"]]}},
        {
            "motor": {"count": 1},
            "sweep": {"motors.kinesin.unbinding_rate": [f"{3 * n} /s" for n in range(1, 9)]},
        },
        {"motor": {"count": 2}, "sweep": {"bead.shape": ["point", "sphere"]}},
        {"motor": {"count": 3}, "bead": {"shape": "point"}},
        {"motor": BRIEF, "runs": 10**5, "simulation": AUTO | {"target_error": "4 %"}},
        {"motor": {"count": 30}, "simulation": AUTO | {"start": "free", "max_time": "1 s"}},
    ],
)
def test_the_range_holds_the_steps_of_the_whole_job(sections):
    job = job_of(**{"runs": 600, "simulation": AUTO} | sections)
    found = cost.cost_of(plan_of(job), start_up=0).forecast
    assert found.is_range
    assert found.low < seconds_of(job) < found.high


def test_a_long_sweep_is_sampled_by_its_runs(monkeypatch):
    monkeypatch.setattr(cost, "_MOST_CANDIDATES", 10)
    many = {"simulation.runs": 5, "load.force": [f"{n / 100} pN" for n in range(1, 60)]}
    one = {"simulation.runs": 500, "motors.kinesin.unbinding_rate": "3 /s"}
    job = job_of(BRIEF, simulation=AUTO, sweep=[many, one])
    found = cost.cost_of(plan_of(job), start_up=0).forecast
    assert len(found.by_point) == 10
    assert found.runs == pytest.approx(795)
    assert found.likely == pytest.approx(seconds_of(job), rel=0.3)


def test_the_saving_of_auto_is_what_it_saves():
    fixed, auto = job_of(BRIEF, runs=400), job_of(BRIEF, runs=400, simulation=AUTO)
    factors = cost.cost_of(plan_of(fixed), start_up=0).with_other_steps
    assert factors["auto"] == pytest.approx(seconds_of(auto) / seconds_of(fixed), rel=0.25)
    assert "auto" not in cost.cost_of(plan_of(auto), start_up=0).with_other_steps


def test_runs_that_cannot_end_cost_their_max_time(cli, clock):
    job = {"motors": {"k": HELD}, "simulation": {"runs": 3600, "max_time": "1000 s"}}
    said = cli("check", write_job(job)).stdout
    assert clock.now < 1.1 * cost.PILOT_SECONDS * (1 + 2 * cost._OTHER_SHARE)  # with auto and fast
    assert yaml.safe_load(said)["simulation"]["runs"] == 3600
    pattern = r"# about (\S+) core-hours \(.* on one core like this\); nine times in ten between"
    hours = re.match(pattern, said.splitlines()[-1])[1]
    assert float(hours) == pytest.approx(1000 / 1e-5 * STEP, rel=0.1)
    ranks = re.search(r"# it can use about (\d+) ranks well .*; .* too few", said)[1]
    assert int(ranks) == pytest.approx(3600 / load(chosen()).WIDTH, rel=0.03)
    assert re.search(r"# time_step: auto would be about \d+ times as fast", said)
    assert re.search(r"the whole job would take about \S+ (min|h) in place of \S+ h", said)


@pytest.mark.parametrize(("step", "argues"), [("10 us", False), ("0.1 us", True)])
def test_check_does_not_argue_against_a_step_that_a_warning_advises(cli, monkeypatch, step, argues):
    real = cost.cost_of
    monkeypatch.setattr(
        cost, "cost_of", lambda *a, **k: cost.Cost(real(*a, **k)[0], {"auto": 3.0}, 0.0)
    )
    job = {"bead": {"radius": "100 nm"}, "simulation": {"runs": 1, "time_step": step}}
    done = cli("check", write_job(job))
    assert ("use time_step: auto" in done.stderr) != argues
    assert ("auto would save little" in done.stdout) == argues


def test_runs_that_outlast_the_pilot_get_bounds(cli):
    motor = {"count": 1, "unbinding_rate": "1e-3 /s"}
    job = {"motors": {"k": motor}, "simulation": {"runs": 3600, "max_time": "1e5 s"}}
    last = cli("check", write_job(job)).stdout.splitlines()[-1]
    low, most = re.search(r"at least (\S+) min, at most (\S+) h if all", last).groups()
    assert 3600 * 3 / 16 < float(low) * 60 < 3600 * 10
    assert 1 <= float(most) / (1e5 / 1e-5 * STEP) < 2.5


def test_an_interrupt_ends_the_pilot_after_the_job_was_shown(cli, monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    monkeypatch.setattr(engine.Engine, "_take_a_turn", interrupt)
    done = cli("check", write_job({"motors": {"k": HELD}}))
    assert (done.returncode, done.stderr) == (1, "")
    assert yaml.safe_load(done.stdout)["motors"]["k"]["count"] == 1
