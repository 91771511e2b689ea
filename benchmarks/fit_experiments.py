"""Kinds of experiment with a known truth, for benchmarks.fit_coverage."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import amdhpc
from amdhpc._base.arrays import Array

COUNT, OFF, ON, SPEED, DETACH, STALL, PAUSE = (
    f"motors.kinesin.{key}"
    for key in (
        "count", "unbinding_rate", "binding_rate", "velocity", "detachment_force", "stall_force",
        "pause_rate",
    )
)  # fmt: skip
LOAD = "load.force"
UNITS = {OFF: "/s", ON: "/s", SPEED: "nm/s", DETACH: "pN", STALL: "pN", LOAD: "pN"}

Columns = dict[str, Array]
Instrument = Callable[[amdhpc.Results, np.random.Generator], Columns]


def lengths(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    return {"run_length": results.runs["run_length"]}


def lost_from_view(results: amdhpc.Results, random: np.random.Generator) -> Columns:
    """A cargo leaves the field after 2 um on average."""
    whole = results.runs["run_length"]
    lost = random.exponential(2000, len(whole))
    return {"run_length": np.minimum(whole, lost), "cut": lost < whole}


def durations_in_frames(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    return {"duration": np.round(results.runs["duration"], 1)}


def histogram(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    counts, edges = np.histogram(results.runs["run_length"], 252 + 250 * np.arange(12))
    return {"run_length": edges[1:] - 125, "runs": counts}


def velocities_of_long_runs(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    runs = results.runs
    long = runs["run_length"] > 400
    return {
        "velocity": runs["run_length"][long] / runs["duration"][long],
        "cut": runs["censored"][long],
    }


def travel(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    runs = results.runs
    both = {"run_length": runs["run_length"], "duration": runs["duration"], "cut": runs["censored"]}
    return both | {"velocity": runs["run_length"] / runs["duration"]}


def track_table(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    table = results.tracks().table()
    return {name: table[name] for name in ("frames", "duration", "displacement")}


def peak_forces(results: amdhpc.Results, _: np.random.Generator) -> Columns:
    return {"peak_force": results.tracks().stalls()["peak_force"]}


@dataclass(frozen=True)
class Kind:
    """Numbers are in UNITS."""

    words: str
    job: Mapping[str, Any]  # by dotted keys
    sweep: Mapping[str, Sequence[float]]
    truths: Mapping[str, tuple[float, float]]  # each experiment draws its own, evenly
    wrong: Mapping[str, Any]  # what else differs in the experiments that no point should fit
    instrument: Instrument = lengths
    options: Mapping[str, Any] = field(default_factory=dict)
    by: Sequence[float] = ()  # loads
    scaled: Sequence[float] = ()  # concentrations
    truth_only: Mapping[str, Any] = field(default_factory=dict)
    measured: int = 500  # runs of each condition
    simulated: int = 1000  # runs of each point


PAIR = {"bead.shape": "point", COUNT: 2, ON: 2, OFF: 2}
CAMERA = {"observe.camera": {"interval": "100 ms", "noise": "15 nm", "duration": "3 s"}}
TRAP = {
    "bead.shape": "point", COUNT: 1, DETACH: 8, "trap.stiffness": "0.05 pN/nm",
    "observe.camera": {"interval": "10 ms", "noise": "2 nm"},
}  # fmt: skip
RATES, SPEEDS = [1, 1.4, 2, 2.8, 4], [700, 850, 1000, 1200]
# A minority of the cargoes has more motors, which gives the runs a long tail.
MIXED = {"motors.kinesin.count_distribution": "poisson", COUNT: 2, ON: 5}
TWO_KINDS = MIXED | {COUNT: 0.6, OFF: 6, ON: 150}  # lone motors let go at once, and pairs hardly
PAUSING = {PAUSE: "1 /s", "motors.kinesin.resume_rate": "3 /s"}
JOINT = {"column": ["run_length", "duration", "velocity"], "detect": "run_length>0.2 um"}

KINDS = {
    "bead": Kind(
        "One key: a bead's motors, from lengths over 0.4 µm", {"simulation.time_step": "fast"},
        {COUNT: [25, 50, 75, 100, 130]}, {COUNT: (55, 105)}, {OFF: 5, ON: 120},
        options={"min": "0.4 um"}, simulated=400,
    ),
    "limits": Kind(
        "One key: lengths from 0.2 to 3 µm, a quarter censored", PAIR, {OFF: RATES},
        {OFF: (1.5, 2.7)}, TWO_KINDS, lost_from_view,
        {"min": "0.2 um", "max": "3 um", "censored": "cut"},
    ),
    "rounded": Kind(
        "One key: durations from 0.3 s, rounded to 0.1 s", PAIR, {OFF: RATES}, {OFF: (1.5, 2.7)},
        MIXED, durations_in_frames, {"min": "0.3 s"},
    ),
    "histogram": Kind(
        "One key: a histogram of lengths in 11 bins", PAIR, {OFF: RATES}, {OFF: (1.5, 2.7)}, TWO_KINDS,
        histogram, {"weights": "runs"},
    ),
    "velocity": Kind(
        "One key: velocities of the runs over 0.4 µm, a third censored", PAIR,
        {SPEED: [700, 800, 900, 1000, 1100, 1200]}, {SPEED: (780, 1120)}, PAUSING,
        velocities_of_long_runs, {"detect": "run_length>0.4 um", "censored": "cut"},
        truth_only={"simulation.max_time": "1.3 s"},
    ),
    "camera": Kind(
        "One key: the durations and displacements of a camera's tracks", PAIR | CAMERA, {OFF: RATES},
        {OFF: (1.5, 2.7)}, PAUSING, track_table,
        {"column": ["duration", "displacement"], "detect": "frames>=5"}, simulated=500,
    ),
    "trap": Kind(
        "One key: the peak forces of a trap's pulls", TRAP, {STALL: [4, 5, 6, 7, 8]},
        {STALL: (4.8, 7.2)}, {DETACH: 2}, peak_forces, measured=200, simulated=300,
    ),
    "two keys": Kind(
        "Two keys: binding and unbinding, from durations", PAIR | {COUNT: 3},
        {OFF: [2, 3, 4.5, 7], ON: [2, 3.2, 5, 8]}, {OFF: (3, 4.5), ON: (3.2, 5)}, MIXED | {ON: 12},
        travel, {"column": "duration"}, measured=1000,
    ),
    "joint one": Kind(
        "Joint, one key: length, duration and velocity", PAIR, {OFF: RATES}, {OFF: (1.5, 2.7)},
        PAUSING, travel, JOINT,
    ),
    "joint two": Kind(
        "Joint, two keys: the same, censored after 1.5 s", PAIR, {OFF: RATES[1:], SPEED: SPEEDS},
        {OFF: (1.9, 3), SPEED: (780, 1120)}, PAUSING, travel, JOINT | {"censored": "cut"},
        truth_only={"simulation.max_time": "1.5 s"},
    ),
    "by": Kind(
        "By condition, two keys: lengths at three loads", PAIR,
        {OFF: [1.2, 2, 3.3], DETACH: [2, 3, 4.5, 7], LOAD: [0, 1.5, 3]},
        {OFF: (1.6, 2.5), DETACH: (2.8, 4.2)}, {STALL: 3.2}, by=[0, 1.5, 3], measured=250,
    ),
    "between": Kind(
        "By condition, one key: six loads between the swept ones", PAIR,
        {OFF: RATES, LOAD: [0, 1, 2, 3]}, {OFF: (1.5, 2.7)}, {DETACH: 1.2},
        by=[0.3, 0.8, 1.3, 1.7, 2.2, 2.7], measured=100, simulated=300,
    ),
    "scaled": Kind(
        "Scaled: motors per nM, from lengths at four concentrations",
        PAIR | {"motors.kinesin.count_distribution": "poisson", ON: 1.5, OFF: 3},
        {COUNT: [0.4, 1, 2, 3.5, 5.5, 8, 11]}, {COUNT: (0.65, 1.05)}, {OFF: 2, ON: 0.3},
        options={"min": "0.1 um"}, scaled=[1, 2, 4, 8], measured=250,
    ),
}  # fmt: skip
