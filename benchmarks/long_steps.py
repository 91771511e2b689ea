"""``make accuracy``: time_step: auto beside very short fixed steps, on the jobs in accuracy/.

Finished jobs are kept, so it may be stopped and started again.
"""

import argparse
import csv
import math
from collections.abc import Callable
from pathlib import Path

import amdhpc
from amdhpc._analysis.table import with_error

JOBS = Path(__file__).with_name("accuracy")
OUTPUT = Path("results/accuracy")
MEANS = {
    "run_length": "Run length",
    "duration": "Duration",
    "velocity": "Velocity",
    "mean_bound": "Bound motors",
    "mean_in_range": "Motors in range",
}
_HEADINGS = MEANS | {
    "final_trap_force": "Final trap force",
    "share_landed": "Share that landed",
    "mean_height": "Height (nm)",
}
_MORE_RUNS = 2  # long steps are cheap


def results_of(path: Path, ranks: int) -> tuple[amdhpc.Results, amdhpc.Results]:
    fixed = amdhpc.Job.load(path)
    runs = _MORE_RUNS * fixed.to_dict()["simulation"]["runs"]
    auto = amdhpc.Job.load(path, {"simulation": {"time_step": "auto", "runs": runs, "seed": 1}})
    return (
        amdhpc.run(fixed, ranks, output=OUTPUT / f"{path.stem}_fixed.h5", quiet=True),
        amdhpc.run(auto, ranks, output=OUTPUT / f"{path.stem}_auto.h5", quiet=True),
    )


def difference(fixed: amdhpc.Table, auto: amdhpc.Table, column: str) -> str:
    """In per cent, or for the height in nm. A mean that is known to no 2% has none."""
    if column not in fixed:
        return ""
    change = auto[column][0] - fixed[column][0]
    error = math.hypot(auto[f"{column}_error"][0], fixed[f"{column}_error"][0])
    if not 1e-9 < error < 0.02 * abs(fixed[column][0]):
        return ""
    scale = 1 if column == "mean_height" else 100 / fixed[column][0]
    return with_error(change * scale, error * abs(scale)).replace("+-", "±")


def row_for(path: Path, ranks: int) -> list[str]:
    fixed, auto = results_of(path, ranks)
    settling = float(auto.job.to_dict()["simulation"]["settle_time"].split()[0])
    steps = (
        (results.runs["duration"] + results.runs.get("landing_time", 0) + settling).sum()
        / results.provenance["steps"]
        for results in (fixed, auto)
    )
    tables = fixed.summary(), auto.summary()
    return [
        path.read_text().partition("\n")[0].lstrip("# "),
        "{:.3g}, {:.3g}".format(*(step * 1e6 for step in steps)),
        *(difference(*tables, column) for column in _HEADINGS),
    ]


def tabulate(
    purpose: str,
    jobs: list[Path],
    row_of: Callable[[Path, int], list[str]],
    header: list[str],
    name: str,
) -> None:
    """A row for each job that the command line names, printed and saved under this name."""
    parser = argparse.ArgumentParser(description=purpose)
    parser.add_argument("names", nargs="*", help="default: all jobs")
    parser.add_argument("--ranks", type=int, default=1)
    arguments = parser.parse_args()
    OUTPUT.mkdir(parents=True, exist_ok=True)
    rows = [header]
    known = {path.stem: path for path in jobs}
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"no job {unknown[0]}; use one of {', '.join(known)}")
    for path in [known[name] for name in arguments.names] or jobs:
        rows.append(row_of(path, arguments.ranks))
        print(*rows[-1], sep=" | ", flush=True)
    with (OUTPUT / name).open("w", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def main() -> None:
    header = ["Job", "Steps (µs): short, mean of auto", *_HEADINGS.values()]
    tabulate(__doc__, sorted(JOBS.glob("*.yaml")), row_for, header, "long_steps.csv")


if __name__ == "__main__":
    main()
