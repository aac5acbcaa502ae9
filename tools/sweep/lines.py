"""The rows of consistency.csv that compare two equations along a boundary."""

from collections.abc import Iterator

import numpy as np

from medium import Medium
from medium.equations.constants import Tc, Tt, pc, rhoc
from medium.equations.if97 import BACKWARD as B
from medium.equations.if97 import basic
from medium.equations.if97 import boundaries as b
from medium.equations.if97.saturation import dpsat_dT, psat
from medium.equations.potentials import Properties
from tools.sweep.deviations import Key, Spread, millikelvin, percent
from tools.sweep.samples import Array

Rows = Iterator[tuple[Key, Array]]
EXACT = Medium(refine=True)


def _region3(p: Array, T: Array, rho: Array) -> Properties:
    """Region 3's own state, also where another region owns (p,T)."""
    for _ in range(8):
        z = basic.region3.slopes(rho, T)
        rho = rho * (1 + (p - z.p) / z.p_ln)
    return basic.region3(rho, T)


def _g(z: Properties, T: Array) -> Array:
    return z.h - T * z.s


def _jumps(name: str, where: str, T: Array, first: Properties, second: Properties) -> Rows:
    for quantity in ("v", "cp", "w"):
        yield (name, where, quantity), percent(getattr(second, quantity), getattr(first, quantity))
    yield (name, where, "h"), 1e-3 * (second.h - first.h)
    yield (name, where, "s"), second.s - first.s
    yield (name, where, "g"), 1e-3 * (_g(second, T) - _g(first, T))


def _seams(n: int) -> Rows:
    p, T = np.linspace(b.P_SAT_13, b.P_MAX, n), np.full(n, b.T_13)
    liquid = basic.region1(p, T)
    yield from _jumps("region1 vs region3", "T = 623.15 K", T, liquid, _region3(p, T, liquid.rho))
    T = np.linspace(b.T_13, b.T_23_MAX, n)
    vapour = basic.region2(b.pB23(T), T)
    dense = _region3(vapour.p, T, vapour.rho)
    yield from _jumps("region2 vs region3", "along B23", T, vapour, dense)
    p, T = np.linspace(b.P_SAT_MIN, b.P_MAX_5, n), np.full(n, b.T_25)
    hot = basic.region2(p, T), basic.region5(p, T)
    yield from _jumps("region2 vs region5", "T = 1073.15 K to 50 MPa", T, *hot)
    T = np.linspace(Tt, EXACT.Tsat(b.P_MAX_METASTABLE), n)
    both = basic.region2(psat(T), T), basic.region2_metastable(psat(T), T)
    yield from _jumps("region2_metastable vs region2", "saturated vapour line", T, *both)


def _equilibrium(n: int) -> Rows:
    """Equal g holds at psat + (g' - g'') / (v'' - v'), to first order."""

    def mismatch(T: Array, gibbs: bool) -> dict[str, Array]:
        if gibbs:
            liquid, vapour = basic.region1(psat(T), T), basic.region2(psat(T), T)
        else:
            beyond = T + 1e-9
            liquid, vapour = (basic.region3(EXACT.state_Tx(beyond, x).rho, beyond) for x in (0, 1))
        dg = _g(liquid, T) - _g(vapour, T)
        dp = dg / (vapour.v - liquid.v)
        return {"psat": 100 * dp / psat(T), "Tsat": 100 * dp / dpsat_dT(T) / T, "g": 1e-3 * dg}

    low = mismatch(np.linspace(b.T_MIN, b.T_13, n), True)
    high = mismatch(np.linspace(b.T_13, Tc - 1e-3, n), False)
    name = "phase equilibrium of region{} vs region{}".format
    for quantity in low:
        yield (name("s 1, 2", "4"), "up to 623.15 K", quantity), low[quantity]
        yield (name(" 3", "4"), "623.15 K to Tc", quantity), high[quantity]
        step = low[quantity][-1:] - high[quantity][:1]
        yield (name("s 1, 2", " 3"), "T = 623.15 K", quantity), step


def _within_region2(n: int) -> Rows:
    def by_hs(of_p: str, of_T: str, h: Array, s: Array) -> Array:
        return B[f"T{of_T}_ph"](B[f"p{of_p}_hs"](h, s), h)

    isobar = EXACT.state_pT(b.P_2AB, np.linspace(EXACT.Tsat(b.P_2AB) + 1e-6, b.T_25 - 0.1, n))
    h, s = B["h2ab_s"](isobar.s), isobar.s
    yield ("h2ab_s", "distance from the 4 MPa isobar", "p"), 1e-3 * (EXACT.p_hs(h, s) - b.P_2AB)
    yield ("p2a_hs vs p2b_hs", "along h2ab_s", "p"), percent(B["p2a_hs"](h, s), B["p2b_hs"](h, s))
    of_T = (
        np.where(B["p2a_hs"](h, s) <= b.P_2AB, 0, 1),
        np.where(B["p2b_hs"](h, s) <= b.P_2AB, 0, 1),
    )
    T_a, T_b = (
        np.choose(k, [by_hs(of_p, "2a", h, s), by_hs(of_p, "2b", h, s)])
        for of_p, k in zip(("2a", "2b"), of_T, strict=True)
    )
    yield ("T(h,s) 2a vs 2b", "along h2ab_s", "T"), millikelvin(T_a, T_b)
    pair = (B[f"T{name}_ph"](isobar.p, isobar.h) for name in ("2a", "2b"))
    yield ("T(h,s) 2a vs 2b", "along p = 4 MPa", "T"), millikelvin(*pair)

    p = np.linspace(EXACT.state_sx(b.S_2BC, 1).p, b.P_MAX, n)
    h, s = EXACT.h_ps(p, b.S_2BC), np.full(n, b.S_2BC)
    yield ("p2b_hs vs p2c_hs", "along s = 5.85", "p"), percent(B["p2b_hs"](h, s), B["p2c_hs"](h, s))
    pair = (by_hs(of_p, "2b", h, s) for of_p in ("2b", "2c"))
    yield ("T(h,s) 2b vs 2c", "along s = 5.85", "T"), millikelvin(*pair)
    pair = (B[f"T{name}_ph"](p, b.hB2bc(p)) for name in ("2b", "2c"))
    yield ("T(h,s) 2b vs 2c", "along B2bc", "T"), millikelvin(*pair)


def _within_region3(n: int) -> Rows:
    p = np.linspace(pc, b.P_MAX, n)
    lines = {"h": ("along h3ab_p", B["h3ab_p"](p)), "s": ("along s = sc", np.full(n, b.S_3AB))}
    yield ("h3ab_p", "distance from s = sc", "s"), EXACT.s_ph(p, lines["h"][1]) - b.S_3AB
    critical = basic.region3(rhoc, Tc)
    for quantity, compare, at_critical in (("T", millikelvin, Tc), ("v", percent, 1 / rhoc)):
        found = []
        for z, (where, values) in lines.items():
            first, second = (f"{quantity}3{letter}_p{z}" for letter in "ab")
            deviations = compare(B[first](p, values), B[second](p, values))
            yield (f"{first} vs {second}", where, quantity), deviations
            found += [B[name](pc, getattr(critical, z)) for name in (first, second)]
        key = (f"{quantity}3 (p,h) and (p,s)", "critical point", quantity)
        yield key, compare(np.array(found), np.array(at_critical))


def _boundary_equations(n: int) -> Rows:
    """SR3-03's and SR4-04's, against the lines that they stand for."""
    low, high = np.linspace(b.T_MIN, b.T_13, n), np.linspace(b.T_13 + 1e-9, Tc - 1e-3, n)
    dome = EXACT.state_Tx(high, np.arange(n) % 2)
    for z in "hs":
        key = (f"p3sat_{z}", "saturation, 623.15 K to Tc - 1 mK", "p")
        yield key, percent(B[key[0]](getattr(dome, z)), dome.p)
    T_2bc, p = EXACT.state_sx(b.S_2BC, 1).T, np.linspace(b.P_SAT_13, b.P_MAX, n)
    for name, where, state in (
        ("hliq1_s", "whole range", EXACT.state_Tx(low, 0)),
        ("hliq3a_s", "to Tc - 1 mK", EXACT.state_Tx(high, 0)),
        ("hvap2ab_s", "whole range", EXACT.state_Tx(np.linspace(b.T_MIN, T_2bc, n), 1)),
        ("hvap2c3b_s", "to Tc - 1 mK", EXACT.state_Tx(np.linspace(T_2bc, high[-1], n), 1)),
        ("hB13_s", "whole range", EXACT.state_pT(p, b.T_13)),
    ):
        yield (name, where, "h"), 1e-3 * (B[name](state.s) - state.h)
    seam = basic.region2(p, b.TB23(p))
    yield ("TB23_hs", "along B23", "T"), millikelvin(B["TB23_hs"](seam.h, seam.s), b.TB23(p))


def along_lines(count: int) -> dict[Key, Spread]:
    groups = (_seams, _equilibrium, _within_region2, _within_region3, _boundary_equations)
    return {key: Spread.of(deviations) for rows in groups for key, deviations in rows(count)}
