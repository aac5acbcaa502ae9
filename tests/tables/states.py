"""States for the tests of the default table, chosen without regard to its grid."""

import numpy as np

from medium import Medium
from medium.equations.constants import Tc, pc

EXACT = Medium("IAPWS95")
P_MIN, P_MAX, T_MIN, T_MAX = 1e3, 100e6, 273.16, 1073.15


def pressures(count, high=P_MAX, seed=1):
    """Half even in ln p and half even in p, with both ends."""
    rng = np.random.default_rng(seed)
    spread = np.exp(rng.uniform(np.log(P_MIN), np.log(high), count // 2))
    return np.r_[P_MIN, high, spread, rng.uniform(P_MIN, high, count - count // 2 - 2)]


def everywhere(count):
    """(p,h), with a tenth in the strip just below pc, where the grid is most sheared."""
    rng = np.random.default_rng(2)
    p = np.r_[pressures(count - count // 10), pc - rng.uniform(0, 4e4, count // 10)]
    single = EXACT.h_pT(p, rng.uniform(T_MIN, T_MAX, count))
    any_phase = rng.uniform(EXACT.h_pT(p, T_MIN), EXACT.h_pT(p, T_MAX))
    return p, np.where(rng.random(count) < 0.5, single, any_phase)


def around_critical(count):
    rng = np.random.default_rng(3)
    p = pc + rng.uniform(-3e5, 3e5, count) * 10 ** rng.uniform(-4, 0, count)
    return p, rng.uniform(EXACT.h_pT(p, Tc - 1), EXACT.h_pT(p, Tc + 1))


def clear_of_critical(state):
    return (np.abs(state.T - Tc) >= 1) | (np.abs(state.p - pc) >= 0.3e6)
