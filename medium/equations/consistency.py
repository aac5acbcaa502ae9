"""dh = T ds + v dp, which carries a state evaluated nearly at the inputs onto them."""

from medium.equations.ops import Number


def entropy_step(T: Number, v: Number, dp: Number, dh: Number) -> Number:
    return (dh - v * dp) / T


def enthalpy_step(T: Number, v: Number, dp: Number, ds: Number) -> Number:
    return T * ds + v * dp
