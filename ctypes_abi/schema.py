"""The terms in which the ABI is declared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from medium.core import catalog
from medium.core.codegen.c_types import Member

__all__ = ["MEDIUM", "Area", "Function", "Member", "Parameter", "Returns", "quantity"]

ANY_LENGTH = "*"


class Parameter(NamedTuple):
    """`type` is spelled as in C. A pointer to const is read, and any other is written.

    `shape` makes it an array or a text buffer. It names the size_t parameters that give its
    extents, fastest first; Fortran leaves those out. A pointer that is `optional` may be null.
    """

    type: str
    name: str
    meaning: str
    shape: tuple[str, ...] = ()
    optional: bool = False

    @property
    def base(self) -> str:
        return self.type.replace("const", "").replace("*", "").strip()

    @property
    def by_value(self) -> bool:
        """A medium is opaque, so the pointer to it counts as a value."""
        return self.type.count("*") == (self.base == "stm_medium")

    @property
    def written(self) -> bool:
        if self.by_value:
            return False
        return self.type.count("*") > 1 or not self.type.startswith("const")


class Returns(NamedTuple):
    type: str
    meaning: str = ""


@dataclass(frozen=True)
class Function:
    """A function with its contract.

    `pure` promises that it changes nothing but its outputs. Fortran allows that to a function
    with no outputs, or one that returns void. `body` is a C expression to return, for functions
    too regular to write by hand; the others are defined in src/.
    """

    name: str
    summary: str
    parameters: tuple[Parameter, ...]
    returns: Returns
    source: str = ""
    pure: bool = False
    body: str = ""

    def __post_init__(self) -> None:
        if self.pure and self.returns.type != "void" and any(p.written for p in self.parameters):
            raise ValueError(f"{self.name} has outputs and a result, so it cannot be pure")


@dataclass(frozen=True)
class Area:
    """One section of the header. `constants` maps a title to enumerators."""

    title: str
    functions: tuple[Function, ...]
    structs: Mapping[str, tuple[Member, ...]] = field(default_factory=dict)
    constants: Mapping[str, Mapping[str, int]] = field(default_factory=dict)


def described(name: str) -> str:
    """The meaning and unit of a property of the catalog."""
    _, unit, meaning = catalog.PROPERTIES[name]
    return meaning if unit == "1" else f"{meaning}, {unit}"


def quantity(name: str) -> Parameter:
    """A property of the catalog, as an input."""
    return Parameter("double", name, described(name))


MEDIUM = Parameter("const stm_medium *", "medium", "the medium")
PAIR = Parameter("int", "pair", "which inputs are given: STM_PAIR_...")
INPUTS = (
    Parameter("double", "a", "the first input in the pair's name"),
    Parameter("double", "b", "the second"),
)
OPTIONS = Parameter("unsigned", "options", "0, or a sum of STM_IMPOSE_... and STM_ROOT_...")
STATE_IN = Parameter("const stm_state *", "state", "a state that this medium solved")
STATE_OUT = Parameter("stm_state *", "state", "the state; on an error, NaN and the status")
