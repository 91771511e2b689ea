"""Times a Cytosim 'sim' binary, built for three dimensions, on bead.cym."""

import subprocess
import tempfile
import time
from pathlib import Path

_STEPS = 10_000


def step_time(binary: Path, motors: int) -> float:
    """In ns, without Cytosim's start-up."""
    long, short = (_run_time(binary, motors, steps) for steps in (1 + _STEPS, 1))
    return (long - short) / _STEPS * 1e9


def _run_time(binary: Path, motors: int, steps: int) -> float:
    text = Path(__file__).with_name("bead.cym").read_text()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.cym").write_text(
            text.replace("MOTORS", str(motors)).replace("STEPS", str(steps))
        )
        start = time.perf_counter()
        subprocess.run([binary.resolve()], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - start
