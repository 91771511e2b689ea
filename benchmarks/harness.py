"""Side-by-side timing. A shared machine's speed drifts, so whatever is compared takes turns."""

import contextlib
import json
import os
import platform
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

import amdhpc
from amdhpc._api.job import plan_of
from amdhpc._input.tree import to_yaml
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for
from amdhpc._run.mpi.launcher import find_installation

K = TypeVar("K")

OUTPUT = Path("results/bench")
_SCAFFOLD = [(0, 0), (20, 0), (-20, 0), (40, 0), (-40, 0), (0, 20), (0, -20)]
#: Seven motors that stay bound, as in the long runs that end a job.
SEVEN_BOUND: dict[str, Any] = {
    "anchors": [[f"{x} nm", f"{y} nm"] for x, y in _SCAFFOLD],
    "unbinding_rate": 0,
}


def bead(
    motor: Mapping[str, Any],
    runs: int = 2000,
    max_time: str = "20 s",
    time_step: str = "1e-5 s",
    **more: Any,
) -> amdhpc.Job:
    """With {"count": 200} this is the standard work."""
    simulation = {"runs": runs, "seed": 1, "max_time": max_time, "time_step": time_step}
    return amdhpc.Job.from_dict({"motors": {"kinesin": motor}, "simulation": simulation, **more})


def step_timer(
    job: amdhpc.Job, kernel: str | None = None, runs: int = 100_000
) -> Callable[[], float]:
    """Each call advances the job a little, and returns the ns per step of a real run."""
    engine = Engine(work_for(plan_of(job)), kernel)
    engine.accept([Span(0, 0, runs)], {})
    # Runs start with one motor bound, so wait for a steady mix of young and old ones.
    for _ in range(300):
        engine.advance(0)

    def measure() -> float:
        engine.harvest()
        engine.advance(0.1)
        harvest = engine.harvest()
        return harvest.cpu_time / harvest.steps * 1e9

    return measure


class Spread(NamedTuple):
    median: float
    low: float  # the quartiles
    high: float

    @classmethod
    def of(cls, values: Any) -> "Spread":
        return cls(*np.percentile(values, [50, 25, 75]).tolist())

    def __str__(self) -> str:
        digits = 0 if self.median >= 100 else 1 if self.median >= 3 else 2
        return f"{self.median:.{digits}f} ({self.low:.{digits}f}-{self.high:.{digits}f})"


def in_rounds(timers: Mapping[K, Callable[[], float]], rounds: int) -> dict[K, Any]:
    samples = np.array([[timer() for timer in timers.values()] for _ in range(rounds)])
    return dict(zip(timers, samples.T, strict=True))


@dataclass
class Command:
    """A whole ``amdhpc run``, start-up and writing included."""

    name: str
    job: amdhpc.Job
    ranks: int = 1
    kernel: str = ""
    turn: float = 1.0  # s
    seconds: float = field(default=0.0, init=False)
    cpu_seconds: float = field(default=0.0, init=False)
    megabytes: float = field(default=0.0, init=False)  # the peak of its largest process

    @property
    def output(self) -> Path:
        return OUTPUT / f"{self.name}.h5"

    @property
    def step_time(self) -> float:
        """Wall time x ranks per step of a real run, in ns."""
        steps: int = amdhpc.load(self.output).provenance["steps"]
        return self.seconds * self.ranks / steps * 1e9

    def prepared(self) -> list[str]:
        OUTPUT.mkdir(parents=True, exist_ok=True)
        for stale in OUTPUT.glob(f"{self.name}.h5*"):
            stale.unlink()
        path = OUTPUT / f"{self.name}.yaml"
        path.write_text(to_yaml(self.job.to_dict()))
        words = [sys.executable, "-m", "amdhpc", str(path), "-o", str(self.output)]
        if self.ranks > 1:
            mpi = find_installation()
            options = ["--oversubscribe", "--allow-run-as-root"] * mpi.is_open_mpi
            words = [mpi.launcher or "mpiexec", *options, "-n", str(self.ranks), *words]
        return words


def family_of(pid: int) -> list[int]:
    members = [pid]
    with contextlib.suppress(OSError):
        for listing in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in listing.read_text().split():
                members += family_of(int(child))
    return members


def _peak_megabytes(pid: int) -> float:
    with contextlib.suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    return 0


def _send(process: "subprocess.Popen[bytes]", number: int) -> None:
    for pid in family_of(process.pid):
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def take_turns(*commands: Command, between: Callable[[], object] = lambda: None) -> None:
    """Run the commands to their ends, one at a time, each paused while another has its turn."""
    waiting = {command.name: command.prepared() for command in commands}
    running: dict[str, subprocess.Popen[bytes]] = {}
    try:
        while waiting or running:
            for command in commands:
                start = time.perf_counter()
                if command.name in waiting:
                    running[command.name] = subprocess.Popen(
                        [*waiting.pop(command.name), "--quiet"],
                        stdin=subprocess.DEVNULL,
                        stdout=subprocess.DEVNULL,
                        env=os.environ | {"AMDHPC_KERNEL": command.kernel},
                    )
                if command.name in running and _has_ended(command, running[command.name], start):
                    del running[command.name]
                between()
    finally:
        for process in running.values():
            _send(process, signal.SIGKILL)


def children_cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _has_ended(command: Command, process: "subprocess.Popen[bytes]", start: float) -> bool:
    _send(process, signal.SIGCONT)
    before = children_cpu_time()
    while process.poll() is None and time.perf_counter() - start < command.turn:
        command.megabytes = max(command.megabytes, *map(_peak_megabytes, family_of(process.pid)))
        time.sleep(0.02)
    if process.poll() is None:
        _send(process, signal.SIGSTOP)
    command.cpu_seconds += children_cpu_time() - before  # it all comes at the end
    command.seconds += time.perf_counter() - start
    if process.returncode:
        raise RuntimeError(f"{command.name} ended with status {process.returncode}")
    return process.returncode == 0


class Report:
    """Findings, printed as they come and saved as JSON."""

    def __init__(self, name: str) -> None:
        self._path = OUTPUT / f"{name}.json"
        self.data: dict[str, Any] = {"cpu": _cpu_name(), "amdhpc": amdhpc.__version__}
        print(f"{self.data['cpu']}, {os.cpu_count()} cores", flush=True)

    def add(self, what: str, value: float | Spread, target: str = "") -> None:
        self.data[what] = value._asdict() if isinstance(value, Spread) else value
        shown = str(value) if isinstance(value, Spread) else f"{value:.3g}"
        print(f"{what:68}{shown:>20}  {target and f'target: {target}'}".rstrip(), flush=True)

    def save(self) -> None:
        OUTPUT.mkdir(parents=True, exist_ok=True)
        self._path.write_text(json.dumps(self.data, indent=1))
        print(f"Wrote {self._path}")


def _cpu_name() -> str:
    with contextlib.suppress(OSError, IndexError):
        return Path("/proc/cpuinfo").read_text().split("model name")[1].split("\n")[0].strip("\t :")
    return platform.machine()
