"""Defaults, sweeps, overrides and the JSON Schema."""

import json
from pathlib import Path

import jsonschema
import numpy as np
import pint
import pytest
import yaml

from amdhpc import InputError, Job
from amdhpc._job.json_schema import json_schema

from ..helpers import ROOT, plan_of
from ..texts import CLEAN, load

SHIPPED = [*sorted(ROOT.glob("jobs/**/*.yaml")), ROOT / "amdhpc/_cli/commands/template.yaml"]


def swept(text):
    return [
        value
        for point in plan_of(load(f"sweep: {{{text}}}")).points
        for value in point.swept.values()
    ]


def test_the_defaults_are_the_papers_bead():
    resolved = load("{}").to_dict()
    assert resolved["motors"]["kinesin"]["capture_radius"] == "4 nm"
    assert resolved["simulation"]["runs"] == 10_000
    assert (resolved["bead"]["radius"], resolved["fluid"]["viscosity"]) == ("1000 nm", "1 mPa s")
    papers = {
        "count": 100, "linker": "spring", "rest_length": "80 nm", "stiffness": "0.1 pN/nm",
        "binding_rate": "5 /s", "unbinding_rate": "1 /s", "detachment_force": "3 pN",
        "velocity": "1000 nm/s", "stall_force": "6 pN",
    }  # fmt: skip
    assert papers.items() <= resolved["motors"]["kinesin"].items()
    assert (resolved["fluid"]["temperature"], resolved["load"]["force"]) == ("293 K", "0 pN")
    track = {"shape": "line", "height": "24 nm", "site_spacing": "8 nm"}
    assert track.items() <= resolved["track"].items()
    template = Job.load(SHIPPED[-1]).to_dict()  # scripts build on what 'amdhpc new' writes
    for section in ("bead", "fluid", "track", "motors", "load"):
        assert template[section] == resolved[section]


def test_sweeps():
    assert swept("load.force: 2 pN") == [2]
    assert swept("load.force: {from: -0.3 pN, to: 0.3 pN, step: 0.1 pN}") == [
        -0.3,
        -0.2,
        -0.1,
        0,
        0.1,
        0.2,
        0.3,
    ]
    assert swept("load.force: {from: 0, to: 1 pN, points: 3}") == [0, 0.5, 1]
    assert swept("fluid.viscosity: {from: 1 cP, to: 1 Pa s, points: 4, scale: log}") == [
        1,
        10,
        100,
        1000,
    ]
    assert swept("fluid.temperature: {from: 20 °C, to: 30 °C, step: 10 °C}") == [293.15, 303.15]
    assert swept("motors.kinesin.count: [50,100,150]") == [50, 100, 150]
    both = "motors.kinesin.count: [1, 2], motors.kinesin.linker: [spring, cable]"
    assert swept(both) == [1, "spring", 1, "cable", 2, "spring", 2, "cable"]


def test_the_capture_radius_follows_a_swept_spacing():
    job = Job.from_dict(load("sweep: {track.site_spacing: [8 nm, 36 nm]}").to_dict())
    assert [p.values["motors", "kinesin", "capture_radius"] for p in plan_of(job).points] == [4, 18]


def test_species_can_share_keys_through_an_alias():
    job = load("motors:\n  a: &a {count: 7, linker: cable}\n  b: {<<: *a, count: 9}")
    assert [(s.count, s.linker) for s in plan_of(job).settings.motors.values()] == [
        (7, "cable"),
        (9, "cable"),
    ]


def test_overrides():
    job = load(
        CLEAN, **{"load.force": "3 pN", "motors.kinésine.count": 5, "observe.height": "true"}
    )
    (point,) = plan_of(job).points
    assert (point.settings.load.force, point.settings.motors["kinésine"].count) == (3, 5)
    assert list(plan_of(job).layouts) == ["height"]
    partly_swept = load("sweep: [{load.force: 0}, {simulation.runs: 9}]", **{"simulation.runs": 5})
    assert [point.runs for point in plan_of(partly_swept).points] == [5, 5]
    assert len(plan_of(load(CLEAN, **{"sweep.bead.radius": "[1 um, 2 um]"})).points) == 4
    with pytest.raises(
        InputError, match=r"overrides: motors\.kinesin\.count: the job has no such species"
    ):
        load(CLEAN, **{"motors.kinesin.count": "5"})


def test_overriding_a_section_keeps_its_other_keys():
    overrides = {
        "motors.k": "{stiffness: 0.2 pN/nm}",
        "load": {"force": "5 pN"},
        "observe.height": "on",
    }
    text = "motors: {k: {count: 1}}\nobserve: {height: {bins: 7}}\nsweep: {load.force: [0, 1 pN]}"
    (point,) = plan_of(load(text, **overrides)).points
    assert (point.settings.motors["k"].count, point.settings.motors["k"].stiffness) == (1, 0.2)
    assert (point.settings.load.force, point.settings.observe.height.bins) == (5, 7)


def test_python_values():
    units = pint.UnitRegistry()
    job = Job.from_dict({
        "bead": {"radius": 2 * units.micrometer},
        "sweep": {"motors.kinesin.count": np.arange(1, 3), "load.force": np.arange(2.0) * units.piconewton},
        "output": Path("a b.h5"),
    })  # fmt: skip
    assert job.to_dict()["sweep"] == {
        "motors.kinesin.count": [1, 2],
        "load.force": ["0 pN", "1 pN"],
    }
    assert (plan_of(job).settings.bead.radius, plan_of(job).output) == (2000, "a b.h5")


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_shipped_jobs_are_sound(path):
    job = Job.load(path)
    assert job.warnings == []
    again = Job.from_dict(json.loads(json.dumps(job.to_dict())))
    assert [point.values for point in plan_of(again).points] == [
        point.values for point in plan_of(job).points
    ]
    for tree in (yaml.safe_load(path.read_text()), job.to_dict()):
        jsonschema.validate(tree, json_schema())


@pytest.mark.parametrize(
    "tree",
    [
        {"beed": {}},
        {"bead": {"radius": 1}},
        {"motors": {"a": {"linker": "x"}}},
        {"sweep": {"x": [1]}},
    ],
)
def test_the_json_schema_flags_mistakes(tree):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(tree, json_schema())


def test_crossings_are_set_swept_and_explained_as_species_are():
    cylinder = "track: {shape: cylinder}\n"
    text = (
        cylinder
        + "crossings: {no. 1: {angle: 60 deg}}\nsweep: {crossings.no. 1.position: [1, 2] um}"
    )
    points = plan_of(load(text, **{"crossings.no. 1.height": "50 nm"})).points
    assert [tuple(dict(p.settings.crossings["no. 1"]).values()) for p in points] == [
        (1000, 60, 50),
        (2000, 60, 50),
    ]
    added = load(cylinder, **{"crossings.a.angle": "30 deg", "crossings.b": "{position: 2 um}"})
    assert list(plan_of(added).settings.crossings) == ["a", "b"]
    for given, overrides, message in [
        (text, {"crossings.no1.height": "5 nm"}, "no such crossing; use one of"),
        (cylinder + "crossings: {a: {angel: 5 deg}}", {}, "did you mean 'angle'"),
        (cylinder + "crossings.a.angle: 5 deg", {}, "dotted keys are for 'sweep'"),
        (cylinder + "sweep: {crossings.a.angle: 5 deg}", {}, "the job has no crossings"),
    ]:
        with pytest.raises(InputError, match=message):
            load(given, **overrides)
