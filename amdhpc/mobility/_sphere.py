"""The friction, mobility and shear functions, by name."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from .._base.arrays import Floats
from ._series import wall_functions


class Friction(NamedTuple):
    """The force and torque that move a sphere with velocity U and spin W.

        F_x = 6πηR (f_par U_x − R g W_y)      T_y = 8πηR³ t_par W_y − 6πηR² g U_x
        F_z = 6πηR f_perp U_z                 T_z = 8πηR³ t_perp W_z

    F is the force, and T the torque.
    """

    #: Against moving along the wall.
    f_par: Floats
    #: Against moving toward or away from it.
    f_perp: Floats
    #: Against rolling, about an axis parallel to the wall.
    t_par: Floats
    #: Against spinning about the vertical.
    t_perp: Floats
    #: The coupling of moving and rolling, which is 0 far from the wall.
    g: Floats


class Mobility(NamedTuple):
    """The inverse of :class:`Friction`. A sphere pulled along +x turns about +y.

        U_x = tt_par F_x / (6πηR) + tr T_y / (6πηR²)       U_z = tt_perp F_z / (6πηR)
        W_y = rr_par T_y / (8πηR³) + tr F_x / (6πηR²)      W_z = rr_perp T_z / (8πηR³)

    The symbols are the same.
    """

    #: For moving along the wall.
    tt_par: Floats
    #: For moving toward or away from it.
    tt_perp: Floats
    #: For rolling, about an axis parallel to the wall.
    rr_par: Floats
    #: For spinning about the vertical.
    rr_perp: Floats
    #: The coupling of moving and rolling, which is 0 far from the wall.
    tr: Floats


class Shear(NamedTuple):
    """What the flow u_x = S z exerts on a fixed sphere centred at height z.

        F_x = 6πηR z S · force      T_y = 4πηR³ S · torque

    S is the shear rate.
    """

    #: The factor on the force.
    force: Floats
    #: The factor on the torque.
    torque: Floats


def friction(gap: ArrayLike) -> Friction:
    """The :class:`Friction` of a sphere that is ``gap`` radii above the wall."""
    return Friction(*wall_functions(gap)[:5])


def mobility(gap: ArrayLike) -> Mobility:
    """The :class:`Mobility` of a sphere that is ``gap`` radii above the wall."""
    return inverse_of(friction(gap))


def inverse_of(f: Friction) -> Mobility:
    determinant = f.f_par * f.t_par - 0.75 * f.g**2
    return Mobility(
        tt_par=f.t_par / determinant,
        tt_perp=1 / f.f_perp,
        rr_par=f.f_par / determinant,
        rr_perp=1 / f.t_perp,
        tr=0.75 * f.g / determinant,
    )


def shear(gap: ArrayLike) -> Shear:
    """The :class:`Shear` on a sphere that is held ``gap`` radii above the wall in a flow."""
    return Shear(*wall_functions(gap)[5:])
