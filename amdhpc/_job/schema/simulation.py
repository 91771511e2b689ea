"""The keys that say how many runs there are, and how each starts, steps and ends."""

from typing import Annotated

from ..._input.compound_kinds import FAST, QuantityOrAuto, Share
from ..._input.kinds import Choice, Integer, Number, Quantity
from ..._input.section import Section, key
from .. import limits
from .ranges import NAME


class Simulation(Section):
    """How many runs to simulate, and how each starts and ends. A run follows one cargo until its
    last motor lets go. A point is one combination of swept values, and a job without a sweep has
    one."""

    runs: Annotated[int, Integer(1, limits.RUNS)] = key(
        10_000,
        "The number of runs at each point. You can raise it later, and only the new runs are "
        "computed.",
    )
    target_error: Annotated[float | None, Share(1e-4, 0.5)] = key(
        None,
        "Stop a point early, once the standard error of its mean run length is below this "
        "fraction of the mean. Then runs is the most that it may take. Default: take all the "
        "runs.",
    )
    seed: Annotated[int | None, Integer(0, 2**63 - 1)] = key(
        None,
        "The seed of the random numbers. The same seed gives identical results, on any number of "
        "cores. Default: a random one, which is printed and stored.",
    )
    time_step: Annotated[float | str, QuantityOrAuto(1e-12, 1, "s")] = key(
        1e-5,
        "The time step of a sphere. Use auto, which chooses long steps that suit the job, and "
        "keeps the means within about 1%. With fast they can be longer still, and the means are "
        "within about 3%. A time gives fixed steps of that length, as in the paper.",
    )
    step_scale: Annotated[float, Number(1e-3, 4)] = key(
        1.0,
        "A factor on every step of time_step: auto or fast. Set it to 0.5 to check that your "
        "results do not depend on the step.",
    )
    max_time: Annotated[float, Quantity(1e-12, 1e9, "s")] = key(
        2e4,
        "The longest that a run may last. A run that reaches it is cut short, and counted as "
        "censored.",
    )
    settle_time: Annotated[float, Quantity(0, 1e6, "s")] = key(
        0.0,
        "Time for the cargo to take up its load before a run starts. The bound motors walk "
        "meanwhile, but none binds or unbinds. Under a load, 0.3 s is enough in water.",
    )
    first_bound: Annotated[str | None, NAME] = key(
        None,
        "The name of the species whose motor is bound at the start. Default: the first one under "
        "motors.",
    )
    start: Annotated[str, Choice("bound", "all_bound", "free")] = key(
        "bound",
        "With bound, a run starts with one motor bound, and with all_bound, with every motor that "
        "can reach a site. With free, the cargo starts unbound, and the run begins when a motor "
        "first binds.",
    )
    start_height: Annotated[float | None, Quantity(0, 1e6, "nm")] = key(
        None,
        "With start: free, the gap between the bead and the track at the start. Default: the "
        "first species' rest_length.",
    )
    rebinding_time: Annotated[float, Quantity(0, 1e6, "s")] = key(
        0.0,
        "How long to wait after the last motor has let go. If a motor binds within this time, the "
        "same run goes on.",
    )

    @property
    def fixed_step(self) -> float | None:
        return None if isinstance(self.time_step, str) else self.time_step

    @property
    def is_fast(self) -> bool:
        return self.time_step == FAST

    @property
    def starts_free(self) -> bool:
        return self.start == "free"
