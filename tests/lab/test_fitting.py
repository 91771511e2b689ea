"""From a laboratory's file to an estimate."""

import numpy as np
import pytest

from amdhpc import InputError

from ..fit.sweeps import COUNT, COUNTS, drawn, team
from .files import saved

LENGTHS = np.round(team(np.random.default_rng(2), 200, 80) / 160, 2) * 160  # nm


def lines(form):
    rows = (form.format(n=n, um=nm / 1000, px=nm / 160) for n, nm in enumerate(LENGTHS, 1))
    return "\n".join(rows) + "\n"


@pytest.fixture(scope="module")
def results():
    return drawn(COUNTS, team, np.random.default_rng(1), runs=300)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ('"duration"\t"run_length"\n' + lines('"{n}"\t{px}\t{um}'), {"unit": "um"}),
        ("0,1,2\n" + lines("0.385,{um},3.146"), {"column": "1", "unit": "um"}),
        ("run_length (px)\n" + lines("{px}"), {"pixel": "160 nm"}),
        ("A\nLength (um)\n" + lines("{px}") + "B\nLength (um)\n" + lines("{um}"), {"table": "B"}),
        (
            "A,,B,\n" + "Speed (um/s),Run length (um)," * 2 + "\n" + lines("0.8,{px},0.8,{um}"),
            {"column": "B"},
        ),
    ],
    ids=["names of rows", "numbers as headings", "pixels", "stacked", "groups"],
)
def test_a_file_gives_what_its_numbers_give(results, text, options):
    expected = results.fit(LENGTHS).estimate[COUNT]
    assert results.fit(saved(text), **options).estimate[COUNT] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("run_length (px)\n" + lines("{px}"), "pixel"),
        ("run length (um),Count\n0.125,119\n0.375,81\n0.625,76\n0.875,61\n1.125,48\n", "weights"),
        (
            "TID,t,run length\n" + "".join(f"{n // 4},{n % 4},{n}\n" for n in range(12)),
            "each frame",
        ),
    ],
    ids=["pixels", "bins", "frames"],
)
def test_what_is_no_table_of_runs_is_refused(results, text, cure):
    with pytest.raises(InputError, match=cure):
        results.fit(saved(text))
