"""The one declaration of the ABI. Each module here defines `AREA`, a section of the header.

What is released stays as it is: tests/abi/pins records it.
"""

import importlib
import pkgutil
from collections import Counter
from functools import cache

from ctypes_abi.schema import Area
from medium.core.codegen import c_types

LEADING = ("library", "states", "values", "properties", "saturation", "arrays")


@cache
def areas() -> dict[str, Area]:
    """By module name, in the header's order. The first holds the types shared with the core."""
    others = sorted({module.name for module in pkgutil.iter_modules(__path__)} - set(LEADING))
    found = {n: importlib.import_module(f"{__name__}.{n}").AREA for n in (*LEADING, *others)}
    core = Area("Enumerators and the state", (), c_types.STRUCTS, c_types.ENUMERATIONS)
    found = {"core": core, **found}
    check_names(list(found.values()))
    return found


def check_names(sections: list[Area]) -> None:
    """Fortran ignores case, so names in one scope must differ by more than that."""
    public = [
        name
        for area in sections
        for name in (
            *(function.name for function in area.functions),
            *area.structs,
            *(constant for group in area.constants.values() for constant in group),
        )
    ]
    if foreign := [name for name in public if not name.lower().startswith("stm_")]:
        raise ValueError(f"public names start with stm_: {', '.join(foreign)}")
    scopes = [public]
    for area in sections:
        scopes += [[member.name for member in members] for members in area.structs.values()]
        scopes += [[p.name for p in function.parameters] for function in area.functions]
    for scope in scopes:
        uses = Counter(name.lower() for name in scope)
        if clashes := [name for name in scope if uses[name.lower()] > 1]:
            raise ValueError(f"Fortran cannot tell these apart: {', '.join(clashes)}")
