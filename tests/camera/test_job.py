"""The camera's keys, limits and warnings, and what check says of it."""

import re
from pathlib import Path

import pytest

import amdhpc

from ..helpers import job_of, write_job


def filmed(camera, motor=None, **options):
    return job_of(motor, observe={"camera": camera}, **options)


def test_the_defaults():
    assert filmed({"interval": "20 ms"}).to_dict()["observe"]["camera"] == {
        "enabled": True, "interval": "0.02 s", "exposure": "0.02 s", "noise": "0 nm",
        "duration": "60 s",
    }  # fmt: skip


def test_all_leaves_the_camera_out_but_may_stand_beside_it():
    everything = job_of(observe="all").to_dict()["observe"]
    assert job_of(observe=["all", "camera"]).to_dict()["observe"].keys() - everything == {"camera"}


@pytest.mark.parametrize(
    ("camera", "options", "message"),
    [
        ({"exposure": "0.2 s"}, {}, r"camera\.exposure: is longer than the interval"),
        ({"duration": "50 ms"}, {}, r"camera\.duration: is shorter than one exposure"),
        (
            {"interval": "5 us", "duration": "1 s"},
            {},
            r"camera\.interval: is shorter than the time",
        ),
        ({"interval": "20 us"}, {"runs": 1}, r"camera: could take 3e\+06 frames of one run"),
        ({"interval": "1 ms"}, {"runs": 20_000}, r"camera: could take 1.2e\+09 frames.*fewer runs"),
        ({"interval": "1 ms"}, {"runs": 10_000, "sweep": {"load.force": [0, "1 pN"]}}, r"1.2e\+09"),
        ({"fps": 10}, {}, "did you mean 'interval'"),
    ],
)
def test_refusals(camera, options, message):
    with pytest.raises(amdhpc.InputError, match=message):
        filmed(camera, **options)


def test_the_limit_counts_only_what_can_be_filmed():
    assert filmed({"interval": "5 ms"}, runs=10_000).warnings == []
    assert filmed({"interval": "1 ms"}, runs=20_000, simulation={"max_time": "10 s"}).warnings == []


@pytest.mark.parametrize(
    ("camera", "options", "message"),
    [
        ({"exposure": "20 us"}, {}, r"exposure: is too short.*time_step: 2e-06 s"),
        ({"exposure": "0.5 ms"}, {"simulation": {"time_step": "auto"}}, r"step_scale: 0\.2"),
        (
            {"interval": "5 ms", "exposure": 0},
            {"simulation": {"time_step": "auto"}},
            "interval: is",
        ),
        ({}, {"simulation": {"max_time": "50 ms"}}, "there will be no frames"),
        ({}, {"simulation": {"time_step": "fast"}, "bead": {"radius": "50 nm"}}, "jitter"),
        ({"interval": "5 ms"}, {"simulation": {"time_step": "auto"}}, None),
        ({"interval": "1 ms", "exposure": 0}, {}, None),
        ({"exposure": "1 us"}, {"bead": {"shape": "point"}}, None),
    ],
)
def test_warnings(camera, options, message):
    found = [text for text in filmed(camera, {"count": 3}, **options).warnings if "camera" in text]
    assert len(found) == bool(message)
    assert not message or re.search(message, found[0])


@pytest.mark.parametrize("shape", ["point", "sphere"])
def test_check_gives_the_size_of_the_file(shape, cli, monkeypatch):
    monkeypatch.setattr("amdhpc._kernel.cost.PILOT_SECONDS", 0.3)
    sections = {
        "bead": {"shape": shape},
        "motors": {"kinesin": {"count": 1}},
        "simulation": {"runs": 300, "seed": 1, "time_step": "auto"},
        "observe": {"camera": {"interval": "2 ms", "duration": "1 s"}},
        "sweep": {"motors.kinesin.unbinding_rate": ["1 /s", "5 /s"]},
    }
    said = cli("check", write_job(sections)).stdout
    likely, most = re.search(r"file is about (\S+) MB; it is at most (\S+) MB", said).groups()
    assert cli("job.yaml").returncode == 0
    assert float(likely) * 1e6 == pytest.approx(Path("job.h5").stat().st_size, rel=0.3)
    assert float(most) == pytest.approx(600 * 500 * 28e-6, rel=0.05)
