"""How a nearby wall, such as the coverslip, slows a sphere: its exact friction and mobility.

Every function takes ``gap``, the distance from the wall to the sphere's surface divided by the
radius R, as a positive number or an array. It returns pure numbers of the same shape: factors on
the values far from the wall, in a fluid of viscosity η that does not slip. The wall is the plane
z = 0, ``par`` means parallel to it, and ``perp`` perpendicular.

The values come from the series in bispherical coordinates (Brenner; Jeffery; O'Neill; Dean and
O'Neill). Below a gap of 1e-6 and above 150, where the series are slow or lose digits, their
asymptotic forms take over.
"""

from ._sphere import Friction, Mobility, Shear, friction, mobility, shear

__all__ = ["Friction", "Mobility", "Shear", "friction", "mobility", "shear"]
