"""Two teams that pull against each other, in the mean field."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.errors import InputError
from ._arguments import UNITS, in_unit

_LARGEST_TEAM = 50


class Team(NamedTuple):
    """Motors of one kind that can all reach the track. For :func:`tug_of_war`."""

    #: Their number, up to 50.
    motors: int
    #: The speed without load, in nm/s.
    velocity: float = 1000
    #: The speed of back steps at twice the stall force, in nm/s.
    backward_velocity: float = 0
    #: In pN.
    stall_force: float = 6
    #: In pN.
    detachment_force: float = 3
    #: In 1/s.
    binding_rate: float = 5
    #: Without load, in 1/s.
    unbinding_rate: float = 1


class TugOfWar(NamedTuple):
    """What :func:`tug_of_war` returns: means over runs."""

    #: In nm, positive toward the plus end.
    run_length: float
    #: In s.
    duration: float
    #: The mean run length over the mean duration, in nm/s.
    velocity: float
    #: ``occupancy[i, j]`` is the share of time with i plus and j minus motors bound.
    occupancy: Floats


def tug_of_war(plus: Team, minus: Team, *, first_bound: str = "plus") -> TugOfWar:
    """The tug of war of Müller, Klumpp and Lipowsky (2008), without load or drag.

    A run starts with one motor of the team `first_bound`, and ends when none is bound. The n bound
    motors of a team share its load F equally, and each lets go at ε₀ exp(F / (n F_d)). While the
    plus team is the stronger,

        v = (n₊ F₊ − n₋ F₋) / (n₊ F₊ / v₊ + n₋ F₋ / v₋),    F = n₊ F₊ (1 − v / v₊)

    F₊ and F₋ are the stall forces, v₊ is the plus team's ``velocity``, and v₋ the minus team's
    ``backward_velocity``. The same holds the other way round. Back steps grow ever faster with the
    load, while in a simulation they do so only up to twice the stall force.

    :param plus: The :class:`Team` that walks toward the plus end.
    :param minus: The one that walks toward the minus end.
    :param first_bound: ``"plus"`` or ``"minus"``.
    """
    plus, minus = _checked(plus, "plus"), _checked(minus, "minus")
    if not {"plus": plus.motors, "minus": minus.motors}.get(first_bound):
        raise InputError(f"first_bound is {first_bound!r}; name a team with motors, plus or minus")
    shape = width, band = plus.motors + 1, minus.motors + 1
    rates, speeds = np.zeros((width * band, width * band)), np.zeros(width * band)
    for state, bound in enumerate(np.ndindex(shape)):
        speeds[state], force = _balance(plus, minus, *bound)
        for team, n, stride in zip((plus, minus), bound, (band, 1), strict=True):
            if n:
                exponent = min(force / (n * team.detachment_force), 200)
                rates[state, state - stride] = n * team.unbinding_rate * math.exp(exponent)
            if state and n < team.motors:
                rates[state, state + stride] = (team.motors - n) * team.binding_rate
    rates[0, band if first_bound == "plus" else 1] = 1
    times = _stationary_weights(rates, band)
    times[0] = 0  # the second between two runs
    duration, length = float(times.sum()), float(times @ speeds)
    return TugOfWar(length, duration, length / duration, times.reshape(shape) / duration)


def _checked(team: Team, side: str) -> Team:
    if not isinstance(team, tuple | list) or len(team) != len(Team._fields):
        raise InputError(f"{side}: expected a Team, such as Team(motors=3)")
    values: dict[str, Any] = {}
    for name, given in zip(Team._fields, team, strict=True):
        value = values[name] = float(in_unit(given, UNITS[name], f"{side}.{name}"))
        may_be_zero = name in ("motors", "backward_velocity", "binding_rate")
        if not 0 <= value < math.inf or not (value or may_be_zero):
            raise InputError(f"{side}.{name} is {given}; give a positive number")
    if values["motors"] % 1 or values["motors"] > _LARGEST_TEAM:
        raise InputError(f"{side}.motors is {team[0]}; give a whole number up to {_LARGEST_TEAM}")
    return Team(int(values.pop("motors")), **values)


def _balance(plus: Team, minus: Team, n_plus: int, n_minus: int) -> tuple[float, float]:
    """The cargo's velocity, and the force between the teams."""
    pulls = n_plus * plus.stall_force, n_minus * minus.stall_force
    winner, loser, sign = (plus, minus, 1) if pulls[0] >= pulls[1] else (minus, plus, -1)
    weak, strong = sorted(pulls)
    if not weak:
        return sign * winner.velocity, 0
    back = loser.backward_velocity
    speed = (strong - weak) * back / (strong * back / winner.velocity + weak)
    return sign * speed, strong * (1 - speed / winner.velocity)


def _stationary_weights(rates: Floats, band: int) -> Floats:
    """Relative to state 0. States are removed one by one, which needs no subtraction.

    An ordinary solver loses all digits for large teams, which hardly ever let go.
    """
    nearby = [slice(max(state - band, 0), state) for state in range(len(rates))]
    for state in range(len(rates) - 1, 0, -1):
        near = nearby[state]
        rates[near, state] /= rates[state, near].sum()
        rates[near, near] += np.outer(rates[near, state], rates[state, near])
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[nearby[state]] @ rates[nearby[state], state]
    return weights
