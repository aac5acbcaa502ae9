"""Which backward equation applies within regions 2 and 3: 0 for a, 1 for b, 2 for c."""

from medium.equations.if97.backward_3 import h3ab_p
from medium.equations.if97.backward_12_hs import h2ab_s
from medium.equations.if97.boundaries import P_2AB, S_2BC, S_3AB, pB2bc
from medium.equations.ops import Number, where


def subregion2_ph(p: Number, h: Number) -> Number:
    return where(p <= P_2AB, 0, where(p <= pB2bc(h), 1, 2))


def subregion2_ps(p: Number, s: Number) -> Number:
    return where(p <= P_2AB, 0, where(s >= S_2BC, 1, 2))


def subregion2_hs(h: Number, s: Number) -> Number:
    return where(s < S_2BC, 2, where(h <= h2ab_s(s), 0, 1))


def subregion3_ph(p: Number, h: Number) -> Number:
    return where(h <= h3ab_p(p), 0, 1)


def subregion3_s(s: Number) -> Number:
    return where(s <= S_3AB, 0, 1)
