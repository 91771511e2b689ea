"""`make paper` in small."""

import numpy as np
import pytest

import amdhpc
from amdhpc._plot.style import styled
from jobs.paper.data import Paper
from jobs.paper.figures import FIGURES
from jobs.paper.tables import TABLES, as_csv

from ..helpers import ROOT


def shows_data(axes):
    """Whether some of what is drawn lies within the limits, as it would not in a wrong unit."""
    drawn = [line.get_xydata() for line in axes.lines]
    drawn += [patch.get_path().vertices for patch in axes.patches]
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    x, y = np.vstack([own for own in drawn if len(own)]).T
    seen = x[(left <= x) & (x <= right) & (bottom <= y) & (y <= top)]
    return len(seen) > 1 and np.ptp(seen) > (right - left) / 20


@pytest.mark.slow
def test_the_papers_figures_and_tables_are_made(tmp_path):
    for path in ROOT.glob("jobs/paper/*.yaml"):
        job = amdhpc.Job.load(path, {"simulation.runs": 16, "simulation.max_time": "1 s"})
        amdhpc.run(job, quiet=True)
    paper = Paper(tmp_path)
    for name, draw in FIGURES.items():
        with styled():
            assert all(map(shows_data, draw(paper).axes)), name
    for name, tabulate in TABLES.items():
        shown = (ROOT / f"docs/figures/{name}.csv").read_text().splitlines()
        made = as_csv(tabulate(paper)).splitlines()
        assert (made[0], len(made)) == (shown[0], len(shown))
