"""Who gets which runs, and how their results are piled up."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from amdhpc._base.records import Harvest
from amdhpc._kernel.engine import Span
from amdhpc._run.work.parcels import Pile, packed
from amdhpc._run.work.policy import Appetite, Demand, Dispatcher


def runs_in(spans):
    return [(point, run) for point, start, stop in spans for run in range(start, stop)]


def ask(dispatcher, rank, idle_lanes, reserve):
    dispatcher.note(rank, Demand(idle_lanes, reserve), asks=True)
    return runs_in(dict(dispatcher.grants())[rank])


@given(
    st.lists(st.tuples(st.integers(1, 300), st.floats(1, 1e12)), min_size=1, max_size=5),
    st.integers(1, 300),
    st.lists(st.tuples(st.integers(1, 16), st.integers(0, 500)), min_size=1, max_size=9),
)
def test_every_run_is_handed_out_once_and_in_order(points, ranks, demands):
    spans = [Span(point, 0, size) for point, (size, _) in enumerate(points)]
    dispatcher, handed = Dispatcher(spans, [cost for _, cost in points], ranks), []
    while dispatcher.remaining:
        demand = demands[len(handed) % len(demands)]
        runs = ask(dispatcher, len(handed) % ranks, *demand)
        assert 0 < len(runs) <= sum(demand)
        handed += runs
    assert handed == runs_in(spans)


@given(st.integers(1, 16))
def test_no_rank_gets_a_reserve_while_another_would_lack_runs(each):
    dispatcher = Dispatcher([Span(0, 0, 64 * each)], [1], 64)
    assert [len(ask(dispatcher, rank, 16, 32)) for rank in range(64)] == [each] * 64


def test_a_few_costly_runs_do_not_all_go_to_one_rank():
    dispatcher = Dispatcher([Span(0, 0, 400), Span(1, 0, 10_000)], [1e6, 1], 8)
    assert len(ask(dispatcher, 0, 16, 5000)) <= 400 / 8


def test_runs_that_are_added_later_go_to_the_ranks_that_wait():
    dispatcher = Dispatcher([], [1], 3)
    dispatcher.note(1, Demand(1, 0), asks=True)
    dispatcher.note(1, Demand(4, 0), asks=False)
    dispatcher.note(2, Demand(4, 0), asks=False)
    assert not list(dispatcher.grants())
    dispatcher.add([Span(0, 50, 80)])
    assert list(dispatcher.grants()) == [(1, [Span(0, 50, 54)])]


def test_a_rank_asks_once_and_goes_on_reporting_on_time():
    appetite = Appetite(16, 4096, now=0)
    assert appetite.report(held=0, finished=0, now=0)[1]
    assert not appetite.is_due(held=0, finished=0, now=100)
    assert not appetite.is_due(held=5, finished=1, now=3.9)
    assert appetite.is_due(held=5, finished=1, now=4)
    assert not appetite.report(held=5, finished=1, now=4)[1]


@given(st.lists(st.lists(st.dictionaries(st.integers(0, 9), st.integers(-5, 5))), max_size=3))
def test_a_pile_sums_its_parcels_and_starts_afresh(records):
    row_type = np.dtype([("run", "<i4"), ("censored", "?")])
    pile = Pile(row_type, 10)
    for record in records:
        expected = np.zeros(10, np.int64)
        for run, counts in enumerate(record):
            cells, values = (np.array(list(x), np.int64) for x in (counts, counts.values()))
            pile.add(packed(Harvest(np.array([(run, True)], row_type), cells, values, steps=2)))
            expected[cells] += values
        whole = pile.emptied()
        assert whole.rows.tolist() == [(run, True) for run in range(len(record))]
        assert whole.steps == 2 * len(record)
        assert np.array_equal(np.bincount(whole.cells, whole.counts, 10), expected)
