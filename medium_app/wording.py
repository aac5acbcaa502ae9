"""Error messages in the units that the user typed."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from medium_app.display import UnitSystem, unit_of
from medium_app.units import (
    STANDARD_ATMOSPHERE,
    Kind,
    Unit,
    parse_quantity,
    parse_unit,
    split_quantity,
)

_KINDS = {
    "Pa": Kind.PRESSURE,
    "K": Kind.TEMPERATURE,
    "J/kg": Kind.SPECIFIC_ENERGY,
    "J/(kg K)": Kind.SPECIFIC_ENTROPY,
    "kg/m3": Kind.DENSITY,
    "kg/s": Kind.MASS_FLOW,
    "": Kind.FRACTION,
}
_NUMBER = r"-?[0-9.]+(?:e[+-][0-9]+)?"
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*")"""
_IN_SI = re.compile(
    rf"{_QUOTED}|\b(?:p|T|h|s|u|rho|x) = ({_NUMBER})(?: (Pa|K|J/kg|J/\(kg K\)|kg/m3))?(?=[,:)]|$)"
)
# The formulations reach down to 1e-100 Pa, which to a reader is simply zero.
_VACUUM = "the limit is p = 1e-100 Pa"


class Wording:
    """A value that was typed keeps its unit. Any other takes the first unit typed for its kind,
    or else the unit of `system`.
    """

    def __init__(
        self, system: UnitSystem = UnitSystem.SI, atmosphere: float = STANDARD_ATMOSPHERE
    ) -> None:
        self._system, self._atmosphere = system, atmosphere
        self._typed: dict[Kind, dict[str, Unit]] = {}

    def note(self, typed: object, kind: Kind) -> None:
        """What is not a quantity of this kind is passed over: its reader reports that."""
        with suppress(ValueError):
            value = parse_quantity(str(typed), kind, atmosphere=self._atmosphere)
            label = split_quantity(str(typed))[1] or kind.si
            unit = parse_unit(label, kind, self._atmosphere)
            self._typed.setdefault(kind, {}).setdefault(f"{value:.11g}", unit)

    def spell(self, value: float, si: str, digits: int = 6) -> str:
        """`value`, which is in the unit `si`, with the unit that it is shown in."""
        kind = _KINDS[si]
        typed = self._typed.get(kind, {})
        unit = (
            typed.get(f"{value:.11g}")
            or next(iter(typed.values()), None)
            or unit_of(kind, self._system)
        )
        shown = unit.from_si(value)
        return f"{round(shown, 8) if unit.offset else shown:.{digits}g} {unit.label}".rstrip()

    def range_message(self, message: str) -> str:
        """A RangeError's message, with each "p = 100000 Pa" respelled. Names in quotes stay."""

        def respell(found: re.Match[str]) -> str:
            name = found[0].partition(" ")[0]
            if not (found[2] or name == "x"):
                return found[0]
            return f"{name} = {self.spell(float(found[1]), found[2] or '', digits=10)}"

        return _IN_SI.sub(respell, message.replace(_VACUUM, "it must be above a perfect vacuum"))

    @contextmanager
    def of_processes(self) -> Iterator[None]:
        """Within it, the errors of `medium.process` speak in these units."""
        from medium import RangeError
        from medium.process.checks import spelling

        token = spelling.set(self.spell)
        try:
            yield
        except RangeError as error:
            error.args = (self.range_message(str(error)),)
            raise
        finally:
            spelling.reset(token)
