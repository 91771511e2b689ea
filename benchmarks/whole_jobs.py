"""``make bench``: whole processes in CPU time, beside ``time_step: auto`` in an older checkout.

With none, they are set beside ``auto`` in this one.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import amdhpc
from amdhpc._input.tree import to_yaml

from .harness import SEVEN_BOUND, Report, Spread, children_cpu_time, in_rounds

_HERE = Path(amdhpc.__file__).parents[1]
_LIBRARIES = "import numpy, h5py, yaml; from pydantic import BaseModel, Field"
_CABLES = {
    "linker": "cable", "rest_length": "45 nm", "stiffness": "0.3 pN/nm", "capture": "reach",
    "velocity": "800 nm/s", "binding_rate": "20 /s", "unbinding_rate": "4 /s",
}  # fmt: skip


class Case(NamedTuple):
    motor: dict[str, Any]
    max_time: str
    runs: int
    targets: dict[str, str]  # by time step
    sections: dict[str, Any]
    slow_runs: int = 0  # for auto, where it would take too long for them all

    def job(self, step: str) -> str:
        runs = (step != "fast" and self.slow_runs) or self.runs
        simulation = {"runs": runs, "seed": 1, "max_time": self.max_time, "time_step": step}
        return to_yaml(
            {"motors": {"kinesin": self.motor}, "simulation": simulation} | self.sections
        )


def _on_cylinder(radius: str) -> dict[str, Any]:
    return {"bead": {"radius": radius}, "track": {"shape": "cylinder"}}


_SLIDING = _CABLES | {"count": 3, "anchor_diffusion": "1 um^2/s"}
_CASES = {
    "the standard work": Case({"count": 200}, "20 s", 2000, {"auto": "1.2", "fast": "2.1"}, {}),
    "a 50 nm vesicle": Case(_SLIDING, "2 s", 4000, {"fast": "6"}, _on_cylinder("50 nm"), 500),
    "a 10 nm cargo": Case(
        _CABLES | {"count": 2}, "2 s", 8000, {"fast": "50"}, _on_cylinder("10 nm"), 80
    ),
    "a lone run with seven motors bound": Case(
        SEVEN_BOUND, "2000 s", 1, {"auto": "", "fast": "1.6"}, {}
    ),
}
_FIXED = Case({"count": 200}, "20 s", 200, {}, {})
_TINY = {"a tiny job": "0.1 s", "the same with a unit to convert": "100 ms"}


def _cpu_time(checkout: Path, words: list[str], folder: str) -> float:
    variables = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    variables.pop("PYTHONDONTWRITEBYTECODE", None)
    before = children_cpu_time()
    command = [sys.executable, *words]
    subprocess.run(command, cwd=folder, env=variables, capture_output=True, check=True)
    return children_cpu_time() - before


def _times(checkout: Path, job: str) -> tuple[float, float]:
    """The CPU seconds of the job in an empty folder, and those that it simulated."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.yaml").write_text(job)
        seconds = _cpu_time(checkout, ["-m", "amdhpc", "job.yaml"], folder)
        return seconds, amdhpc.load(Path(folder, "job.h5")).runs["duration"].sum()


def _paces(jobs: dict[str, tuple[Path, str]], rounds: int) -> dict[str, Any]:
    def pace(checkout: Path, job: str) -> float:
        seconds, simulated = _times(checkout, job)
        return simulated / seconds

    return in_rounds({name: partial(pace, *own) for name, own in jobs.items()}, rounds)


def start_up(report: Report, older: Path, rounds: int) -> None:
    def milliseconds(checkout: Path, job: str) -> float:
        return 1e3 * _times(checkout, job)[0]

    for name, max_time in _TINY.items():
        job = Case({"count": 100}, max_time, 1, {}, {}).job("1e-5 s")
        checkouts = {"now": _HERE, "before": older}
        timers = {when: partial(milliseconds, own, job) for when, own in checkouts.items()}
        in_rounds(timers, 1)  # which caches the bytecode
        times = in_rounds(timers, rounds)
        report.add(f"{name}: CPU ms", Spread.of(times["now"]))
        report.add(f"{name}: times as fast", Spread.of(times["before"] / times["now"]), "1.5")
    imports = [1e3 * _cpu_time(_HERE, ["-c", _LIBRARIES], ".") for _ in range(rounds)]
    report.add("importing numpy, h5py, yaml and pydantic: CPU ms", Spread.of(imports))


def speeds(report: Report, older: Path, rounds: int) -> None:
    for name, case in _CASES.items():
        jobs = {step: (_HERE, case.job(step)) for step in case.targets}
        paces = _paces(jobs | {"before": (older, case.job("auto"))}, rounds)
        for step, target in case.targets.items():
            report.add(f"{name}, {step}: simulated s for a CPU s", Spread.of(paces[step]))
            gain = Spread.of(paces[step] / paces["before"])
            report.add(f"{name}, {step}: times as fast", gain, target)
    job = _FIXED.job("1e-5 s")
    now, before = _paces({"now": (_HERE, job), "before": (older, job)}, rounds).values()
    report.add("a fixed step: times as fast as the older one", Spread.of(now / before), "1")


def _checkout(given: str) -> Path:
    """Python would silently take the installed package in place of a missing one."""
    if not any(Path(given).glob("amdhpc/_kernel/generic*.so")):
        raise argparse.ArgumentTypeError(f"{given} is not a built checkout; run 'make setup' there")
    return Path(given).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("older", nargs="?", type=_checkout, default=_HERE, help="a built checkout")
    parser.add_argument("--rounds", type=int, default=5)
    arguments, report = parser.parse_args(), Report("whole_jobs")
    start_up(report, arguments.older, 4 * arguments.rounds)
    speeds(report, arguments.older, arguments.rounds)
    report.save()


if __name__ == "__main__":
    main()
