"""The keys under `observe`."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import Field, model_validator

from ..._base.arrays import Floats, Integers
from ..._input.kinds import Integer, Kind, Number, Quantity, Switch, as_switch, is_list
from ..._input.section import Section, fields_of, key
from .. import limits

ALL_RUNS = "all"

_BINS = Integer(1, 2000)
_ROWS = Integer(1, 100)
_MOST = Integer(1, 10_000)
_HEIGHT = Quantity(0, 1e6, "nm")
_RATE = Quantity(1e-9, 1e12, "/s")
_VELOCITY = Quantity(-1e9, 1e9, "nm/s")
_SHARE = Number(-1000, 1000)
_TIME = Quantity(1e-12, 1e9, "s")
_SHUTTER_LEAD = 1 - 1e-11  # as in the kernel: rounding never pushes an exposure past a run's end
_FROM, _TO = "The lower edge of the first bin.", "The upper edge of the last bin."
_COUNT = "The number of bins."
_LAST_ROW = (
    "Each number of bound motors up to this one gets a histogram. The last includes all larger "
    "numbers."
)


class RunIndices(Kind):
    sweepable = False

    def parse(self, value: Any) -> Any:
        if not is_list(value) or len(value) > limits.CHOSEN_RUNS:
            raise ValueError(f"expected {self.allowed()}, such as [0, 1, 2]")
        return tuple(sorted({Integer(0, limits.RUNS).parse(index) for index in value}))

    def dump(self, value: Any) -> Any:
        return list(value)

    def allowed(self) -> str:
        return f"a list of up to {limits.CHOSEN_RUNS} run numbers"

    def json_schema(self) -> dict[str, Any]:
        return {"type": "array", "items": {"type": "integer"}}


class RunIndicesOrAll(RunIndices):
    def parse(self, value: Any) -> Any:
        is_all = isinstance(value, str) and value.strip().lower() == ALL_RUNS
        return ALL_RUNS if is_all else super().parse(value)

    def dump(self, value: Any) -> Any:
        return value if value == ALL_RUNS else super().dump(value)

    def allowed(self) -> str:
        return f"{ALL_RUNS}, or {super().allowed()}"

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [super().json_schema(), {"enum": [ALL_RUNS]}]}


class Observable(Section):
    enabled: Annotated[bool, Switch()] = key(
        False, "Whether to record this. Naming it under observe is enough to switch it on."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_switch(cls, given: Any) -> Any:
        if given is None or isinstance(given, Mapping):
            return {"enabled": True, **(given or {})}
        if (state := as_switch(given)) is None:
            names = [key for name, key, _ in fields_of(cls) if name != "enabled"]
            own = f", or write its keys under it ({', '.join(names)})" * bool(names)
            raise ValueError(f"use true or false{own}")
        return {"enabled": state}


class BoundMotors(Observable):
    """A histogram of the number of bound motors over time, in all and for each species."""

    max: Annotated[int, _MOST] = key(40, "The largest number of motors that has a bin of its own.")


class MotorsInRange(Observable):
    """A histogram of the number of motors in range, which are those that are bound or could
    bind."""

    max: Annotated[int, _MOST] = key(40, "The largest number of motors that has a bin of its own.")
    runs: Annotated[tuple[int, ...], RunIndices()] = key(
        (), "Runs, counted from 0, that also get a histogram of their own."
    )


class Height(Observable):
    """A histogram of the gap between a sphere's surface and the track."""

    start: Annotated[float, _HEIGHT] = key(0.0, _FROM, "from")
    stop: Annotated[float, _HEIGHT] = key(160.0, _TO, "to")
    bins: Annotated[int, _BINS] = key(320, _COUNT)


class EscapeRate(Observable):
    """A histogram of the bound motors' rates of unbinding, which change with their load. Its bins
    are logarithmic."""

    start: Annotated[float, _RATE] = key(0.01, _FROM, "from")
    stop: Annotated[float, _RATE] = key(1000.0, _TO, "to")
    bins: Annotated[int, _BINS] = key(250, _COUNT)


class Velocity(Observable):
    """Histograms of the cargo's velocity: over windows of fixed length, and over the stretches in
    which no motor binds or lets go."""

    window: Annotated[float, _TIME] = key(
        0.02, "The length of the windows over which a velocity is measured."
    )
    start: Annotated[float, _VELOCITY] = key(-6000.0, _FROM, "from")
    stop: Annotated[float, _VELOCITY] = key(8000.0, _TO, "to")
    bins: Annotated[int, _BINS] = key(280, _COUNT)
    max_bound: Annotated[int, _ROWS] = key(12, _LAST_ROW)


class LoadShare(Observable):
    """A histogram of each bound motor's share of the force along the track. With n motors, an even
    share is 1/n."""

    start: Annotated[float, _SHARE] = key(-1.01, _FROM, "from")
    stop: Annotated[float, _SHARE] = key(2.01, _TO, "to")
    bins: Annotated[int, _BINS] = key(151, _COUNT)
    max_bound: Annotated[int, _ROWS] = key(12, _LAST_ROW)


class HeadVelocity(Observable):
    """Each run's mean velocity of the bound motors themselves, as the column head_velocity."""


class Angle(Observable):
    """Each run's mean angle between the bound linkers and their motors' walking direction, as the
    column mean_angle."""


class Trajectories(Observable):
    """The exact positions of the cargo and of its bound motors over time, in chosen runs."""

    runs: Annotated[tuple[int, ...] | str, RunIndicesOrAll()] = key(
        (0,), "The runs to record at each point, counted from 0, or all of them."
    )
    interval: Annotated[float, _TIME] = key(0.005, "The time between frames.")
    duration: Annotated[float, _TIME] = key(60.0, "The longest time for which a run is recorded.")

    @property
    def records_all(self) -> bool:
        return self.enabled and self.runs == ALL_RUNS

    def recorded(self, runs: int) -> Sequence[int]:
        """The indices to record at a point that may take so many runs."""
        if not self.enabled:
            return ()
        return range(runs) if isinstance(self.runs, str) else self.runs


class Camera(Observable):
    """A film of every run, as a microscope would take it, with blur and noise. 'amdhpc tracks' and
    'amdhpc stalls' analyse it. It is not part of observe: all."""

    interval: Annotated[float, Quantity(1e-9, 1e9, "s")] = key(0.1, "The time between frames.")
    exposure: Annotated[float | None, Quantity(0, 1e9, "s")] = key(
        None,
        "The time for which the shutter is open. A frame is the cargo's mean position over that "
        "time. Default: the whole interval.",
    )
    noise: Annotated[float, Quantity(0, 1e6, "nm")] = key(
        0.0,
        "The localisation error: the standard deviation of the noise that is added to x and to y.",
    )
    duration: Annotated[float, _TIME] = key(
        60.0,
        "The longest time for which a run is filmed. A track that is cut there counts as censored.",
    )

    @property
    def exposure_time(self) -> float:
        return self.interval if self.exposure is None else self.exposure

    def frames_in(self, durations: Floats | float) -> Integers:
        """The whole exposures of runs that last so long."""
        times = np.minimum(durations, self.duration)
        last = np.rint((times - self.exposure_time) / self.interval)
        frames = last + ((last * self.interval + self.exposure_time) * _SHUTTER_LEAD <= times)
        return np.asarray(np.where(times > 0, np.maximum(frames, 0), 0), np.int64)


class Observe(Section):
    """What to record besides each run's length, duration and mean number of bound motors, which
    every job has. Write all, a list of the names below, or each name with its own keys."""

    bound_motors: BoundMotors = Field(default_factory=BoundMotors.model_construct)
    motors_in_range: MotorsInRange = Field(default_factory=MotorsInRange.model_construct)
    height: Height = Field(default_factory=Height.model_construct)
    escape_rate: EscapeRate = Field(default_factory=EscapeRate.model_construct)
    velocity: Velocity = Field(default_factory=Velocity.model_construct)
    load_share: LoadShare = Field(default_factory=LoadShare.model_construct)
    head_velocity: HeadVelocity = Field(default_factory=HeadVelocity.model_construct)
    angle: Angle = Field(default_factory=Angle.model_construct)
    trajectories: Trajectories = Field(default_factory=Trajectories.model_construct)
    camera: Camera = Field(default_factory=Camera.model_construct)

    @model_validator(mode="before")
    @classmethod
    def _from_names(cls, given: Any) -> Any:
        if as_switch(given) is not None:
            raise ValueError("write all, or list what to record, as in [height, trajectories]")
        return as_mapping(given)


#: What `observe: all` stands for.
ALL = [name for name in Observe.model_fields if name != "camera"]


def as_mapping(observe: Any) -> Any:
    """`observe` in its long form."""
    if isinstance(observe, str):
        observe = [observe]
    if not is_list(observe):
        return observe
    meant = (ALL if word.lower() == "all" else [word] for word in map(str, observe))
    return {name: True for names in meant for name in names}
