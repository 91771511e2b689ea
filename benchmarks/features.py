"""``make bench``, second part: long steps, tracks and fluid cargo, all in CPU time."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import amdhpc
from amdhpc._api.job import plan_of
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for

from . import cytosim
from .harness import SEVEN_BOUND, Command, Report, Spread, bead, in_rounds, step_timer, take_turns
from .kernels import baseline_timer

STANDARD = {"count": 200}
STIFF_CABLES = {"count": 16, "linker": "cable", "rest_length": "57 nm", "stiffness": "0.32 pN/nm"}
CYLINDER = {"shape": "cylinder"}


def pace_of(command: Command) -> float:
    """Simulated seconds for a CPU second."""
    return float(amdhpc.load(command.output).runs["duration"].sum() / command.cpu_seconds)


def cost_timer(job: amdhpc.Job) -> Callable[[], float]:
    """Each call does the job in this process, and returns the CPU seconds for a simulated one."""
    plan = plan_of(job)
    engine = Engine(work_for(plan))

    def measure() -> float:
        engine.harvest()
        engine.accept([Span(0, 0, plan.runs)], {})
        engine.advance(np.inf)
        harvest = engine.harvest()
        return float(harvest.cpu_time / harvest.rows["duration"].sum())

    return measure


def whole_processes(report: Report, peer: Path | None) -> None:
    small = {"radius": "250 nm"}
    fixed, auto, fast, small_fixed, small_auto = commands = [
        Command("fixed", bead(STANDARD), turn=3),
        Command("auto", bead(STANDARD, time_step="auto"), turn=0.5),
        Command("fast", bead(STANDARD, time_step="fast"), turn=0.3),
        Command("small_fixed", bead(STIFF_CABLES, 1000, time_step="1e-6 s", bead=small), turn=2),
        Command("small_auto", bead(STIFF_CABLES, 1000, time_step="auto", bead=small), turn=0.3),
    ]
    timer, native = baseline_timer(200, native=True), []
    take_turns(*commands, between=lambda: native.append(timer()))
    baseline = 1e4 / float(np.mean(native))
    report.add("native baseline: simulated s for a CPU s", baseline)
    for step in (1e-5, 1e-3) if peer else ():
        assert peer
        pace = step * 1e9 / cytosim.step_time(peer, 200, step)
        report.add(f"Cytosim at {step:g} s: simulated s for a CPU s", pace)
    for command in commands:
        report.add(f"{command.name}: simulated s for a CPU s", pace_of(command))
    report.add("standard work: auto over fixed", pace_of(auto) / pace_of(fixed), "5")
    report.add("standard work: auto over the native baseline", pace_of(auto) / baseline, "215")
    report.add("standard work: fast over the native baseline", pace_of(fast) / baseline, "500")
    for command in (auto, fast):
        report.add(f"standard work with {command.name}: MB", command.megabytes, "near 100")
    report.add("small bead: auto over 1 us", pace_of(small_auto) / pace_of(small_fixed), "5")


def lone_run(report: Report, rounds: int) -> None:
    motor = SEVEN_BOUND | {"binding_rate": "100 /s"}
    times = in_rounds(
        {
            "fixed": cost_timer(bead(motor, 1, "4 s")),
            "auto": cost_timer(bead(motor, 1, "20 s", "auto")),
        },
        rounds,
    )
    ratio = Spread.of(times["fixed"] / times["auto"])
    report.add("a lone run with seven motors bound: auto over fixed", ratio, "4")


def tracks(report: Report, rounds: int) -> None:
    crossing = {"over": {"position": "1 um", "height": "100 nm"}}
    shapes: dict[str, dict[str, Any]] = {
        "line": {},
        "cylinder": {"track": CYLINDER},
        "crossing": {"track": CYLINDER, "crossings": crossing},
    }
    for step, runs in (("1e-5 s", 32), ("auto", 128)):
        timers = {
            name: cost_timer(bead(STANDARD, runs, "3 s", step, **keys))
            for name, keys in shapes.items()
        }
        times = in_rounds(timers, rounds)
        for name, target in (("cylinder", "under 2"), ("crossing", "under 3")):
            ratio = Spread.of(times[name] / times["line"])
            report.add(f"{name}, step {step}: cost of a simulated s over the line", ratio, target)


def fluid_cargo(report: Report, rounds: int) -> None:
    team = {"anchors": SEVEN_BOUND["anchors"][:3], "unbinding_rate": 0, "binding_rate": "100 /s"}
    for step in ("1e-5 s", "auto"):
        for shape in ("line", "cylinder"):
            timers = {
                diffusion: step_timer(
                    bead(
                        team | {"anchor_diffusion": diffusion},
                        16,
                        "2e4 s",
                        step,
                        track={"shape": shape},
                    )
                )
                for diffusion in (0, "0.01 um^2/s")
            }
            rigid, fluid = in_rounds(timers, rounds).values()
            what = f"three sliding anchors, {shape}, step {step}: cost of a step over rigid"
            report.add(what, Spread.of(fluid / rigid), "under 2")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cytosim", type=Path, help="the path of Cytosim's 'sim' program")
    parser.add_argument("--rounds", type=int, default=7)
    arguments, report = parser.parse_args(), Report("features")
    lone_run(report, arguments.rounds)
    tracks(report, arguments.rounds)
    fluid_cargo(report, arguments.rounds)
    whole_processes(report, arguments.cytosim)
    report.save()


if __name__ == "__main__":
    main()
