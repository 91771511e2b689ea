"""How long a search takes, as a user runs it: python -m benchmarks.search_time [--ranks 2]"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml

import amdhpc

from .harness import children_cpu_time

MEASURED = 500
MOTOR = "motors.kinesin."


class Case(NamedTuple):
    job: dict[str, Any]
    truth: dict[str, Any]
    options: list[str]


CASES = {
    "bead": Case(
        {"simulation": {"time_step": "auto"}},
        {MOTOR + "count": 85},
        ["--column", "run_length", "--min", "0.4 um", "--free", MOTOR + "count=20..300"],
    ),
    "point": Case(
        {"bead": {"shape": "point"}, "motors": {"kinesin": {"count": 3}}},
        {
            MOTOR + "binding_rate": "2 /s",
            MOTOR + "unbinding_rate": "1.2 /s",
            MOTOR + "velocity": "700 nm/s",
        },
        [
            *("--column", "run_length", "--column", "velocity"),
            *("--free", MOTOR + "binding_rate=0.2..20 /s"),
            *("--free", MOTOR + "unbinding_rate=0.1..10 /s"),
            *("--free", MOTOR + "velocity=100..3000 nm/s"),
        ],
    ),
}


def timed(case: Case, ranks: int, folder: Path) -> str:
    true_job = amdhpc.Job.from_dict(case.job).replace(
        case.truth | {"simulation.seed": 1, "simulation.runs": MEASURED}
    )
    runs = amdhpc.run(true_job, quiet=True).runs
    table = np.column_stack([runs["run_length"], runs["run_length"] / runs["duration"]])
    header = "run_length (nm),velocity (nm/s)"
    np.savetxt(folder / "beads.csv", table, "%.6g", ",", header=header, comments="")
    (folder / "job.yaml").write_text(yaml.safe_dump(case.job))
    command = [sys.executable, "-m", "amdhpc", "fit", "job.yaml", "beads.csv", *case.options]
    command += ["--set", "simulation.seed=2", "--ranks", str(ranks)]
    start, before = time.monotonic(), children_cpu_time()
    subprocess.run(command, cwd=folder, check=True)
    return f"{time.monotonic() - start:.1f} s on {ranks} ranks; {children_cpu_time() - before:.1f} CPU s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--ranks", type=int, default=2)
    arguments = parser.parse_args()
    for name in arguments.cases:
        with tempfile.TemporaryDirectory() as folder:
            took = timed(CASES[name], arguments.ranks, Path(folder))
        print(f"{name}, with the truth {CASES[name].truth}: {took}\n", flush=True)


if __name__ == "__main__":
    main()
