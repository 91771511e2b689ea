"""Tracks, starts and steps that cannot be."""
# ruff: noqa: E501

import pytest

from amdhpc import InputError

from ..texts import load, motor

CYLINDER = "track: {shape: cylinder}\n"
MANY = "crossings: {" + ", ".join(f"c{i}: {{position: {i + 1} um}}" for i in range(17)) + "}"


@pytest.mark.parametrize(
    ("text", "key", "cure"),
    [
        (motor("left_step_share: 0.1"), "motors.k.left_step_share", "track.shape: cylinder"),
        (CYLINDER + motor("left_step_share: 60 %", "right_step_share: 0.5"), "left_step_share", "within 1"),
        ("fluid: {wall: false, shear_rate: 5 /s}", "fluid.shear_rate", "fluid.wall: true"),
        (CYLINDER + "crossings: {c: {position: 100 nm, height: 200 nm}}", "crossings.c.position", "farther"),
        (CYLINDER + "crossings: {c: {angle: 0 deg, height: 300 nm}}", "crossings.c.position", "angle"),
        ("track: {shape: cylinder, height: 20 nm}", "track.height", "at least 24 nm"),
        (CYLINDER + "crossings: {c: {height: 10 nm}}", "crossings.c.height", "at least 24 nm"),
        (CYLINDER + MANY, "crossings", "at most 16"),
        (CYLINDER + "crossings: [{position: 1 um}]", "crossings", "give each a name"),
        (CYLINDER + "crossings: {position: 1 um}", "crossings", "add a line"),
        (CYLINDER + "crossings: {c: {angle: 60}}", "crossings.c.angle", "60 deg"),
        ("crossings: {c: {}}", "crossings", "track.shape: cylinder"),
        (CYLINDER + "contact: {wall_gap: 200 nm}", "contact.wall_gap", "lower it"),
        ("track: {roadblocks: 2}", "track.roadblocks", "2 %"),
        ("simulation: {step_scale: 0.5}", "simulation.step_scale", "time_step: auto"),
        ("simulation: {time_step: quick}", "simulation.time_step", "use auto, fast, or a time"),
        ("simulation: {rebinding_time: 1 us}", "simulation.rebinding_time", "time_step: auto"),
        ("simulation: {start: free}\n" + motor("count: 0"), "motors.k.count", "raise it"),
        ("simulation: {start: free, start_height: 1 nm}\ncontact: {minimum_height: 2 nm}", "start_height", "raise it"),
        (motor("velocity: -800 nm/s"), "motors.k.velocity", "direction: minus"),
        (motor("rest_length: 1 mm"), "motors.k.rest_length", "100000 nm"),
    ],
)  # fmt: skip
def test_refusal(text, key, cure):
    with pytest.raises(InputError) as caught:
        load(text)
    assert f"{key}: " in str(caught.value)
    assert cure in str(caught.value)
