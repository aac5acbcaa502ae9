"""Units as FMI defines them: exponents of the SI base units, and units for display."""

import re
from collections import Counter
from typing import NamedTuple

BASES = ("kg", "m", "s", "A", "K", "mol", "cd", "rad")
SYMBOLS: dict[str, dict[str, int]] = {
    "1": {},
    **{base: {base: 1} for base in BASES},
    "Hz": {"s": -1},
    "N": {"kg": 1, "m": 1, "s": -2},
    "Pa": {"kg": 1, "m": -1, "s": -2},
    "J": {"kg": 1, "m": 2, "s": -2},
    "W": {"kg": 1, "m": 2, "s": -3},
    "V": {"kg": 1, "m": 2, "s": -3, "A": -1},
}


class DisplayUnit(NamedTuple):
    """Shown value = factor * SI value + offset."""

    name: str
    factor: float
    offset: float = 0.0


DISPLAY_UNITS = {
    "Pa": (DisplayUnit("bar", 1e-5), DisplayUnit("kPa", 1e-3), DisplayUnit("MPa", 1e-6)),
    "K": (DisplayUnit("degC", 1.0, -273.15), DisplayUnit("degF", 1.8, -459.67)),
    "J/kg": (DisplayUnit("kJ/kg", 1e-3),),
    "J/(kg.K)": (DisplayUnit("kJ/(kg.K)", 1e-3),),
    "J": (DisplayUnit("MJ", 1e-6),),
    "W": (DisplayUnit("MW", 1e-6), DisplayUnit("kW", 1e-3)),
    "Pa.s": (DisplayUnit("mPa.s", 1e3),),
    "N/m": (DisplayUnit("mN/m", 1e3),),
}
"""The first is the one that a variable asks for."""


def fmi_name(unit: str) -> str:
    """Products are written with a dot, as in Modelica: J/(kg K) becomes J/(kg.K)."""
    return re.sub(r"[ *·]+", ".", unit.strip())


def base_exponents(unit: str) -> dict[str, int]:
    """Of a product of coherent SI units with at most one slash, such as W/(m2 K)."""
    above, slash, below = fmi_name(unit).partition("/")
    below = below.removeprefix("(").removesuffix(")") if slash else "1"
    total: Counter[str] = Counter()
    for sign, product in ((1, above), (-1, below)):
        for factor in product.split("."):
            match = re.fullmatch(r"(1|[A-Za-z]+)\^?(-?\d{1,2})?", factor)
            if not match or match[1] not in SYMBOLS:
                raise ValueError(
                    f"{unit!r} is not an SI unit: combine {', '.join(SYMBOLS)} as in 'W/(m2 K)'"
                )
            for base, exponent in SYMBOLS[match[1]].items():
                total[base] += sign * exponent * int(match[2] or 1)
    return {base: total[base] for base in BASES if total[base]}
