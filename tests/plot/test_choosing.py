"""Which figures `amdhpc plot` draws, and where its notes go."""

import re
from pathlib import Path

import pytest

import amdhpc
from amdhpc._plot.results.choice import matching
from amdhpc._plot.results.families import FAMILIES

from ..analysis.made_up import FREE_START, OPPOSED, TRAP, analysed, crossed
from ..helpers import job_of, simulate
from .drawn import drawn, gallery_of, legend_of, names_in

LOADS = {"sweep": {"load.force": ["1 pN", "3 pN"]}}
TWO_POINTS = {"point": [0, 0, 1, 1], "duration": [1, 2, 1, 2], "run_length": [5, 9, 3, 4]}


def stored(path, **sections):
    Path(path).parent.mkdir(exist_ok=True)
    job = job_of({"count": 1}, **{"runs": 5, "bead": {"shape": "point"}, **sections})
    amdhpc.run(job, output=path, quiet=True)


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ({}, "sweep_velocity sweep_run_length survival"),
        ({"observe": "all"}, "sweep_velocity sweep_run_length survival"),
        ({"observe": ["height"]}, "sweep_velocity height sweep_run_length survival"),
        (TRAP, "detachment_force sweep_max_trap_force peak_force survival"),
        (OPPOSED, "sweep_velocity run_velocity sweep_run_length run_length"),
        (crossed(), "crossing_outcomes paths_point_1 sweep_distance_along_tracks survival"),
        (FREE_START, "landing_time sweep_velocity sweep_run_length survival"),
    ],
)
def test_the_default_figures_suit_the_job(sections, expected):
    counts = {"height": 1} if "observe" in sections else {}
    gallery = gallery_of(analysed(sections | LOADS, counts, **TWO_POINTS))
    assert [entry.name for entry in gallery.defaults] == ["overview", *expected.split()]


def test_names_families_and_patterns_choose_figures():
    entries = gallery_of(analysed(crossed(**LOADS), **TWO_POINTS)).entries

    def chosen(word):
        return [entry.name for entry in matching(entries, word, "--only", "")]

    assert chosen("survival") == ["survival"]
    assert chosen("paths") == ["paths_point_0", "paths_point_1"]
    assert chosen("sweep_median*") == ["sweep_median_run_length", "sweep_median_duration"]
    assert chosen("sweep") == chosen("sweep_*")
    assert len(chosen("all")) == len(entries)
    for word, message in [
        ("survivl", "did you mean 'survival'"),
        ("sweep_velocty", "did you mean 'sweep_velocity'"),
        ("trajectory_point_0_run_0", "needs trajectories under observe"),
        ("velocity", "needs a finished job with velocity under observe"),
    ]:
        with pytest.raises(amdhpc.InputError, match=f"--only: .*{message}"):
            chosen(word)


def test_a_long_sweep_has_a_sample_under_the_plain_name_and_numbered_parts():
    sweep = {"sweep": {"load.force": [f"{load} pN" for load in range(60)]}}
    analysis = analysed(sweep, point=list(range(60)), run_length=[5] * 60)
    axes, notes = drawn("survival", analysis)
    assert legend_of(axes)[::5] == ["Load 0 pN", "Load 59 pN"]
    assert "only 6 of the 60 curves" in notes
    axes, notes = drawn("survival_2", analysis)
    assert legend_of(axes)[0] == "Load 16 pN"
    assert "only 30 of the 60 curves have figures" in notes
    assert "survival" not in [entry.name for entry in gallery_of(analysis).defaults]


def test_a_numbered_part_says_which_points_it_has():
    sweep = {"motors.kinesin.count": [1, 2, 3], "load.force": ["1 pN", "2 pN", "3 pN"]}
    analysis = analysed({"sweep": sweep}, point=list(range(9)), run_length=[5] * 9)
    assert legend_of(drawn("survival_2", analysis)[0]) == ["3 motors, load 3 pN"]


def test_figures_that_show_nothing_are_drawn_only_by_name():
    observe = ["bound_motors", "load_share"]
    point = {"bead": {"shape": "point"}, "track": {"roadblocks": "1%"}}
    gallery = gallery_of(simulate({"count": 1}, runs=5, observe=observe, **point, **LOADS))
    blank = {entry.name for entry in gallery.entries if entry.blank}
    assert blank == {
        "most_bound", "bound_motors", "sweep_mean_bound", "sweep_mean_in_range", "endings",
        "sweep_share_let_go", "sweep_share_max_time", "load_share_point_0", "load_share_point_1",
    }  # fmt: skip
    assert not blank & {entry.name for entry in gallery.defaults}
    worth = gallery.worth_drawing(gallery.entries, ["all", "most_bound"])
    assert blank & {entry.name for entry in worth} == {"most_bound"}
    assert "load_share_point_0 and load_share_point_1: not drawn" in gallery.notes.lines[-1]


@pytest.mark.slow
def test_a_recorded_run_that_is_thinned_out_is_still_drawn_by_its_name():
    observe = {"trajectories": {"runs": "all", "interval": "1 s"}}
    results = simulate({"count": 1}, runs=60, bead={"shape": "point"}, observe=observe)
    names = [name for name in names_in(results) if name.startswith("trajectory")]
    assert (len(names), "trajectory_point_0_run_7" in names) == (30, False)
    position = results.figure("trajectory_point_0_run_7").axes[0]
    assert position.lines[-1].get_xdata().tolist() == results.trajectories[0, 7].time.tolist()


def test_an_unfinished_result_says_so_beside_the_figure():
    axes, notes = drawn("survival", analysed({"runs": 9}, run_length=[5, 6]))
    assert "unfinished" in notes
    assert not axes.figure.texts
    assert axes.get_legend() is None
    assert gallery_of(analysed({"runs": 9}, run_length=[])).defaults == []


@pytest.mark.slow
def test_the_command_lists_what_it_draws_by_default(cli):
    stored("load.h5", observe=["trajectories"], **LOADS)
    listing = cli("plot", "load.h5", "--list").stdout.splitlines()
    assert not Path("load_plots").exists()
    assert any(
        line.split(None, 1) == ["run_length", FAMILIES["run_length"].shows] for line in listing
    )
    marked = [line.split()[1] for line in listing if line.startswith("*")]
    done = cli("plot", "load.h5", "--format", "svg")
    assert sorted(done.stdout.split()) == sorted(f"load_plots/{name}.svg" for name in marked)
    assert {"overview", "sweep_velocity"} < set(marked)
    assert len(marked) == 5
    assert done.stderr.count("note: the errors may be too small") == 1
    assert "too small" not in Path("load_plots/overview.svg").read_text()
    wrong = cli("plot", "load.h5", "--only", "survival", "survivl", "-o", "other")
    assert (wrong.returncode, Path("other").exists()) == (2, False)


@pytest.mark.slow
def test_files_of_one_name_are_told_apart_by_their_folders(cli):
    stored("wild/job.h5", observe=["bound_motors", "trajectories"])
    stored("mutant/job.h5", observe=["trajectories"])
    files = ("wild/job.h5", "mutant/job.h5", "./wild/job.h5")
    done = cli("plot", *files, "--only", "bound_motors", "survival", "--format", "svg")
    assert "bound_motors: mutant/job.h5 could not be overlaid" in done.stderr
    picture = Path("job_plots/survival.svg").read_text()
    assert [picture.count(f"<!-- {name} -->") for name in files[:2]] == [1, 1]
    listing = cli("plot", *files, "--list", "--only", "trajectory").stdout.splitlines()
    assert [line.split()[1] for line in listing] == [
        "trajectory_point_0_run_0_of_wild_job",
        "trajectory_point_0_run_0_of_mutant_job",
    ]


def test_the_manual_has_every_kind_of_figure():
    page = (Path(__file__).parents[2] / "docs/reference/figures.md").read_text(encoding="utf-8")
    assert [
        name for name in FAMILIES if not re.search(rf"^\| [^|]*`{name}(_COLUMN)?`", page, re.M)
    ] == []
