"""Presets: their values, how they yield to a species' own keys, and what a result keeps of them."""

import json
import re
from pathlib import Path

import h5py
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import amdhpc
from amdhpc._job.build import restored_plan
from amdhpc._job.presets import catalogue
from amdhpc._job.presets.catalogue import preset_named
from amdhpc._job.presets.writing import values_of
from amdhpc._job.schema.motors import PRESETS

from ..helpers import DATA, assert_agrees, assert_same_bits, job_of, mean_of, plan_of, write_job

PRESET = "motors.kinesin.preset"
BRIEF = {"time_step": "auto", "max_time": "20 ms"}
OWN_TABLE = [["0 pN", "2 /s"], ["5 pN", "4 /s"]]
OWN_FORMULA = {"formula": "exp(F / Fd)", "Fd": 4}
ATP_FORMULA = {"formula": "800 * ATP / (ATP + 50) * min(1, max(0, 1 - F / 6))"}


def motors_of(job):
    return [point.settings.motors["kinesin"] for point in plan_of(job).points]


def motor_of(preset, **own):
    (motor,) = motors_of(job_of({"preset": preset, **own}, simulation=BRIEF))
    return motor


def warnings_of(motors, shape="sphere", **sections):
    simulation = {"time_step": "auto"} if shape == "sphere" else {}
    return job_of(motors=motors, bead={"shape": shape}, simulation=simulation, **sections).warnings


@pytest.mark.parametrize("name", PRESETS)
def test_a_released_preset_never_changes(name):
    """A better measurement needs a preset of another name."""
    released = json.loads((DATA / "presets.json").read_text())
    assert values_of(preset_named(name).species) == released[name]


@pytest.mark.parametrize("name", PRESETS)
def test_every_value_has_a_source_or_is_assumed(name):
    preset = preset_named(name)
    for key, source in preset.sources.items():
        cited = any(short in source for short in preset.references)
        assert cited or re.match("Assumed|Calibrated to the (same|table)", source), key
    text = " ".join([preset.assay, *preset.sources.values()])
    assert set(re.findall(r"[A-Z][a-z]+ 20\d\d|eLife \d+", text)) == set(preset.references)
    assert "count" not in preset.sources
    assert preset.species.assisted.model_fields_set <= {"force_unbinding"}


def test_own_keys_override_a_preset():
    motor = motor_of("DDB", velocity="1 um/s", linker="spring", count=2)
    assert (motor.velocity, motor.linker, motor.count) == (1000, "spring", 2)  # two are defaults
    assert (motor.direction, motor.stall_force, motor.pause_rate) == ("minus", 3.6, 0.113)
    assert motor_of("ddb").count == 100
    assert motor_of("ddb", anchors=[[0, 0], [0, "9 nm"]]).count == 2


@pytest.mark.parametrize(
    "own",
    [
        {"detachment_force": "9 pN"},
        {"catch_rate": "1 /s"},
        {"assisted": {"unbinding_rate": "7 /s"}},
    ],
)
def test_a_key_of_bells_law_displaces_a_presets_table(own):
    assert motor_of("kinesin-2").force_unbinding
    assert motor_of("kinesin-2", **own).force_unbinding is None


@pytest.mark.parametrize("name", PRESETS)
def test_an_own_unbinding_rate_is_the_rate_without_load(name):
    motor = {"preset": name, "count": 1, "unbinding_rate": "20 /s"}
    job = job_of(motor, runs=4000, bead={"shape": "point"})
    assert job.warnings == []
    assert_agrees(mean_of(amdhpc.run(job, quiet=True), "duration"), 1 / 20)


def test_the_assisted_law_follows_the_species_own_law():
    rows = motor_of("kinesin-1").assisted.force_unbinding
    doubled = motor_of("kinesin-1", unbinding_rate="1.52 /s").assisted.force_unbinding
    assert doubled == tuple((force, 2 * rate) for force, rate in rows)
    assert motor_of("kinesin-1", unbinding_rate="1.52 /s").force_unbinding[3] == (6, 5.4)
    assert motor_of("kinesin-1", detachment_force="9 pN").assisted.force_unbinding == rows
    for own in ({"force_unbinding": OWN_TABLE}, {"assisted": {}}, {"assisted": None}):
        assert motor_of("kinesin-1", **own).assisted.force_unbinding is None
    assisted = motor_of("kinesin-1", assisted={"unbinding_rate": "7 /s"}).assisted
    assert (assisted.unbinding_rate, assisted.force_unbinding) == (7, None)


def test_a_formula_replaces_a_law_and_its_dependence_on_atp():
    motor = motor_of("kinesin-2", force_unbinding=OWN_FORMULA)
    assert motor.force_unbinding.constants == (("Fd", 4),)
    assert (motor.assisted.force_unbinding, motor.atp_km) == (None, 80)
    assert motor_of("kinesin-2", force_velocity=ATP_FORMULA).atp_km is None
    assert motor_of("kinesin-2", force_velocity=ATP_FORMULA, atp_km="5 uM").atp_km == 5


def test_a_blank_turns_a_presets_value_off():
    motor = motor_of("kinesin-2", atp_km=None, force_unbinding=None)
    assert (motor.atp_km, motor.force_unbinding, motor.velocity) == (None, None, 511)


def test_a_fault_points_to_the_preset():
    with pytest.raises(
        amdhpc.InputError, match=r"longer than the 60 nm.*'amdhpc motors ddb' \(in a shell\) shows"
    ):
        motor_of("ddb", linker="worm_like_chain", contour_length="50 nm")
    with pytest.raises(amdhpc.InputError, match=r"kinesin\.preset: .*ddb or yeast-dynein"):
        motor_of("dynein")


@pytest.mark.parametrize("order", [1, -1])
def test_own_and_swept_keys_override_a_swept_preset(order):
    sweep = [(PRESET, ["ddb", "kinesin-3"]), ("motors.kinesin.stall_force", ["6 pN"])]
    own = {"preset": "kinesin-1", "binding_rate": "9 /s"}
    motors = motors_of(job_of(own, sweep=dict(sweep[::order]), simulation=BRIEF))
    assert [(m.velocity, m.pause_rate) for m in motors] == [(474, 0.113), (1200, 0)]
    for motor in motors:
        assert (motor.stall_force, motor.binding_rate) == (6, 9)
        assert (motor.velocity_exponent, motor.assisted.force_unbinding) == (1, None)


@pytest.mark.parametrize("order", [1, -1])
def test_a_preset_can_be_set(order):
    path = write_job({"motors": {"kinesin": {"preset": "kinesin-1"}}, "simulation": BRIEF})
    overrides = [(PRESET, "ddb"), ("motors.kinesin.stall_force", "6 pN")]
    (motor,) = motors_of(amdhpc.Job.load(path, dict(overrides[::order])))
    assert (motor.velocity, motor.stall_force, motor.velocity_exponent) == (474, 6, 1)
    assert motors_of(amdhpc.Job.load(path, {PRESET: ""}))[0].velocity == 1000


OWN = {
    "preset": st.sampled_from(PRESETS),
    "velocity": st.just("1000 nm/s"),
    "unbinding_rate": st.sampled_from(["0 /s", "1 /s", "0.37 /s"]),
    "catch_rate": st.just("0 /s"),
    "force_unbinding": st.sampled_from([None, OWN_TABLE, OWN_FORMULA]),
    "force_velocity": st.just(ATP_FORMULA),
    "assisted": st.sampled_from([{}, {"force_unbinding": OWN_TABLE}, {"catch_rate": "1 /s"}]),
    "atp_km": st.sampled_from([None, "5 uM"]),
}
SWEPT = {
    PRESET: st.lists(st.sampled_from(PRESETS), min_size=1, max_size=3, unique=True),
    "motors.kinesin.unbinding_rate": st.just(["0.3 /s", "7 /s"]),
    "motors.kinesin.detachment_force": st.just(["3 pN"]),
    "motors.kinesin.atp_km": st.just(["9 uM"]),
    "motors.kinesin.assisted.catch_force": st.just(["2 pN"]),
}


@settings(max_examples=100)
@given(
    st.fixed_dictionaries({}, optional=OWN),
    st.lists(st.fixed_dictionaries({}, optional=SWEPT), min_size=1, max_size=2),
)
def test_a_resolved_job_has_the_same_points(own, grids):
    grids = [grid | {"load.force": [f"{number} pN"]} for number, grid in enumerate(grids)]
    plan = restored_plan({"motors": {"kinesin": own}, "sweep": grids}, "", 2)
    resolved = json.loads(json.dumps(plan.resolved()))
    again = restored_plan(resolved, "", 2)
    assert [point.values for point in again.points] == [point.values for point in plan.points]
    assert again.resolved() == resolved


def test_a_resolved_job_shows_the_values(cli):
    path = write_job({"motors": {"kinesin": {"preset": "kinesin-1"}}, "simulation": BRIEF})
    shown = yaml.safe_load(cli("check", path).stdout)
    assert (
        shown["motors"]["kinesin"].items() >= values_of(preset_named("kinesin-1").species).items()
    )
    assert amdhpc.Job.from_dict(shown).warnings == []


def test_a_preset_gives_the_bits_of_its_keys(cli):
    keys = yaml.safe_load(cli("motors", "Kinesin 1").stdout)
    jobs = (
        job_of(motor | {"count": 1}, runs=4, simulation=BRIEF)
        for motor in (keys, {"preset": "kinesin-1"})
    )
    assert_same_bits(*(amdhpc.run(job, quiet=True) for job in jobs))


def swept_job(runs, presets=("kinesin-2", "ddb")):
    return job_of({"count": 1}, runs=runs, simulation=BRIEF, sweep={PRESET: list(presets)})


def test_a_swept_preset_is_extended_and_replayed():
    amdhpc.run(swept_job(2, ["ddb"]), output="job.h5", quiet=True)
    amdhpc.run(swept_job(4), output="job.h5", quiet=True)
    stored = amdhpc.load("job.h5")
    assert_same_bits(stored, amdhpc.run(swept_job(4), quiet=True))
    assert list(stored.points[PRESET]) == ["kinesin-2", "ddb"]
    assert list(stored.points["motors.kinesin.velocity"]) == [511, 474]
    path = stored.replay(point=1, run=3, frames=5, quiet=True)
    assert path.x[-1] - path.x[0] == pytest.approx(stored.runs["run_length"][7], abs=1e-2)


def test_a_result_keeps_the_values_of_a_swept_preset(monkeypatch):
    made = amdhpc.run(swept_job(2), output="job.h5", quiet=True)
    with h5py.File("job.h5") as file:
        assert (
            json.loads(file["job/presets"][()])["kinesin-2"]["force_unbinding"][2][1] == "4.06 /s"
        )
    monkeypatch.setattr(catalogue, "preset_named", lambda _: preset_named("kinesin-3"))
    assert motors_of(amdhpc.load("job.h5").job)[0].force_unbinding[2] == (1, 4.06)
    with pytest.raises(amdhpc.InputError, match=r"kinesin\.unbinding_rate was 1\.2 "):
        amdhpc.run(swept_job(3), output="job.h5", quiet=True)
    assert_same_bits(amdhpc.load("job.h5"), made)


@pytest.mark.parametrize("shape", ["sphere", "point"])
@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_draws_no_warning(name, shape):
    assert warnings_of({name: {"preset": name, "count": 1}}, shape) == []


@pytest.mark.parametrize(
    ("name", "preset"),
    [
        ("kinesin1", "kinesin-1"), ("KIF5B", "kinesin-1"), ("slow_kinesin_1", "kinesin-1"),
        ("kinesin-2", "kinesin-2"), ("Kin2", "kinesin-2"), ("KIF3AB", "kinesin-2"),
        ("KIF1A", "kinesin-3"), ("DDB", "ddb"), ("yeast dynein", "yeast-dynein"),
        ("dynein", "ddb or yeast-dynein"),
    ],
)  # fmt: skip
def test_a_name_like_a_preset_gets_one_hint(name, preset):
    (warning,) = warnings_of({name: {"count": 1}})
    assert f"preset: {preset}" in warning


def test_hints_for_a_dynein():
    assert "Add preset: ddb" in warnings_of({"DDB": {"count": 1, "direction": "minus"}})[0]
    assert "laws of kinesin-1" in warnings_of({"dynein": {"count": 1, "preset": "kinesin-1"}})[0]


def test_other_species_get_no_hint():
    for name in ("kinesin", "kinesin-13", "KIF11", "kif3c", "parkin1"):
        assert warnings_of({name: {"count": 1}}) == []
    assert (
        warnings_of({"KIF1A": {"count": 1, "velocity": "1 um/s", "unbinding_rate": "1 /s"}}) == []
    )
    sweep = {"motors.kin1.preset": ["kinesin-1", "ddb"]}
    assert warnings_of({"kin1": {"count": 1}}, sweep=sweep) == []


@pytest.mark.parametrize("before", [None, "kinesin-1", "ddb"])
def test_a_preset_that_fills_in_nothing_is_warned_of(before):
    spelled_out = job_of({"preset": before, "count": 1}, simulation=BRIEF).to_dict()
    assert amdhpc.Job.from_dict(spelled_out).warnings == []
    path = write_job(spelled_out)
    for overrides in ({PRESET: "kinesin-3"}, {f"sweep.{PRESET}": "[kinesin-1, ddb]"}):
        warnings = amdhpc.Job.load(path, overrides).warnings
        assert any(warning.startswith(f"{PRESET}: has no effect") for warning in warnings)


def test_the_command(cli):
    assert [line.split()[0] for line in cli("motors").stdout.splitlines()[:5]] == list(PRESETS)
    for name in PRESETS:
        text = cli("motors", name).stdout
        assert yaml.safe_load(text) == values_of(preset_named(name).species)
        words = " ".join(text.replace("#", " ").split())
        for part in (*preset_named(name)[:3], *preset_named(name).sources.values()):
            assert part in words
    refused = cli("motors", "../ddb")
    assert (refused.returncode, "use kinesin-1, " in refused.stderr) == (2, True)


def test_the_templates_preset_line_works(cli):
    head, _, tail = cli("new").stdout.partition("    linker:")
    Path("job.yaml").write_text(head.replace("# preset", "preset") + tail[tail.index("load:") :])
    assert motors_of(amdhpc.Job.load("job.yaml"))[0].velocity == 746


def test_the_first_examples_commented_keys_work(cli):
    text = cli("new", "--example", "one_kinesin").stdout
    Path("job.yaml").write_text(text)
    assert [one.velocity for one in motors_of(amdhpc.Job.load("job.yaml"))] == [746]
    Path("job.yaml").write_text(re.sub(r"(?m)^( *)# ( *[a-z.]+:)", r"\1\2", text))
    job = amdhpc.Job.load("job.yaml")
    assert [(one.count, one.velocity) for one in motors_of(job)] == [(1, 600), (10, 600), (20, 600)]
    assert job.warnings == []
