"""From two typed quantities to a state, with a hint where a unit seems to have slipped."""

import itertools
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from medium_app.display import UnitSystem
from medium_app.units import (
    STANDARD_ATMOSPHERE,
    Kind,
    parse_quantity,
    parse_unit,
    split_quantity,
)
from medium_app.wording import Wording

if TYPE_CHECKING:
    from medium import Medium, State

INPUT_KINDS = {
    "p": Kind.PRESSURE,
    "T": Kind.TEMPERATURE,
    "h": Kind.SPECIFIC_ENERGY,
    "s": Kind.SPECIFIC_ENTROPY,
    "x": Kind.FRACTION,
    "rho": Kind.DENSITY,
    "u": Kind.SPECIFIC_ENERGY,
}

# The least and greatest magnitudes that are usual in SI, and what else a bare number may be in.
_SLIPS = {
    "p": (600.0, 1e10, ("bar", "kPa", "barg")),
    "T": (250.0, 1e4, ("degC", "degF")),
    "h": (7500.0, 1e8, ("kJ/kg",)),
    "u": (7500.0, 1e8, ("kJ/kg",)),
    "s": (15.0, 1e5, ("kJ/(kg K)",)),
    "x": (0.0, 1.0, ("%",)),
    "rho": (0.0, 1e4, ()),
}
_PAIRS_WITH_TWO_ROOTS = ("prho", "Ts", "hx", "sx")


class InputError(ValueError):
    """Bad input. `field` names the input at fault, if one alone is; `hint` may be empty."""

    def __init__(self, problem: str, field: str | None = None, hint: str = "") -> None:
        super().__init__("\n".join(filter(None, [problem, hint])))
        self.problem, self.field, self.hint = problem, field, hint


def find_pair(names: Iterable[str]) -> str:
    """The catalog's name for these two inputs, in either order."""
    from medium.core.catalog import PAIRS

    given = list(names)
    for pair, members in PAIRS.items():
        if sorted(members) == sorted(given):
            return pair
    problem = (
        f"{given[0]} and {given[1]} are not an input pair"
        if len(given) == 2
        else f"a state needs two inputs, but got {', '.join(given) or 'none'}"
    )
    pairs = " ".join(f"({first},{second})" for first, second in PAIRS.values())
    raise InputError(problem, hint=f"The pairs are {pairs}.")


def solve(
    medium: "Medium", values: Mapping[str, Any], phase: str | None = None, root: str | None = None
) -> "State":
    """The state, or states, of two SI inputs given by name."""
    from medium.core.catalog import PAIRS

    pair = find_pair(values)
    if phase and pair != "pT" and (pair, phase) != ("Ts", "liquid"):
        raise InputError("a phase can be imposed only on (p,T), or liquid on (T,s)", "phase")
    if root and pair not in _PAIRS_WITH_TWO_ROOTS:
        raise InputError("a root can be chosen only for (p,rho), (T,s), (h,x) and (s,x)", "root")
    choices = {name: str(value) for name, value in (("phase", phase), ("root", root)) if value}
    state: State = getattr(medium, f"state_{pair}")(*map(values.get, PAIRS[pair]), **choices)
    return state


def parse_input(name: str, text: str, atmosphere: float) -> float:
    try:
        return parse_quantity(text, INPUT_KINDS[name], atmosphere=atmosphere)
    except ValueError as error:
        raise InputError(f"{name}: {error}", name) from None


def parse_inputs(
    texts: Mapping[str, str | None], atmosphere: float = STANDARD_ATMOSPHERE
) -> dict[str, float]:
    """The SI values of an input pair. Inputs that are None were not given."""
    given = {name: text for name, text in texts.items() if text is not None}
    find_pair(given)
    return {name: parse_input(name, text, atmosphere) for name, text in given.items()}


def state_from_text(
    medium: "Medium",
    texts: Mapping[str, str | None],
    *,
    atmosphere: float = STANDARD_ATMOSPHERE,
    phase: str | None = None,
    root: str | None = None,
    system: UnitSystem = UnitSystem.SI,
) -> "State":
    """The state of, say, {"p": "160 bar", "T": "540 degC"}. Bad input raises InputError.

    Its message has the units that were typed, and those of `system` for other quantities.
    """
    from medium import RangeError

    values = parse_inputs(texts, atmosphere)
    try:
        return solve(medium, values, phase, root)
    except RangeError as error:
        blamed = {"PRESSURE": "p", "TEMPERATURE": "T", "BAD": "x"}.get(
            error.status.name.split("_")[0]
        )
        field = blamed if blamed in values else None
        wording = Wording(system, atmosphere)
        for name in values:
            wording.note(texts[name], INPUT_KINDS[name])
        hint = unit_slip(medium, texts, atmosphere)
        raise InputError(wording.range_message(str(error)), field, hint) from None


def least_usual(name: str) -> float:
    """The SI value of an input below which a bare number was probably meant in another unit."""
    return _SLIPS[name][0]


def _readings(name: str, text: str) -> list[str]:
    """What `text` may have been meant as, the likeliest first. It is itself among them."""
    number, unit = split_quantity(text)
    if unit == "mPa":
        return [f"{number:.12g} MPa", text]
    if name == "p" and number <= 0 and unit.lower() in ("bar", "mbar", "kpa", "mpa", "psi"):
        return [f"{number:.12g} {unit}g", text]
    if unit:
        return [text]
    least, greatest, labels = _SLIPS[name]
    others = [f"{number:.12g} {label}" for label in labels]
    usual = least <= abs(number) <= greatest or (number == 0 and name not in ("p", "T"))
    return [text, *others] if usual else [*others, text]


def unit_slip(
    medium: "Medium", texts: Mapping[str, str | None], atmosphere: float = STANDARD_ATMOSPHERE
) -> str:
    """A sentence with a likelier reading of the inputs that is in range; empty if there is none.

    Inputs in range can get one too: p = 160 is a valid pressure, but hardly ever meant in Pa.
    """
    given = {name: text for name, text in texts.items() if text is not None}
    lenient = medium.replace(errors="nan")
    ranked = itertools.product(*(enumerate(_readings(*item)) for item in given.items()))
    for choice in sorted(ranked, key=lambda choice: sum(rank for rank, _ in choice)):
        reading = {name: text for name, (_, text) in zip(given, choice, strict=True)}
        try:
            if solve(lenient, parse_inputs(reading, atmosphere)).status != 0:
                continue
        except InputError:  # the number overflows in this unit
            continue
        changed = [name for name in given if reading[name] != given[name]]
        if not changed:
            break
        bare = [name for name in changed if not split_quantity(given[name])[1]]
        units = ", ".join(f"{name} in {INPUT_KINDS[name].si or 'parts of 1'}" for name in bare)
        meant = " and ".join(f'{name} = "{reading[name]}"' for name in changed)
        return (f"Bare numbers are SI ({units}). " if bare else "") + f"Did you mean {meant}?"
    return ""


def parse_atmosphere(text: str | None) -> float:
    """The pressure, in Pa, from which gauge pressures count."""
    if text is None:
        return STANDARD_ATMOSPHERE
    try:
        number, label = split_quantity(text)
        unit = parse_unit(label or "Pa", Kind.PRESSURE)
    except ValueError as error:
        raise InputError(f"atmosphere: {error}", "atmosphere") from None
    value = unit.to_si(number)
    if not 3e4 <= value <= 1.5e5 or unit.offset:
        problem = f"the atmosphere is an absolute pressure of 0.3 to 1.5 bar, not {text!r}"
        raise InputError(problem, "atmosphere")
    return value
