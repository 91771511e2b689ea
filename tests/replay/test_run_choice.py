"""Finding a run by what happened in it."""

import numpy as np
import pytest

import amdhpc
from amdhpc._api.run_choice import stored_row

from ..helpers import ledger_of, simulate


@pytest.fixture(scope="module")
def varied():
    motor = {"count": 1, "binding_rate": "1 /s", "linker": "cable"}
    return simulate(
        motors={"kinesin": motor, "dynein": motor | {"direction": "minus"}}, runs=200,
        bead={"shape": "point"}, track={"length": "800 nm", "site_exclusion": False},
        simulation={"start": "free", "max_time": "1 s", "rebinding_time": "0.3 s"},
        sweep={"trap.stiffness": ["0 pN/nm", "0.1 pN/nm"]},
    )  # fmt: skip


def chosen(results, run, point=0):
    return stored_row(ledger_of(results), point, run)


@pytest.mark.parametrize(
    ("words", "fits"),
    [
        ("let_go", lambda rows: ~rows["censored"]),
        ("fell off", lambda rows: ~rows["censored"]),
        ("cut-off", lambda rows: rows["duration"] == 1),
        ("track_end", lambda rows: rows["censored"] & (rows["duration"] % 1 > 0)),
        ("Rebound", lambda rows: rows["rebindings"] > 0),
        ("forward", lambda rows: rows["run_length"] > 0),
        ("backward, rebound", lambda rows: (rows["run_length"] < 0) & (rows["rebindings"] > 0)),
    ],
)
def test_a_word_finds_the_runs_that_it_fits(varied, words, fits):
    rows = ledger_of(varied).points[0][0]
    sizes = np.sort(np.abs(rows["run_length"][fits(rows) & (rows["max_bound"] > 0)]))
    assert len(sizes) > 2
    for rank, size in (("", sizes[(len(sizes) - 1) // 2]), (",longest", sizes[-1])):
        row = chosen(varied, words + rank)
        assert fits(row)
        assert abs(row["run_length"]) == size


def test_a_cargo_that_never_landed_is_chosen_only_by_name(varied):
    assert chosen(varied, "never_landed")["max_bound"] == 0
    assert chosen(varied, "shortest")["max_bound"] > 0


def test_the_strongest_pull_may_go_either_way(varied):
    peaks = varied.runs["max_trap_force"]
    assert abs(chosen(varied, "strongest", 1)["max_trap_force"]) == np.abs(peaks).max()


def test_where_no_run_fits_the_error_says_what_there_is(varied):
    cut = np.count_nonzero((varied.runs["point"] == 1) & (varied.runs["duration"] == 1))
    words = rf"no run of point 1 fits 'track_end'.* at point 0;.* cut_off \({cut} runs\)"
    with pytest.raises(amdhpc.InputError, match=words) as error:
        varied.replay(1, "track_end")
    assert "track_end (" not in str(error.value)
    with pytest.raises(amdhpc.InputError, match=r"'strongest' needs a trap.* at point 1;"):
        varied.replay(0, "strongest")


def test_a_run_that_switched_ends_on_the_crossing():
    team = {"count": 12, "linker": "cable", "capture": "reach", "velocity": "4 um/s"}
    team |= {"binding_rate": "40 /s", "unbinding_rate": "30 /s"}
    crossings = {
        name: {"position": x, "height": "24 nm"} for name, x in (("a", "60 nm"), ("b", "150 nm"))
    }
    results = simulate(
        team, runs=32, bead={"radius": "50 nm"}, fluid={"viscosity": "100 mPa s", "wall": False},
        track={"shape": "cylinder", "length": "600 nm"}, crossings=crossings,
        simulation={"time_step": "auto"},
    )  # fmt: skip

    def last_tracks(words):
        bonds = results.replay(0, words).bonds
        return set(bonds["track"][bonds["frame"] == bonds["frame"][-1]].tolist())

    assert last_tracks("switched") - {0}
    assert 1 in last_tracks("switched_to_a")
    assert 2 in last_tracks("switched_to_b")
    assert last_tracks("fell_off") == {0}
    assert chosen(results, "fell_off,longest")["run_length"] <= 200
    passed = results.replay(0, "passed").bonds
    assert 8 * passed["site"][passed["track"] == 0].max() > 150
