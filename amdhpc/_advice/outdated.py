"""What a later revision of the rules has corrected in a stored job."""

import numpy as np

from .._base.arrays import Array
from .._base.endings import has_column
from .._job.plan import REVISION, Plan
from .._pace.choice import choose
from .._pace.corrections import Correction


def correction_warnings(plan: Plan) -> list[str]:
    concerned: dict[Correction, list[int]] = {}
    for index, point in enumerate(plan.points if plan.revision < REVISION else ()):
        if not (point.settings.simulation.fixed_step or point.settings.bead.is_point):
            for correction in choose(point.settings).corrections:
                concerned.setdefault(correction, []).append(index)
    return [
        _warning(correction.value, concerned[correction])
        for correction in Correction
        if correction in concerned
    ]


def range_warnings(plan: Plan, rows: Array) -> list[str]:
    """This correction shows in the runs themselves."""
    if plan.revision >= REVISION:
        return []
    points = rows["point"]
    motors = sum(
        rows[f"motor_count_{s}"]
        if has_column(rows, f"motor_count_{s}")
        else np.array([point.settings.motors[name].count for point in plan.points])[points]
        for s, name in enumerate(plan.settings.motors)
    )
    concerned = np.unique(points[rows["mean_in_range"] > motors + 1e-9]).tolist()
    fault = (
        "a run's mean_in_range can exceed its number of motors, though the mean over runs is right"
    )
    return [_warning(fault, concerned)] if concerned else []


def _warning(fault: str, points: list[int]) -> str:
    return (
        "This job was begun by an earlier version of amdhpc. So that its runs stay alike, it "
        f"keeps a fault that has since been corrected: {fault} ({_named(points)}). To get the "
        "correction, run it afresh into another output with -o."
    )


def _named(points: list[int]) -> str:
    more = f" and {len(points) - 5} more" * (len(points) > 5)
    return f"point{'s' * (len(points) > 1)} {', '.join(map(str, points[:5]))}{more}"
