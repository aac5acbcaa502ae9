"""A formulation of water, with how exactly it solves and what it does out of range."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from medium import _core
from medium.arrays import Request, evaluate
from medium.core import catalog
from medium.core.catalog import PAIR_CODES, PAIRS, PROPERTY_CODES
from medium.core.enums import Flag, Formulation, Option, Phase, Status
from medium.errors import RangeError
from medium.inputs import Value, convert
from medium.saturation import Saturation
from medium.state import ArrayState, State

if TYPE_CHECKING:
    from medium.tables import TableMedium

Errors: TypeAlias = Literal["raise", "nan", "extrapolate"]

MAX_THREADS = 256
ONE_VALUE_FUNCTIONS = {function.name: function for function in catalog.ONE_VALUE_FUNCTIONS}
ROOTS = {"low": Option.ROOT_LOW, "high": Option.ROOT_HIGH}
LIQUID = {"liquid": Option.IMPOSE_LIQUID}
CHOICES: dict[str, dict[str, dict[str, Option]]] = {
    "pT": {"phase": {**LIQUID, "vapour": Option.IMPOSE_VAPOUR, "vapor": Option.IMPOSE_VAPOUR}},
    "Ts": {"root": ROOTS, "phase": LIQUID},
    **{pair: {"root": ROOTS} for pair in ("prho", "hx", "sx")},
}


class Limits(NamedTuple):
    """The box around a medium's range, and where its saturation line starts."""

    p_min: float
    p_max: float
    T_min: float
    T_max: float
    p_sat_min: float
    T_sat_min: float


class Settings(NamedTuple):
    formulation: str
    refine: bool
    errors: Errors
    threads: int


class Medium(_core.Handle):
    """Water and steam in SI units. Scalars give floats, and arrays broadcast as in NumPy.

    `refine` makes IF97 states the exact inverse of the basic equations. Out of range, `errors`
    raises RangeError, gives NaN and a status, or extrapolates. `threads` share large arrays.
    """

    __slots__ = ("_settings",)

    def __init__(
        self,
        formulation: str = "IF97",
        refine: bool = False,
        errors: Errors = "raise",
        *,
        threads: int = 1,
    ) -> None:
        name = str(formulation).upper().replace("-", "")
        if name not in Formulation.__members__:
            known = " or ".join(map(repr, Formulation.__members__))
            raise ValueError(f"formulation must be {known}, not {formulation!r}")
        self._open(Formulation[name].value, Settings(name, refine, errors, threads))

    @staticmethod
    def from_table(
        path: str | os.PathLike[str], errors: Errors = "raise", *, threads: int = 1
    ) -> TableMedium:
        """The medium in a file from `steam-medium table build`.

        Raises OSError if it cannot be read, and a ValueError if it is damaged or too new.
        """
        from medium.tables import TableFile, TableMedium

        return TableMedium(TableFile.read(path), errors, threads=threads)

    def _open(self, source: object, settings: Settings, private_flags: int = 0) -> None:
        """`source` is the number of a formulation, or a capsule that holds a medium."""
        _, refine, errors, threads = settings
        if errors not in ("raise", "nan", "extrapolate"):
            raise ValueError(f"errors must be 'raise', 'nan' or 'extrapolate', not {errors!r}")
        if refine not in (True, False):
            raise ValueError(f"refine must be True or False, not {refine!r}")
        if not isinstance(threads, int) or not 1 <= threads <= MAX_THREADS:
            raise ValueError(f"threads must be an integer from 1 to {MAX_THREADS}, not {threads!r}")
        flags = Flag.REFINE * bool(refine) | Flag.EXTRAPOLATE * (errors == "extrapolate")
        super().__init__(source, flags | private_flags)
        self._settings = settings._replace(refine=bool(refine))

    @property
    def formulation(self) -> str:
        return self._settings.formulation

    @property
    def refine(self) -> bool:
        return self._settings.refine

    @property
    def errors(self) -> Errors:
        return self._settings.errors

    @property
    def threads(self) -> int:
        return self._settings.threads

    @property
    def limits(self) -> Limits:
        return Limits(*_core.limits(self))

    def replace(self, **changes: Any) -> Medium:
        """This medium with another `refine`, `errors` or `threads`."""
        return Medium(**(self._settings._asdict() | changes))

    def state(self, **inputs: Value) -> State:
        """The state from any supported pair, by keyword: `state(p=3e6, h=500e3)`.

        With (p,T), `phase` imposes "liquid" or "vapour" on or near the saturation line. With
        (p,rho), (T,s), (h,x) and (s,x), `root` picks the "low" or "high" of two solutions.
        """
        given = inputs.keys() - {"phase", "root"}
        for pair, names in PAIRS.items():
            if given == set(names):
                return self._call_state(pair, (), inputs)
        pairs = ", ".join(f"({a}, {b})" for a, b in PAIRS.values())
        raise TypeError(f"state() takes one of the pairs {pairs}; got ({', '.join(sorted(given))})")

    def saturation(self, *, p: Value = None, T: Value = None) -> Saturation:
        """Both saturated phases at a pressure or a temperature."""
        if (p is None) == (T is None):
            raise TypeError("saturation() takes either p or T")
        solve, value = (self.state_px, p) if T is None else (self.state_Tx, T)
        return Saturation(solve(value, 0.0), solve(value, 1.0))

    def describe(self, pair: str, a: float, b: float, status: int) -> str:
        """A status in words, with the inputs of a pair such as "ph" and the limit they broke."""
        return _core.describe(self, PAIR_CODES[pair], a, b, status)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._settings._asdict(),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Medium) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._settings)

    def __repr__(self) -> str:
        threads = f", threads={self.threads}" if self.threads > 1 else ""
        return (
            f"Medium({self.formulation!r}, refine={self.refine}, errors={self.errors!r}{threads})"
        )

    # The extension answers plain numbers itself, and passes every other call on to these two.

    def _call_state(self, pair: str, args: tuple[Value, ...], keywords: dict[str, Value]) -> State:
        options = _take_options(pair, keywords)
        inputs = convert(**_bind(f"state_{pair}", PAIRS[pair], args, keywords))
        request = Request(self, pair, options, inputs)
        return ArrayState(request) if inputs.shape else self._scalar_state(request)

    def _call_one_value(
        self, name: str, args: tuple[Value, ...], keywords: dict[str, Value]
    ) -> Value:
        function = ONE_VALUE_FUNCTIONS[name]
        values = _bind(name, function.inputs, args, keywords)
        inputs = convert(**values) if len(values) == 2 else convert(**values, x=0.0)
        request, code = Request(self, function.pair, 0, inputs), PROPERTY_CODES[function.output]
        if inputs.shape:
            return inputs.wrap(evaluate(request, [code])[code])
        return self._scalar_state(request)._read(code)

    def _scalar_state(self, request: Request) -> State:
        a, b = map(float, request.inputs.arrays)
        state = self._solve_scalar(PAIR_CODES[request.pair], a, b, request.options)
        if state.status < 0 and state.status != Status.MISSING_INPUT and self.errors != "nan":
            raise self._range_error(request.pair, a, b, state.status)
        return state

    def _range_error(
        self,
        pair: str,
        a: float,
        b: float,
        status: int,
        index: tuple[int, ...] = (),
        count: int = 1,
    ) -> RangeError:
        message = self.describe(pair, a, b, status)
        position = index[0] if len(index) == 1 else index or None
        if index:
            message += f"; at index {position}, the first of {count} out of range"
        inputs = dict(zip(PAIRS[pair], (float(a), float(b)), strict=True))
        return RangeError(message, Status(status), inputs, position, count)


def _restore(settings: dict[str, Any]) -> Medium:
    return Medium(**settings)


def _take_options(pair: str, keywords: dict[str, Value]) -> int:
    """Removes the choices that this pair offers from `keywords`."""
    options = 0
    for name, offered in CHOICES.get(pair, {}).items():
        if (choice := keywords.pop(name, None)) is not None:
            choice = choice.name.lower() if isinstance(choice, Phase) else choice
            if not isinstance(choice, str) or choice not in offered:
                raise ValueError(
                    f"{name} must be {' or '.join(map(repr, offered))}, not {choice!r}"
                )
            options |= offered[choice].value
    return options


def _bind(
    function: str, names: tuple[str, ...], args: tuple[Value, ...], keywords: dict[str, Value]
) -> dict[str, Value]:
    if len(args) > len(names) or keywords.keys() != set(names[len(args) :]):
        given = ", ".join([f"{len(args)} positional", *keywords])
        raise TypeError(f"{function}() takes {' and '.join(names)}; got {given}")
    values = dict(zip(names, args, strict=False)) | keywords
    return {name: values[name] for name in names}
