"""The time and memory that reading a measured CSV takes, by its rows and columns."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from amdhpc import InputError
from amdhpc._input.lab.columns import read_columns
from amdhpc._input.lab.frames import read_frames
from amdhpc._input.lab.request import FrameColumns, Reading, Wanted

#: What is read, the rows and the columns. The last is past the limit.
CASES = [
    ("runs", 83_000, 10),
    ("runs", 830_000, 10),
    ("runs", 8_300, 1_000),
    ("runs", 830, 10_000),
    ("runs", 8_300_000, 1),
    ("frames", 2_450_000, 4),
    ("runs", 11_000_000, 1),
]


def write(path: Path, kind: str, rows: int, columns: int) -> None:
    words = np.array([f"{number / 1000:.3f}" for number in range(10_000)], object)
    random = np.random.default_rng(1)
    with path.open("w") as file:
        names = ["particle", "frame", "x", "y"] if kind == "frames" else ["run_length (um)"]
        print(*names, *(f"c{at}" for at in range(len(names), columns)), sep=",", file=file)
        step = max(1, 100_000 // columns)
        for first in range(0, rows, step):
            cells = random.choice(words, (min(step, rows - first), columns))
            if kind == "frames":
                cells[:, :2] = np.transpose(np.divmod(first + np.arange(len(cells)), 1000)).astype(
                    str
                )
            print("\n".join(map(",".join, cells.tolist())), file=file)


def measure(kind: str, path: str) -> None:
    start, outcome = time.process_time(), "read"
    try:
        if kind == "frames":
            read_frames(path, FrameColumns(), Reading(pixel="160 nm", interval="0.1 s"))
        else:
            read_columns(path, [Wanted("--column", "run_length")], Reading())
    except InputError:
        outcome = "refused"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    print(f"{outcome} in {time.process_time() - start:.1f} CPU s, with {peak:.0f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for kind, rows, columns in CASES:
            write(path, kind, rows, columns)
            size = path.stat().st_size / 1e6
            print(f"{rows:,} {kind} of {columns:,} columns, {size:.0f} MB: ", end="", flush=True)
            # A process of its own, for its peak of memory.
            subprocess.run([sys.executable, "-m", "benchmarks.lab_files", kind, path], check=True)


if __name__ == "__main__":
    measure(*sys.argv[1:]) if sys.argv[1:] else main()
