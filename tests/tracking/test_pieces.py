"""Pauses and reversals, on tracks whose pieces are known."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import amdhpc
from amdhpc._analysis.tracking import cutting
from amdhpc._analysis.tracking.noise import lines_through
from amdhpc._analysis.tracking.series import Series
from benchmarks.known_tracks import tracks_with_pieces

from ..helpers import assert_agrees, sample_mean, simulate
from .made_up import through, tracks_of

STOP_AND_RETURN = through((0, 0, 0), (2, 1200, 0), (3.5, 1200, 0), (5, 0, 0))


def share_right(known):
    table = amdhpc.Tracks(known.frames).table()
    return np.mean((table["pauses"] == known.pauses) & (table["reversals"] == known.reversals))


def test_a_clean_track_gives_its_exact_figures():
    row = tracks_of(through((0, 0, 0), (2.03, 1218, 0), (3.56, 1218, 0), (5, 66, 0))).table()
    expected = {"track": 0, "frames": 51, "duration": 5, "displacement": 66, "path_length": 2370}
    expected |= {"speed": 2370 / 3.47, "pauses": 1, "pause_time": 1.53, "reversals": 1}
    assert list(row) == list(expected)
    assert {name: column[0] for name, column in row.items()} == pytest.approx(expected)


def test_only_a_turn_of_over_120_degrees_is_a_reversal():
    turns = np.radians([45, 90, 115, 125, 180, -115, -125])
    paths = [
        through((0, 0, 0), (2, 1000, 0), (4, 1000 + 1000 * math.cos(a), 1000 * math.sin(a)))
        for a in turns
    ]
    table = tracks_of(*paths).table()
    assert table["reversals"].tolist() == [0, 0, 0, 1, 1, 0, 1]
    assert table["path_length"] == pytest.approx(2000)


def test_neighbouring_slow_pieces_are_one_pause_and_the_limit_can_be_set():
    tracks = tracks_of(through((0, 0, 0), (2, 1000, 0), (6, 1320, 0), (10, 1080, 0), (12, 2000, 0)))
    rows = [tracks.table(limit) for limit in ("100 nm/s", 70, "0.01 um/s")]
    assert [row["pauses"][0] for row in rows] == [1, 1, 0]
    assert [row["pause_time"][0] for row in rows] == pytest.approx([8, 4, 0])
    assert [row["reversals"][0] for row in rows] == [0, 0, 2]


def test_no_piece_is_shorter_than_min_segment():
    tracks = tracks_of(STOP_AND_RETURN, STOP_AND_RETURN[:, :2], STOP_AND_RETURN[:, :1])
    assert tracks.table(min_segment=14)["pause_time"] == pytest.approx([1.5, 0, 0])
    assert tracks.table(min_segment=26)["reversals"].tolist() == [0, 0, 0]
    assert np.isnan(tracks.table()["speed"]).tolist() == [False, True, True]
    assert tracks.table(min_segment=2)["speed"][1] == pytest.approx(600)
    assert np.isnan(tracks.table(min_segment=10**30)["speed"]).all()


@pytest.mark.parametrize(
    "kind",
    [
        {"noise": 0},
        {"step": 8},
        {"missing": 0.3},
        {"unevenness": 3},
        {"durations": (0.6, 1), "pieces": (5, 8)},  # which might pass for a random walk
    ],
    ids=str,
)
def test_known_pauses_and_reversals_are_found(kind):
    assert share_right(tracks_with_pieces(1, 80, **kind)) >= 0.95


def test_the_time_in_pauses_and_the_path_have_no_bias():
    known = tracks_with_pieces(2, 100)
    table = amdhpc.Tracks(known.frames).table()
    # The first and last frames lie within the true track, by one and a half intervals in all.
    share = table["duration"].sum() / (table["duration"] + 0.15).sum()
    for name in ("pause_time", "path_length"):
        assert_agrees(sample_mean(table[name] - share * getattr(known, name)), 0)


def test_a_gap_is_no_pause_and_no_jump():
    path = through((0, 0, 0), (8, 4000, 3000))
    path[1:] += np.random.default_rng(1).normal(0, 20, path[1:].shape)
    table = tracks_of(np.delete(path, np.r_[10:35, 50:53], axis=1)).table()
    assert (table["frames"][0], table["pauses"][0], table["reversals"][0]) == (53, 0, 0)
    assert table["speed"][0] == pytest.approx(625, abs=10)


def test_a_stray_frame_and_a_stray_time_make_no_piece():
    path = through((0, 0, 0), (6, 3000, 0))
    path[1:] += np.random.default_rng(1).normal(0, 10, path[1:].shape)
    path[1, [15, 40]] -= 700
    path[:, 25] = path[:, 26] - [1e-12, 5, 5]
    table = tracks_of(path).table()
    assert (table["pauses"][0], table["reversals"][0]) == (0, 0)
    assert table["path_length"][0] == pytest.approx(3000, abs=30)


def test_one_long_track_is_stitched_from_windows():
    known = tracks_with_pieces(3, 1, pieces=(150, 150))
    assert len(known.frames.positions.time) > 2500
    assert share_right(known) == 1


def test_very_fast_frames_are_averaged():
    path = through((0, 0, 0), (0.3, 240, 0), (0.6, 240, 0), (0.9, 0, 0), interval=2e-5)
    path[1:] += np.random.default_rng(1).normal(0, 30, path[1:].shape)
    table = tracks_of(path).table()
    assert (table["pauses"][0], table["reversals"][0]) == (1, 1)
    assert table["pause_time"][0] == pytest.approx(0.3, abs=0.02)


@pytest.mark.slow
def test_batches_change_nothing(monkeypatch):
    frames = tracks_with_pieces(4, 12, unevenness=3).frames
    whole = amdhpc.Tracks(frames).table()
    monkeypatch.setattr(cutting, "_BATCH", 250)
    for name, column in amdhpc.Tracks(frames).table().items():
        assert column == pytest.approx(whole[name], nan_ok=True)


@settings(max_examples=5)
@given(st.integers(0, 999), st.floats(0, 7), st.floats(-1e6, 1e6), st.booleans(), st.booleans())
def test_the_view_and_the_clock_do_not_matter(seed, angle, shift, mirrored, backward):
    path = STOP_AND_RETURN.copy()
    path[1:] += np.random.default_rng(seed).normal(0, 15, path[1:].shape)
    place = (path[1] + (-1j if mirrored else 1j) * path[2]) * np.exp(1j * angle) + shift
    moved = np.array([path[0] + abs(shift) / 100, place.real, place.imag])
    if backward:
        moved = moved[:, ::-1] * [[-1], [1], [1]]
    before, after = (tracks_of(own).table() for own in (path, moved))
    for name, column in before.items():  # backward, the search may put a change a frame aside
        assert after[name] == pytest.approx(column, rel=0.05 if backward else 1e-6), name


def test_a_line_is_that_of_dense_least_squares():
    random = np.random.default_rng(1)
    time, values = np.cumsum(random.uniform(0.1, 0.4, 12)), random.normal(0, 30, (2, 12))
    white, walk = np.array([[400.0, 90], [-5, 10]]), np.array([[0.0, 5000], [900, 10]])
    lines = lines_through(Series(np.array([0, 5, 12]), time, values), white, walk)
    for axis, piece in np.ndindex(2, 2):
        own = slice(*(0, 5, 12)[piece : piece + 2])
        t, x = time[own], values[axis, own]
        covariance = white[axis, piece] * np.eye(len(t)) + walk[axis, piece] * np.minimum.outer(
            t, t
        )
        design, weights = np.c_[t, t**0], np.linalg.inv(covariance)
        errors = np.linalg.inv(design.T @ weights @ design)
        best = errors @ design.T @ weights @ x
        misfit = (x - design @ best) @ weights @ (x - design @ best)
        found = [part[axis, piece] for part in lines[:3]]
        assert found == pytest.approx([best[0], errors[0, 0], misfit])


@pytest.mark.physics
@pytest.mark.parametrize(
    ("bead", "speed", "interval", "noise"),
    [
        ({"shape": "point"}, 150, 0.1, 20),
        ({"shape": "point"}, 800, 0.02, 0),
        ({"radius": "1250 nm"}, 200, 0.1, 20),
    ],
)
def test_a_steady_motor_neither_pauses_nor_reverses(bead, speed, interval, noise):
    table = simulate(
        {"count": 1, "velocity": f"{speed} nm/s", "unbinding_rate": "1 /s"},
        runs=150,
        bead=bead,
        simulation={"time_step": "auto"} if "radius" in bead else {},
        observe={"camera": {"interval": f"{interval} s", "noise": f"{noise} nm"}},
    ).tracks().table()  # fmt: skip
    assert np.mean((table["pauses"] > 0) | (table["reversals"] > 0)) < 0.05


@pytest.mark.slow
@pytest.mark.physics
def test_a_pausing_motor_shows_its_speed_and_its_time_in_pauses():
    motor = {"count": 1, "velocity": "800 nm/s", "unbinding_rate": "0.1 /s"}
    motor |= {"pause_rate": "0.1 /s", "resume_rate": "0.2 /s"}
    camera = {"interval": "0.1 s", "noise": "20 nm"}
    results = simulate(motor, runs=150, bead={"shape": "point"}, observe={"camera": camera})
    row = results.tracks().summary()
    # Pauses under 0.4 s are missed. They hold 0.7% of the time in pauses, and 0.2% of that in motion.
    assert_agrees((row["speed"][0], row["speed_error"][0]), 800, bias=0.002)
    share = row["share_of_time_paused"][0], row["share_of_time_paused_error"][0]
    assert_agrees(share, 0.1 / (0.1 + 0.2 + 0.1), bias=0.007)
