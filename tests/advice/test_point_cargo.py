"""What is refused, warned of and expected of a point cargo, back steps, pauses and all_bound."""
# ruff: noqa: E501

import math

import pytest

from amdhpc import InputError, Job
from amdhpc._advice import premises
from amdhpc._advice.estimates import likely_steps
from amdhpc._api.job import plan_of

from ..texts import load, motor

POINT = "bead: {shape: point}\n"
TWO = POINT + motor("count: 2")
LOAD = "load: {force: 1 pN}\n"


def settings_of(text):
    return plan_of(load(text)).points[0].settings


@pytest.mark.parametrize(
    ("text", "key", "cure"),
    [
        ("track: {shape: cylinder}", "track.shape", "use line"),
        ("crossings: {c: {}}", "crossings", "bead.shape: sphere"),
        ("fluid: {shear_rate: 5 /s}", "fluid.shear_rate", "load.force"),
        ("load: {vertical_force: -1 pN}", "load.vertical_force", "remove it"),
        ("trap: {vertical_stiffness: 0.01 pN/nm}", "trap.vertical_stiffness", "remove it"),
        (LOAD + "simulation: {rebinding_time: 1 s}", "simulation.rebinding_time", "add a trap"),
        (LOAD + "simulation: {start: free}", "simulation.start", "add a trap"),
        ("simulation: {first_bound: x}", "simulation.first_bound", "no such species"),
        ("simulation: {first_bound: x, start: all_bound}\nobserve: all", "first_bound", "no such"),
        ("sweep: {load.vertical_force: [0 pN, 1 pN]}", "load.vertical_force", "at load.vertical_force = 1"),
    ],
)  # fmt: skip
def test_refusal(text, key, cure):
    with pytest.raises(InputError) as caught:
        load(TWO + text)
    assert key in str(caught.value)
    assert cure in str(caught.value)


@pytest.mark.parametrize(
    ("text", "ignored"),
    [
        ("simulation: {time_step: 1 s, max_time: 0.1 s}", "simulation.time_step"),
        ("simulation: {step_scale: 2}", "simulation.step_scale"),
        ("contact: {minimum_height: 200 nm, screening_length: 3 nm}", "contact.minimum_height, contact.screening_length"),
        (motor("count: 3", "cluster_size: 2", "anchor_diffusion: 1 um^2/s"), "motors.k.cluster_size, motors.k.anchor_diffusion"),
        (motor("count: 2", "anchors: [[5 um, 0]]"), "motors.k.anchors"),
        (motor("count: 2", "left_step_share: 0.1"), "motors.k.left_step_share"),
        (motor("count: 3", "rest_length: 90 um"), "motors.k.rest_length"),
        ("fluid: {viscosity: 1 mPa s}", "fluid.viscosity"),
        ("observe: [height]", "observe.height"),
    ],
)  # fmt: skip
def test_a_spheres_keys_get_one_warning_and_none_of_its_faults(text, ignored):
    job = load((POINT if "motors" in text else TWO) + text)
    assert job.warnings == [f"bead.shape: a point ignores {ignored}, which only a sphere has"]


@pytest.mark.parametrize(
    "text",
    [
        TWO + LOAD + "observe: all",
        TWO + LOAD + "trap: {stiffness: 10 pN/nm}\nsimulation: {start: free, rebinding_time: 1 us}",
        TWO + "sweep: {track.site_spacing: [4 nm, 16 nm]}",
        POINT + motor("count: 2", "linker: cable", "rest_length: 30 nm", "pause_rate: 1e5 /s"),
        POINT + "simulation: {max_time: 1 s}",
        POINT + motor("count: 2", "preset: kinesin-1"),
        POINT + "motors: {dynein: {count: 2, preset: ddb, linker: spring, pause_rate: 0}}",
        POINT + motor("count: 1") + "sweep: {motors.k.preset: [kinesin-2, yeast-dynein]}",
        "bead: {radius: 500 nm}\nsweep: {bead.shape: [point, sphere]}\n" + motor("count: 2"),
    ],
)
def test_no_warning_even_with_every_key_written_out(text):
    job = load(text)
    assert job.warnings == Job.from_dict(job.to_dict()).warnings == []


def test_a_linker_that_could_not_balance_the_load_is_refused():
    levelling = motor("count: 1", "linker: table", "force_extension: {formula: 5 * tanh(x / 10)}")
    with pytest.raises(InputError, match=r"motors\.k\.force_extension.*no longer rises"):
        load(POINT + levelling + "load: {force: 8 pN}\nobserve: all")


CLUMP = ("binding_rate: 0", "anchors: [" + "[0, 0], " * 24 + "]")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (POINT, "motors.kinesin.count: all motors of a point cargo can bind"),
        (
            POINT + motor("count: 4", "count_distribution: poisson"),
            "motors.k.count: all motors of a point cargo can bind, so the runs with the most motors may",
        ),
        (POINT + motor("count: 1", "unbinding_rate: 0"), "simulation.max_time: most runs"),
        (POINT + motor("count: 1", "binding_rate: 0") + "simulation: {start: free}", "hardly any"),
        (POINT + motor("count: 1", "back_step_rate: 1e4 /s") + "observe: [velocity]", "default bins"),
        (TWO + "observe: {velocity: {window: 1 ns, to: 1 m/s}}", "windows, which makes the job slow"),
        (motor("resume_rate: 1e5 /s"), "motors.k.resume_rate: has no effect"),
        (motor("back_step_rate: 1500 /s"), "can step only once"),
        (motor("pause_rate: 1 /s", "resume_rate: 1e4 /s"), "the pauses of 'k'"),
        (motor(*CLUMP) + "simulation: {start: all_bound}", "likely number of bound motors"),
    ],
)  # fmt: skip
def test_warning(text, warning):
    (found,) = load(text).warnings
    assert warning in found


def test_motors_that_never_bind_do_not_trouble_a_step():
    assert load(motor(*CLUMP)).warnings == []


@pytest.mark.parametrize(
    ("text", "events"),
    [
        (motor("count: 1"), 125),
        (motor("count: 1") + "load: {force: 3 pN}", 62.5 / math.e),
        (motor("count: 1", "back_step_rate: 200 /s"), 525),
        (motor("count: 1", "pause_rate: 3 /s"), 125 / 4),
        (motor("count: 1", "back_step_rate: 200 /s", "atp_km: 9 uM") + "fluid: {atp: 1 uM}", 525),
        (motor("count: 0.01", "count_distribution: poisson"), 125),
        (motor("count: 3"), 125 * 6**2),  # each is bound for 5/6 of 6^3 / 15 s
        (motor("count: 9", "binding_rate: 0") + "simulation: {start: all_bound}", 9 * 125),
    ],
)
def test_the_expected_events_are_near_those_of_motors_that_do_not_interact(text, events):
    assert likely_steps(settings_of(POINT + text)) == pytest.approx(events, rel=0.3)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (motor("back_step_rate: 1 /s"), "back_step_rate"),
        (motor("pause_rate: 1 /s"), "pause_rate"),
        ("simulation: {start: all_bound}", "start"),
        (TWO, "shape"),
        (motor("atp_km: 50 uM") + "fluid: {atp: 1 mM}", "atp"),
        (motor("force_unbinding: {formula: 1 + F}"), "force_unbinding"),
        (motor("preset: ddb"), "motors.k"),
    ],
)
def test_the_papers_theory_knows_none_of_these(text, key):
    with pytest.raises(premises.NoTheory, match=key):
        premises.unloaded_motor(settings_of(text))
