"""Melting and sublimation pressures (R14-08(2011)), in Pa."""

from typing import NamedTuple

from medium.equations.constants import Tt, pt
from medium.equations.ops import Number, exp, total


class Curve(NamedTuple):
    """`terms` are (exponent, n), with the release's signs folded into n."""

    T_star: float
    p_star: float
    T_min: float
    T_max: float
    terms: tuple[tuple[float, float], ...]


# Eqs. (1) to (5)
MELTING = {
    "Ih": Curve(
        T_star=Tt,
        p_star=pt,
        T_min=251.165,
        T_max=Tt,
        terms=((3, 1195393.37), (25.75, 80818.3159), (103.75, 3338.2686)),
    ),
    "III": Curve(
        T_star=251.165,
        p_star=208.566e6,
        T_min=251.165,
        T_max=256.164,
        terms=((60, -0.299948),),
    ),
    "V": Curve(
        T_star=256.164,
        p_star=350.1e6,
        T_min=256.164,
        T_max=273.31,
        terms=((8, -1.18721),),
    ),
    "VI": Curve(
        T_star=273.31,
        p_star=632.4e6,
        T_min=273.31,
        T_max=355.0,
        terms=((4.6, -1.07476),),
    ),
    "VII": Curve(
        T_star=355.0,
        p_star=2216e6,
        T_min=355.0,
        T_max=715.0,
        terms=((-1, 1.73683), (5, -0.0544606), (22, 8.06106e-08)),
    ),
}

# Eq. (6)
SUBLIMATION = Curve(
    T_star=Tt,
    p_star=pt,
    T_min=50.0,
    T_max=Tt,
    terms=((0.00333333333, -21.2144006), (1.20666667, 27.3203819), (1.70333333, -6.1059813)),
)


def melting_pressure(T: Number, ice: str) -> Number:
    curve = MELTING[ice]
    theta = T / curve.T_star
    series = total([n * (1 - theta**e) for e, n in curve.terms])
    return curve.p_star * (exp(series) if ice == "VII" else 1 + series)


def sublimation_pressure(T: Number) -> Number:
    theta = T / SUBLIMATION.T_star
    return SUBLIMATION.p_star * exp(total([n * theta**e for e, n in SUBLIMATION.terms]) / theta)
