"""What a camera costs in time and memory, and how long steps bias its frames.

``python -m benchmarks.camera`` takes about three minutes. ``--large`` needs 1 GB of disk.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import amdhpc
from amdhpc._api.job import plan_of
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for

from .harness import OUTPUT, SEVEN_BOUND, Command, Report, Spread, bead, in_rounds, take_turns
from .point_cargo import JOBS, point

CAMERA = {"observe": {"camera": {"interval": "100 ms", "noise": "10 nm"}}}


def _point(name: str, runs: int, **more: Any) -> amdhpc.Job:
    return point(JOBS[name][0] | more, runs)


#: Each takes some tenths of a second.
CASES: dict[str, Callable[..., amdhpc.Job]] = {
    "sphere, fixed step": partial(bead, {"count": 200}, 100, "2 s"),
    "sphere, auto": partial(bead, {"count": 200}, 1000, "5 s", "auto"),
    "sphere of 50 nm, fast": partial(
        bead, {"count": 6}, 300, "2 s", "fast", bead={"radius": "50 nm"}
    ),
    "sphere, a lone run": partial(bead, SEVEN_BOUND, 1, "30 s"),
    **{f"point, {name}": partial(_point, name, runs // 10) for name, (_, runs) in JOBS.items()},
}


def _kernel_time(job: amdhpc.Job) -> Callable[[], float]:
    work = work_for(plan := plan_of(job))

    def measure() -> float:
        engine, before = Engine(work), time.process_time()
        engine.accept([Span(0, 0, plan.runs)], {})
        while engine.held:
            engine.advance(0.1)
            engine.harvest()
        return time.process_time() - before

    return measure


def _job_time(job: amdhpc.Job) -> Callable[[], float]:
    def measure() -> float:
        (output := OUTPUT / "camera.h5").unlink(missing_ok=True)
        before = time.process_time()
        amdhpc.run(job, output=output, quiet=True)
        return time.process_time() - before

    return measure


def costs(report: Report, rounds: int, only: str) -> None:
    """With and without a camera the runs are the same, so their times can be compared directly."""
    for name, job in CASES.items():
        for scope, timer in (("kernel", _kernel_time), ("with the files", _job_time)):
            if only in name:
                times = in_rounds({False: timer(job()), True: timer(job(**CAMERA))}, rounds)
                extra = Spread.of(100 * (times[True] / times[False] - 1))
                report.add(f"{name}: extra CPU time in %, {scope}", extra, "under 10")


def large(report: Report) -> None:
    """Runs of 10 s at 200 frames a second."""
    tethered, camera = {"count": 1, "unbinding_rate": 0}, {"camera": {"interval": "5 ms"}}
    for shape, runs, ranks in (
        ("point", 1000, 1), ("point", 10_000, 1), ("point", 10_000, 2), ("sphere", 10_000, 1),
    ):  # fmt: skip
        step = "auto" if shape == "sphere" else "1e-5 s"  # which a point ignores in silence
        job = bead(tethered, runs, "10 s", step, bead={"shape": shape}, observe=camera)
        take_turns(command := Command("camera", job, ranks, turn=600))
        what = f"{shape}, {runs} runs of 2000 frames, {ranks} ranks"
        report.add(f"{what}: CPU s", command.cpu_seconds)
        report.add(f"{what}: peak memory of a rank, MB", command.megabytes)
        report.add(f"{what}: file, MB", command.output.stat().st_size / 1e6)
        command.output.unlink()


def blur(report: Report) -> None:
    """A free bead against Berglund's law, and a small tethered one with both kinds of long step."""
    free, runs = {"count": 1, "velocity": 0, "unbinding_rate": 0, "stiffness": "1e-6 pN/nm"}, 8000
    diffusion = 1.380649e-2 * 293 / (6 * np.pi * 1e-9 * 500)
    for steps in (10, 4, 2):
        exposure = steps * 2.5e-4
        job = bead(
            free, runs, "0.1 s", "auto", bead={"radius": "500 nm"}, fluid={"wall": False},
            observe={"camera": {"interval": f"{exposure} s"}},
        )  # fmt: skip
        frames = amdhpc.run(job, quiet=True).tracks().frames
        paths = np.concatenate([frames["x"], frames["y"]]).reshape(2 * runs, -1)
        shares = (np.diff(paths) ** 2).mean(axis=1) / (2 * diffusion * exposure * 2 / 3)
        report.add(f"exposures of {steps} steps: bias of the MSD in %", 100 * (shares.mean() - 1))
        report.add(
            f"exposures of {steps} steps: its error", 100 * shares.std() / len(shares) ** 0.5
        )
    for step in ("auto", "fast"):
        job = bead({"count": 6}, 100, "2 s", step, bead={"radius": "50 nm"}, observe="camera")
        scatter = amdhpc.run(job, quiet=True).tracks().frames["y"].std()
        report.add(f"a sphere of 50 nm, {step}: scatter of y in nm", scatter)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--only", default="", help="the cases whose names have this text")
    parser.add_argument("--large", action="store_true", help="measure large films instead")
    parser.add_argument(
        "--blur", action="store_true", help="measure the bias of long steps instead"
    )
    arguments, report = parser.parse_args(), Report("camera")
    OUTPUT.mkdir(parents=True, exist_ok=True)
    if arguments.large:
        large(report)
    elif arguments.blur:
        blur(report)
    else:
        costs(report, arguments.rounds, arguments.only)
    report.save()


if __name__ == "__main__":
    main()
