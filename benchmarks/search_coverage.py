"""How often a search's 95% intervals hold the truth: python -m benchmarks.search_coverage [KIND ...]

Each experiment draws its true values, simulates its measured runs, and searches with another seed.
"""

import argparse
import re
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import amdhpc

MOTOR = "motors.kinesin."
JOB = {
    "bead": {"shape": "point"},
    "motors": {"kinesin": {"count": 2, "linker": "cable", "binding_rate": "2 /s"}},
    "load": {"force": "1 pN"},
}


class Free(NamedTuple):
    key: str
    unit: str
    true: tuple[float, float]  # the truth is drawn from here
    searched: tuple[float, float]


BINDING = Free("binding_rate", "/s", (1, 4), (0.05, 100))
UNBINDING = Free("unbinding_rate", "/s", (0.7, 2), (0.02, 50))
VELOCITY = Free("velocity", "nm/s", (300, 900), (50, 5000))
DETACHMENT = Free("detachment_force", "pN", (2, 4), (0.5, 20))


class Kind(NamedTuple):
    free: list[Free]
    quantities: list[str]
    forces: tuple[float, ...] = (1,)  # pN; the measured runs are shared out among them
    truly: dict[str, Any] | None = None  # what the searched model lacks
    measured: int = 500


KINDS = {
    "one": Kind([UNBINDING], ["run_length"]),
    "two": Kind([UNBINDING, VELOCITY], ["run_length", "velocity"]),
    "three": Kind([UNBINDING, VELOCITY, DETACHMENT], ["run_length", "velocity"], (0, 3)),
    # Beads differ in their number of motors, and the model gives each two.
    "wrong": Kind(
        [UNBINDING],
        ["run_length"],
        truly={MOTOR + "count_distribution": "poisson", MOTOR + "count": 3},
    ),
}


def experiment(kind: Kind, seed: int) -> tuple[dict[str, float], amdhpc.Fit]:
    random = np.random.default_rng(seed)
    truth = {MOTOR + own.key: float(f"{random.uniform(*own.true):.4g}") for own in kind.free}
    job = amdhpc.Job.from_dict(JOB)
    true_job = job.replace(
        {MOTOR + own.key: f"{truth[MOTOR + own.key]} {own.unit}" for own in kind.free}
        | {"simulation.seed": 2 * seed, "simulation.runs": kind.measured // len(kind.forces)}
        | {"sweep.load.force": [f"{force} pN" for force in kind.forces]}
        | (kind.truly or {})
    )
    runs = amdhpc.run(true_job, quiet=True).runs
    runs["velocity"] = runs["run_length"] / runs["duration"]
    runs["force"] = np.array(kind.forces, float)[runs["point"]]
    by = {"force": "load.force"} if len(kind.forces) > 1 else {}
    return truth, amdhpc.fit(
        job.replace({"simulation.seed": 2 * seed + 1}),
        {name: runs[name] for name in [*kind.quantities, *by]},
        column=kind.quantities,
        by=by,
        detect="run_length>200 nm",
        free={MOTOR + own.key: [f"{end} {own.unit}" for end in own.searched] for own in kind.free},
        quiet=True,
    )


def trial(kind: Kind, seeds: range) -> Iterator[str]:
    """The figures so far, after every ten experiments and after the last."""
    rows, p_values, efforts, start = [], [], [], time.process_time()
    for seed in seeds:
        truth, fit = experiment(kind, seed)
        rows.append([np.array([fit.estimate[k], *fit.interval[k]]) / truth[k] for k in truth])
        p_values.append(fit.p_value)
        efforts.append(re.findall(r"Simulated (\d+) runs in (\d+) rounds", repr(fit))[0])
        if len(rows) % 10 == 0 or seed == seeds[-1]:
            yield _figures(kind, rows, p_values, efforts, time.process_time() - start)


def _figures(
    kind: Kind, rows: list[Any], p_values: list[float], efforts: list[Any], cpu_time: float
) -> str:
    runs, rounds = np.array(efforts, int).T
    lines = [
        f"{len(rows)} experiments; p < 0.05 in {np.sum(np.array(p_values) < 0.05)}; median of "
        f"{np.median(runs):.0f} runs in {np.median(rounds):.0f} rounds (most: {runs.max()} and "
        f"{rounds.max()}); {cpu_time / len(rows):.1f} CPU s each"
    ]
    for free, (best, low, high) in zip(kind.free, np.transpose(rows, (1, 2, 0)), strict=True):
        lines.append(
            f"  {free.key}: covered {np.sum((low <= 1) & (high >= 1))}; median half-width "
            f"{np.median(high - low) / 2:.1%}; mean error {best.mean() - 1:+.1%} +- "
            f"{best.std() / len(rows) ** 0.5:.1%}"
        )
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("--experiments", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=1000)
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.experiments)
    for name in arguments.kinds:
        for figures in trial(KINDS[name], seeds):
            print(f"{name}: {figures}", flush=True)


if __name__ == "__main__":
    main()
