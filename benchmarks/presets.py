"""Each preset in the assay that it comes from, and against measurements that it was not made from.

Prints the rows of the tables in docs/reference/motors.md.
"""

import argparse
import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import amdhpc

SHAPES = ("sphere", "point")


class Assay(NamedTuple):
    """One motor under a steady load, which hinders it if positive. In pN, nm/s and nm."""

    preset: str
    shape: str  # the one that is nearer to the experiment
    load: float
    velocity: float
    run_length: float


#: The presets' files give the sources.
ASSAYS = [
    Assay("kinesin-1", "sphere", 0, 746, 942),
    Assay("kinesin-1", "sphere", 2, 644, 501),
    Assay("kinesin-1", "sphere", 4, 387, 155),
    Assay("kinesin-1", "sphere", -4, 746, 67),  # 87 nm exp(-0.27 nm F / kT), in their Table 1
    Assay("kinesin-2", "sphere", 0, 511, 380),
    Assay("kinesin-2", "sphere", 1, 489, 120),
    Assay("kinesin-2", "sphere", 2, 459, 80),
    Assay("kinesin-2", "sphere", 4, 357, 35),
    Assay("kinesin-3", "point", 0, 1200, 6300),
    Assay("ddb", "point", 0, 360, 5400),
    Assay("yeast-dynein", "point", 0, 64, 1500),
]
#: The median velocity with DDB in nm/s, and the rate of rebinding in the model of Gicking (2022).
TUGS = {"kinesin-1": (-6, 100), "kinesin-2": (-41, 300), "kinesin-3": (-26, 990)}
#: Seconds without load and at stall against a DNA spring, from eLife's reviewed preprint 108837.
DURATIONS = {"kinesin-1": (1.04, 3.01), "kinesin-2": (1.07, 2.83), "kinesin-3": (2.74, 1.89)}


def _motor(preset: str) -> dict[str, Any]:
    job = amdhpc.Job.from_dict({"motors": {"motor": {"preset": preset}}})
    keys: dict[str, Any] = job.to_dict()["motors"]["motor"]
    return keys


@cache
def clamp(preset: str, shape: str, load: float, runs: int, radius: str = "220 nm") -> Any:
    """The results of one motor under a load that hinders it, whichever way it walks."""
    sign = 1 if _motor(preset)["direction"] == "plus" else -1
    job: dict[str, dict[str, Any]] = {
        "bead": {"shape": shape},
        "motors": {"motor": {"preset": preset, "count": 1}},
        "load": {"force": f"{sign * load} pN"},
        "simulation": {"runs": runs, "seed": 1, "settle_time": "0.1 s"},
    }
    if shape == "sphere":
        job["bead"]["radius"], job["simulation"]["time_step"] = radius, "auto"
    return amdhpc.run(amdhpc.Job.from_dict(job), quiet=True)


def mean(results: Any, column: str) -> tuple[float, float]:
    table = results.summary()
    return abs(table[column][0]), table[f"{column}_error"][0]


def _beside(simulated: tuple[float, float], measured: float) -> str:
    value, error = simulated
    digits = max(0, -math.floor(math.log10(error)))
    return f"{value:.{digits}f} ± {error:.{digits}f} ({round(100 * (value / measured - 1)):+}%)"


def _own_assays(runs: int) -> Iterator[list[object]]:
    for column in ("velocity", "run_length"):
        yield [column, "load", "measured", *SHAPES]
        for assay in ASSAYS:
            measured = getattr(assay, column)
            # Runs of many seconds are dear on a sphere.
            few = runs // 5 if assay.shape == "point" else runs
            results = (
                clamp(assay.preset, shape, assay.load, few if shape == "sphere" else 10 * runs)
                for shape in SHAPES
            )
            cells = (_beside(mean(own, column), measured) for own in results)
            yield [assay.preset, assay.load, measured, *cells]


def _other_beads(runs: int) -> Iterator[list[object]]:
    yield ["run_length", "load", "measured", "radius 100 nm", "radius 1 um"]
    for assay in ASSAYS[:3]:
        results = (clamp(assay.preset, "sphere", assay.load, runs, r) for r in ("100 nm", "1 um"))
        cells = (_beside(mean(own, "run_length"), assay.run_length) for own in results)
        yield [assay.preset, assay.load, assay.run_length, *cells]


def _durations(runs: int) -> Iterator[list[object]]:
    yield ["duration", "load", "measured", "point"]
    for preset, measured in DURATIONS.items():
        stall = float(_motor(preset)["stall_force"].split()[0])
        for load, seconds in zip((0, stall), measured, strict=True):
            results = clamp(preset, "point", load, 10 * runs)
            yield [preset, load, seconds, _beside(mean(results, "duration"), seconds)]
    median = np.median(clamp("kinesin-3", "point", 5.5, 10 * runs).runs["duration"])
    yield ["kinesin-3, median", 5.5, 0.069, f"{median:.3f} ({median / 0.069 - 1:+.0%})"]


def _median_velocity(preset: str, binding_rate: float, linker: str, runs: int) -> str:
    """Over windows of 1 s. The measurement leaves pauses out."""
    motor = {"count": 1, "linker": linker}
    job = {
        "bead": {"shape": "point"},
        "track": {"site_exclusion": False},
        "motors": {
            "kinesin": motor | {"preset": preset, "binding_rate": f"{binding_rate} /s"},
            "dynein": motor | {"preset": "ddb", "pause_rate": 0},
        },
        "simulation": {"runs": runs, "seed": 1, "start": "all_bound", "max_time": "50 s"},
        "observe": {"trajectories": {"runs": list(range(runs)), "interval": "1 s"}},
    }
    paths = amdhpc.run(amdhpc.Job.from_dict(job), quiet=True).trajectories.values()
    moves = [np.diff(path.x)[np.isclose(np.diff(path.time), 1)] for path in paths]
    return f"{np.median(np.concatenate(moves)):.0f}"


def _tugs_of_war(runs: int) -> Iterator[list[object]]:
    yield ["median velocity", "measured", "presets", "quick rebinding", "and springs", "rate"]
    for preset, (median, rate) in TUGS.items():
        variants = ((5, "cable"), (rate, "cable"), (rate, "spring"))
        medians = (_median_velocity(preset, *own, runs // 20) for own in variants)
        yield [preset, median, *medians, rate]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="on a sphere; a point has ten times")
    runs = parser.parse_args().runs
    for table in (_own_assays, _other_beads, _durations, _tugs_of_war):
        for row in table(runs):
            print(", ".join(map(str, row)), flush=True)


if __name__ == "__main__":
    main()
