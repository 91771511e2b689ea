"""The balance of a motor and its bead."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import mobility
from .._base.arrays import Floats
from .._base.constants import MILLIPASCAL_SECOND
from ._arguments import floats, with_units


@with_units()
def bead_mobility(viscosity: ArrayLike, *, radius: float = 1000, gap: float = 24) -> Floats:
    """A bead's velocity along a wall for each pN that pulls it, in nm/(pN s).

    :param viscosity: The fluid's viscosity, in mPa s.
    :param radius: The bead's radius, in nm.
    :param gap: The distance from the wall to the bead's surface, in nm.
    """
    stokes = 6 * math.pi * floats(viscosity) * MILLIPASCAL_SECOND * radius
    return mobility.mobility(gap / radius).tt_par / stokes


@with_units()
def motor_force(
    load: ArrayLike, bead_mobility: ArrayLike, *, velocity: float = 1000, stall_force: float = 6
) -> Floats:
    """The force along the track, in pN, with which one motor pulls its bead (Eq. 11).

        F_x = (μ F_t + μ_m F_s) / (μ + μ_m),    μ_m = v₀ / F_s

    It balances the ``load`` F_t and the drag. Here μ is the ``bead_mobility``, and F_s the
    ``stall_force``. Beyond stall the motor bears just the load, and when it is pushed it walks at
    its full ``velocity`` v₀.
    """
    speed = motor_velocity(load, bead_mobility, velocity=velocity, stall_force=stall_force)
    return floats(load) + speed / floats(bead_mobility)


@with_units()
def motor_velocity(
    load: ArrayLike, bead_mobility: ArrayLike, *, velocity: float = 1000, stall_force: float = 6
) -> Floats:
    """The velocity, in nm/s, of one motor that pulls its bead against a load (Eqs. 10 and 11)."""
    friction = 1 / floats(bead_mobility) + stall_force / velocity
    return np.clip((stall_force - floats(load)) / friction, 0, velocity)


@with_units()
def motor_run_length(
    load: ArrayLike,
    bead_mobility: ArrayLike,
    *,
    angle: float = 60,
    velocity: float = 1000,
    stall_force: float = 6,
    unbinding_rate: float = 1,
    detachment_force: float = 3,
) -> Floats:
    """The mean run length, in nm, of one motor that pulls its bead against a load (Eq. 22).

        (v / ε₀) exp(−|F_x| / (F_d cos χ))

    v is :func:`motor_velocity`, F_x is :func:`motor_force`, ε₀ the ``unbinding_rate``, and F_d the
    ``detachment_force``.

    :param angle: The angle χ between the motor's linker and the track, in degrees.
    """
    force = motor_force(load, bead_mobility, velocity=velocity, stall_force=stall_force)
    speed = motor_velocity(load, bead_mobility, velocity=velocity, stall_force=stall_force)
    tension = np.abs(force) / math.cos(math.radians(angle))
    return floats(speed / unbinding_rate * np.exp(-tension / detachment_force))


@with_units()
def velocity_ratio(
    pulling: ArrayLike, bead_mobility: ArrayLike, *, velocity: float = 1000, stall_force: float = 6
) -> Floats:
    """How many times as fast a team moves a bead as one motor does (Eq. 13).

    :param pulling: The number of motors, which share the drag equally.
    """
    n, ratio = floats(pulling), velocity / (stall_force * floats(bead_mobility))
    return n * (1 + ratio) / (n + ratio)
