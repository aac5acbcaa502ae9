"""The header, the cffi declarations, and the definitions that the declaration spells out."""

import textwrap

from ctypes_abi.declaration import areas
from ctypes_abi.generators.contract import contract
from ctypes_abi.schema import Area, Function
from medium.core.codegen import c_types

HEADER = """\
/* Steam Medium {version}: water and steam properties. C99 or later, or C++. MIT licence.
 * Generated from ctypes_abi/declaration. Do not edit.
 *
 * Units are SI: Pa, K, kg/m3, J/kg, J/(kg K). A status of 0 is success, a positive one a warning
 * and a negative one an error. A function that returns a double gives NaN on an error. A null
 * pointer or an unknown enumerator is such an error, never a crash.
 *
 * Any function may be called from several threads at once. Solving a state allocates nothing, and
 * the library never prints, exits or aborts. Structs keep their size and members from version to
 * version: a new member takes its room from `reserved`. */
#ifndef STEAMMEDIUM_H
#define STEAMMEDIUM_H

#include <stddef.h>

#define STM_HEADER_VERSION "{version}"
#define STM_HEADER_VERSION_NUMBER {number}

/* Define STM_BUILD_SHARED to compile the sources into a shared library. Callers define nothing. */
#if defined(STM_BUILD_SHARED) && defined(_WIN32)
#define STM_API __declspec(dllexport)
#elif defined(STM_BUILD_SHARED) && defined(__GNUC__)
#define STM_API __attribute__((visibility("default")))
#else
#define STM_API
#endif

#ifdef __cplusplus
extern "C" {{
#endif

#ifndef STM_TYPES_H
#define STM_TYPES_H

{core}
#endif

{sections}
#ifdef __cplusplus
}}
#endif

#endif
"""


def version_number(version: str) -> int:
    major, minor, patch = map(int, version.split(".")[:3])
    return 10000 * major + 100 * minor + patch


def _typed(c_type: str, name: str) -> str:
    return c_type + ("" if c_type.endswith("*") else " ") + name


def prototype(function: Function, prefix: str = "") -> str:
    opening = f"{prefix}{_typed(function.returns.type, function.name)}("
    # Lines break between parameters only: "~" stands for the spaces within one.
    parameters = ", ".join(_typed(p.type, p.name).replace(" ", "~") for p in function.parameters)
    indent = " " * len(opening)
    text = textwrap.fill(parameters or "void", 98, initial_indent=opening, subsequent_indent=indent)
    return text.replace("~", " ") + ")"


def _types(area: Area) -> list[str]:
    blocks = []
    for title, values in area.constants.items():
        members = ",\n".join(f"  {name} = {value}" for name, value in values.items())
        blocks.append(f"/* {title} */\nenum {{\n{members}\n}};\n")
    for name, fields in area.structs.items():
        members = "".join(
            f"  {m.type} {m.name}{f'[{m.length}]' if m.length else ''}; /* {m.comment} */\n"
            for m in fields
        )
        blocks.append(f"typedef struct {name} {{\n{members}}} {name};\n")
    return blocks


def _own_areas() -> list[Area]:
    return [area for name, area in areas().items() if name != "core"]


def header(version: str) -> str:
    blocks = []
    for area in _own_areas():
        blocks += [f"/* ==== {area.title} ==== */\n", *_types(area)]
        for function in area.functions:
            comment = "\n * ".join(contract(function, function.parameters, "may be NULL"))
            blocks.append(f"/* {comment} */\n{prototype(function, 'STM_API ')};\n")
    return HEADER.format(
        version=version,
        number=version_number(version),
        core=c_types.declarations(),
        sections="\n".join(blocks),
    )


def cffi_declarations() -> str:
    blocks = [c_types.declarations()]
    for area in _own_areas():
        blocks += [*_types(area), *(f"{prototype(function)};" for function in area.functions)]
    return "\n".join(blocks)


def definitions() -> str:
    blocks = ['/* Generated from ctypes_abi/declaration. Do not edit. */\n#include "abi.h"\n']
    for area in _own_areas():
        for function in area.functions:
            if function.body:
                keyword = "" if function.returns.type == "void" else "return "
                blocks.append(f"{prototype(function)} {{\n  {keyword}{function.body};\n}}\n")
    return "\n".join(blocks)
