"""Joining what several engines yield."""

import contextlib
from pathlib import Path

import numpy as np

import amdhpc
from amdhpc._base.records import Harvest
from amdhpc._store.journal import Journal
from amdhpc._store.ledger import Ledger


def merged(harvests):
    cells, places = np.unique(np.concatenate([h.cells for h in harvests]), return_inverse=True)
    counts = np.zeros(len(cells), dtype=np.int64)
    np.add.at(counts, places, np.concatenate([h.counts for h in harvests]))
    rows = [harvest.rows for harvest in harvests if len(harvest.rows)]
    whole = Harvest(np.concatenate(rows or [harvests[0].rows]), cells, counts)
    for harvest in harvests:
        whole.traces |= harvest.traces
        whole.snapshots |= harvest.snapshots
        whole.steps += harvest.steps
        whole.cpu_time += harvest.cpu_time
        whole.kernels |= harvest.kernels
        whole.film += harvest.film
    return whole


def results_of(plan, harvest):
    """Through a journal, which is where a camera's frames are kept."""
    with contextlib.closing(Journal(Path("pieces.journal"), Ledger(plan))) as journal:
        journal.append(harvest)
    return amdhpc.load("pieces.journal")
