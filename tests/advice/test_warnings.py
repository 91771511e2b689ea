"""Step limits and warnings."""

import re

import pytest

from amdhpc import InputError, Job

from ..texts import load, motor


def test_a_misspelt_key_does_not_hide_an_unstable_step():
    with pytest.raises(InputError, match=r"(?s)flud.*unstable"):
        load("flud: {}\nsimulation: {time_step: 1 ms}")


def test_the_advised_time_step_works():
    with pytest.raises(InputError) as caught:
        load("bead: {radius: 50 nm}\n" + motor("stiffness: 1 pN/nm", "count: 20"))
    advised = re.search(r"use time_step: auto, or time_step: (.*)", str(caught.value))[1]
    assert Job.load("job.yaml", {"simulation.time_step": advised}).warnings == []


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("load: {force: 1 pN}", "simulation.settle_time: is 0"),
        ("trap: {stiffness: 0.05 pN/nm, position: 100 nm}", "simulation.settle_time: is 0"),
        ("trap: {position: 100 nm}", "trap.position: has no effect without trap.stiffness"),
        (motor("count: 2000"), "too long for the likely number of bound motors"),
        (motor("velocity: 50 um/s") + "simulation: {settle_time: 1 s}", "which slows 'k'"),
        (motor("contour_length: 100 nm"), "motors.k.contour_length: has no effect without linker"),
        (
            motor("capture: reach", "capture_radius: 10 nm"),
            "motors.k.capture_radius: has no effect without capture: shell",
        ),
        (
            motor("force_unbinding: {formula: 1 + 1e9 * (F > 2)}")
            + "simulation: {time_step: auto, settle_time: 1 s}",
            "its rate of unbinding jumps by 1e+09 /s",
        ),
        (
            motor("atp_km: 50 uM", "force_unbinding: {formula: ATP / 100}")
            + "fluid: {atp: 0.1 mM}",
            "motors.k.atp_km: slows the formula that uses ATP too",
        ),
    ],
)
def test_warning(text, warning):
    (found,) = load(text).warnings
    assert warning in found


CHAIN = motor(
    "count: 1", "velocity: 0", "linker: worm_like_chain", "rest_length: 40 nm",
    "contour_length: 80 nm", "persistence_length: 4 nm", "detachment_force: 12 pN",
) + "trap: {stiffness: 0.08 pN/nm, position: -700 nm}\n"  # fmt: skip
FAST = ("binding_rate: 300 /s", "unbinding_rate: 300 /s", "velocity: 0")
BIASED = {
    "binds and unbinds": (motor(*FAST) + "fluid: {viscosity: 100 mPa s}\n", "1e-3 s"),
    "worm-like chains that stiffen": (CHAIN, "1e-5 s"),
    "motors.k.detachment_force": (
        motor("count: 1", "stiffness: 0.3 pN/nm", "detachment_force: 0.3 pN"),
        "1e-5 s",
    ),
    "inactivation_rate of 'k'": (
        motor("inactivation_rate: 2e4 /s", "activation_rate: 100 /s"),
        "1e-5 s",
    ),
    "where contact.repulsion is strong": (
        "contact: {repulsion: 1000 pN, screening_length: 3 nm}\n"
        "trap: {stiffness: 0.01 pN/nm, vertical_stiffness: 0.01 pN/nm}\n"
        "simulation: {start: free, start_height: 0}\n",
        "1e-5 s",
    ),
    "is lost to rounding": ("fluid: {viscosity: 300 mPa s}\n", "1e-5 s"),
}


@pytest.mark.parametrize("cause", BIASED)
def test_a_biased_fixed_step_is_named_and_auto_cures_it(cause):
    text, step = BIASED[cause]
    times = {"simulation.settle_time": "1 s", "simulation.time_step": step}
    (found,) = load(text, **times).warnings
    assert found.startswith("simulation.time_step: ")
    assert cause in found
    assert "use time_step: auto" in found
    assert load(text, **times | {"simulation.time_step": "auto"}).warnings == []


@pytest.mark.parametrize("step", ["auto", "1e-5 s"])
def test_drag_needs_settling(step):
    job = motor("count: 1") + f"simulation: {{time_step: {step}}}\n"
    (found,) = load(job + "fluid: {viscosity: 100 mPa s}").warnings
    assert found.startswith("simulation.settle_time: is 0")
    assert "drag" in found
    assert load(job).warnings == []


AUTO = "simulation: {time_step: auto}\n"
OPPOSED = AUTO + "motors: {a: {}, b: {direction: minus}}\n"
FREE = "simulation: {time_step: auto, start: free, max_time: 30 s}\n"
TRAP = "trap: {stiffness: 0.01 pN/nm, vertical_stiffness: 0.01 pN/nm, height: %s}\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (OPPOSED, ["track.site_exclusion", "jam", "site_exclusion: false", "shape: cylinder"]),
        (OPPOSED + "track: {shape: cylinder, protofilaments: 1}", ["jam"]),
        (FREE + TRAP % "2 um", ["simulation.start", "hardly any", "trap.height"]),
        (FREE + TRAP % "40 nm" + motor("inactivation_rate: 1 /s"), ["hardly any"]),
        (
            AUTO + "observe: {velocity: {window: 1 ms, to: 1 mm/s}}",
            ["observe.velocity.window", "step_scale"],
        ),
        (AUTO + "observe: {trajectories: {interval: 0.1 ms}}", ["one frame for each step"]),
        ("simulation: {time_step: auto, step_scale: 2}", ["simulation.step_scale"]),
        (
            AUTO
            + "contact: {repulsion: 1e6 pN, screening_length: 80 nm}\nfluid: {wall: false}\n"
            + motor("stiffness: 1e-6 pN/nm", "detachment_force: 1e9 pN"),
            ["contact.repulsion", "start the bead higher"],
        ),
        (
            "simulation: {time_step: auto, settle_time: 1 s}\nload: {force: 60 pN}",
            ["motors.kinesin: the first motor is so tense", "durations come out too long"],
        ),
        ("track: {protofilaments: 12}", ["track.protofilaments: has no effect"]),
    ],
)
def test_warning_about_a_new_key(text, words):
    (found,) = load(text).warnings
    assert all(word in found for word in words)


@pytest.mark.parametrize(
    "text",
    [
        OPPOSED + "track: {site_exclusion: false}",
        OPPOSED + "track: {shape: cylinder}",
        FREE + TRAP % "40 nm",
    ],
)
def test_the_cure_ends_the_warning(text):
    assert load(text).warnings == []


@pytest.mark.parametrize("name", ["dynein", "Dyn1", "yeast-dynein", "DDB", "ncd", "minus_motor"])
def test_a_minus_end_name_without_a_direction(name):
    def warnings(keys):
        return load(f"motors: {{kinesin: {{count: 20}}, {name}: {{{keys}}}}}").warnings

    (found,) = warnings("count: 20")
    assert found.startswith(f"motors.{name}.direction: ")
    assert "direction: minus" in found
    assert warnings("count: 20, direction: plus, velocity: 1 um/s, unbinding_rate: 1 /s") == []


@pytest.mark.parametrize("name", ["kinesin-1", "dynamic", "myosin V", "myo VIIa", "oddball"])
def test_other_names_need_no_direction(name):
    keys = "count: 20, velocity: 1 um/s, unbinding_rate: 1 /s"
    assert load(f"motors: {{{name}: {{{keys}}}}}").warnings == []
