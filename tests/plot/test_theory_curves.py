"""Theory is drawn where it applies, and a note says why where it does not."""

import numpy as np
import pytest

from amdhpc import theory
from amdhpc._advice import premises
from amdhpc._input.kinds import Choice, Number, Switch
from amdhpc._input.section import dotted
from amdhpc._job.schema.motors import Species
from amdhpc._job.schema.settings import Settings
from amdhpc._job.schema.track import Crossing

from ..helpers import job_of, plan_of, simulate
from . import drawn as figures

LOADS = {"load.force": ["1 pN", "4 pN"]}


def drawn(name, motor=None, simulation=None, **sections):
    simulation = {"time_step": "auto"} | (simulation or {})
    results = simulate(motor, runs=2, simulation=simulation, **sections)
    axes, notes = figures.drawn(name, results)
    curves = [line.get_xydata().T for line in axes.lines if line.get_linestyle() in ("-", "--")]
    return curves, notes


def test_one_motor_theory_needs_a_settled_bead_and_whole_runs():
    settled = {"settle_time": "0.3 s", "max_time": "10 ms"}
    ((load, velocity),), _ = drawn("sweep_velocity", {"count": 1}, settled, sweep=LOADS)
    np.testing.assert_allclose(velocity, theory.motor_velocity(load, theory.bead_mobility(1)))
    for name, count, simulation, reason in [
        ("sweep_run_length", 1, settled, "raise max_time"),
        ("sweep_run_length", 1, {"max_time": "10 ms"}, "settle_time at least 0.2 s"),
    ]:
        curves, notes = drawn(name, {"count": count}, simulation, sweep=LOADS)
        assert curves == []
        assert reason in notes


def test_a_team_is_told_of_a_theory_only_beside_a_series_that_has_it():
    point = {"bead": {"shape": "point"}}
    curves, notes = drawn("sweep_velocity", {"count": 2}, sweep=LOADS, **point)
    assert (curves, "theory" in notes) == ([], False)
    curves, notes = drawn("sweep_velocity", sweep=LOADS | {"motors.kinesin.count": [1, 2]}, **point)
    assert (len(curves), "the theory is for one motor" in notes) == (1, True)


def test_one_motor_theory_is_left_out_where_an_unloaded_bead_falls_behind_its_motor():
    def curves(settle_time, sweep):
        simulation = {"settle_time": settle_time, "max_time": "10 ms"}
        return drawn("sweep_velocity", {"count": 1}, simulation, sweep=sweep)

    rates = {"motors.kinesin.unbinding_rate": ["1 /s", "2 /s"]}
    lines, notes = curves("0 s", rates)
    assert lines == []
    assert "settle_time at least 1 s" in notes
    ((_, velocity),), _ = curves("1 s", rates)
    assert np.isfinite(velocity).all()
    ((load, velocity),), notes = curves("0.3 s", {"load.force": ["0 pN", "2 pN"]})
    assert 0 < load[np.isfinite(velocity)].min() < 0.5
    assert "curve stops where the bead had not settled" in notes


def test_free_diffusion_is_left_out_under_load():
    sections = {"sweep": {"load.force": [0, "4 pN"]}, "observe": ["velocity"]}
    curves, notes = drawn("velocity", {"count": 1}, {"max_time": "0.1 s"}, **sections)
    assert len(curves) == 3  # two of data
    assert "does not cover load.force = 4 pN" in notes
    assert "for a bead without a tether" in notes


COVERED = {
    "radius viscosity temperature height count rest_length stiffness capture_radius binding_rate "
    "unbinding_rate detachment_force velocity stall_force linker": ("bead", "fluid", "motors"),
    "height": ("track",),
    "resume_rate atp_km preset": ("motors",),  # idle without pause_rate, atp, or the keys it sets
    "runs seed time_step step_scale target_error max_time settle_time": ("simulation",),
}


def test_every_other_key_rules_the_theory_out():
    usual = Settings(motors={"k": Species()})
    assert premises.paper_motor(usual.replaced(("simulation", "time_step"), "auto"))
    for path, kind, value in usual.leaves():
        if path[0] == "observe" or any(
            path[-1] in keys.split() and path[0] in homes and "assisted" not in path
            for keys, homes in COVERED.items()
        ):
            continue
        if isinstance(kind, Number | Choice | Switch):
            others = [kind.most] if isinstance(kind, Number) else getattr(kind, "names", [False])
            other = next(other for other in others if other != value)
            with pytest.raises(premises.NoTheory, match=dotted(path)):
                premises.paper_motor(usual.replaced(path, other))
    with pytest.raises(premises.NoTheory, match="crossings"):
        premises.paper_motor(usual.model_copy(update={"crossings": {"a": Crossing()}}))


def test_the_mean_field_tug_of_war_needs_close_anchors_and_shared_sites():
    team = {"anchors": [[0, 0], ["10 nm", 0]], "unbinding_rate": "20 /s"}
    sections = {
        "motors": {"back": team | {"direction": "minus", "stall_force": "2 pN"}, "forth": team},
        "sweep": {"motors.forth.binding_rate": ["5 /s", "10 /s"]},
    }
    shared = {"track": {"site_exclusion": False}}
    ((_, bound),), _ = drawn("sweep_mean_bound_0", **sections, **shared)
    minus = theory.Team(2, stall_force=2, unbinding_rate=20)
    means = theory.tug_of_war(theory.Team(2, unbinding_rate=20), minus, first_bound="minus")
    assert bound[0] == pytest.approx(means.occupancy.sum(axis=0) @ [0, 1, 2])
    curves, notes = drawn("sweep_velocity", **sections)
    assert (curves, "site_exclusion: false" in notes) == ([], True)
    sections["motors"]["forth"] = {"count": 2}
    curves, notes = drawn("sweep_velocity", **sections, **shared)
    assert (curves, "give anchors" in notes) == ([], True)


def test_the_bins_of_an_observable_rule_no_theory_out():
    job = job_of({"count": 7}, observe={"escape_rate": {"from": "0.1 /s", "to": "100 /s"}})
    assert premises.paper_motor(plan_of(job).settings).count == 7
