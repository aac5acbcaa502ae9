"""Quantities as engineers type them, such as "160 bar" or "540 degC", to and from SI.

The text is untrusted, and pint's own parser evaluates arithmetic. So the text is split here into
words with one-digit exponents, and pint is only ever asked about one word at a time.
"""

import math
import re
import unicodedata
from enum import Enum
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

if TYPE_CHECKING:
    import pint

MAX_LENGTH = 80
MAX_SERIES = 2000
STANDARD_ATMOSPHERE = 101325.0

Values = TypeVar("Values", bound=Any)


class Kind(Enum):
    """A kind of quantity: its name in messages, its SI unit, and units to suggest."""

    PRESSURE = "pressure", "Pa", "bar, barg, kPa, MPa, psia or psig"
    PRESSURE_DIFFERENCE = "pressure difference", "Pa", "bar, kPa, MPa or psi"
    TEMPERATURE = "temperature", "K", "K, degC or degF"
    TEMPERATURE_DIFFERENCE = "temperature difference", "K", "K, degC or degF"
    DENSITY = "density", "kg/m³", "kg/m3 or lb/ft3"
    SPECIFIC_VOLUME = "specific volume", "m³/kg", "m3/kg or ft3/lb"
    SPECIFIC_ENERGY = "specific energy", "J/kg", "kJ/kg or Btu/lb"
    SPECIFIC_ENTROPY = "specific entropy", "J/(kg K)", "kJ/(kg K) or Btu/(lb R)"
    FRACTION = "fraction", "", "% or no unit"
    MASS_FLOW = "mass flow", "kg/s", "kg/s, t/h or lb/h"
    VOLUME_FLOW = "volume flow", "m³/s", "m3/h or L/s"
    POWER = "power", "W", "kW, MW or Btu/h"
    SPEED = "speed", "m/s", "m/s or ft/s"
    EXPANSIVITY = "expansion coefficient", "1/K", "1/K or 1/degF"
    COMPRESSIBILITY = "compressibility", "1/Pa", "1/bar or 1/psi"
    VISCOSITY = "viscosity", "Pa s", "Pa s or cP"
    CONDUCTIVITY = "thermal conductivity", "W/(m K)", "W/(m K) or Btu/(h ft degF)"
    SURFACE_TENSION = "surface tension", "N/m", "mN/m or lbf/ft"
    JOULE_THOMSON = "temperature change with pressure", "K/Pa", "K/bar or degF/psi"

    def __init__(self, noun: str, si: str, examples: str) -> None:
        self.noun, self.si, self.examples = noun, si, examples


class Unit(NamedTuple):
    """SI value = value × scale + offset. It converts floats and arrays."""

    label: str
    scale: float = 1.0
    offset: float = 0.0

    def to_si(self, value: Values) -> Values:
        converted: Values = value * self.scale + self.offset
        return converted

    def from_si(self, value: Values) -> Values:
        converted: Values = (value - self.offset) / self.scale
        return converted

    def equals(self, other: "Unit") -> bool:
        """Whether the two are the same unit, however they are spelled."""
        return (self.scale, self.offset) == (other.scale, other.offset)


# What a word means in a plant, in lower case, where pint reads it otherwise or not at all: to
# pint, C is a coulomb, F a farad, and Btu and kcal are not those of the steam tables.
_SPELLINGS = {
    "kelvin": "k degk kelvin",
    "delta_degC": "c degc celsius centigrade gradc oc",
    "delta_degF": "f degf fahrenheit of",
    "degR": "r degr rankine",
    "Pa": "pa",
    "hPa": "hpa",
    "kPa": "kpa",
    "MPa": "mpa",
    "bar": "bar bars",
    "mbar": "mbar",
    "psi": "psi",
    "atm": "atm",
    "technical_atmosphere": "at",
    "torr": "torr",
    "mmHg": "mmhg",
    "inHg": "inhg",
    "J": "j",
    "kJ": "kj",
    "MJ": "mj",
    "Btu_it": "btu",
    "cal_it": "cal",
    "kilocal_it": "kcal",
    "kg": "kg",
    "kgf": "kgf kp",
    "lb": "lb lbm lbs",
    "kilopound": "klb klbm klbs",
    "tonne": "t te",
    "m": "m",
    "cm": "cm",
    "ft": "ft",
    "hour": "h hr",
    "second": "s sec",
    "kW": "kw",
    "MW": "mw",
    "percent": "% pct percent",
}
_WORDS = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_CASE_MATTERS = {"mPa", "mW", "mJ"}
_AMBIGUOUS = {
    "ton": "write t for 1000 kg, or short_ton",
    "tons": "write t for 1000 kg, or short_ton",
    "mlb": "write klb for 1000 lb",
    "mbtu": "write Btu, kW or MW",
}
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"(?:°|\bdeg(?:rees?)?[ ._]*|\bgrad )\s*(?=[CFKR])", " "),
        (r"(?<=[/(])(kg|lbm?)([KCFR])\b", r"\1 \2"),
        (r"(?<=W/)\(?mK\)?$", "m K"),
        (r"^kg(?=/cm\^?2)", "kgf"),
        (r"^tph$", "t/h"),
        (r"^(in|mm)\.? ?Hg$", r"\1Hg"),
        (r"^([kMG]W)(?:el?|th)$", r"\1"),
    )
]
_ZERO_POINTS = {"kelvin": 0.0, "degR": 0.0, "delta_degC": 273.15, "delta_degF": 459.67 * 5 / 9}
_NO_UNIT = {"", "1", "-", "fraction"}
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_FACTOR = re.compile(r"((?:[^\W\d]|(?<=H)2(?=O))+|%)(?:(?:\^|\*\*)?(-?[1-4]))?(?![0-9^]|\*\*)")
_JOINER = re.compile(r"[ ()]*[*·⋅.-]?[ ()]*")
_REFERENCE = re.compile(
    r"(.*?(?:bar|pa|psi|cm\^?2|hg|at))[ _,-]*[(\[]?(g|gauge|gage|ü|a|abs|absolute)\.?[)\]]?",
    re.IGNORECASE,
)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry()


def _plain(text: str) -> str:
    """With superscripts, ℃, no-break spaces and the minus sign as their everyday equals."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"{text[:20]!r}... is longer than {MAX_LENGTH} characters")
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    return " ".join(text.replace("−", "-").replace("–", "-").split())


def _pint_name(word: str) -> str:
    import pint

    if word.lower() in _AMBIGUOUS:
        raise ValueError(f"the unit {word!r} is ambiguous: {_AMBIGUOUS[word.lower()]}")
    if word not in _CASE_MATTERS and word.lower() in _WORDS:
        return _WORDS[word.lower()]
    try:
        name = _registry().get_name(word)
    except pint.PintError:
        raise LookupError(word) from None
    if not name:
        raise LookupError(word)
    return name


def _factors(text: str) -> list[tuple[str, int]]:
    """Pint's names and their exponents. All that follows a slash divides, as in kJ/kg K."""
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    if text.count("(") != text.count(")") or re.search(r"/.*\([^)]*/", text):
        raise LookupError(text)
    factors = []
    for index, part in enumerate(text.split("/")):
        part = part.strip(" ()")
        if index == 0 and part == "1":
            continue
        while True:  # each turn takes at least one character
            factor = _FACTOR.match(part)
            if not factor:
                raise LookupError(text)
            factors.append((_pint_name(factor[1]), int(factor[2] or 1) * (-1 if index else 1)))
            part = _JOINER.sub("", part[factor.end() :], count=1)
            if not part:
                break
    return factors


def _measure(factors: list[tuple[str, int]]) -> tuple[float, dict[str, Any]]:
    """The size of a product of units in SI, and the exponents of its base units."""
    registry = _registry()
    scale, bases = 1.0, dict[str, Any]()
    for name, exponent in factors:
        if registry.Quantity(0.0, name).to_base_units().magnitude != 0:  # decibels and the like
            raise LookupError(name)
        one = registry.Quantity(1.0, name).to_base_units()
        scale *= one.magnitude**exponent
        for base, power in one.unit_items():
            bases[base] = bases.get(base, 0) + power * exponent
    return float(f"{scale:.15g}"), {base: power for base, power in bases.items() if power}


@lru_cache(maxsize=512)
def parse_unit(text: str, kind: Kind, atmosphere: float = STANDARD_ATMOSPHERE) -> Unit:
    """The unit of this kind that `text` names. Gauge pressures count from `atmosphere`, in Pa."""
    body, label = _plain(text), text.strip()
    if label == kind.si or (kind is Kind.FRACTION and body.lower() in _NO_UNIT):
        return Unit(label)
    offset = 0.0
    reference = _REFERENCE.fullmatch(body)
    if reference and kind in (Kind.PRESSURE, Kind.PRESSURE_DIFFERENCE):
        body = reference[1]
        if reference[2][0] not in "aA":
            if kind is Kind.PRESSURE_DIFFERENCE:
                raise ValueError(f"a pressure difference cannot be in {label!r}: write {body}")
            offset = atmosphere
    try:
        factors = _factors(body)
        scale, bases = _measure(factors)
        if not 0 < scale < math.inf or bases != _measure(_factors(_plain(kind.si) or "%"))[1]:
            raise LookupError(body)
        if kind is Kind.TEMPERATURE:
            if len(factors) != 1 or "delta" in body.lower():
                raise LookupError(body)
            offset = _ZERO_POINTS[factors[0][0]]
        if kind is Kind.FRACTION and factors not in ([("percent", 1)], [("kg", 1), ("kg", -1)]):
            raise LookupError(body)
    except (LookupError, OverflowError):
        raise ValueError(f"{label!r} is not a unit of {kind.noun}; use {kind.examples}") from None
    return Unit(label, scale, offset)


def is_unit(text: str) -> bool:
    """Whether `text` names a unit of any kind at all."""
    try:
        return bool(_factors(_plain(text)))
    except (LookupError, ValueError):
        return False


def split_quantity(text: str) -> tuple[float, str]:
    """The number in "160 bar", and the text of its unit, which is empty for a bare number."""
    plain = _plain(text)
    number = _NUMBER.match(plain)
    # Normalizing turns 10⁵ into 105, so the text must not have a superscript in its number.
    if not number or re.match(r"[\W\d]*[⁰¹²³⁴-⁹¼-¾]", text):
        raise ValueError(f"{text!r} is not a number with an optional unit, such as '160 bar'")
    digits, unit = number[0], plain[number.end() :].strip()
    if _THOUSANDS.fullmatch(digits):
        either = f"{digits.replace(',', '')} or {digits.replace(',', '.')}"
        raise ValueError(f"the comma in {text!r} is ambiguous: write {either}")
    if re.match(r"[0-9.,'*^+-]", unit) and not unit.startswith("1/") and unit != "-":
        raise ValueError(f"{text!r} is not one plain number and a unit, such as '1500.5 kPa'")
    return float(digits.replace(",", ".")), unit


def _to_si(number: float, unit: Unit) -> float:
    """Without the conversion's rounding error: 0.01 °C is the triple point, not just below it."""
    if unit.equals(Unit("")):
        return number
    converted = unit.to_si(number)
    rounded = float(f"{converted:.13g}")
    return rounded if math.isclose(rounded, converted, rel_tol=1e-15) else converted


def parse_quantity(
    text: str | float, kind: Kind, *, atmosphere: float = STANDARD_ATMOSPHERE
) -> float:
    """The finite SI value of "160 bar". A bare number, as text or not, is SI already."""
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise ValueError(f"expected a {kind.noun}: a number, or text with a number and a unit")
    number, unit = split_quantity(str(text))
    value = _to_si(number, parse_unit(unit, kind, atmosphere)) if unit else number
    if not math.isfinite(value):
        raise ValueError(f"{text!r} is too large")
    return value


def parse_series(text: str, kind: Kind, *, atmosphere: float = STANDARD_ATMOSPHERE) -> list[float]:
    """The SI values of a list such as "1, 2, 5 bar" or "100:600:50 degC" (first:last:step).

    Commas separate here, so they are never decimal marks. An item with no unit takes the next one.
    """
    items = text.split(",", MAX_SERIES)
    values: list[float] = []
    unit = Unit(kind.si)
    for item in reversed(items):
        if re.match(r"0[0-9]", item):
            raise ValueError("commas separate the values of a list: write 1000 or 1.05")
        *leading, (last, label) = map(split_quantity, item.split(":", 3))
        if len(leading) not in (0, 2) or any(own for _, own in leading):
            raise ValueError(f"{item.strip()!r} is not a range such as '100:600:50 degC'")
        if label:
            unit = parse_unit(label, kind, atmosphere)
        numbers = _steps(leading[0][0], leading[1][0], last) if leading else [last]
        values[:0] = [_to_si(number, unit) for number in numbers]
        if len(values) > MAX_SERIES:
            raise ValueError(f"a list may have at most {MAX_SERIES} values")
    if not all(map(math.isfinite, values)):
        raise ValueError("a value of the list is too large")
    return values


def _steps(first: float, last: float, step: float) -> list[float]:
    if not (step > 0 and last >= first):
        raise ValueError("a range is first:last:step, and goes upward by a positive step")
    count = (last - first) / step + 1e-9
    if not count < MAX_SERIES:
        raise ValueError(f"a list may have at most {MAX_SERIES} values")
    return [float(f"{first + index * step:.14g}") for index in range(int(count) + 1)]
