"""Each correction against an exact result, and jobs that the first revision stored."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize

import amdhpc
from amdhpc._advice.outdated import correction_warnings
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for
from amdhpc._pace.choice import choose, kernel_pace, long_steps
from amdhpc._pace.corrections import Correction
from amdhpc._pace.loads import true_loads
from amdhpc._store.journal import Journal
from amdhpc._store.ledger import Ledger

from ..helpers import (
    COLD,
    DATA,
    ROOT,
    assert_agrees,
    assert_same_bits,
    job_of,
    mean_of,
    plan_of,
    sample_mean,
    simulate,
)

AUTO = {"time_step": "auto"}
CABLE = {"count": 1, "linker": "cable", "rest_length": "35 nm", "stiffness": "0.3 pN/nm"}


def tilted_tension(load, radius):
    """The bead rests on the track, and the cable points at its centre."""

    def excess(tension):
        return tension * np.sqrt(1 - (radius / (radius + 35 + tension / 0.3)) ** 2) - load

    return optimize.brentq(excess, 0, 1e3)


@pytest.mark.parametrize("radius", [20, 500, 2500, 20_000])
def test_the_tension_of_a_tilted_linker(radius):
    job = job_of(CABLE, bead={"radius": f"{radius} nm"}, load={"force": "5 pN"}, simulation=AUTO)
    found = true_loads(plan_of(job).settings).tensions["kinesin"]
    assert found == pytest.approx(tilted_tension(5, radius), 0.011)


def test_the_tension_of_a_linker_that_a_repulsion_stretches():
    contact = {"repulsion": "50 pN", "screening_length": "100 nm"}
    found = true_loads(plan_of(job_of(CABLE, contact=contact, simulation=AUTO)).settings)
    exact = optimize.brentq(lambda force: 50 * np.exp(-(35 + force / 0.3) / 100) - force, 0, 50)
    assert (found.tensions["kinesin"], found.lift) == pytest.approx((exact, exact), 0.011)


@pytest.mark.physics
def test_a_settled_motor_lives_as_long_as_its_tension_allows():
    """In the cold the tension is steady. Steps of the usual length would add a fifth."""
    results = simulate(
        CABLE | {"velocity": 0, "detachment_force": "2.5 pN"},
        bead={"radius": "2500 nm"},
        fluid=COLD,
        load={"force": "5 pN"},
        simulation=AUTO | {"settle_time": "0.2 s"},
        runs=1500,
    )
    assert_agrees(mean_of(results, "duration"), np.exp(-tilted_tension(5, 2500) / 2.5))


@pytest.mark.physics
def test_a_motor_that_has_stalled_in_a_trap_lets_go_within_a_step():
    results = simulate(
        CABLE
        | {"stiffness": "0.1 pN/nm", "released_by": "axial_force", "detachment_force": "0.9 pN"},
        fluid=COLD,
        trap={"stiffness": "0.02 pN/nm"},
        simulation=AUTO | {"settle_time": "4 s"},
        runs=400,
    )
    rates = np.exp(results.runs["final_trap_force"] / 0.9)
    assert rates.mean() > 700
    assert_agrees(sample_mean(rates * results.runs["duration"]), 1)


@pytest.mark.parametrize("repulsion", [100, 1000])
def test_a_bead_slides_down_a_steep_repulsion(repulsion):
    path = simulate(
        {"count": 1, "rest_length": "0.1 nm", "stiffness": "1e-6 pN/nm", "unbinding_rate": 0},
        fluid=COLD | {"wall": False},
        contact={"repulsion": f"{repulsion} pN", "screening_length": "30 nm"},
        simulation=AUTO | {"max_time": "20 ms"},
        observe={"trajectories": {"interval": "1 ms"}},
        runs=1,
    ).trajectories[0, 0]
    mobility = 1 / (6 * np.pi * 1e-9 * 1000)
    exact = 30 * np.log(np.exp(0.1 / 30) + mobility * repulsion * path.time / 30)
    heat = 4 * np.sqrt(2 * 1.38e-2 * mobility * path.time)
    assert (np.abs(path.height - exact) <= 0.01 * exact + heat).all()


@pytest.mark.physics
def test_a_bead_that_lands_within_a_step():
    motor = {"count": 100, "binding_rate": "100 /s", "capture_radius": "1 um", "velocity": 0}
    results = simulate(
        motor | {"unbinding_rate": 0},
        bead={"radius": "400 nm"},
        fluid={"viscosity": "1 Pa s"},
        simulation=AUTO | {"start": "free", "max_time": "15 ms"},
        runs=500,
    )
    assert long_steps(plan_of(results.job).settings).step([0]).step > 1e-4
    assert_agrees(mean_of(results, "landing_time"), 1 / (100 * 100))


@pytest.mark.physics
def test_a_motor_that_has_let_go_turns_inactive_within_a_step():
    motor = {
        "count": 1, "capture_radius": "1 um", "velocity": 0, "detachment_force": "1e9 pN",
        "unbinding_rate": "40 /s", "binding_rate": "120 /s",
        "inactivation_rate": "5000 /s", "activation_rate": "0.001 /s",
    }  # fmt: skip
    fluid, simulation = {"viscosity": "100 mPa s"}, AUTO | {"rebinding_time": "5 ms"}
    results = simulate(motor, fluid=fluid, simulation=simulation, runs=20_000)
    assert_agrees(mean_of(results, "rebindings"), 120 / 5000)


def test_a_chain_that_is_taut_at_its_rest_length_binds_and_holds():
    motor = {
        "count": 200, "linker": "worm_like_chain", "contour_length": "100 nm", "capture": "reach",
        "persistence_length": "1 nm", "rest_length": "90 nm", "binding_rate": "5000 /s",
    }  # fmt: skip
    simulation = AUTO | {"max_time": "50 us", "start": "free", "start_height": "10 nm"}
    job = job_of(motor, bead={"radius": "250 nm"}, simulation=simulation, runs=4)
    assert amdhpc.run(job, quiet=True, output="job.h5", time_limit="60 s").runs["duration"].any()


@pytest.mark.parametrize(
    "sections",
    [
        {"motors": {"k": {"count": 1, "stall_force": "1e6 pN", "detachment_force": "1e6 pN"}}},
        {"motors": {"k": {"count": 30, "stall_force": "1e6 pN"}}},
        {"motors": {"k": {"stall_force": "1e6 pN"}}, "trap": {"stiffness": "0.05 pN/nm"}},
    ],
)
def test_a_force_that_no_motor_builds_leaves_the_step_alone(sections):
    track = {"shape": "cylinder", "roadblocks": 0.1}
    job = job_of(bead={"radius": "500 nm"}, track=track, simulation=AUTO, **sections)
    assert long_steps(plan_of(job).settings).step([1]).step > 1e-5


def test_a_force_that_a_team_does_build_shortens_the_step():
    motor = {"count": 30, "stall_force": "200 pN", "unbinding_rate": 0}
    job = job_of(motor, track={"shape": "cylinder", "roadblocks": 0.1}, simulation=AUTO)
    assert long_steps(plan_of(job).settings).step([1]).step < 3e-6


@pytest.mark.physics
@pytest.mark.parametrize("step", ["auto", "1e-5 s"])
def test_motors_in_range_stay_within_the_count_and_unbiased(step):
    def run(capture_radius, runs):
        rates = {"binding_rate": "60 /s", "unbinding_rate": "60 /s"}
        motor = {"anchors": [[0, 0], ["100 nm", 0]], "capture_radius": capture_radius, **rates}
        simulation = {"time_step": step}
        return simulate(motor, simulation=simulation, observe=["motors_in_range"], runs=runs)

    assert run("1 um", 100).runs["mean_in_range"] == pytest.approx(2, abs=1e-12)
    results = run("10 nm", 3000)
    assert results.runs["mean_in_range"].max() == 2
    sampled = np.concatenate(results.histograms["motors_in_range"].mean())
    assert 1.3 < sampled[0] < 1.95
    assert_agrees(mean_of(results, "mean_in_range"), sampled)


def test_no_correction_touches_an_example():
    for path in ROOT.glob("jobs/*.yaml"):
        for point in plan_of(amdhpc.Job.load(path)).points:
            if not point.settings.bead.is_point:  # which has no time step
                assert not choose(point.settings).corrections, path


@pytest.fixture(scope="module")
def stored():
    return amdhpc.load(DATA / "revision_1.h5")


def with_runs(job, runs):
    sections = job.to_dict()
    sections["simulation"]["runs"] = runs
    return amdhpc.Job.from_dict(sections)


def test_a_stored_job_is_resumed_extended_and_replayed_under_its_own_rules(stored):
    shutil.copy(DATA / "revision_1.journal", "resumed.h5.journal")
    shutil.copy(DATA / "revision_1.h5", "extended.h5")
    assert_same_bits(amdhpc.run(stored.job, output="resumed.h5", quiet=True), stored)
    resumed, extended = (
        amdhpc.run(with_runs(stored.job, 10), output=name, quiet=True)
        for name in ("resumed.h5", "extended.h5")
    )
    assert_same_bits(resumed, extended)
    engine = Engine(work_for(replace(plan_of(extended.job), revision=1)))
    engine.accept([Span(point, 9, 10) for point in range(6)], {})
    engine.advance(60)
    rows = np.sort(engine.harvest().rows, order="point")
    assert np.array_equal(rows["mean_height"], extended.runs["mean_height"][9::10])
    for point in range(6):
        for results in (stored, extended):
            path = results.replay(point, "longest", frames=2, quiet=True)
            assert path.time[-1] in results.runs["duration"]


def test_extending_a_stored_job_warns_of_its_corrections_first(stored, capsys):
    shutil.copy(DATA / "revision_1.h5", "extended.h5")
    amdhpc.run(with_runs(stored.job, 9), output="extended.h5", quiet=True)
    assert Correction.TENSE_LINKERS.value in capsys.readouterr().err


def test_a_journal_without_any_work_takes_the_present_rules(stored):
    begun = Ledger(replace(plan_of(stored.job), revision=1))
    Journal(Path("job.h5.journal"), begun, like=Path("job.h5")).close()
    resumed = amdhpc.run(stored.job, output="job.h5", quiet=True)
    assert plan_of(resumed.job).revision == 2
    assert_same_bits(resumed, amdhpc.run(stored.job, quiet=True))


def test_a_fresh_job_changes_only_where_a_correction_matters(stored):
    fresh = amdhpc.run(stored.job, quiet=True)

    def changed(point):
        own = stored.runs["point"] == point
        return {name for name in fresh.runs if any(fresh.runs[name][own] != stored.runs[name][own])}

    assert all("run_length" in changed(point) for point in (0, 1, 3))
    switching = plan_of(stored.job).points[2].settings  # whose few runs happen not to change
    assert [kernel_pace(switching, rules)[0]["timed_switching"] for rules in (1, 2)] == [
        False,
        True,
    ]
    assert (changed(4), changed(5)) == ({"mean_in_range"}, set())
    assert sample_mean(fresh.runs["mean_in_range"][32:40]) == (5, 0)
    assert correction_warnings(plan_of(fresh.job)) == []


def test_a_stored_job_names_the_corrections_that_concern_it(stored):
    warnings = correction_warnings(plan_of(stored.job))
    expected = {
        Correction.TENSE_LINKERS: "point 0",
        Correction.IDLE_STALL: "point 3",
        Correction.GENTLE_START: "points 0, 1",
        Correction.TIMED_SWITCHING: "point 2",
    }
    for warning, (correction, points) in zip(warnings, expected.items(), strict=True):
        assert f"{correction.value} ({points})" in warning
    assert correction_warnings(plan_of(amdhpc.load(DATA / "format_1.h5").job)) == []
    summary = " ".join(str(stored.summary()).split())
    assert all(warning.replace(" -o", " output=") in summary for warning in warnings)
    assert "its number of motors, though the mean over runs is right (point 4)" in summary
