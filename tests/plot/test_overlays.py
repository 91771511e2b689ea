"""Several results in one axes: from the command's files, or from calls that share `ax`."""

import matplotlib as mpl
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import amdhpc
from amdhpc._plot.results.bins import Stored
from amdhpc._plot.style import ink, styled

from ..analysis.made_up import TRAP, analysed
from ..helpers import simulate
from .drawn import drawn, legend_of, names_in

pytestmark = pytest.mark.filterwarnings("ignore:.*(errors may be too small|theory curve)")


@pytest.fixture(scope="module")
def pair():
    """Runs of some µm, and runs of under one."""
    point = {"runs": 40, "bead": {"shape": "point"}}
    return [simulate({"count": 1}, load={"force": f}, **point) for f in ("0 pN", "5 pN")]


def test_two_calls_share_units_and_bins_and_are_told_apart(pair):
    figure = Figure()
    axes = figure.subplots()
    assert pair[0].figure("run_length", ax=axes) is figure
    assert axes.get_legend() is None
    pair[1].figure("run_length", ax=axes)
    assert legend_of(axes) == ["Load 0 pN", "Load 5 pN"]
    assert axes.get_xlabel() == "Run length (µm)"
    first, second = axes.patches[::2]
    assert first.get_edgecolor() != second.get_edgecolor()
    density, edges, _ = second.get_data()
    assert set(edges) <= set(first.get_data().edges)
    counts = np.histogram(pair[1].runs["run_length"] / 1000, edges)[0]
    np.testing.assert_allclose(density * np.diff(edges), counts / 40)


def test_the_users_own_curves_and_labels_stay(pair):
    axes = Figure().subplots()
    axes.plot([0, 1], [1, 0.5], label="Measured")
    pair[0].figure("survival", ax=axes, label="Wild type")
    pair[1].figure("survival", ax=axes)
    axes.lines[-1].set_label("Mine")
    pair[1].figure("survival", ax=axes)
    assert legend_of(axes) == ["Wild type", "Mine", "Result 3", "Measured"]
    assert len({to_hex(line.get_color()) for line in axes.lines}) == 4
    axes.clear()
    pair[1].figure("survival", ax=axes)
    assert (axes.get_legend(), axes.get_xlabel()) == (None, "Run length (nm)")


def test_a_logarithmic_axis_gives_way_to_a_later_result_that_it_would_hide():
    def results(*loads):
        sweep = {"load.force": [f"{load} pN" for load in loads]}
        return simulate({"count": 2}, runs=5, bead={"shape": "point"}, sweep=sweep)

    axes = Figure().subplots()
    results(0.01, 0.1, 1).figure("sweep_velocity", ax=axes)
    assert axes.get_xscale() == "log"
    results(0, 2).figure("sweep_velocity", ax=axes)
    assert axes.get_xscale() == "linear"
    assert axes.get_xlim()[0] < 0 < 2 < axes.get_xlim()[1]


def test_errors_in_python_name_the_argument(pair):
    panels = Figure().subplots(2)
    for arguments, message in [
        (("overview", panels[0]), "ax: overview has several panels"),
        (("survival", panels), "ax: got ndarray"),
        ((panels[0],), "name: give a figure's name"),
        (("survivl",), "name: there is no figure 'survivl'; did you mean 'survival'"),
        (("run_*",), "name: 'run_.' stands for run_length and run_velocity"),
    ]:
        with pytest.raises(amdhpc.InputError, match=message) as raised:
            pair[0].figure(*arguments)
        assert "--" not in str(raised.value)
    assert not panels[0].has_data()


def test_notes_are_one_warning_at_the_users_line():
    results = simulate({"count": 1}, runs=3, bead={"shape": "point"})
    with pytest.warns(UserWarning, match="errors may be too small") as caught:
        results.figure("survival")
    assert [warning.filename for warning in caught] == [__file__]


def test_the_users_style_is_kept_and_nothing_global_changes(pair):
    style = {
        "font.size": 14, "figure.figsize": (3, 2), "figure.dpi": 50, "axes.spines.top": False,
        "axes.prop_cycle": mpl.cycler(color=["red"]), "lines.linewidth": 3,
    }  # fmt: skip
    before = dict(mpl.rcParams)
    with mpl.rc_context(style):
        figure = pair[0].figure("survival", label="A result")
    assert dict(mpl.rcParams) == before
    (axes,) = figure.axes
    assert (axes.lines[0].get_color(), axes.lines[0].get_linewidth()) == ("red", 3)
    assert axes.xaxis.label.get_size() == axes.get_xticklabels()[0].get_size() == 14
    figure.savefig("small.png")
    assert mpl.image.imread("small.png").shape[:2] == (100, 150)
    assert pair[0].figure("survival").axes[0].get_xticklabels()[0].get_size() == 9


def test_nothing_is_black_on_a_dark_background():
    results = simulate(
        {"count": 1}, runs=1, bead={"shape": "point"}, observe="trajectories", **TRAP
    )
    with mpl.style.context("dark_background"):
        figure = results.figure("trajectory")
    colours = {to_hex(line.get_color()) for axes in figure.axes for line in axes.lines}
    assert to_hex(figure.get_facecolor()) == "#000000"
    assert "#ffffff" in colours
    assert "#000000" not in colours


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_long_name_stays_within_the_users_axes(pair):
    axes = Figure(figsize=(3, 3)).subplots()
    pair[0].figure(
        "survival", ax=axes, label="Wild type, in a buffer with very much salt, at 37 °C"
    )
    assert axes.get_legend().get_window_extent().width <= axes.bbox.width


def test_greys_stay_light_on_a_transparent_background():
    with mpl.rc_context({"axes.facecolor": "none", "figure.facecolor": "none"}):
        assert (ink(0), ink(0.2), ink()) == ("#ffffff", "#cccccc", "#000000")


def test_a_missing_font_is_reported_once(caplog):
    with mpl.rc_context({"font.family": "No Such Sans"}), styled():
        figure = Figure()
        for place in (0.2, 0.5, 0.8):
            figure.text(place, place, str(place))
        figure.draw_without_rendering()
    assert 0 < len(caplog.messages) == len(set(caplog.messages))


def test_forces_of_different_points_share_their_bins():
    sweep = {"sweep": {"load.force": ["0 pN", "1 pN"]}}
    analysis = analysed(TRAP | sweep, point=[0, 0, 1, 1], final_trap_force=[1, 2, 6.5, 9])
    first, second = (own.get_data() for own in drawn("detachment_force", analysis)[0].patches[::2])
    assert first.edges.tolist() == second.edges.tolist()
    assert first.values @ np.diff(first.edges) == pytest.approx(1)


def heights(start, stop, bins):
    """Evenly filled."""
    observe = {"height": {"from": f"{start} nm", "to": f"{stop} nm", "bins": bins}}
    return analysed({"observe": observe}, {"height": [0, *[1000] * bins, 0, 0]}, duration=[1])


@pytest.mark.parametrize(("bins", "lines_up"), [((0, 60, 20), True), ((20, 65, 7), False)])
def test_results_with_different_stored_bins_are_drawn_on_the_same(bins, lines_up):
    axes, notes = drawn("height", heights(0, 40, 20), heights(*bins))
    (x, first), (other_x, second) = (line.get_xydata().T for line in axes.lines)
    assert x.tolist() == other_x.tolist()
    assert first.max() == pytest.approx(1 / 40)
    for density in (first, second):
        assert density.sum() * (x[1] - x[0]) == pytest.approx(1)
    assert ("do not line up" not in notes) == lines_up
    assert legend_of(axes) == ["a.h5", "b.h5"]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 99), min_size=1, max_size=12), st.floats(0.1, 5), st.floats(0, 1))
def test_new_bins_keep_every_count(counts, width, shift):
    stored = Stored(np.arange(len(counts) + 1.0), np.array([[0, *counts, 0, 0]]))
    shared = stored.counts_in(np.arange(-shift, len(counts) + width, width))
    assert shared.sum() == pytest.approx(sum(counts))
    assert shared.min() >= 0


def swept(key, *values, species=("kinesin",), **columns):
    sections = {"motors": {name: {} for name in species}, "sweep": {key: list(values)}}
    return analysed(sections, point=[0, 1], duration=[1, 1], run_length=[700, 400], **columns)


def test_sweeps_are_overlaid_where_they_share_a_key():
    loads, radii = swept("load.force", "1 pN", "2 pN"), swept("bead.radius", "1 um", "2 um")
    single = analysed({"load": {"force": "4 pN"}}, duration=[1], run_length=[100])
    axes, notes = drawn("sweep_velocity", single, loads, radii)
    assert [bars[0].get_xydata().tolist() for bars in axes.containers] == [
        [[4, 100]], [[1, 700], [2, 400]],
    ]  # fmt: skip
    assert legend_of(axes) == ["a.h5", "b.h5"]
    assert "sweep different keys (load and bead radius)" in notes
    assert drawn("sweep_velocity_of_c", single, loads, radii)[0].get_xlabel() == "Bead radius (µm)"
    counts = [swept(f"motors.{name}.count", 1, 2, species=[name]) for name in ("a", "b")]
    assert drawn("sweep_velocity", *counts)[0].get_xlabel() == "Number of motors"
    assert "sweep_velocity_of_b" not in names_in(*counts)


def test_a_species_is_compared_with_its_namesake_whatever_their_order():
    loads = ("load.force", "1 pN", "2 pN")
    first = swept(*loads, species=["fast", "slow"], mean_bound_0=[3, 3])
    second = swept(*loads, species=["slow", "fast"], mean_bound_1=[5, 5])
    axes, _ = drawn("sweep_mean_bound_0", first, second)
    assert axes.get_ylabel() == "Mean number of bound fast motors"
    assert [bars[0].get_ydata()[0] for bars in axes.containers] == [3, 5]


def test_shares_of_several_results_stand_side_by_side():
    ends = {"track": {"length": "6 um"}}
    axes, _ = drawn("endings", analysed(ends, ending=[0, 2, 2, 2]), analysed(ends, ending=[0, 1]))
    rows = [label.get_text().replace("\n", " ") for label in axes.get_yticklabels()]
    assert {(rows[round(bar.get_center()[1])], bar.get_width()) for bar in axes.patches} == {
        ("Let go", 0.25), ("Reached a track's end", 0.75),
        ("Let go", 0.5), ("Reached the time limit", 0.5), ("Reached a track's end", 0),
    }  # fmt: skip
    assert np.diff(sorted(bar.get_y() for bar in axes.patches)).min() > 0.39
