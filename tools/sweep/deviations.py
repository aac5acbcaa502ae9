"""How far the backward path is from the basic equations, by the rows of consistency.csv."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from medium import Medium
from medium.equations.if97 import BACKWARD, subregions
from medium.equations.if97.boundaries import S_2BC, S_VAPOUR_13, T_13
from tools.sweep.samples import Array, Points, if97_region, select, solve

Key = tuple[str, str, str]
"""The equation, range and quantity of a row."""

P_LOW_LIQUID = 2.5e6


@dataclass(frozen=True)
class Spread:
    count: int = 0
    largest: float = 0.0
    squares: float = 0.0

    @classmethod
    def of(cls, deviations: Array) -> "Spread":
        largest = float(np.max(abs(deviations), initial=0))
        return cls(deviations.size, largest, float(np.sum(deviations**2)))

    def __add__(self, other: "Spread") -> "Spread":
        largest = float(np.maximum(self.largest, other.largest))  # NaN stays
        return Spread(self.count + other.count, largest, self.squares + other.squares)

    @property
    def rms(self) -> float:
        return float(np.sqrt(self.squares / self.count))


def millikelvin(found: Array, exact: Array) -> Array:
    return 1e3 * (found - exact)


def percent(found: Array, exact: Array) -> Array:
    return 100 * (found / exact - 1)


def _subregions(region: int, pair: str, z: Points) -> Iterator[tuple[str, Array]]:
    """The name of each subregion, and which points lie in it."""
    if region == 1:
        yield "1", np.ones(len(z["p"]), bool)
        return
    choose = getattr(subregions, f"subregion{region}_{pair}", None)
    index = choose(z[pair[0]], z[pair[1]]) if choose else subregions.subregion3_s(z["s"])
    for k, letter in enumerate("abc" if region == 2 else "ab"):
        yield f"{region}{letter}", index == k


def _single_phase(region: int, pair: str, exact: Points) -> Iterator[tuple[Key, Array]]:
    found = solve(Medium(errors="nan"), pair, exact[pair[0]], exact[pair[1]])
    # At a seam the other region may own the inputs, and its equation is another.
    kept = (found["region"] == region) | (found["region"] == 0)
    for name, inside in _subregions(region, pair, exact):
        ours, z = (select({k: at[k] for k in "pTv"}, inside & kept) for at in (found, exact))
        where, dT = "region 1" if region == 1 else name, millikelvin(ours["T"], z["T"])
        if pair != "hs":
            yield (f"T{name}_{pair}", where, "T"), dT
            if region == 3:
                yield (f"v{name}_{pair}", where, "v"), percent(ours["v"], z["v"])
        elif region == 1:
            low = z["p"] <= P_LOW_LIQUID
            yield ("p1_hs", "p <= 2.5 MPa", "p"), percent(ours["p"], z["p"])[low]
            yield ("p1_hs", "p > 2.5 MPa", "p"), 1e-3 * (ours["p"] - z["p"])[~low]
            yield ("p1_hs then T1_ph", where, "T"), dT
        else:
            yield (f"p{name}_hs", where, "p"), percent(ours["p"], z["p"])
            yield (f"p{name}_hs then T(p,h)", where, "T"), dT


def _wet(exact: Points) -> Iterator[tuple[Key, Array]]:
    z = select(exact, (exact["s"] >= S_VAPOUR_13) & (exact["T"] <= T_13))
    dT = millikelvin(Medium(errors="nan").T_hs(z["h"], z["s"]), z["T"])
    yield ("Tsat_hs", "s >= 5.85", "T"), dT[z["s"] >= S_2BC]
    yield ("Tsat_hs", "5.210887825 <= s < 5.85", "T"), dT[z["s"] < S_2BC]


def _density(exact: Points) -> Iterator[tuple[Key, Array]]:
    p, T = exact["p"], exact["T"]
    critical = (p > 21.04e6) & (p <= 22.5e6) & (T > BACKWARD["T3qu_p"](p))
    critical &= T <= BACKWARD["T3rx_p"](p)
    z = select(exact, ~critical)
    v = 1 / Medium(errors="nan").rho_pT(z["p"], z["T"])
    yield ("v3a_pT to v3t_pT", "worst of the 20 subregions", "v"), percent(v, z["v"])


def in_region(region: int, rng: Generator, count: int) -> dict[Key, Spread]:
    exact = if97_region(region, Medium(refine=True, errors="nan"), rng, count)
    if region == 4:
        found = list(_wet(exact))
    else:
        found = [row for pair in ("ph", "ps", "hs") for row in _single_phase(region, pair, exact)]
    if region == 3:
        found += _density(exact)
    return {key: Spread.of(deviations) for key, deviations in found}
