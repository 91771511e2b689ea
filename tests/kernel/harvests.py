"""Joining what several engines yield."""

import numpy as np

from amdhpc._base.records import Harvest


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
