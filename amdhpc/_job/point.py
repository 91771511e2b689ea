"""One combination of swept values, which keys its random numbers."""

import hashlib
import json
import struct
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._input.section import KeyPath, dotted
from .schema.settings import Settings
from .sweep import RUNS

TARGET: KeyPath = ("simulation", "target_error")


@dataclass(frozen=True)
class Point:
    settings: Settings
    swept: dict[KeyPath, Any]

    @property
    def runs(self) -> int:
        return self.settings.simulation.runs

    @property
    def target(self) -> float:
        """Without a target_error it is 0, as no error is small enough to stop at."""
        return self.settings.simulation.target_error or 0.0

    @cached_property
    def stream(self) -> str:
        """The swept values in a fixed form, less those that say how many runs: they may change."""
        kept = ((dotted(p), v) for p, v in self.swept.items() if p not in (RUNS, TARGET))
        return json.dumps(sorted(kept))

    @property
    def identity(self) -> str:
        """What tells a job's points apart. Those that differ in their target alone share runs."""
        return f"{self.stream} {self.target}"

    @cached_property
    def values(self) -> dict[KeyPath, Any]:
        """Every parameter, with the defaults that depend on other keys filled in."""
        settings = self.settings
        values = {path: value for path, _, value in settings.leaves()}
        del values["output",], values["simulation", "seed"]
        values["simulation", "first_bound"] = settings.first_bound
        values["observe", "camera", "exposure"] = settings.observe.camera.exposure_time
        for name, species in settings.motors.items():
            values["motors", name, "capture_radius"] = settings.capture_radius(species)
        return values

    @property
    def label(self) -> str:
        kinds = {path: kind for path, kind, _ in self.settings.leaves()} if self.swept else {}
        return ", ".join(f"{dotted(p)} = {kinds[p].dump(v)}" for p, v in self.swept.items())

    @property
    def whereabouts(self) -> str:
        """Words to end a message about this point."""
        return f" (at {self.label})" if self.swept else ""

    def stream_key(self, seed: int) -> tuple[int, ...]:
        digest = hashlib.sha256(f"{seed} {self.stream}".encode()).digest()
        return struct.unpack("<4I", digest[:16])
