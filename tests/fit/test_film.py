"""Fits of what a camera or a trap records, from a row for each track or for each frame."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest

import amdhpc
from amdhpc._analysis.fitting.curves import curves_of
from amdhpc._analysis.fitting.observation.film import Rules
from amdhpc._analysis.fitting.observation.quantities import camera_quantities
from amdhpc._analysis.fitting.observation.simulated import points_of

from ..helpers import analysis_of, job_of, simulate
from .sweeps import RATE, SPEED, assert_near

STALL, PAUSE = "motors.kinesin.stall_force", "motors.kinesin.pause_rate"
POINT = {"bead": {"shape": "point"}}
FILMED = POINT | {
    "observe": {"camera": {"interval": "100 ms", "noise": "10 nm", "duration": "1.5 s"}}
}
PAUSING = {"count": 1, "unbinding_rate": "0.4 /s", "resume_rate": "1 /s"}


def write_frames(results, header, row):
    frames = results.tracks().frames
    rows = zip(*(frames[name].tolist() for name in ("track", "time", "x")), strict=True)
    Path("frames.csv").write_text("\n".join([header, *(row(*own) for own in rows)]))


def test_tracks_fit_alike_from_their_frames_and_from_their_table(cli):
    sweep = {RATE: ["0.5 /s", "1 /s", "2 /s"]}
    job = job_of({"count": 1}, runs=300, sweep=sweep, **FILMED)
    results = amdhpc.run(job, output="sweep.h5", quiet=True)
    truth = simulate({"count": 1, "unbinding_rate": "0.8 /s"}, runs=150, seed=2, **FILMED)
    write_frames(truth, "particle,frame,x (px)", lambda k, t, x: f"{k},{round(t * 10)},{x / 160!r}")
    words = "--as", "duration", "--detect", "frames>=3", "--pixel", "160 nm", "--csv"

    done = cli("fit", "sweep.h5", "frames.csv", *words, "--interval", "0.1 s")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    table = truth.tracks().table()
    fit = results.fit(table, column="duration", detect="frames>=3")
    assert float(row["estimate"]) == pytest.approx(fit.estimate[RATE], rel=1e-6)
    assert_near(fit, RATE, 0.8)
    assert fit.p_value > 1e-3
    cut = np.sum(table["frames"] == 15)
    assert f"Used {np.sum(table['frames'] >= 3)} of {len(table['frames'])} tracks" in done.stderr
    assert cut > 30
    assert f"{cut} are censored" in done.stderr

    done = cli("fit", "sweep.h5", "frames.csv", *words, "--interval", "0.08 s")
    assert "set observe.camera.interval" in done.stderr
    assert "and a trap" in cli("fit", "sweep.h5", "frames.csv", "--as", "peak_force").stderr
    assert "measurements: sweep.h5 frames.csv" in cli("fit", "frames.csv", "sweep.h5").stderr


def test_a_fit_sees_every_column_as_the_table_of_tracks_has_it():
    results = simulate({"count": 1}, runs=12, **FILMED)
    (point,), table = points_of(analysis_of(results)), results.tracks().table()
    for name, values in point.runs(camera_quantities("tracks"), Rules()).values.items():
        assert values == pytest.approx(table[name], nan_ok=True), name


def test_a_speed_leaves_the_pauses_out():
    motor = PAUSING | {"pause_rate": "0.5 /s"}
    speeds = {SPEED: ["500 nm/s", "800 nm/s", "1100 nm/s"]}
    truth = simulate(motor | {"velocity": "690 nm/s"}, runs=80, seed=2, **FILMED).tracks().table()
    fit = simulate(motor, runs=100, sweep=speeds, **FILMED).fit(truth, column="speed")
    assert_near(fit, SPEED, 690)
    assert np.ptp(fit.interval[SPEED]) < 80
    assert fit.used == np.isfinite(truth["speed"]).sum() < len(truth["speed"])


@pytest.mark.slow
def test_a_count_of_pauses_is_cut_alike_on_both_sides_or_warned_of():
    rates = {PAUSE: ["0.05 /s", "0.2 /s", "0.6 /s"]}
    results = simulate(PAUSING, runs=300, sweep=rates, **FILMED)
    truth = simulate(PAUSING | {"pause_rate": "0.25 /s"}, runs=300, seed=2, **FILMED)
    table = truth.tracks().table()
    pauses = {"pauses": table["pauses"]}

    unmarked = results.fit(pauses)
    assert_near(unmarked, PAUSE, 0.25)
    assert np.ptp(unmarked.interval[PAUSE]) < 0.3
    assert "no measured one is marked as such" in repr(unmarked)
    ((whole, share, *_),) = (curve.model for curve in curves_of(unmarked._answer))
    assert whole[:3].tolist() == [0, 0, 1]
    assert share[1] == share[2] == pytest.approx(np.mean(table["pauses"] > 0), abs=0.03)

    marked = results.fit(pauses, censored=table["frames"] == 15)
    assert_near(marked, PAUSE, 0.25)
    assert "cut short" not in repr(marked).replace("a run that was cut short", "")
    unlike = results.fit(pauses, censored=(table["frames"] == 15) & (table["track"] % 2 == 0))
    assert "which biases a fit of pauses" in repr(unlike)


def test_a_stall_force_from_a_traps_frames():
    trap = POINT | {"trap": {"stiffness": "0.05 pN/nm"}}
    trap["observe"] = {"camera": {"interval": "10 ms", "noise": "3 nm", "duration": "2 s"}}
    motor = {"count": 1, "detachment_force": "30 pN"}
    results = simulate(motor, runs=100, sweep={STALL: ["4 pN", "6 pN", "8 pN"]}, **trap)
    truth = simulate(motor | {"stall_force": "5.1 pN"}, runs=60, seed=2, **trap)
    write_frames(truth, "trace,time (s),force (pN)", lambda k, t, x: f"{k},{t!r},{0.05 * x!r}")
    fit = results.fit("frames.csv", "stall_force", track="trace", threshold="2 pN")
    assert_near(fit, STALL, 5.1)
    assert np.ptp(fit.interval[STALL]) < 1
    assert fit.used == truth.tracks().stalls(threshold="2 pN")["stalled"].sum()
