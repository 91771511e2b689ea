"""Job.replace, and what run takes for a job."""

import pytest

import amdhpc
from amdhpc import InputError, Job

from ..helpers import assert_same_bits, write_job

PRESET = "motors.kinesin.preset"


def sections(preset="kinesin-1", stiffness="0.25 pN/nm", **more):
    return {
        "bead": {"shape": "point"},
        "motors": {"kinesin": {"preset": preset, "count": 1, "stiffness": stiffness}},
        "simulation": {"runs": 3, "seed": 5},
        **more,
    }


@pytest.mark.parametrize("origin", ["mapping", "file", "result"])
def test_a_replaced_preset_fills_in_its_own_keys(origin):
    job = Job.from_dict(sections(load={"force": "1 pN"}))
    if origin != "mapping":
        job = Job.load(write_job(sections()), {"load.force": "1 pN"})
    if origin == "result":
        amdhpc.run(job, quiet=True)
        job = amdhpc.load("job.h5").job
    before = job.to_dict()
    other = job.replace({PRESET: "ddb"})
    assert other.to_dict() == Job.from_dict(sections("ddb", load={"force": "1 pN"})).to_dict()
    assert job.to_dict() == before
    assert other.replace({PRESET: "kinesin-1"}).to_dict() == before


def test_a_stored_job_keeps_a_written_key_that_repeats_its_preset():
    usual = Job.from_dict({"motors": {"k": {"preset": "kinesin-1"}}}).to_dict()["motors"]["k"]
    stored = amdhpc.run(sections(stiffness=usual["stiffness"]), quiet=True).job
    expected = Job.from_dict(sections("ddb", usual["stiffness"]))
    assert stored.replace({PRESET: "ddb"}).to_dict() == expected.to_dict()


def test_a_stored_camera_s_exposure_follows_its_interval():
    stored = amdhpc.run(sections(observe={"camera": {"interval": "0.2 s"}}), quiet=True).job
    other = stored.replace({"observe.camera.interval": "50 ms"})
    assert other.to_dict()["observe"]["camera"]["exposure"] == "0.05 s"


def test_defaults_follow_a_replaced_key_and_a_sweep_gives_way():
    job = Job.from_dict({"sweep": {"load.force": ["0 pN", "1 pN"]}})
    other = job.replace({"track.site_spacing": "4 nm", "load.force": "2 pN"}).to_dict()
    assert other["motors"]["kinesin"]["capture_radius"] == "2 nm"
    assert other["sweep"] == {"load.force": ["2 pN"]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load.forse": "2 pN"}, "^load.forse: .*force"),
        ({"load.force": 2}, "^load.force: 2 has no unit"),
        ({"motors.dynein.count": 2}, "^motors.dynein.count: "),
        ("load.force=2 pN", "^changes: expected a mapping"),
    ],
)
def test_a_bad_change_names_its_key(changes, words):
    with pytest.raises(InputError, match=words):
        Job.from_dict({}).replace(changes)


def test_run_takes_a_path_or_a_mapping(tmp_path):
    expected = amdhpc.run(Job.from_dict(sections()), quiet=True)
    assert_same_bits(amdhpc.run(sections(), quiet=True), expected)
    assert not list(tmp_path.iterdir())
    assert_same_bits(amdhpc.run(write_job(sections()), quiet=True), expected)
    assert_same_bits(amdhpc.load("job.h5"), expected)
    with pytest.raises(InputError, match="job: expected a Job, the path"):
        amdhpc.run(3)
