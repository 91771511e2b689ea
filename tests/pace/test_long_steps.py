"""The steps that auto takes, and what 'check' says of them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import amdhpc
from amdhpc._advice.step_report import cure_for_slowness, step_in_words
from amdhpc._pace.choice import long_steps

from ..helpers import TETHER, job_of, plan_of, write_job

AUTO = {"time_step": "auto"}


def decades(low, high, unit):
    return st.floats(np.log10(low), np.log10(high)).map(lambda power: f"{10**power:.3g} {unit}")


@settings(max_examples=12)
@given(
    radius=decades(20, 2e4, "nm"),
    viscosity=decades(0.1, 1e5, "mPa s"),
    stiffness=decades(1e-3, 10, "pN/nm"),
    detachment=decades(0.05, 100, "pN"),
    rate=decades(1e-2, 1e5, "/s"),
    load=decades(1e-3, 100, "pN"),
    trap=decades(1e-5, 1, "pN/nm"),
    shape=st.sampled_from(["line", "cylinder"]),
    wall=st.booleans(),
)
def test_no_job_is_refused_or_blows_up(
    radius, viscosity, stiffness, detachment, rate, load, trap, shape, wall
):
    motor = {
        "count": 5,
        "stiffness": stiffness,
        "detachment_force": detachment,
        "binding_rate": rate,
    }
    sections = {
        "bead": {"radius": radius},
        "fluid": {"viscosity": viscosity, "wall": wall},
        "track": {"shape": shape},
        "load": {"force": load},
        "trap": {"stiffness": trap},
    }
    step = long_steps(plan_of(job_of(motor, simulation=AUTO, **sections)).settings).step([1]).step
    job = job_of(motor, runs=4, simulation=AUTO | {"max_time": f"{2000 * step} s"}, **sections)
    runs = amdhpc.run(job, quiet=True).runs
    assert all(np.isfinite(values).all() for values in runs.values())
    assert runs["duration"].min() > 0


@pytest.mark.parametrize("radius", ["1 um", "250 nm", "40 nm"])
def test_the_kernel_takes_the_step_that_check_names(cli, radius):
    sections = {"motors": {"k": TETHER}, "bead": {"radius": radius}}
    write_job(sections | {"simulation": AUTO | {"runs": 1, "max_time": "0.1 s"}})
    said = cli("check", "job.yaml").stdout.split("time step ")[1]
    cli("job.yaml")
    taken = 0.1 / amdhpc.load("job.h5").provenance["steps"]
    assert float(said.split()[0]) == pytest.approx(taken * 1e6, 0.005)
    assert "set by" in said


def test_check_names_the_cure_for_a_very_short_step(cli, monkeypatch):
    monkeypatch.setattr("amdhpc._kernel.cost.PILOT_SECONDS", 0.1)
    motors = {"k": {"count": 5, "stiffness": "0.5 pN/nm"}}
    job = write_job({"bead": {"radius": "25 nm"}, "motors": motors, "simulation": AUTO})
    assert "Use time_step: fast" in cli("check", job).stdout
    slow = cli("check", job, "--set", "trap.stiffness=0.01 pN/nm").stdout
    assert "higher fluid.viscosity" in slow
    assert "drag" in slow
    assert "higher" not in cli("check", job, "--set", "fluid.viscosity=30 mPa s").stdout


STEEP = [["0 pN", "1 /s"], ["5 pN", "1 /s"], ["5.01 pN", "1e4 /s"]]
RISE = "Let the rate rise over a wider range"


@pytest.mark.parametrize(
    ("motor", "sections", "key", "cure"),
    [
        ({"force_unbinding": STEEP}, {}, "motors.kinesin.force_unbinding", RISE),
        ({"assisted": {"force_unbinding": STEEP}}, {}, "motors.kinesin.assisted.force_unbinding", RISE),
        ({"vertical_detachment_force": "0.1 pN"}, {}, "motors.kinesin.vertical_detachment_force", RISE),
        ({"stall_force": "0.001 pN"}, {}, "motors.kinesin.stall_force", "wider range"),
        ({"binding_rate": "1e6 /s"}, {}, "motors.kinesin.binding_rate", "Lower"),
        ({"anchor_diffusion": "100 um^2/s"}, {}, "motors.kinesin.anchor_diffusion", "fast"),
        ({}, {"trap": {"vertical_stiffness": "100 pN/nm"}}, "trap.vertical_stiffness", "viscosity"),
        ({}, {"fluid": {"shear_rate": "1e5 /s"}}, "fluid.shear_rate", "Lower"),
        ({}, {"simulation": AUTO | {"rebinding_time": "1 us"}}, "simulation.rebinding_time", "Raise"),
    ],
)  # fmt: skip
def test_a_short_step_is_blamed_on_the_key_that_was_written(motor, sections, key, cure):
    point = plan_of(job_of(motor, **{"simulation": AUTO} | sections)).settings
    assert f"({key})" in step_in_words(point)
    assert f"({key}). " in cure_for_slowness(point)
    assert cure in cure_for_slowness(point)
