"""``python -m benchmarks.tracks [PART ...]``: how often tracks and stalls are right, and how fast.

It writes the tables of docs/methods/tracks.md. The methods' constants were chosen with other seeds.
"""

import argparse
import csv
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import amdhpc
from amdhpc._analysis.tracking.frames import Footage, frames_of

from .known_tracks import trace_with_plateaus, tracks_with_pieces

FIGURES = Path(__file__).parents[1] / "docs" / "figures"
SEED = 3001
Rows = Iterator[list[str]]

_NOISES = (0, 10, 20, 40, 80, 160)  # nm
_KINDS: dict[str, dict[str, Any]] = {
    "Straight pieces": {},
    "Random steps of 8 nm": {"step": 8},
    "A fifth of the frames missing": {"missing": 0.2},
    "One frame in 100 astray by 500 nm": {"strays": 0.01},
    "Noise from a third to threefold": {"unevenness": 3},
    "200 to 400 nm/s": {"speeds": (200, 400)},
    "Pieces of 0.5 to 1.5 s": {"durations": (0.5, 1.5)},
    "The same, in random steps": {"durations": (0.5, 1.5), "step": 8},
}
_CARGOES = {
    "Point": {"shape": "point"},
    "Sphere of 0.5 µm": {"radius": "250 nm"},
    "Sphere of 2.5 µm": {"radius": "1250 nm"},
}
_TRACES: dict[str, dict[str, Any]] = {
    "1 kHz, no noise": {"noise": 0},
    "1 kHz, 0.4 pN": {},
    "1 kHz, 1 pN": {"noise": 1},
    "1 kHz, 0.4 pN, rising at 1 to 5 pN/s": {"ramps": (1, 5)},
    "100 Hz, 0.2 pN": {"rate": 100, "noise": 0.2},
    "50 kHz, 1 pN": {"rate": 50_000, "noise": 1},
}


def known_pieces() -> Rows:
    """The per cent of tracks with the right numbers of both pauses and reversals."""
    yield ["Noise (nm)", *map(str, _NOISES)]
    for name, options in _KINDS.items():
        row = [name]
        for noise in _NOISES:
            known = tracks_with_pieces(SEED, 1000, noise, **options)
            table = amdhpc.Tracks(known.frames).table()
            right = (table["pauses"] == known.pauses) & (table["reversals"] == known.reversals)
            row.append(f"{100 * right.mean():.1f}")
        yield row


def steady_motor() -> Rows:
    """The per cent of one motor's tracks with a pause, and with a reversal."""
    cameras = [(10, 0), (10, 20), (10, 80), (100, 0), (100, 20)]  # Hz and nm
    yield ["Cargo", "Speed (nm/s)", *(f"{rate} Hz, {noise} nm" for rate, noise in cameras)]
    for name, bead in _CARGOES.items():
        for speed in (150, 300, 800):
            row = [name, str(speed)]
            for rate, noise in cameras:
                motor = {"count": 1, "velocity": f"{speed} nm/s", "unbinding_rate": "0.5 /s"}
                job = {
                    "bead": bead,
                    "motors": {"kinesin": motor},
                    "simulation": {"runs": 400, "seed": SEED}
                    | ({"time_step": "auto"} if "radius" in bead else {}),
                    "observe": {"camera": {"interval": f"{1 / rate} s", "noise": f"{noise} nm"}},
                }
                table = amdhpc.run(job, quiet=True).tracks().table()
                shares = (100 * np.mean(table[event] > 0) for event in ("pauses", "reversals"))
                row.append("{:.1f} ({:.1f})".format(*shares))
            yield row


def known_plateaus() -> Rows:
    yield [
        "Frames and noise", "Pulls, of 300", "Plateaus found (%)", "False plateaus (%)",
        "Error of force (pN)", "Error of time (ms)",
    ]  # fmt: skip
    for name, options in _TRACES.items():
        known = trace_with_plateaus(SEED, 300, **options)
        table = amdhpc.Tracks(known.frames).stalls()
        pull = np.searchsorted(known.start, table["start"] + table["duration"] / 2) - 1
        held, stalled = known.plateau[pull] > 0, table["stalled"]
        errors = (
            (table["stall_force"] - known.force[pull])[held & stalled],
            1000 * (table["stall_time"] - known.plateau[pull])[held & stalled],
        )
        yield [
            name,
            str(len(pull)),
            f"{100 * np.sum(held & stalled) / np.sum(known.plateau > 0):.1f}",
            f"{100 * np.sum(~held & stalled) / np.sum(known.plateau == 0):.1f}",
            *(
                f"{round(own.mean(), digits) + 0:.{digits}f} ± {own.std():.{digits}f}"
                for own, digits in zip(errors, (2, 0), strict=True)
            ),
        ]


def _stop_and_go(tracks: int, frames: int) -> Footage:
    """At 10 Hz with a noise of 20 nm. Every 2 s, each draws anew whether it goes on, rests or returns."""
    random = np.random.default_rng(SEED)
    steps = np.repeat(random.choice([-60.0, 0, 60], tracks * frames // 20), 20)
    x, y = random.normal(0, 20, (2, len(steps)))
    track, frame = np.divmod(np.arange(len(steps)), frames)
    return frames_of(track, 0.1 * frame, x + np.cumsum(steps), y)


def _cpu_time(work: Callable[[], object]) -> str:
    start = time.process_time()
    work()
    return f"{time.process_time() - start:.1f}"


def timings() -> Rows:
    yield ["Frames", "CPU time (s)"]
    for tracks, frames in ((10**3, 100), (10**4, 100), (10**5, 100), (1, 10**6)):
        name = f"{tracks:,} track{'s' * (tracks > 1)} of {frames:,} frames"
        yield [name, _cpu_time(amdhpc.Tracks(_stop_and_go(tracks, frames)).summary)]
    trace = trace_with_plateaus(SEED, 150, 1, 50_000).frames
    assert trace.forces is not None
    name = f"A trap at 50 kHz for {trace.forces.durations[0]:.0f} s"
    yield [name, _cpu_time(amdhpc.Tracks(trace).stall_summary)]


def main() -> None:
    parts = {part.__name__: part for part in (known_pieces, steady_motor, known_plateaus, timings)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}")
    names = parser.parse_args().parts or list(parts)
    if unknown := set(names) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    for name in names:
        rows = []
        for row in parts[name]():
            print(*row, sep=" | ", flush=True)
            rows.append(row)
        with (FIGURES / f"tracks_{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
