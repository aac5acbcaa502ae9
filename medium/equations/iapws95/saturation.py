"""The Maxwell condition of IAPWS-95, as piecewise Chebyshev series.

tools/fit_iapws95_saturation.py makes the series. Their variables are z = sqrt(Tc - T) and, for the
inverse, w = sqrt(ln(pc/p)). p, T and the densities are divided by their leading power of z or w, so
that the series stay finite and smooth at the critical point, and the curves end exactly there.

h and s have series too. The potential's terms cancel in the liquid and leave rounding noise, which
(h,s) at a small vapour fraction would magnify.
"""

import json
import math
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from medium.equations.constants import Tc, Tt, pc, rhoc
from medium.equations.ops import Number, exp, log, maximum, sqrt

FILE = Path(__file__).with_name("saturation.json")


class Series(NamedTuple):
    """The series over z. The functions below expand the first three; `slope` is (dp/dT)/p."""

    pressure: Number
    liquid: Number
    vapour: Number
    slope: Number
    h_liquid: Number
    h_vapour: Number
    s_liquid: Number
    s_vapour: Number


class Piece(NamedTuple):
    """It starts at the end of the one before, or at 0, and maps that interval to -1..1."""

    end: float
    series: list[list[float]]


@cache
def pieces(name: str) -> list[Piece]:
    """`name` is "by_temperature", with the members of Series, or "by_pressure"."""
    return [Piece(*row) for row in json.loads(FILE.read_text(encoding="utf-8"))[name]]


def chebyshev(coefficients: Sequence[Number], x: Number) -> Number:
    """Clenshaw's recurrence."""
    b1 = b2 = 0
    for c in coefficients[:0:-1]:
        b1, b2 = (c - b2) + 2 * x * b1, b1
    return (coefficients[0] - b2) + x * b1


def z_of_temperature(T: Number) -> Number:
    return sqrt(Tc - T)


def w_of_pressure(p: Number) -> Number:
    return sqrt(maximum(log(pc / p), 0.0))


def pressure(z: Number, series: Number) -> Number:
    return pc * exp(z**2 * series)


def liquid_density(z: Number, series: Number) -> Number:
    return rhoc + z * series


def vapour_density(z: Number, series: Number) -> Number:
    return rhoc * exp(z * series)


def temperature(w: Number, series: Number) -> Number:
    return Tc - w**2 * series


def densities(T: float) -> tuple[float, float]:
    """Of the saturated liquid and vapour."""
    z, start = z_of_temperature(T), 0.0
    for end, columns in pieces("by_temperature"):
        if z <= end + 1e-12:
            at = Series(*(chebyshev(c, (2 * z - start - end) / (end - start)) for c in columns))
            return liquid_density(z, at.liquid), vapour_density(z, at.vapour)
        start = end
    raise ValueError(f"{T} K is not on the saturation line")


def triple_point() -> tuple[float, float]:
    """p and dp/dT. The equation's own pressure is 2 mPa below the measured one."""
    at_end = Series(*map(math.fsum, pieces("by_temperature")[-1].series))
    p = pc * math.exp((Tc - Tt) * at_end.pressure)
    return p, p * at_end.slope
