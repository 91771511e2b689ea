"""What a movie draws, against the run itself."""

import itertools

import matplotlib as mpl
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import amdhpc
from amdhpc._plot.movie.layout import GRAPHS, Box, arranged
from amdhpc._plot.movie.request import request_of
from amdhpc._plot.movie.stage import pictures

from ..helpers import simulate
from .scenes import scene, stage_of

POINT = {"shape": "point"}
SMALL = {"bead": {"radius": "60 nm"}, "fluid": {"viscosity": "100 mPa s", "wall": False}}
BRIEF = {"time_step": "auto", "max_time": "0.2 s"}
TENACIOUS = {"count": 1, "linker": "cable", "unbinding_rate": 0, "velocity": "4 um/s"}


@pytest.mark.parametrize("cargo", [{"bead": POINT}, SMALL], ids=["point", "sphere"])
def test_a_lone_motor_waits_at_the_first_roadblock_that_is_drawn(cargo):
    results = simulate(TENACIOUS, runs=3, track={"roadblocks": 0.15}, simulation=BRIEF, **cargo)
    stops = set()
    for run in range(3):
        shown = scene(results, run)
        stop = shown.path.bonds["site"][-1]
        assert shown.roadblocks_between(0, 0, 2000)[0][0] == stop + 1
        stops.add(stop)
    assert len(stops) > 1
    view = stage_of(shown, "side").views["side"]
    view.show(len(shown.path.time) - 1)
    if cargo is SMALL:
        drawn, head = view._tracks[0].roadblocks.get_xdata(), view._bonds.get_segments()[0][0, 0]
    else:
        drawn, head = view._roadblocks.get_xdata(), view._linkers.get_segments()[0][0, 0]
    assert any(np.array_equal(own.get_xdata(), drawn) for own in view.artists[:4])
    assert drawn[drawn > head - 1e-6].min() - head == pytest.approx(8)


@pytest.fixture(scope="module")
def crossing():
    team = {"count": 40, "linker": "cable", "capture": "reach", "binding_rate": "300 /s"}
    team |= {"unbinding_rate": "150 /s", "left_step_share": 0.3}
    over = {"position": "20 nm", "angle": "60 deg", "height": "50 nm"}
    track = {"shape": "cylinder", "roadblocks": 0.3}
    results = simulate(
        team, runs=2, track=track, crossings={"over": over}, simulation=BRIEF, **SMALL
    )
    return scene(results, "two_tracks", frames=200)


def test_no_motor_stands_on_a_roadblock_of_any_track_or_protofilament(crossing):
    bonds = crossing.path.bonds
    for track in (0, 1):
        blocked = set(zip(*crossing.roadblocks_between(track, -1996, 2004), strict=True))
        sites = 500 * 13
        assert len(blocked) / sites == pytest.approx(0.3, abs=4 * np.sqrt(0.3 * 0.7 / sites))
        own = bonds["track"] == track
        stood = set(zip(bonds["site"][own], bonds["protofilament"][own], strict=True))
        assert len(stood) > 40  # so many would not miss other roadblocks by chance
        assert not stood & blocked


def test_heads_are_drawn_on_their_tracks_and_beside_the_roadblocks(crossing):
    stage, bonds = stage_of(crossing, "top,side,end"), crossing.path.bonds
    frame = bonds["frame"][bonds["track"] == 1][-1]
    stage.picture(frame)
    for view in stage.views.values():
        heads = np.array([linker[0] for linker in view._bonds.get_segments()])
        for head, number in zip(heads, bonds["track"][bonds["frame"] == frame], strict=True):
            track = view._tracks[number]
            axis = np.linspace(*track.tube.get_xydata(), 20_000)
            assert np.linalg.norm(axis - head, axis=1).min() < 12.1
    top = stage.views["top"]._tracks[1]
    along = np.diff(top.tube.get_xydata(), axis=0)[0]
    assert np.degrees(np.arctan2(along[1], along[0])) == pytest.approx(60)
    offsets = top.roadblocks.get_xydata() - top.tube.get_xydata()[0]
    assert 0 < np.abs(offsets @ [-along[1], along[0]]).max() / np.linalg.norm(along) < 12.1


@pytest.mark.parametrize("cargo", [{"bead": POINT}, SMALL], ids=["point", "sphere"])
def test_the_trap_is_drawn_where_it_pulls_from(cargo):
    trap = {"stiffness": "0.04 pN/nm", "position": "-30 nm"}
    results = simulate(TENACIOUS, runs=1, trap=trap, simulation=BRIEF, **cargo)
    shown, force = scene(results, 0), results.runs["final_trap_force"][0]
    stage = stage_of(shown, "side,trap")
    stage.picture(len(shown.path.time) - 1)
    view = stage.views["side"]
    x = view._bead.center[0] if cargo is SMALL else view._cargo.get_xdata()[0]
    focus = view._focus.get_xdata()[0]
    assert 0.04 * (x - focus) == pytest.approx(force, abs=1e-4)
    assert view._focus in view.artists
    assert view._focus.axes.get_xlim()[0] < focus
    assert stage.figure.axes[-1].lines[0].get_ydata()[-1] == pytest.approx(force, abs=1e-4)


@pytest.fixture(scope="module")
def loaded():
    return simulate({"count": 2}, bead=POINT, runs=1, sweep={"load.force": ["1 pN", "2 pN"]})


@pytest.mark.parametrize("size", [(333, 187), (64, 64), (101, 900)])
def test_the_picture_has_exactly_the_size(loaded, size):
    loaded.replay(movie="run.gif", seconds=0.1, size=size, views=["position", "side"])
    with Image.open("run.gif") as movie:
        assert (movie.size, movie.n_frames) == (size, 2)


def test_views_come_in_their_order_and_are_named_in_words(loaded):
    stage = stage_of(scene(loaded, 0, point=1), " Bound,position, side", (900, 300))
    bound, position, side = (
        stage.views[own].artists[0].axes for own in ("bound", "position", "side")
    )
    assert len(stage.views) == 3
    assert position.bbox.x1 < side.bbox.x0
    assert (-bound.bbox.y0, bound.bbox.x0) < (-position.bbox.y0, position.bbox.x0)
    assert (bound.get_ylabel(), position.get_xlabel()) == ("Bound motors", "Time (s)")
    assert stage.figure.texts[0].get_text() == "Run 0: load 2 pN"


def test_a_point_cargo_has_views_of_its_own(loaded):
    with pytest.raises(
        amdhpc.InputError, match="no view 'top'; choose from side, forces, position"
    ):
        loaded.replay(movie="run.gif", views="side,top")
    with pytest.raises(amdhpc.InputError, match=r"trap\.stiffness is 0"):
        loaded.replay(movie="run.gif", views="trap")
    with pytest.raises(amdhpc.InputError, match="are for a movie"):
        loaded.replay(size=(640, 360))


def test_a_small_picture_has_fewer_views(crossing):
    counts = [len(request_of(crossing.settings, (w, w)).views) for w in (100, 300, 2000)]
    assert counts == [1, 2, 6]


def test_the_user_s_colours_are_kept(loaded):
    shown = scene(loaded, 0)
    style = {"figure.facecolor": "navy", "axes.prop_cycle": mpl.cycler(color=["#00ff00"])}
    with mpl.rc_context(style | {"figure.dpi": 37, "figure.autolayout": True}):
        (picture,) = pictures(shown, request_of(shown.settings, "320x200", "side"), 1)
    assert picture.shape == (200, 320, 3)
    assert picture[0, 0].tolist() == [0, 0, 128]
    assert (picture == [0, 255, 0]).all(axis=2).any()


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(["a", "b", "c", "d", *GRAPHS]), min_size=1, unique=True),
    st.floats(100, 3000),
    st.floats(100, 3000),
)
def test_any_views_fill_any_room_without_overlap(views, width, height):
    boxes = arranged(Box(0, 0, width, height), views, {"a": 1, "b": 1, "c": 2.2, "d": 1.3})
    assert boxes.keys() == set(views)
    assert sum(box.width * box.height for box in boxes.values()) == pytest.approx(width * height)
    for first, second in itertools.combinations(views, 2):
        one, other = boxes[first], boxes[second]
        right, below = other.left - one.left - one.width, one.bottom - other.bottom - other.height
        if (first in GRAPHS) == (second in GRAPHS) or first == views[0]:
            assert max(right, below) > -1e-6
