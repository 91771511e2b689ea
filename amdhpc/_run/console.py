"""Messages and progress, on standard error."""

import contextlib
import sys
import time
from pathlib import Path

from .._base.wording import worded
from .ancestors import MPI_LAUNCHERS, ancestors

_FIRST_LINE_AFTER, _LONGEST_SILENCE = 5.0, 300.0  # s


def say(message: str, end: str = "\n") -> None:
    with contextlib.suppress(OSError):  # a full disk or a closed pipe must not end the job
        print(worded(message), end=end, file=sys.stderr, flush=True)


def on_terminal() -> bool:
    """Whether a person watches. A launcher gives its ranks a pipe, so ask where its own goes."""
    watched = sys.stderr.isatty()
    with contextlib.suppress(OSError):
        for pid, name, _ in ancestors():
            if not name.startswith((*MPI_LAUNCHERS, "hydra_pmi_proxy")):
                break
            target = str(Path(f"/proc/{pid}/fd/2").readlink())
            watched = target.startswith(("/dev/pts/", "/dev/tty"))
    return watched


def spoken_time(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.1f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


class Progress:
    """A bar on a terminal; in a log, a plain line at growing intervals."""

    def __init__(self, done: int, total: int, quiet: bool, terminal: bool) -> None:
        self._done, self._total = done, total
        self._start = time.monotonic()
        self._next_line = float("inf") if quiet or terminal else _FIRST_LINE_AFTER
        self._bar = None
        if terminal and not quiet:
            from tqdm import tqdm

            self._bar = tqdm(
                initial=done, total=total, unit="run", ncols=79, nrows=20, miniters=0, smoothing=0
            )

    def add(self, runs: int) -> None:
        self._done += runs
        if self._bar is not None:
            self._bar.update(runs)
        elif (elapsed := time.monotonic() - self._start) >= self._next_line:
            self._next_line = elapsed + min(elapsed, _LONGEST_SILENCE)
            say(f"{self._done} of {self._total} runs after {spoken_time(elapsed)}")

    def expect(self, more: int) -> None:
        self._total += more
        if self._bar is not None:
            self._bar.total = self._total

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
