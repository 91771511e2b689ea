"""The tables of docs/methods/studies.md for the published models with a point cargo.

``python -m benchmarks.studies docs/figures`` runs their jobs, and writes a CSV file for each.
"""

import argparse
import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

import amdhpc
from amdhpc._analysis.table import with_error
from amdhpc._analysis.tracking.pieces import pieces_of
from amdhpc._analysis.tracking.simulated import filmed
from amdhpc._api.results import analysis_of

JOBS = Path(__file__).parents[1] / "jobs"
Rows = Iterator[list[str]]
Estimate = tuple[float, float]

# Everything below is in nm, s and pN, with a row for each point of the study's job.

#: Kinesin, binding rate, the measured median and quartile range, and the paper's simulated peak.
GICKING = [
    ("1", "100", "−6", "52", "5"),
    ("1", "5", "", "", "about −50"),
    ("2", "300", "−41", "159", ""),
    ("2", "5", "", "", "about −150"),
    ("3", "990", "−26", "117", ""),
    ("3", "5", "", "", "about −250"),
]

#: Their pixel, and the kinesins' speeds of whole tracks above which they left a track out.
GICKING_PIXEL, GICKING_SLOW = 73, {"1": 250, "2": 125, "3": 250}

#: The motors, and the velocity and duration from their tOhashi33.m at 8b14d26, in 300 runs.
OHASHI: list[tuple[str, str, Estimate, Estimate]] = [
    ("1", "dynein", (650.5, 7.4), (2.021, 0.093)),
    ("1", "DDB", (281.9, 13.0), (2.161, 0.096)),
    ("1", "firm DDB", (48.3, 9.0), (2.549, 0.098)),
    ("2", "dynein", (279.6, 10.7), (1.238, 0.064)),
    ("2", "DDB", (-159.6, 11.5), (1.481, 0.071)),
    ("2", "firm DDB", (-284.9, 8.8), (1.390, 0.073)),
]

#: From the master equation of their Motor Toolbox at a289b4e: the run length from their start and
#: from that of ``start: all_bound``, and the steady velocity.
MATERASSI = [
    (1079.04, 1090.95, 603.75),
    (469.11, 480.95, 382.54),
    (540.69, 547.77, 230.9),
    (182.85, 191.41, 95.81),
    (41.45, 47.48, 12.17),
    (2988.15, 2999.81, 617.66),
    (1438.2, 1449.46, 436.9),
    (1853.66, 1860.54, 348.27),
    (892.4, 900.69, 225.98),
    (442.66, 449.31, 108.83),
    (923.23, 933.23, 106.16),
    (609.69, 618.78, 69.79),
    (499.89, 506.55, 52.8),
    (-94.55, -76.83, -48.98),
    (-200.0, -187.46, -96.7),
    (1215.04, 1224.1, 123.49),
    (943.29, 952.36, 96.87),
    (800.7, 808.52, 81.89),
    (259.99, 277.83, 30.6),
    (-96.69, -80.89, -16.61),
]

#: Detachment force and duration from their TransportSimulation.f95 at 18c8786, in 20,000 runs
#: with a step of 0.1 ms.
SUNDARARAJAN: list[tuple[Estimate, Estimate]] = [
    ((1.5612, 0.0028), (0.1706, 0.0012)),
    ((1.6170, 0.0032), (0.1872, 0.0013)),
    ((1.6717, 0.0035), (0.2099, 0.0015)),
    ((1.8393, 0.0040), (0.3033, 0.0021)),
    ((2.0066, 0.0041), (0.6096, 0.0044)),
    ((2.4123, 0.0056), (1.1047, 0.0078)),
]
#: The same with the job's start and clock, and a step of 0.2 ms.
SUNDARARAJAN_FROM_OUR_START: list[tuple[Estimate, Estimate]] = [
    ((1.5996, 0.0021), (0.1784, 0.0012)),
    ((1.6410, 0.0025), (0.1926, 0.0013)),
    ((1.6912, 0.0028), (0.2117, 0.0015)),
    ((1.8305, 0.0034), (0.2972, 0.0021)),
    ((1.9939, 0.0038), (0.5914, 0.0044)),
    ((2.3568, 0.0055), (1.0518, 0.0078)),
]


def run(name: str, **sections: Any) -> amdhpc.Results:
    """A job of jobs/, with these sections in place of its own. It leaves no file."""
    job = yaml.safe_load((JOBS / f"{name}.yaml").read_text("utf-8"))
    return amdhpc.run(amdhpc.Job.from_dict(job | sections), quiet=True)


def shown(value: float, error: float) -> str:
    return with_error(value, error).replace("+-", "±").replace("-", "−")


def plain(value: float, decimals: int = 0) -> str:
    return f"{value:.{decimals}f}".replace("-", "−")


def mean(table: amdhpc.Table, column: str, point: int) -> str:
    return shown(table[column][point], table[f"{column}_error"][point])


def quartiles(histogram: amdhpc.Histogram, point: int) -> list[float]:
    below = histogram.below[point] + np.append(0, histogram.counts[point].cumsum())
    shares = below / (below[-1] + histogram.above[point])
    return list(np.interp([0.25, 0.5, 0.75], shares, histogram.edges))


def peak(histogram: amdhpc.Histogram, point: int) -> float:
    """Of the counts, once a Gaussian of 20 nm/s has smoothed out their noise."""
    centres = histogram.centres
    weights = np.exp(-(((centres[:, None] - centres) / 20) ** 2) / 2)
    return float(centres[np.argmax(weights @ histogram.counts[point])])


def gicking() -> Rows:
    velocities = run("gicking_2022").histograms["velocity"]
    yield [
        "Kinesin", "Binding rate (/s)", "Median: measured", "Ours", "Peak: their model", "Ours",
        "Spread: measured", "Ours",
    ]  # fmt: skip
    for point, (kinesin, rate, median, width, their_peak) in enumerate(GICKING):
        low, middle, high = quartiles(velocities, point)
        yield [
            kinesin, rate, median, plain(middle), their_peak, plain(peak(velocities, point)),
            width, plain(high - low),
        ]  # fmt: skip


def piece_velocities(results: amdhpc.Results, point: int, slow: float) -> Any:
    """By their rules: in slow tracks, a value for each second of the pieces that move a pixel."""
    positions = filmed(analysis_of(results), point).positions
    assert positions is not None
    pieces = pieces_of(positions, pause_speed=0, min_segment=3)
    velocities, lengths = pieces.velocity[0], pieces.velocity[0] * pieces.durations
    is_slow = np.bincount(pieces.track, lengths - slow * pieces.durations)[pieces.track] < 0
    kept = is_slow & (np.abs(lengths) >= GICKING_PIXEL)
    return np.repeat(velocities[kept], np.rint(pieces.durations[kept]).astype(int))


def frame_velocities(results: amdhpc.Results, point: int, lag: int) -> Any:
    frames = results.tracks(point).frames
    track, time, x = (frames[name] for name in ("track", "time", "x"))
    same = track[lag:] == track[:-lag]
    return (x[lag:] - x[:-lag])[same] / (time[lag:] - time[:-lag])[same]


def gicking_filmed() -> Rows:
    results = run("gicking_2022")
    yield [
        "Kinesin", "Median: measured", "Our pieces", "Ours over 3 frames",
        "Spread: measured", "Our pieces", "Ours over 3 frames",
    ]  # fmt: skip
    for point, (kinesin, _, median, width, _) in enumerate(GICKING):
        if median:
            ours = (
                piece_velocities(results, point, GICKING_SLOW[kinesin]),
                frame_velocities(results, point, 3),
            )
            low, middle, high = np.transpose([np.percentile(own, [25, 50, 75]) for own in ours])
            yield [kinesin, median, *map(plain, middle), width, *map(plain, high - low)]


def ohashi() -> Rows:
    table = run("ohashi_2019").summary()
    yield ["Kinesin", "Against", "Velocity (nm/s): theirs", "Ours", "Duration (s): theirs", "Ours"]
    for point, (kinesin, dynein, velocity, duration) in enumerate(OHASHI):
        yield [
            kinesin, dynein,
            shown(*velocity), mean(table, "velocity", point),
            shown(*duration), mean(table, "duration", point),
        ]  # fmt: skip


def steady_materassi() -> amdhpc.Results:
    """Their velocity is that of a cargo whose last motor never lets go.

    Whole runs that start with one motor also end with one, so they join up to just such a path.
    Below stall and at low ATP each is very long, so a few suffice.
    """
    grids = [
        {"fluid.atp": atp, "motors.kinesin.count": count, "load.force": f"{load} pN"}
        | {"simulation.runs": 200 if atp == "20 uM" and load < 6 else 5000}
        for atp in ("2 mM", "20 uM")
        for count in (2, 3)
        for load in (2, 4, 5.5, 7, 10)
    ]
    return run("materassi_2013", simulation={"seed": 1, "max_time": "1e6 s"}, sweep=grids)


def materassi() -> Rows:
    table, steady = run("materassi_2013").summary(), steady_materassi().summary()
    yield [
        "ATP (µM)", "Motors", "Load (pN)",
        "Run length (nm): theirs", "Theirs, from our start", "Ours",
        "Velocity (nm/s): theirs", "Ours",
    ]  # fmt: skip
    for point, (length, from_our_start, velocity) in enumerate(MATERASSI):
        swept = ("fluid.atp", "motors.kinesin.count", "load.force")
        yield [
            *(f"{table[key][point]:g}" for key in swept),
            plain(length), plain(from_our_start), mean(table, "run_length", point),
            plain(velocity, 1), mean(steady, "velocity", point),
        ]  # fmt: skip


def sundararajan() -> Rows:
    table = run("sundararajan_2024").summary()
    yield [
        "Binding rate (/s)", "Motors",
        "Force at detachment (pN): theirs", "Theirs, from our start", "Ours",
        "Duration (s): theirs", "Theirs, from our start", "Ours",
    ]  # fmt: skip
    for point, (force, duration) in enumerate(SUNDARARAJAN):
        like_force, like_duration = SUNDARARAJAN_FROM_OUR_START[point]
        yield [
            *(f"{table[f'motors.dynein.{key}'][point]:g}" for key in ("binding_rate", "count")),
            shown(*force), shown(*like_force), mean(table, "final_trap_force", point),
            shown(*duration), shown(*like_duration), mean(table, "duration", point),
        ]  # fmt: skip


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for study in (gicking, gicking_filmed, ohashi, materassi, sundararajan):
        rows = list(study())
        print(*(" | ".join(row) for row in rows), sep="\n", end="\n\n", flush=True)
        with (folder / f"{study.__name__}.csv").open("w", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
