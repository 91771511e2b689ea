"""Every key and every column has words and a unit for an axis."""

import re

import numpy as np
import pytest

from amdhpc._job.columns import CAMERA_COLUMNS, columns_of
from amdhpc._plot.words import column_words, key_words, point_labels, printed_unit

from ..analysis.made_up import TRAP, analysed
from ..helpers import job_of, plan_of

LAW = {"formula": "k_0 * exp(F / Fd)", "k_0": 1, "Fd": "3 pN"}
EVERYTHING = TRAP | {
    "motors": {
        "kinesin_1": {"count_distribution": "poisson", "assisted": {"force_unbinding": LAW}},
        "dynein": {"direction": "minus", "force_unbinding": LAW},
    },
    "track": {"shape": "cylinder", "length": "6 um"},
    "crossings": {"a": {"position": "400 nm"}, "b_2": {"position": "900 nm"}},
    "simulation": {"start": "free", "rebinding_time": "1 s", "target_error": 0.1},
    "observe": "all",
}


def assert_printable(labels):
    assert len(set(labels)) == len(labels)
    for label in labels:
        assert re.fullmatch(r"[A-Z][^_.^]+", label), label


def test_every_key_has_words_of_its_own_and_its_unit():
    plan = plan_of(job_of(**EVERYTHING))
    paths = [path for path in plan.kinds if path[0] not in ("observe", "output")]
    assert_printable([key_words(plan, path).label for path in paths])
    for path in paths:
        assert key_words(plan, path).unit or not plan.kinds[path].unit
    expected = {
        "load.force": "Load (pN)",
        "motors.dynein.count": "Number of dynein motors",
        "motors.kinesin_1.count": "Mean number of kinesin 1 motors",
        "motors.dynein.binding_rate": "Binding rate of dynein (1/s)",
        "motors.dynein.force_unbinding.Fd": "Constant Fd in the unbinding law of dynein (pN)",
        "track.roadblocks": "Blocked sites (%)",
    }
    assert {key: key_words(plan, key).label for key in expected} == expected


def test_every_column_has_words_of_its_own_and_the_unit_that_it_is_stored_in():
    analysis = analysed(EVERYTHING, duration=[1, 2])
    columns = columns_of(analysis.plan) | CAMERA_COLUMNS | analysis.statistics
    words = {name: column_words(name, analysis.plan) for name in columns}
    assert_printable([own.label for own in words.values()])
    for name, column in columns.items():
        assert words[name].unit == printed_unit(column.unit), name


@pytest.mark.parametrize(
    ("column", "values", "label", "size"),
    [
        ("run_length", [0, 900, np.nan], "Run length (nm)", 1),
        ("run_length", [-2500, 3], "Run length (µm)", 1000),
        ("duration", [0.002, np.inf], "Duration (ms)", 0.001),
        ("duration", [0], "Duration (s)", 1),
    ],
)
def test_a_unit_suits_the_values(column, values, label, size):
    words = column_words(column).sized_for(values)
    assert (words.label, words.size) == (label, size)


def test_points_are_named_by_what_tells_them_apart():
    sweep = {"motors.k.count": [1, 2], "load.force": "2 pN", "track.roadblocks": ["7 %", 0]}
    plan = plan_of(job_of(motors={"k": {}}, sweep=sweep))
    assert point_labels(plan, [0, 3]) == ["1 motor, blocked sites 7%", "2 motors, blocked sites 0%"]
    assert point_labels(plan, [0, 1]) == ["Blocked sites 7%", "Blocked sites 0%"]
