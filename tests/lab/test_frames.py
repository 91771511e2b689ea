"""Tracks as the trackers export them."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amdhpc import InputError
from amdhpc._input.lab.formats import is_result
from amdhpc._input.lab.frames import read_frames
from amdhpc._input.lab.request import FrameColumns, Reading, Wanted

from .files import saved

#: Track, frame, x and y, in pixels of 160 nm and frames of 0.5 s. One frame is missing.
SPOTS = [(2, 0, 10, 5), (2, 1, 11, 5.5), (2, 3, 13, 6), (10, 1, 40, 8), (10, 2, 39.5, 8)]
SIZES = {"pixel": "160 nm", "interval": "0.5 s"}
TRACKMATE = (
    "LABEL,ID,TRACK_ID,QUALITY,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME\n"
    "Label,Spot ID,Track ID,Quality,X,Y,Z,T,Frame\nLabel,Spot ID,Track ID,Quality,X,Y,Z,T,Frame\n"
    ",,,(quality),({0}),({0}),({0}),({1}),\nID9,9,,3.5,1.0,1.0,0.0,0.0,0\n"
)
#: The head, the form of a row, and the options that are needed.
EXPORTS = {
    "TrackMate": (TRACKMATE.format("micron", "sec"), "ID{n},{n},{k},3.5,{xu},{yu},0.0,{t},{f}", {}),
    "TrackMate in pixels": (
        TRACKMATE.format("pixel", "frame"),
        "ID{n},{n},{k},3.5,{x},{y},0.0,{f},{f}",
        SIZES,
    ),
    "old TrackMate": (
        " \tLabel\tID\tTRACK_ID\tQUALITY\tPOSITION_X\tPOSITION_Y\tPOSITION_T\tFRAME\n"
        "0\tID9\t9\tNone\t3\t1\t1\t0\t0\n",
        "{n}\tID{n}\t{n}\t{k}\t3.5\t{xu}\t{yu}\t{t}\t{f}",
        {"x": "POSITION_X (um)", "interval": "0.5 s"},
    ),
    "trackpy": (",y,x,mass,frame,particle\n", "{n},{y},{x},200.5,{f},{k}.0", SIZES),
    "trackpy by frame": ("frame,y,x,mass,frame,particle\n", "{f},{y},{x},200.5,{f},{k}", SIZES),
    "MTrackJ": (
        "Nr,TID,PID,x [µm],y [µm],t [sec],D2R [µm],α [deg]\n",
        "{n},{k},{n},{xu},{yu},{t},NA,NA",
        {},
    ),
    "pylake": (
        "# Exported with pylake v1.5.0 | track coordinates v4\n# track index;time (pixels);"
        "coordinate (pixels);time (seconds);position (um);minimum observable duration (seconds)\n",
        "{k};{f:.18e};{x:.18e};{t:.18e};{xu:.18e};5.000000e-01",
        {},
    ),
    "old pylake": (
        "# line index;time (pixels);coordinate (pixels)\n",
        "{k};{f:.18e};{x:.18e}",
        SIZES,
    ),
    "unusual names": (
        "who,when (ms),a (nm),b\n",
        "{k},{ms},{xn},{yn}",
        {"track": "who", "time": "when", "x": "a", "y": "b"},
    ),
}


def export(name, spots=SPOTS):
    head, form, _ = EXPORTS[name]
    rows = (
        form.format(
            n=n,
            k=k,
            f=f,
            t=f / 2,
            ms=f * 500,
            x=x,
            y=y,
            xu=x * 0.16,
            yu=y * 0.16,
            xn=x * 160,
            yn=y * 160,
        )
        for n, (k, f, x, y) in enumerate(spots)
    )
    return head + "\n".join(rows)


def frames(content, need="either", extras=(), **options):
    names = {key: options.pop(key, None) for key in ("track", "time", "x", "y", "force")}
    paths = saved(content) if isinstance(content, str) else content
    return read_frames(paths, FrameColumns(**names), Reading(**options), need, extras)


@pytest.mark.parametrize("name", EXPORTS)
@settings(max_examples=4)
@given(st.permutations(SPOTS))
def test_an_export_in_any_order(name, spots):
    data = frames(export(name, spots), **EXPORTS[name][2])
    track, frame, x, y = np.transpose(SPOTS)
    assert data.labels[data.track].tolist() == track.tolist()
    assert data.time == pytest.approx(frame / 2)
    assert data.x == pytest.approx(x * 160)
    assert data.y is None if "pylake" in name else data.y == pytest.approx(y * 160)
    assert (data.interval, data.force, data.warnings) == (0.5, None, [])


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (export("trackpy"), {"interval": "1 s"}, "'x' names no unit.*--pixel.*--x 'x \\(um\\)'"),
        (export("trackpy"), {"pixel": "1 um"}, "--interval"),
        (export("TrackMate in pixels"), {"interval": "1 s"}, "in pixel; give .*--pixel"),
        (export("trackpy"), {"pixel": "160"}, "--pixel: 160 has no unit"),
        (export("trackpy"), {"interval": "-1 s"}, "above 0"),
        (export("MTrackJ"), {"interval": "0.4 s"}, "steps of 0.5 s"),
        (export("MTrackJ"), {"need": "force"}, "give --force one of 'Nr'"),
        (export("MTrackJ"), {"where": "TID=7"}, "no row is left.*holds '2', '10'"),
        ("t,x (nm)\n0,1\n1,2\n", {}, "whole numbers and no unit"),
        ("who,t (s),x (nm)\n1,0,1\n2,0,2\n", {}, "several rows at the time 0 s.*--track"),
        ("track,t (s),x (nm)\n1,0,1\n2,0,2\n", {}, "no track has two frames"),
        ("t (s),Force 1x (pN),Force 2x (pN)\n0,1,2\n1,2,3\n", {}, "--force: several"),
    ],
)
def test_nothing_is_given_a_size_or_a_meaning_silently(text, options, words):
    with pytest.raises(InputError, match=words):
        frames(text, **options)


def test_a_track_that_splits_is_left_out_and_named():
    data = frames(export("TrackMate", [*SPOTS, (4, 0, 1, 1), (4, 1, 1, 1), (4, 1, 2, 2)]))
    assert data.labels.tolist() == [2, 10]
    assert data.warnings[0].endswith("left out: 4")
    assert data.report[-2:] == [
        "Used 5 of 9 rows, in 2 tracks, with 0.5 s from frame to frame.",
        "Left out: 1 no value in 'TRACK_ID'; 3 in a track that splits or merges.",
    ]


def test_pooled_tracks_stay_apart_and_keep_their_other_columns():
    files = [saved(export("MTrackJ", SPOTS[::-1]), name) for name in "ab"]
    data = frames(files, extras=[Wanted("--by", "Nr")])
    assert data.labels.tolist() == ["a:2", "a:10", "b:2", "b:10"]
    assert data.track.tolist() == [0, 0, 0, 1, 1, 2, 2, 2, 3, 3]
    assert data.extras[0].values.tolist() == [4, 3, 2, 1, 0] * 2


def test_a_frame_that_is_marked_as_missing_is_left_out():
    rows = [f"{frame / 10},{-999 if frame == 3 else frame}" for frame in range(8)]
    frames = read_frames(saved("\n".join(["t (s),x (nm)", *rows])), FrameColumns(), Reading())
    assert frames.x.tolist() == [0, 1, 2, 4, 5, 6, 7]
    assert frames.report[-1] == "Left out: 1 marked with -999 as missing."


def test_a_trace_of_force():
    data = frames("Time (ms),Force 1x (fN)\n0,1500\n2,-250\n", need="force")
    assert (data.time.tolist(), data.force.tolist(), data.x) == ([0, 0.002], [1.5, -0.25], None)
    assert "pN is assumed" in frames("time (s),force\n0,1\n0.5,2\n").warnings[0]


def test_bluelake():
    with h5py.File("trap.h5", "w") as file:
        file["Force HF/Force 1x"] = [1.0, 2, 3]
        file["Force HF/Force 1x"].attrs["Sample rate (Hz)"] = 100.0
        stamped = [(1_700_000_000 * 10**9 + n * 10**8, n) for n in range(2)]
        file["Force LF/Force 1x"] = np.array(stamped, [("Timestamp", "i8"), ("Value", "f8")])
    trap = Path("trap.h5")
    assert is_result(trap)
    with h5py.File(trap, "r+") as file:
        file.attrs["Bluelake version"] = "2.0"
    assert not is_result(trap)
    with pytest.raises(InputError, match="--sheet: 'Force LF/Force 1x', 'Force HF"):
        frames(trap)
    fast, slow = (frames(trap, sheet=f"Force {rate}/Force 1x") for rate in ("HF", "LF"))
    assert (fast.time.tolist(), fast.force.tolist()) == ([0, 0.01, 0.02], [1, 2, 3])
    assert slow.time == pytest.approx([0, 0.1])
