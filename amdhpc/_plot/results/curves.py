"""Theory's curves. Each function raises NoTheory, with the reason, where a premise fails."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import theory
from ..._advice import premises
from ..._advice.premises import NoTheory, OtherModel
from ..._analysis import comparison
from ..._analysis.analysis import Analysis
from ..._base.arrays import Array, Floats
from ..._base.constants import BOLTZMANN
from ..._input.section import KeyPath, dotted
from ..._job.schema.settings import Settings

AT_AN_ANGLE = " at 60°"  # between the linker and the track
_MEAN_FIELD = (
    "Mean-field theory",
    "mean-field theory loads a motor the moment it binds, while a simulated linker first has to "
    "stretch, so the two need not agree",
)
_FREE_DIFFUSION = (
    "Free diffusion",
    "the curve of free diffusion is for a bead without a tether, so the simulated velocities may "
    "spread less",
)
_ONE_MOTOR = ("velocity", "head_velocity", "run_length")


class Curve(NamedTuple):
    x: Array
    y: Floats
    name: str
    caveat: str = ""


def _require_whole_runs(analysis: Analysis, points: Sequence[int]) -> None:
    table, points = analysis.points, list(points)
    if np.any(table["censored"][points] > 0.001 * table["runs"][points]):
        raise NoTheory("it is for whole runs, and these were cut short; raise max_time")


def along_sweep(analysis: Analysis, column: str, along: KeyPath, group: list[int]) -> Curve | None:
    """None where no theory speaks of this column."""
    x, settings = analysis.points[dotted(along)][group], analysis.settings_at(group[0])
    if premises.is_tug_of_war(settings):
        return _tug_of_war_means(analysis, column, x, group)
    teams = along[-1] == "count" and column in ("run_length", "mean_bound")
    if not teams and (column not in _ONE_MOTOR or along[-1] == "count"):
        return None
    for point in group:
        (premises.unloaded_motor if teams else premises.lone_motor)(analysis.settings_at(point))
    if column not in ("velocity", "head_velocity"):
        _require_whole_runs(analysis, group)
    fine = x
    if x.dtype.kind in "fi" and len(group) > 1 and np.isfinite(x).all():
        fine = np.geomspace(x[0], x[-1], 60) if x[0] > 0 else np.linspace(x[0], x[-1], 60)
    if teams:
        return Curve(
            fine,
            _master_equation(analysis, column, group, x, fine),
            "Master equation, fitted",
        )
    points = list(map(analysis.settings_at, group))
    varied = points if fine is x else [settings.replaced(along, at) for at in fine]
    values = np.array([premises.single_motor(own, column) for own in varied])
    if settings.bead.is_point:
        return Curve(fine, values, "Exact one-motor theory")
    name = "One-motor theory" + AT_AN_ANGLE * (column == "run_length")
    lacking = list(map(_settling_lacked, points))
    if column == "head_velocity" or not any(lacking):
        return Curve(fine, values, name)
    cure = f"give settle_time at least {max(lacking):g} s"
    if all(lacking):
        raise NoTheory(
            f"it is for a settled bead, and this one still falls behind its motor; {cure}"
        )
    values[[bool(_settling_lacked(own)) for own in varied]] = np.nan
    caveat = f"the theory curve stops where the bead had not settled, as without load; {cure}"
    return Curve(fine, values, name, caveat)


def _settling_lacked(settings: Settings) -> float:
    """The settle_time that a lone motor's bead needs, or 0 if it has that or hardly needs any.

    The bead first falls back by its tether's slack, which shortens the run. That lasts until it
    has diffused so far, or until the motor and the load have drawn the tether taut.
    """
    (motor,) = settings.motors.values()
    mobility = premises.bead_mobility(settings)
    slack = math.sqrt(2 * settings.bead.radius * motor.rest_length)
    diffusing = slack**2 / (2 * BOLTZMANN * settings.fluid.temperature * mobility)
    drawn = 2.5 * slack / (motor.velocity + mobility * abs(settings.load.force))
    needed = float(f"{min(diffusing, drawn):.1g}")
    matters = needed * motor.unbinding_rate > 0.03  # of a run's duration
    return needed if matters and settings.simulation.settle_time < needed else 0


def _master_equation(
    analysis: Analysis, column: str, group: list[int], counts: Floats, fine: Floats
) -> Floats:
    if len(group) < 2:
        raise OtherModel("its fit needs several counts")
    rates = premises.rates_of(premises.unloaded_motor(analysis.settings_at(group[-1])))
    in_area = comparison.fit_area_fraction(analysis, group).value * fine
    if column == "mean_bound":
        return theory.poisson_mean_bound(in_area, **rates)
    speeds = np.interp(fine, counts, analysis.points["velocity"][group])
    return speeds * theory.poisson_run_length(in_area, velocity=1, **rates)


def _tug_of_war_means(analysis: Analysis, column: str, x: Array, group: list[int]) -> Curve | None:
    weights = {"mean_bound": (1, 1), "mean_bound_0": (1, 0), "mean_bound_1": (0, 1)}
    if column not in (*weights, "run_length", "duration", "velocity"):
        return None
    values = []
    for point in group:
        means = premises.tug_of_war(analysis.settings_at(point))
        bound = (np.indices(means.occupancy.shape) * means.occupancy).sum(axis=(1, 2))
        values.append(bound @ weights[column] if column in weights else getattr(means, column))
    _require_whole_runs(analysis, group)
    return Curve(x, np.array(values), *_MEAN_FIELD)


def over_bins(analysis: Analysis, name: str, point: int, x: Floats, row: int = 0) -> Curve | None:
    """None where no theory speaks of this histogram."""
    settings = analysis.settings_at(point)
    if name in ("bound_motors", "bound_by_species") and premises.is_tug_of_war(settings):
        occupancy = premises.tug_of_war(settings).occupancy
        _require_whole_runs(analysis, [point])
        bound = np.indices(occupancy.shape)
        counted = bound.sum(axis=0) if name == "bound_motors" else bound[row]
        return Curve(x, np.array([occupancy[counted == n].sum() for n in x]), *_MEAN_FIELD)
    if name == "motors_in_range":
        if (count := premises.paper_motor(settings, "motors.slowed_by").count) == 1:
            return None
        mean = comparison.fit_in_range(analysis, [point]).value * count
        return Curve(x, theory.conditional_poisson(x, mean), "Poisson law, fitted")
    if name == "escape_rate":
        stiffness, typical = comparison.fit_escape_rate(analysis, point)
        law = comparison.escape_law(analysis, point)
        density = theory.escape_rate_density(x, stiffness.value, typical.value, **law)
        return Curve(x, density, "Log-normal law, fitted")
    if name == "velocity":
        density = theory.velocity_density(
            x,
            analysis.points["velocity"][point],
            premises.free_mobility(settings, analysis.points["mean_height"][point]),
            window=settings.observe.velocity.window,
            temperature=settings.fluid.temperature,
        )
        return Curve(x, density, *_FREE_DIFFUSION)
    return None


def shared_drag(analysis: Analysis, point: int, bound: Array) -> Curve | None:
    settings = analysis.settings_at(point)
    motor, mobility = premises.paper_motor(settings), premises.bead_mobility(settings)
    law = {"velocity": motor.velocity, "stall_force": motor.stall_force}
    if len(bound) < 2:
        return None
    alone = theory.motor_velocity(0, mobility, **law)
    return Curve(bound, alone * theory.velocity_ratio(bound, mobility, **law), "Equal load sharing")
