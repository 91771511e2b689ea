"""The summary's columns: their order, units and headings."""

from unittest import mock

import numpy as np

import amdhpc
from amdhpc._analysis import summary
from amdhpc._analysis.summary import point_columns

from ..helpers import job_of
from .made_up import ENDS, FREE_START, OPPOSED, TRAP, analysed, crossed

MEDIANS = [f"median_{n}{end}" for n in ("run_length", "duration") for end in ("", "_low", "_high")]
FIRST = [
    "point", "runs", "censored", "run_length", "duration", "velocity", "mean_bound", "mean_in_range",
    "mean_height",
]  # fmt: skip


def names(sections):
    table = without_marks(analysed(sections, run=[0]).summary())
    return [name for name in table if not name.endswith("_error")]


def without_marks(table):
    marks = {f"{name}_bound" for name in table}
    return {name: column for name, column in table.items() if name not in marks}


def test_the_order_of_the_columns():
    assert names({}) == [*FIRST, "partial", *MEDIANS, "heavy_tail"]
    assert list(analysed(run=[0]).summary()).index("partial") == 15
    assert names(TRAP | OPPOSED) == [
        *FIRST, "mean_bound_0", "mean_bound_1", "final_trap_force", "max_trap_force", "partial",
        "cut_off_trap_force", "max_trap_force_plus", "max_trap_force_minus", *MEDIANS, "heavy_tail",
    ]  # fmt: skip
    assert "max_trap_force_plus" not in names(TRAP)
    simulation = FREE_START["simulation"] | {"rebinding_time": "1 s", "target_error": 0.1}
    assert names(crossed(simulation=simulation)) == [
        *FIRST, "partial", "never_landed", "final_y", "time_on_two_tracks", "landing_time",
        "rebindings", "distance_along_tracks", "speed_along_tracks", "share_landed", "share_let_go",
        "share_max_time", "share_passed", "share_switched", "share_fell_off", "share_undecided",
        *MEDIANS, "target_missed", "heavy_tail",
    ]  # fmt: skip
    assert "share_track_end" in names(ENDS)


def test_units_and_headings():
    analysis = analysed(crossed(**TRAP, **OPPOSED), run=[0])
    expected = {
        "point": ("1", "point"),
        "runs": ("1", "runs"),
        "velocity": ("nm/s", "velocity in x"),
        "velocity_error": ("nm/s", "velocity_error"),
        "run_length": ("nm", "run_length in x"),
        "median_run_length": ("nm", "median_run_length in x"),
        "median_duration_high": ("s", "median_duration_high"),
        "distance_along_tracks": ("nm", "distance_along_tracks"),
        "speed_along_tracks": ("nm/s", "speed_along_tracks"),
        "cut_off_trap_force": ("pN", "cut_off_trap_force"),
        "mean_bound_1": ("1", "bound dynein"),
        "share_passed": ("1", "share_passed"),
        "share_passed_error": ("1", "share_passed_error"),
        "bead.radius": ("nm", "bead.radius"),
        "track.shape": ("", "track.shape"),
        "track.site_exclusion": ("", "site_exclusion"),
        "motors.dynein.count": ("1", "dynein.count"),
        "motors.dynein.binding_rate": ("1/s", "dynein.binding_rate"),
        "crossings.over.height": ("nm", "over.height"),
    }
    assert {name: analysis.columns[name][1:3] for name in expected} == expected
    assert analysed(run=[0]).columns["velocity"].heading == "velocity"


def test_swept_values_are_numbers_unless_one_is_a_word():
    sweep = [
        {"simulation.time_step": "auto", "track.site_exclusion": False, "load.force": "2 pN"},
        {"simulation.time_step": "1e-5 s", "bead.density": "2 g/cm^3"},
    ]
    table = analysed({"sweep": sweep}, point=[0, 1]).summary()
    assert table["point"].tolist() == [0, 1]
    assert table["simulation.time_step"].tolist() == ["auto", "1e-05 s"]
    assert table["track.site_exclusion"].tolist() == [False, True]
    assert table["track.site_exclusion"].dtype == bool
    assert table["load.force"].tolist() == [2, 0]
    assert np.isnan(table["bead.density"]).tolist() == [True, False]


def test_each_point_has_its_own_rows_and_may_have_none():
    analysis = analysed(
        {"sweep": {"load.force": [0, "1 pN", "2 pN"]}}, point=[0, 0, 2], duration=[1, 2, 7]
    )
    table = analysis.summary()
    np.testing.assert_equal(table["duration"], [1.5, np.nan, 7])
    np.testing.assert_equal(table["median_duration"], [1.5, np.nan, 7])
    assert table["runs"].tolist() == [2, 0, 1]
    assert table["partial"].tolist() == [False, True, True]
    assert table["heavy_tail"].tolist() == [True, False, True]
    assert not analysis.complete


def test_the_file_gets_the_columns_of_points():
    analysis = analysed({"observe": ["height"]}, duration=[1, 2], run_length=[5, 9])
    stored = point_columns(analysis.plan, analysis.rows)
    np.testing.assert_equal(
        {name: own.values for name, own in stored.items()}, without_marks(analysis.points)
    )
    assert not [name for name in stored if name.startswith("observe") or name.endswith("anchors")]
    assert "bead.radius" not in analysis.summary()
    assert analysis.complete


def test_changing_a_table_leaves_the_result_alone():
    analysis = analysed(duration=[1, 2])
    analysis.summary()["duration"][:] = 0
    assert analysis.summary()["duration"] == 1.5


def test_a_job_that_has_just_run_takes_its_statistics_from_the_writing():
    job = job_of({"count": 1}, runs=3, sweep={"load.force": ["1 pN", "2 pN"]})
    with mock.patch.object(summary, "medians_of", wraps=summary.medians_of) as medians:
        table = amdhpc.run(job, output="job.h5", quiet=True).summary()
    assert medians.call_count == 2
    loaded = amdhpc.load("job.h5").summary()
    assert (table.to_csv(), repr(table)) == (loaded.to_csv(), repr(loaded))
