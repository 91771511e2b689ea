"""``make accuracy``: time_step: fast beside auto, on the jobs in fast/ and accuracy/.

Finished jobs are kept, so it may be stopped and started again.
"""

import math
from pathlib import Path

import amdhpc
from amdhpc._api.job import plan_of
from amdhpc._pace.slowing import slows_anything

from .long_steps import JOBS as LONG_STEP_JOBS
from .long_steps import MEANS, OUTPUT, tabulate

JOBS = Path(__file__).with_name("fast")
_HEADINGS = MEANS | {"mean_height": "Height"}
_OTHERS = ("share_", "landing_time", "rebindings", "max_trap_force")
_MORE_RUNS = 2


def _job(path: Path, step: str, seed: int, factor: int) -> amdhpc.Job:
    job = amdhpc.Job.load(path, {"simulation": {"time_step": step, "seed": seed}})
    return job.replace({"simulation.runs": factor * plan_of(job).runs})


def _results(path: Path, step: str, seed: int, factor: int, ranks: int) -> amdhpc.Results:
    output = OUTPUT / f"fast_{path.stem}_{step}.h5"
    return amdhpc.run(_job(path, step, seed, factor), ranks, output=output, quiet=True)


def _difference(auto: amdhpc.Table, fast: amdhpc.Table, column: str) -> str:
    """In per cent. A mean that is known to no 6% has none."""
    error = math.hypot(auto[f"{column}_error"][0], fast[f"{column}_error"][0])
    if not 1e-9 < error < 0.06 * abs(auto[column][0]):
        return ""
    change = 100 * (fast[column][0] / auto[column][0] - 1)
    return f"{change:.1f} ± {100 * error / abs(auto[column][0]):.1f}"


def row_for(path: Path, ranks: int) -> list[str]:
    auto, fast = _results(path, "auto", 1, 1, ranks), _results(path, "fast", 2, _MORE_RUNS, ranks)
    steps = [own.provenance["steps"] / len(own.runs["run"]) for own in (auto, fast)]
    tables = auto.summary(), fast.summary()
    others = [n for n in tables[0] if n.startswith(_OTHERS) and f"{n}_error" in tables[0]]
    found = {name: _difference(*tables, name) for name in others}
    return [
        path.read_text().partition("\n")[0].lstrip("# "),
        f"{steps[0] / steps[1]:.1f}",
        *(_difference(*tables, column) for column in _HEADINGS),
        "; ".join(f"{name.replace('_', ' ')} {text}" for name, text in found.items() if text),
    ]


def _is_slowed(path: Path) -> bool:
    return slows_anything(plan_of(amdhpc.Job.load(path)).points[0].settings)


def main() -> None:
    jobs = [
        *sorted(JOBS.glob("*.yaml")),
        *filter(_is_slowed, sorted(LONG_STEP_JOBS.glob("*.yaml"))),
    ]
    header = ["Job", "Steps, times as long", *_HEADINGS.values(), "Other results"]
    tabulate(__doc__, jobs, row_for, header, "fast_steps.csv")


if __name__ == "__main__":
    main()
