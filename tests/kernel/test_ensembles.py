"""Whole jobs against two other implementations."""

import numpy as np
import pytest
import yaml

import amdhpc
from amdhpc._analysis.statistics import ratio_of_sums
from benchmarks import literal

from ..helpers import DATA, assert_agrees, job_of, mean_of, sample_mean
from .means import assert_means

pytestmark = pytest.mark.physics


INDEPENDENT, (BRISK, LOADED) = (
    yaml.safe_load((DATA / name).read_text())
    for name in ("ensembles.yaml", "literal_ensembles.yaml")
)


def runs_of(case, step):
    numerics = {"runs": case["runs"], "seed": 1, "time_step": step}
    simulation = case["job"].get("simulation", {}) | numerics
    job = amdhpc.Job.from_dict(case["job"] | {"simulation": simulation})
    return amdhpc.run(job, quiet=True).runs


@pytest.mark.slow
@pytest.mark.parametrize("case", INDEPENDENT)
def test_long_steps_give_the_reference_ensemble(case):
    # Their step has its own bias of about 1%. The model allows long steps 0.4 nm in height.
    assert_means(runs_of(case, "auto"), case["expected"], 0.01, 0.4)


@pytest.mark.slow
@pytest.mark.parametrize("case", INDEPENDENT)
def test_a_fixed_step_gives_the_reference_ensemble(case):
    assert_means(runs_of(case, "1e-5 s"), case["expected"], 0.01)


@pytest.mark.parametrize("case", [BRISK, pytest.param(LOADED, marks=pytest.mark.slow)])
def test_a_fixed_step_gives_the_literal_ensemble_and_a_few_per_cent_would_show(case):
    runs = runs_of(case, "1e-5 s")
    assert_means(runs, case["expected"], 0)
    for name, fault in (("run_length", 0.05), ("mean_bound", 0.02)):
        for factor in (1 - fault, 1 + fault):
            with pytest.raises(AssertionError, match=name):
                assert_means(runs | {name: factor * runs[name]}, case["expected"], 0)


LITERAL_JOBS = {
    # It tumbles quickly, so its near motors are listed again and again.
    "small bead": job_of(
        {
            "count": 12,
            "stiffness": "0.02 pN/nm",
            "binding_rate": "100 /s",
            "unbinding_rate": "50 /s",
        },
        bead={"radius": "200 nm"},
        simulation={"max_time": "0.2 s"},
        runs=3000,
    ),
    # Forces rise through several of the unbinding ceilings.
    "heavy load": job_of(
        {
            "count": 150,
            "binding_rate": "200 /s",
            "detachment_force": "2 pN",
            "slowed_by": "total_force",
        },
        load={"force": "5 pN"},
        simulation={"settle_time": "20 ms", "max_time": "20 ms"},
        runs=3000,
    ),
}


@pytest.mark.parametrize("job", LITERAL_JOBS.values(), ids=LITERAL_JOBS)
def test_kernel_agrees_with_the_literal_rules(job):
    results, rows = amdhpc.run(job, quiet=True), literal.simulate(job, 1000, seed=1)
    for column in ("run_length", "duration"):
        assert_agrees(mean_of(results, column), sample_mean(rows[column]))
    for column in ("mean_bound", "mean_in_range", "mean_height"):
        expected = ratio_of_sums(rows[column] * rows["duration"], rows["duration"])
        assert_agrees(mean_of(results, column), np.array(expected))
