"""The properties of one phase from the slopes of T and p v over (p,h), as a table has them."""

from medium.equations.constants import Tc, pc
from medium.equations.ops import Number, maximum, sqrt, where
from medium.equations.potentials import Properties

# (dT/dh) vanishes at the critical point, where an interpolation may take it just below zero.
LARGEST_CP = 1e8
LARGEST_W = 1e5
# Within 0.1 K and 20 kPa of the critical point, w is below this. A table's cells straddle the
# true saturation line there, and their slopes ripple.
LARGEST_CRITICAL_W = 350.0


def properties_from_slopes(
    p: Number, h: Number, T: Number, v: Number, s: Number, T_h: Number, pv_h: Number, pv_p: Number
) -> Properties:
    """The Maxwell relation (dT/dp)_h = T (dv/dh)_p - v (dT/dh)_p supplies the fourth slope."""
    rho, per_p = 1 / v, 1 / p
    T_h = maximum(T_h, 1 / LARGEST_CP)
    cp = 1 / T_h
    expansion = rho * pv_h * per_p  # (d ln v / dh) at constant p
    # 1 / w^2 is (d rho / dp) along dh = v dp.
    softness = -rho * (rho * (pv_p - v) * per_p + v * expansion)
    distance = maximum(abs(T - Tc) * 10, abs(p - pc) * 5e-5)
    softness = maximum(softness, where(distance < 1, LARGEST_CRITICAL_W**-2, LARGEST_W**-2))
    determinant = T * expansion**2 + T_h * softness
    return Properties(
        p=p,
        rho=rho,
        v=v,
        h=h,
        s=s,
        cp=cp,
        cv=softness / determinant,
        w=1 / sqrt(softness),
        alpha_v=expansion * cp,
        kappa_T=v * determinant * cp,
    )
