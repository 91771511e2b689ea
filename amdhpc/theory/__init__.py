"""Formulas to compare a simulation with: those of Korn and others (2009), and a tug of war.

Equation numbers are that paper's, and defaults come from its Table I. Give plain numbers in the
units below, or quantities of pint, astropy or unyt. Results are plain numbers or arrays. A
function's first argument may be an array, unless its text says otherwise. A motor is *in range* if
it is bound or close enough to the track to bind. Many functions share these arguments:

- ``velocity`` (nm/s): a motor's speed without load.
- ``stall_force`` (pN): the load at which it stops.
- ``binding_rate`` (1/s): how fast a motor in range binds.
- ``unbinding_rate`` (1/s): how fast it lets go without load.
- ``detachment_force`` (pN): the tension that makes it let go e times as fast.
- ``load`` (pN): the force on the bead against the motor's direction.
- ``bead_mobility`` (nm/(pN s)): the bead's velocity for each pN, as from :func:`bead_mobility`.
- ``mean_in_area``: the mean number of motors in range, besides the first bound one.
- ``max_motors``: the most motors that can be in range. None sets no limit.
- ``temperature`` (K).
"""

from ._distributions import conditional_poisson, escape_rate_density, velocity_density
from ._fits import Fit, fit_area_fraction, fit_effective_stiffness, fit_in_range
from ._geometry import area_fraction
from ._master_equation import (
    bound_distribution,
    in_range_distribution,
    mean_bound,
    mean_run_length,
    poisson_mean_bound,
    poisson_run_length,
)
from ._one_motor import bead_mobility, motor_force, motor_run_length, motor_velocity, velocity_ratio
from ._tug_of_war import Team, TugOfWar, tug_of_war

__all__ = [
    "Fit",
    "Team",
    "TugOfWar",
    "area_fraction",
    "bead_mobility",
    "bound_distribution",
    "conditional_poisson",
    "escape_rate_density",
    "fit_area_fraction",
    "fit_effective_stiffness",
    "fit_in_range",
    "in_range_distribution",
    "mean_bound",
    "mean_run_length",
    "motor_force",
    "motor_run_length",
    "motor_velocity",
    "poisson_mean_bound",
    "poisson_run_length",
    "tug_of_war",
    "velocity_density",
    "velocity_ratio",
]
