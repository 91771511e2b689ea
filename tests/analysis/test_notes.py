"""What the summary says beneath its table."""

import re

import numpy as np
import pytest
import yaml

import amdhpc
from amdhpc._advice.bins import narrow_bins
from amdhpc._analysis.histogram import share_outside
from amdhpc._analysis.notes import by_point_note, cure_for_bins, partial_notes

from ..helpers import ROOT, job_of, plan_of, simulate
from .made_up import ENDS, FREE_START, OPPOSED, TRAP, analysed

CLEAN = "The medians and the means are reliable, within their intervals and errors."
UNEVEN = (
    "Where heavy_tail is True, a few very long runs dominate a mean, so its error may be too small."
)
MEDIANS = "The medians are reliable."
CUT = "The means count a censored run only as far as it got."
MOST = (
    "Most runs were cut short, so their full length and duration are unknown. The other numbers "
    "describe the runs up to the cut."
)
AT_MAX_TIME = "Censored runs were cut short at max_time. > marks a lower bound."
TWO_POINTS = {"sweep": {"bead.radius": ["1 um", "2 um"]}}
ONE_LONG = [1] * 29 + [1000]


def notes(sections=None, **columns):
    return analysed(sections, **columns).notes


def first(count, size=30):
    return np.arange(size) < count


@pytest.mark.parametrize(
    ("sections", "columns", "sentence"),
    [
        ({}, {"duration": [1] * 30}, CLEAN),
        ({}, {"duration": ONE_LONG}, f"{UNEVEN} {MEDIANS}"),
        ({}, {"censored": first(14)}, f"{CUT} {MEDIANS}"),
        ({}, {"duration": ONE_LONG, "censored": first(1)}, f"{UNEVEN} {CUT} {MEDIANS}"),
        ({}, {"censored": first(15)}, MOST),
        ({}, {"duration": ONE_LONG, "censored": first(15)}, f"{MOST} {UNEVEN}"),
        (
            TWO_POINTS,
            {"point": ~first(30, 60), "censored": first(30, 60)},
            f"{CUT} The medians that have an interval are reliable.",
        ),
        (
            {},
            {"duration": [1] * 29},
            "With fewer than 30 runs, the error of a mean is not reliable. Use the medians and their "
            "intervals.",
        ),
        (
            TWO_POINTS | FREE_START,
            {"point": ~first(30, 60), "ending": 3 * first(29, 60)},
            f"Where heavy_tail is True, there are too few runs for a reliable error. {MEDIANS}",
        ),
        (TWO_POINTS | FREE_START, {"point": ~first(30, 60), "ending": 3 * first(30, 60)}, CLEAN),
        (
            FREE_START,
            {"ending": [3]},
            "No bead landed on the track, so there are no run lengths or durations.",
        ),
        (
            TWO_POINTS,
            {"point": [0] * 30},
            "Only the points that are finished are reliable.",
        ),
    ],
)
def test_one_note_says_what_to_trust(sections, columns, sentence):
    verdicts = re.compile("are reliable|not reliable|are unknown|No bead landed")
    assert list(filter(verdicts.search, notes(sections, **columns))) == [sentence]


def test_the_first_job_ends_with_a_clean_answer():
    results = amdhpc.run(amdhpc.Job.load(ROOT / "jobs/first_sweep.yaml"), quiet=True)
    table = results.summary()
    assert results.job.warnings == []
    assert str(table).endswith(f"\n\n{CLEAN}")
    assert np.all(table["median_run_length_low"][1:] > table["median_run_length_high"][:-1])
    assert all(histogram.counts.any() for histogram in results.histograms.values())
    assert results.histograms["load_share"].counts[:, 1:].any()


def test_the_marks_of_censored_runs_are_explained():
    assert notes(duration=[1] * 30) == [CLEAN]
    assert notes(censored=first(1))[:-1] == [AT_MAX_TIME]
    assert notes(TWO_POINTS, point=~first(30, 60), censored=first(1, 60))[:-1] == [AT_MAX_TIME]
    assert notes(ENDS, ending=[2, 0, 0])[0].startswith(
        "Censored runs were cut short at the end of a track. "
    )
    assert notes(ENDS | {"motor": {"direction": "minus"}}, ending=[2, 1, 0])[0] == (
        "Censored runs were cut short at max_time or at the end of a track. > marks a lower bound, "
        "and < an upper one."
    )
    assert notes(TRAP, censored=first(1))[1:-1] == [
        "A run_length without a mark is how far the cargo had got. It is not a bound, since cargo "
        "that is trapped, stalled or pulled both ways may move back.",
        "final_trap_force is the mean force at detachment, and cut_off_trap_force is that at the end "
        "of the censored runs.",
    ]
    assert notes(FREE_START, ending=3 * first(2, 32))[:-1] == [
        "2 of 32 beads had not landed by max_time, so landing_time is a lower bound (>). These beads "
        "count only there and in share_landed."
    ]


def test_what_the_peak_force_leaves_out_is_counted():
    assert notes(TRAP, max_trap_force=[1] * 30) == [CLEAN]
    peaks = ([1] * 28 + [-1] * 2) * 2
    assert notes(TRAP | TWO_POINTS, point=~first(30, 60), max_trap_force=peaks)[:-1] == [
        "max_trap_force leaves out 4 of the runs, whose largest force was a thermal swing against the "
        "motors' direction."
    ]
    assert notes(TRAP | OPPOSED, max_trap_force=[1, -1] * 15)[:-1] == [
        "Where motors pull both ways, max_trap_force ignores the direction of the pull. "
        "max_trap_force_plus and max_trap_force_minus give each direction by itself."
    ]


@pytest.mark.parametrize(
    ("ended", "words"),
    [
        (0, "no run ended within 0.02 s; try 0.2 s or more"),
        (3, "3 of 100 runs ended within 0.02 s; try 2 s"),  # three times 1.97 s over 3 ends
        (50, "50 of 100 runs ended within 0.02 s; try 0.09 s"),
    ],
)
def test_runs_that_are_mostly_censored_get_advice_on_max_time(ended, words):
    time = np.where(first(ended, 100), 0.0099, 0.02)
    analysis = analysed(
        {"simulation": {"max_time": "20 ms"}},
        censored=~first(ended, 100), duration=time, run_length=800 * time,
    )  # fmt: skip
    assert analysis.notes[2:] == [
        "A median needs most of the runs to end. To get one, raise simulation.max_time:\n"
        f"  point 0: {words}."
    ]
    assert "heavy_tail" not in str(analysis.summary())


def test_a_tug_of_war_that_is_cut_short_is_not_told_to_run_for_hours():
    found = notes(OPPOSED, censored=first(3, 4))
    assert sum(note.startswith("Opposing teams can hold a cargo") for note in found) == 1
    assert "; try " not in str(found)
    assert "Opposing" not in str(notes(OPPOSED, censored=first(1, 4)))


def test_max_time_is_blamed_only_for_its_own_cuts():
    for sections, ending in ((ENDS, [2, 2, 1]), (ENDS, [0, 0, 1]), (FREE_START, [3, 3, 3])):
        assert "raise simulation.max_time" not in str(notes(sections, ending=ending))
    assert "1 of 2 runs ended" in str(notes(FREE_START, ending=[3, 1, 0], duration=[0, 9, 1]))


def test_advice_is_for_the_flagged_point():
    found = notes(TWO_POINTS | FREE_START, point=~first(30, 60), ending=3 * ~first(40, 60))
    assert found[-1] == "To make the means reliable too:\n  point 1: use 300 runs or more."


def test_only_the_first_points_are_named():
    lines = ["head"] + [f"  point {point}: {point}." for point in range(8)]
    assert by_point_note("head", range(8), str) == ["\n".join(lines)]
    assert by_point_note("head", range(9), str) == ["\n".join([*lines, "  ... and 1 more."])]


def test_an_unfinished_job_says_how_far_it_is():
    assert notes({"runs": 3}, run=[0, 1])[0] == (
        "PARTIAL: 2 of 3 runs are done. Long runs finish last, so an unfinished point has too few of "
        "them, and > or < marks the numbers that are only bounds. To finish the job, run it again."
    )
    assert "2 of at least 96 runs" in partial_notes(plan_of(job_of(runs=97)), 2, 96)[0]


@pytest.mark.parametrize(
    ("lengths", "target", "reason"),
    [
        ([90, 110], 0.1, None),
        ([-90, -110], 0.1, None),
        ([90, 110], 0.06, "its error is 10 %, not 6 %; raise simulation.runs to about 7"),
        (
            [-90, -110] * 50,
            0.01,
            "its error is 1.01 %, not 1 %; raise simulation.runs to about 200",
        ),
        ([1, 199], 0.5, "its error is 99 %, not 50 %; raise simulation.runs to about 10"),
        ([-49, 151], 0.5, "its error is 196 %, not 50 %; raise simulation.runs to about 40"),
        ([-50, 150], 0.5, "its mean run length, 50 +- 100 nm, is too near zero"),
        ([-60, 140] * 28, 0.5, "its mean run length, 40 +- 13.5 nm, is too near zero"),
        ([-60, 140] * 29, 0.5, None),
        ([100], 0.1, "it has too few runs to estimate an error; raise simulation.runs"),
    ],
)
def test_a_missed_target_says_why(lengths, target, reason):
    analysis = analysed({"simulation": {"target_error": target}}, run_length=lengths)
    assert analysis.summary()["target_missed"].tolist() == [bool(reason)]
    head = (
        "Where target_missed is True, the runs were used up before simulation.target_error was met:"
    )
    rest = " for a relative error; judge it by the error in nm" * ("zero" in str(reason))
    expected = [f"{head}\n  point 0: {reason}{rest}."] * bool(reason)
    assert [note for note in analysis.notes if "target" in note] == expected


def test_a_point_without_a_target_or_with_runs_to_come_has_missed_none():
    grids = [{"load.force": 0}, {"load.force": "1 pN", "simulation.target_error": 0.01}]
    analysis = analysed({"sweep": grids}, point=[0, 0, 1], run_length=[1, 9, 5])
    assert analysis.summary()["target_missed"].tolist() == [False, False]


@pytest.mark.parametrize(
    ("histogram", "cure"),
    [
        ("bound_motors", "raise observe.bound_motors.max"),
        ("bound_by_species", "raise observe.bound_motors.max"),
        ("single_run_in_range", "raise observe.motors_in_range.max"),
        ("interval_velocity", "widen their range with observe.velocity.from and .to"),
        ("height", "widen their range with observe.height.from and .to"),
    ],
)
def test_the_key_that_widens_the_bins(histogram, cure):
    assert cure_for_bins(histogram, plan_of(job_of()).settings, 0) == cure


@pytest.mark.parametrize("histogram", ["velocity", "velocity_by_bound"])
@pytest.mark.parametrize(
    ("force", "settle_time", "start"),
    [
        (0, 0, "use observe"),
        (1, 0, "set simulation.settle_time, or use observe"),
        (1, "1 s", "use observe"),
    ],
)
def test_a_bead_that_swings_under_a_load_wants_to_settle(histogram, force, settle_time, start):
    job = job_of(load={"force": f"{force} pN"}, simulation={"settle_time": settle_time})
    assert cure_for_bins(histogram, plan_of(job).settings, 0).startswith(start)


@pytest.mark.parametrize(("above", "noted"), [(5, False), (6, True)])
def test_over_a_twentieth_outside_the_bins_is_noted(above, noted):
    counts = {"height": np.array([[0, 100, 0, 0], [0, 100 - above, above, 0]])[:, None, None]}
    found = notes(TWO_POINTS | {"observe": {"height": {"bins": 1}}}, counts=counts, point=[0, 1])
    note = "Up to 6% of the height histogram lies outside its bins; widen their range with "
    note += "observe.height.from and .to."
    assert [own for own in found if "bins" in own] == [note] * noted


@pytest.mark.parametrize(
    ("sections", "window", "foreseen"),
    [({}, "0.1 ms", True), ({"load": {"force": "6 pN"}}, "20 ms", False)],
)
def test_the_bins_that_are_advised_hold_the_velocities(sections, window, foreseen):
    def run(**bins):
        observe = {"velocity": {"window": window, **bins}}
        return simulate(
            {"count": 1}, runs=20, simulation={"max_time": "50 ms"}, observe=observe, **sections
        )

    results = run()
    assert share_outside(results.histograms["velocity"])[0] > 0.5
    assert any(narrow_bins(plan_of(results.job).settings)) == foreseen
    advised = yaml.safe_load(re.search(r"observe: {.*}", str(results.summary()))[0])
    assert share_outside(run(**advised["observe"]["velocity"]).histograms["velocity"])[0] < 0.01
    assert not any(narrow_bins(plan_of(amdhpc.Job.from_dict({"observe": "all"})).settings))
