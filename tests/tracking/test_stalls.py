"""Pulls and stalls, on traces whose plateaus are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import amdhpc
from amdhpc._analysis.tracking.frames import frames_of
from benchmarks.known_tracks import trace_with_plateaus

from ..helpers import simulate
from .made_up import through, trace_of

HELD = (0, 0), (0.5, 0), (1, 5), (1.6, 5), (1.601, 0), (2, 0)


def trace(*corners, noise=0.0, interval=1e-3):
    time, force = through(*corners, interval=interval)
    return time, force + np.random.default_rng(1).normal(0, noise, len(time))


def test_a_clean_pull_gives_its_exact_figures():
    row = trace_of(*trace(*HELD)).stalls()
    expected = {"track": 0, "start": 0.6, "duration": 1, "peak_force": 5, "stalled": True}
    expected |= {"stall_force": 5, "stall_time": 0.6}
    assert list(row) == list(expected)
    assert {name: own[0] for name, own in row.items()} == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize(
    "kind",
    [{}, {"noise": 1, "rate": 20_000}, {"noise": 0.2, "rate": 100}, {"ramps": (1, 5)}],
    ids=str,
)
def test_known_plateaus_are_found_and_a_mere_rise_has_none(kind):
    known = trace_with_plateaus(1, 30, **kind)
    table, held = amdhpc.Tracks(known.frames).stalls(), known.plateau > 0
    assert table["stalled"].tolist() == held.tolist()
    assert table["stall_force"][held] == pytest.approx(known.force[held], abs=0.15)
    assert table["stall_time"][held] == pytest.approx(known.plateau[held], abs=0.06)
    assert np.isnan(table["stall_force"][~held]).all()


@pytest.mark.parametrize(
    ("corners", "plateau"),
    [
        ([(0.3, 4), (1.3, 4), (1.5, 8), (1.501, 0), (2, 0)], np.nan),  # far below the peak
        ([(0.3, 6), (1.3, 6), (1.32, 8), (1.82, 8), (1.821, 6), (3, 6)], 0.5),  # between lower ones
        ([(1, 6), (2, 0)], np.nan),
        ([(0.001, 1), (0.2, 9.2), (0.7, 10), (1.2, 9.2), (1.201, 0), (2, 0)], 1),  # a slow swell
        ([(1, 6), (1.4, 6), (2.4, 0)], 0.4),
        ([(0.2, 0), (0.201, 4), (0.5, 4), (0.501, 0), (1, 0)], 0.3),
    ],
)
def test_a_stall_is_level_and_near_the_peak(corners, plateau):
    times = trace_of(*trace((0, 0), *corners, noise=0.2)).stalls()["stall_time"]
    assert times == pytest.approx([plateau], abs=0.03, nan_ok=True)


def test_a_force_that_wanders_near_its_peak_has_stalled_though_it_is_never_level():
    swell = trace((0, 0), (0.1, 8.6), (0.6, 10), (1.1, 8.6), (1.101, 0), (2, 0))
    row = trace_of(*swell).stalls()
    assert (row["stall_force"][0], row["stall_time"][0]) == pytest.approx((9.3, 1), abs=0.01)


def test_the_threshold_and_the_shortest_stall_can_be_set():
    tracks = trace_of(*trace(*HELD))
    assert tracks.stalls(threshold="4 pN")["start"] == pytest.approx([0.9], abs=0.003)
    assert not len(tracks.stalls(threshold=6)["start"])
    assert [tracks.stalls(min_stall=time)["stalled"][0] for time in ("590 ms", 0.61)] == [
        True,
        False,
    ]


def test_noise_alone_makes_no_pull():
    tracks = trace_of(*trace((0, 0), (60, 0), noise=0.8))
    assert tracks.stall_summary()["pulls"][0] == 0


def test_a_pull_does_not_reach_into_the_next_track():
    time, force = trace((0, 5), (0.5, 5))
    tracks = amdhpc.Tracks(
        frames_of(np.repeat([4, 7], len(time)), np.tile(time, 2), force=np.r_[force, force + 2])
    )
    table = tracks.stalls()
    assert (table["track"].tolist(), table["stall_force"].tolist()) == ([4, 7], [5, 7])
    assert table["duration"] == pytest.approx(0.5, abs=0.003)


@settings(max_examples=10)
@given(st.floats(0, 1e4), st.floats(0.1, 10), st.sampled_from([-1, 1]))
def test_the_clock_the_scale_and_the_side_do_not_matter(shift, scale, side):
    time, force = trace(*HELD, noise=0.4)
    before = trace_of(time, force).stalls()
    after = trace_of(time + shift, side * scale * force).stalls(threshold=scale)
    after["start"] -= shift
    for name, column in before.items():
        assert after[name] == pytest.approx(
            column * (side * scale if "force" in name else 1), rel=1e-5
        )


def test_pulls_both_ways_are_averaged_by_their_size():
    time, force = trace(*HELD)
    row = trace_of(np.r_[time, time + 2.001], np.r_[force, -0.6 * force]).stall_summary()
    means = [row[f"stall_force{side}"][0] for side in ("", "_plus", "_minus", "_error")]
    assert means == pytest.approx([4, 5, -3, 1], abs=0.01)


@pytest.mark.physics
def test_a_motor_that_holds_on_stalls_at_its_stall_force():
    table = simulate(
        {"count": 1, "stall_force": "5 pN", "unbinding_rate": 0},
        runs=10,
        bead={"shape": "point"},
        trap={"stiffness": "0.05 pN/nm", "position": "-10 nm"},
        simulation={"max_time": "5 s"},
        observe={"camera": {"interval": "5 ms", "noise": "4 nm"}},
    ).tracks().stalls()  # fmt: skip
    assert table["track"].tolist() == list(range(10))
    assert table["stall_force"] == pytest.approx(5.15, abs=0.25)  # up to one step of 0.4 pN beyond


@pytest.mark.parametrize("interval", [1e-4, 1e-2])
def test_a_long_gap_ends_a_pull_and_a_short_one_does_not(interval):
    time, force = trace((0, 0), (0.5, 5), (4, 5), (4.001, 0), (5, 0), interval=interval)
    kept = ((time < 1) | (time > 3)) & (np.abs(time - 3.5) > 0.03)
    time, force = np.tile(time[kept], 2), np.tile(force[kept], 2)
    table = amdhpc.Tracks(frames_of(np.repeat([4, 7], kept.sum()), time, force=force)).stalls()
    assert table["track"].tolist() == [4, 4, 7, 7]
    assert table["stall_time"] == pytest.approx([0.5, 1, 0.5, 1], abs=0.03)


def test_the_summary_tells_of_an_offset_and_of_a_trace_that_ends_in_a_pull():
    time, force = trace(*HELD, noise=0.2)
    traces = (time, force), (time, force + 2), (time[:1400], force[:1400])
    said = [repr(trace_of(*own).stall_summary()) for own in traces]
    assert ["offset" in text for text in said] == [False, True, False]
    assert ["during 1 of the pulls" in text for text in said] == [False, False, True]
    ended = frames_of(np.zeros(len(time), int), time, force=force + 2, censored=np.array([False]))
    assert "trace" not in repr(amdhpc.Tracks(ended).stall_summary())


def test_a_tiny_threshold_does_not_overflow():
    table = trace_of(*trace((0, 5), (1, 5), noise=0.2)).stalls(threshold=1e-300)
    assert table["stall_force"] == pytest.approx([5], abs=0.05)


@pytest.mark.parametrize("sag", [0, 0.2, 0.5])
def test_a_track_that_ends_with_the_release_has_the_stall_of_a_trace_that_shows_it(sag):
    time, force = trace((0, 0), (0.5, 6), (0.7, 6), (1, 6 - sag), (1.001, 0), (1.5, 0), noise=0.2)
    shown, ended = (trace_of(time[:end], force[:end]).stalls() for end in (None, 1001))
    assert shown["stalled"].tolist() == [True]
    for name in ("stall_force", "stall_time"):
        assert ended[name] == pytest.approx(shown[name], abs=0.01)
