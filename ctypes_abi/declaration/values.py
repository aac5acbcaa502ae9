"""One property, without the rest of the state."""

from ctypes_abi.declaration.properties import CODE
from ctypes_abi.declaration.states import source_of
from ctypes_abi.schema import INPUTS, MEDIUM, PAIR, Area, Function, Returns, described, quantity
from medium.core import catalog


def _value_function(entry: catalog.OneValue) -> Function:
    saturated = len(entry.inputs) == 1
    inputs = ", ".join((*entry.inputs, "0.0") if saturated else entry.inputs)
    pair, code = f"STM_PAIR_{entry.pair.upper()}", f"STM_PROP_{entry.output.upper()}"
    meaning = "saturation " * saturated + catalog.PROPERTIES[entry.output].meaning
    return Function(
        f"stm_{entry.name}",
        f"The {meaning} at {' and '.join(entry.inputs)}.",
        (MEDIUM, *map(quantity, entry.inputs)),
        Returns("double", f"{described(entry.output)}; NaN on an error"),
        source_of(entry.pair),
        pure=True,
        body=f"stm_abi_value(medium, {pair}, {inputs}, {code})",
    )


AREA = Area(
    "One value, by the shortest way",
    (
        *map(_value_function, catalog.ONE_VALUE_FUNCTIONS),
        Function(
            "stm_value",
            "Any one property or derivative at any pair.",
            (MEDIUM, PAIR, *INPUTS, CODE),
            Returns("double", "the value in SI units; NaN on an error, or where it is undefined"),
            "as the pair's own function",
            pure=True,
            body="stm_abi_value(medium, pair, a, b, code)",
        ),
    ),
)
