"""The Fortran 2008 module.

A function that takes only scalars and structs is bound directly. One that can be elemental, or
has text, arrays or an optional argument, gets a wrapper of the same name around its binding.

A function of a medium cannot be elemental: beside an array, gfortran 12 passes a scalar c_ptr with
one indirection too many. It is a generic name instead, with a form for each mix of scalars and
arrays, which all call one private elemental procedure that takes the medium in a type of our own.
"""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

from ctypes_abi.declaration import areas
from ctypes_abi.generators.c import version_number
from ctypes_abi.generators.contract import contract
from ctypes_abi.schema import ANY_LENGTH, Area, Function, Parameter

MODULE = """\
! Steam Medium {version}: water and steam properties. Fortran 2008. MIT licence.
! Generated from ctypes_abi/declaration. Do not edit.
!
! The names and contracts are those of steammedium.h, and units are SI. A medium is a type(c_ptr).
! Arrays and text carry their own lengths; arrays that do not match give STM_BAD_ARGUMENT.
module steammedium
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: c_associated, c_double, c_int, c_null_ptr, c_ptr

  character(len=*), parameter, public :: STM_HEADER_VERSION = "{version}"
  integer(c_int), parameter, public :: STM_HEADER_VERSION_NUMBER = {number}

{types}
{public}

  type :: held_medium
    type(c_ptr) :: address
  end type held_medium

  interface
    pure function c_strlen(text) bind(C, name="strlen")
      import
      type(c_ptr), value :: text
      integer(c_size_t) :: c_strlen
    end function c_strlen

{interfaces}
  end interface

{generics}
contains

  subroutine copy_text(address, text)
    type(c_ptr), intent(in) :: address
    character(len=*), intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    call c_f_pointer(address, letters, [len(text)])
    do i = 1, len(text)
      text(i:i) = letters(i)
    end do
  end subroutine copy_text

{wrappers}
  ! The forms for arrays of the generic names above.

{forms}
end module steammedium
"""

TYPES = {
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "unsigned": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "ptrdiff_t": "integer(c_intptr_t)",  # c_ptrdiff_t is Fortran 2018
    "char": "character(kind=c_char)",
    "stm_medium": "type(c_ptr)",
}
TEXT = "const char *"
RANKS = (1, 2, 3)
SPREAD_TYPES = ("double", "stm_state")


def _type(base: str) -> str:
    return TYPES.get(base, f"type({base})")


def _element(p: Parameter) -> str:
    return "type(c_ptr)" if p.type.count("*") > 1 else _type(p.base)


def _intent(p: Parameter) -> str:
    """An array of pointers is itself only read."""
    return "intent(out)" if p.written and not p.type.endswith("const *") else "intent(in)"


def _result(function: Function) -> str:
    return "type(c_ptr)" if "*" in function.returns.type else _type(function.returns.type)


def _layout(lines: list[str], depth: int) -> str:
    """Indents statements, and continues the long ones."""
    done = []
    for line in lines:
        indent = "  " * depth + " " * (len(line) - len(line.lstrip()))
        pieces = textwrap.wrap(
            line.lstrip(), 98, initial_indent=indent, subsequent_indent=indent + "    "
        )
        done.append(indent + line if line.startswith("!") else " &\n".join(pieces))
    return "\n".join(done) + "\n"


def _types(area: Area) -> list[str]:
    blocks = []
    for title, values in area.constants.items():
        lines = [f"integer(c_int), parameter, public :: {k} = {v}" for k, v in values.items()]
        blocks.append(_layout([f"! {title}", *lines], 1))
    for name, fields in area.structs.items():
        members = "".join(
            f"    {_type(m.type)} :: {m.name}{f'({m.length})' if m.length else ''} ! {m.comment}\n"
            for m in fields
        )
        blocks.append(f"  type, bind(C), public :: {name}\n{members}  end type {name}\n")
    return blocks


def _kind(function: Function) -> str:
    return "subroutine" if function.returns.type == "void" else "function"


def _is_plain(function: Function) -> bool:
    return function.returns.type != TEXT and not any(
        p.shape or p.optional or p.base == "char" for p in function.parameters
    )


def _takes_medium(function: Function) -> bool:
    return any(p.base == "stm_medium" for p in function.parameters)


def _is_elemental(function: Function) -> bool:
    plain = function.pure and _is_plain(function)
    return plain and bool(function.parameters) and not _takes_medium(function)


def _spread(function: Function) -> list[str]:
    """The inputs that may be arrays in a generic function."""
    return [p.name for p in function.parameters if p.base in SPREAD_TYPES and not p.written]


def _is_generic(function: Function) -> bool:
    plain = function.pure and _is_plain(function)
    return plain and _takes_medium(function) and bool(_spread(function))


def _is_wrapped(function: Function) -> bool:
    return _is_elemental(function) or not _is_plain(function)


def _comment(function: Function, parameters: tuple[Parameter, ...]) -> list[str]:
    return [f"! {line}" for line in contract(function, parameters, "optional")]


def _interface(function: Function) -> str:
    private = _is_wrapped(function) or _is_generic(function)
    name = f"c_{function.name}" if private else function.name
    pure = "pure " if function.pure or function.returns.type == TEXT else ""
    names = ", ".join(p.name for p in function.parameters)
    lines = [] if private else _comment(function, function.parameters)
    lines += [
        f'{pure}{_kind(function)} {name}({names}) bind(C,name="{function.name}")',
        "  import",
    ]
    for p in function.parameters:
        if p.by_value or p.optional:
            lines.append(f"  {'type(c_ptr)' if p.optional else _element(p)}, value :: {p.name}")
        else:
            extent = "(*)" if p.shape or p.base == "char" else ""
            lines.append(f"  {_element(p)}, {_intent(p)} :: {p.name}{extent}")
    if _kind(function) == "function":
        lines.append(f"  {_result(function)} :: {name}")
    return _layout([*lines, f"end {_kind(function)} {name}"], 2)


@dataclass
class _Wrapper:
    """Collects a wrapper's statements, one parameter at a time."""

    declarations: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    mismatches: list[str] = field(default_factory=list)
    arguments: dict[str, str] = field(default_factory=dict)

    def add_text(self, p: Parameter) -> None:
        self.declarations.append(f"character(len=*), {_intent(p)} :: {p.name}")
        if not p.written:
            self.arguments[p.name] = f"trim({p.name}) // c_null_char"
            return
        buffer = self.arguments[p.name] = f"{p.name}_buffer"
        self.arguments[p.shape[0]] = f"len({buffer}, kind=c_size_t)"
        self.declarations.append(f"character(kind=c_char, len=len({p.name}) + 1) :: {buffer}")
        self.before.append(f"{buffer} = c_null_char")
        self.after.append(f"{p.name} = {buffer}(:index({buffer}, c_null_char) - 1)")

    def add_data(self, p: Parameter) -> None:
        measured = bool(p.shape) and ANY_LENGTH not in p.shape
        attributes = [_element(p), _intent(p)] + ["contiguous"] * measured
        attributes += ["optional", "target"] * p.optional
        extents = ", ".join(ANY_LENGTH if name == ANY_LENGTH else ":" for name in p.shape)
        self.declarations.append(f"{', '.join(attributes)} :: {p.name}{extents and f'({extents})'}")
        self.arguments[p.name] = p.name
        checks = []
        for axis, name in enumerate(p.shape if measured else (), 1):
            extent = f"size({p.name}, {axis}, c_size_t)"
            if self.arguments.setdefault(name, extent) != extent:
                checks.append(f"if ({extent} /= {self.arguments[name]}) return")
        if not p.optional:
            self.mismatches += checks
            return
        address = self.arguments[p.name] = f"{p.name}_address"
        self.declarations.append(f"type(c_ptr) :: {address}")
        if checks:
            self.mismatches += [
                f"if (present({p.name})) then",
                *(f"  {c}" for c in checks),
                "end if",
            ]
        self.before += [
            f"{address} = c_null_ptr",
            f"if (present({p.name})) {address} = c_loc({p.name})",
        ]


def _wrapper(function: Function) -> str:
    name, kind = function.name, _kind(function)
    lengths = {extent for p in function.parameters for extent in p.shape}
    parameters = tuple(p for p in function.parameters if p.name not in lengths)
    parts = _Wrapper()
    for p in parameters:
        (parts.add_text if p.base == "char" else parts.add_data)(p)
    call = f"c_{name}({', '.join(parts.arguments[p.name] for p in function.parameters)})"
    if function.returns.type == TEXT:
        # gfortran keeps the length of an allocatable result in a static variable, which threads
        # would share. A declared length has no such variable.
        parts.declarations.append(f"character(len=c_strlen({call})) :: {name}")
        call = f"call copy_text({call}, {name})"
    elif kind == "function":
        parts.declarations.append(f"{_result(function)} :: {name}")
        call = f"{name} = {call}"
    else:
        call = f"call {call}"
    checks = [f"{name} = STM_BAD_ARGUMENT", *parts.mismatches] if parts.mismatches else []
    prefix = "elemental " if _is_elemental(function) else "pure " * function.pure
    body = (*parts.declarations, *checks, *parts.before, call, *parts.after)
    lines = [
        *_comment(function, parameters),
        f"{prefix}{kind} {name}({', '.join(p.name for p in parameters)})",
        *(f"  {line}" for line in body),
        f"end {kind} {name}",
    ]
    return _layout(lines, 1)


def _array_forms(function: Function) -> Iterator[tuple[str, int, tuple[str, ...]]]:
    """The name and rank of each form, and which of its inputs are arrays."""
    spread = _spread(function)
    for rank in RANKS:
        for count in range(1, len(spread) + 1):
            for arrays in combinations(spread, count):
                yield f"{function.name}_rank{rank}_{'_'.join(arrays)}", rank, arrays


def _generic(function: Function) -> str:
    forms = ", ".join(name for name, _, _ in _array_forms(function))
    lines = [
        *_comment(function, function.parameters),
        f"! {' and '.join(_spread(function))} may have rank 0 to {RANKS[-1]}.",
        f"interface {function.name}",
        f"  procedure :: c_{function.name}, {forms}",
        f"end interface {function.name}",
    ]
    return _layout(lines, 1)


def _forwarder(
    function: Function, heading: str, name: str, call: str, types: list[str], extents: str = ""
) -> str:
    """A procedure with the function's parameters, declared by `types`, that only makes a call."""
    kind, names = _kind(function), ", ".join(p.name for p in function.parameters)
    result = [f"{_result(function)} :: {name}{extents}", f"{name} = {call}"]
    body = [*types, *(result if kind == "function" else [f"call {call}"])]
    lines = [f"{heading} {kind} {name}({names})", *(f"  {line}" for line in body)]
    return _layout([*lines, f"end {kind} {name}"], 1)


def _forms(function: Function) -> str:
    def call(name: str, medium: str) -> str:
        words = (medium.format(p.name) if p.base == "stm_medium" else p.name for p in parameters)
        return f"{name}({', '.join(words)})"

    parameters, each = function.parameters, f"each_{function.name}"
    scalars = [f"{_element(p)}, {_intent(p)} :: {p.name}" for p in parameters]
    held = [line.replace("type(c_ptr)", "type(held_medium)") for line in scalars]
    blocks = [
        _forwarder(function, "elemental", each, call(f"c_{function.name}", "{}%address"), held)
    ]
    for name, rank, arrays in _array_forms(function):
        deferred = f"({', '.join(':' * rank)})"
        types = [
            line + deferred * (p.name in arrays or p.written)
            for line, p in zip(scalars, parameters, strict=True)
        ]
        extents = f"({', '.join(f'size({arrays[0]}, {axis + 1})' for axis in range(rank))})"
        forward = call(each, "held_medium({})")
        blocks.append(_forwarder(function, "pure", name, forward, types, extents))
    return "\n".join(blocks)


def module(version: str) -> str:
    sections = areas().values()
    functions = [function for area in sections for function in area.functions]
    public = [
        f"public :: {', '.join(function.name for function in area.functions)}"
        for area in sections
        if area.functions
    ]
    return MODULE.format(
        version=version,
        number=version_number(version),
        types="\n".join(block for area in sections for block in _types(area)),
        public=_layout(public, 1).rstrip(),
        interfaces="\n".join(map(_interface, functions)).rstrip(),
        generics="\n".join(map(_generic, filter(_is_generic, functions))),
        forms="\n".join(map(_forms, filter(_is_generic, functions))),
        wrappers="\n".join(_wrapper(function) for function in functions if _is_wrapped(function)),
    )
