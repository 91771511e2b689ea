"""Why a run gave no result, and the cure."""

from .._base.errors import Error, InputError
from .._job.point import Point


def explained_failure(failed: Point, run: int, reason: str) -> Error:
    where = f"in run {run}{failed.whereabouts}"
    if reason == "diverged":
        simulation = failed.settings.simulation
        key, cure = "step_scale", f"step_scale: {simulation.step_scale / 4:.2g}"
        if step := simulation.fixed_step:
            key, cure = "time_step", f"time_step: auto, or a time step of {step / 4:.2g} s or less"
        return InputError(
            f"simulation.{key}: the bead's motion blew up {where}, as the time step is too long; "
            f"use {cure}, with --overwrite"
        )
    if reason == "overcrowded":
        return InputError(
            f"motors: they did not fit on the bead {where}; lower count or cluster_size, "
            "or raise bead.radius"
        )
    return Error(f"a process ran out of memory {where}; record shorter trajectories")
