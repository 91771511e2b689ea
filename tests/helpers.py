"""What several test modules share."""

import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import numpy as np
import yaml

import amdhpc
from amdhpc import _kernel
from amdhpc._kernel.parameters import model_for
from amdhpc._kernel.table import mobility_table
from amdhpc._run.mpi.launcher import find_installation

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
KT = 1.380649e-2 * 293
AMDHPC = [sys.executable, "-m", "amdhpc"]
#: A motor that neither steps nor unbinds.
TETHER = {"count": 1, "velocity": 0, "unbinding_rate": 0}
#: A bead that is all but free: its tether is too soft to matter.
FREE = TETHER | {"stiffness": "1e-6 pN/nm"}
#: Nearly no noise.
COLD = {"temperature": "1 K"}


def job_of(motor=None, *, runs=100, seed=1, simulation=None, **sections):
    if motor is not None:
        sections["motors"] = {"kinesin": motor}
    sections["simulation"] = {"runs": runs, "seed": seed, **(simulation or {})}
    return amdhpc.Job.from_dict(sections)


def simulate(motor=None, **options):
    return amdhpc.run(job_of(motor, **options), quiet=True)


def plan_of(job):
    return job._plan


def analysis_of(results):
    return results._analysis


def ledger_of(results):
    return results._ledger


def mean_of(results, column, point=0):
    table = results.summary()
    return table[column][point], table[f"{column}_error"][point]


def sample_mean(values):
    return np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values))


def assert_agrees(measured, expected, bias=0.0):
    """Within four standard errors, plus a relative `bias` that the caller can account for."""
    (value, error), (target, target_error) = measured, np.append(expected, 0)[:2]
    allowed = 4 * np.hypot(error, target_error) + bias * abs(target)
    assert abs(value - target) <= allowed, f"{value} +- {error} is not {target} +- {target_error}"


def assert_same_bits(first, second):
    assert first.runs.keys() == second.runs.keys()
    for name, values in first.runs.items():
        assert values.tobytes() == second.runs[name].tobytes(), name
    assert np.array_equal(ledger_of(first).counts, ledger_of(second).counts)
    assert first.trajectories.keys() == second.trajectories.keys()
    for key, trace in ledger_of(first).traces.items():
        for tapes in zip(trace, ledger_of(second).traces[key], strict=True):
            assert np.array_equal(*tapes, equal_nan=True)
    if plan_of(first.job).has_camera:
        for point in range(len(plan_of(first.job).points)):
            films = (analysis_of(results).frames(point) for results in (first, second))
            for columns in zip(*films, strict=True):
                assert columns[0].tobytes() == columns[1].tobytes()


def kernel_model(job, kernel=None, **parameters):
    plan = plan_of(job)
    given = model_for(plan, plan.points[0])
    for own in (given["parameters"], given["job"]["fluid"], given["job"]["contact"]):
        own |= {name: value for name, value in parameters.items() if name in own}
    gap = given["parameters"]["track_height"] / given["parameters"]["radius"]
    return _kernel.load(kernel).Model(given, mobility_table(gap))


def reference_table(name):
    return np.genfromtxt(DATA / f"sphere_wall_{name}.csv", delimiter=",", names=True)


def write_job(sections, name="job.yaml"):
    Path(name).write_text(yaml.safe_dump(sections, sort_keys=False))
    return name


@cache
def launcher():
    found = find_installation().launcher
    assert found, "the tests need MPI: run them with 'make test'"
    return found


def on_ranks(ranks, program=AMDHPC):
    return [launcher(), "-n", str(ranks), *program] if ranks > 1 else list(program)


def call(command, env=None, timeout=120, **options):
    return subprocess.run(
        command, capture_output=True, text=True, stdin=subprocess.DEVNULL, timeout=timeout,
        env=os.environ | (env or {}), **options,
    )  # fmt: skip


def wait_until(condition, timeout=90):
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)


def journalled_steps(output="job.h5"):
    journal = Path(f"{output}.journal")
    return ledger_of(amdhpc.load(journal)).steps if journal.exists() else 0


def descendants(pid):
    found = []
    for children in Path(f"/proc/{pid}/task").glob("*/children"):
        for child in map(int, children.read_text().split()):
            found += [child, *descendants(child)]
    return found
