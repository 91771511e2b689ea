"""A point cargo's runs with a known truth, which are cheap to search for."""

from functools import cache
from pathlib import Path

import numpy as np

import amdhpc

from ..helpers import write_job

MOTOR = "motors.kinesin."
RATE, COUNT = MOTOR + "unbinding_rate", MOTOR + "count"
FREE = ["--free", f"{RATE}=0.2..8 /s"]


def job_with(seed=2, **motor):
    return {
        "bead": {"shape": "point"},
        "motors": {"kinesin": {"count": 1, "linker": "cable", **motor}},
        "simulation": {} if seed is None else {"seed": seed},
    }


def measured(job, runs=200, **changes):
    changes |= {"simulation.seed": 1, "simulation.runs": runs}
    return amdhpc.run(amdhpc.Job.from_dict(job).replace(changes), quiet=True).runs


@cache
def lengths():
    """Of a lone motor that lets go at 1 /s."""
    return measured(job_with())["run_length"]


def write_files(seed=2, values=None):
    rows = map(str, lengths() if values is None else values)
    Path("beads.csv").write_text("\n".join(["Run length (nm)", *rows]))
    return ["fit", write_job(job_with(seed)), "beads.csv", "--csv"]


def stored_rounds():
    return sorted(Path("job.search").glob("*.h5"))


def assert_finds(fit, truth):
    """Within four standard errors, of which an interval spans about two on each side."""
    for name, value in truth.items():
        best, (low, high) = fit.estimate[name], fit.interval[name]
        assert best - 2.04 * (best - low) <= value <= best + 2.04 * (high - best), fit
        assert np.log(high / low) < 1, fit
    assert fit.p_value > 1e-4, fit
