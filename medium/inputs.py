"""Turns what users pass into broadcast arrays of doubles, and results back into their kind."""

import numbers
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from medium import labelled, quantities
from medium.core.catalog import PROPERTIES

Value: TypeAlias = Any
"""A float or an array. As an input, also an integer, a list, a pint quantity or the like."""

Array: TypeAlias = NDArray[np.float64]

PLAIN = frozenset({float, int, np.float64, np.ndarray})
MAX_NESTING = 64  # NumPy's own limit on dimensions


class Inputs(NamedTuple):
    arrays: tuple[Array, ...]
    """In SI units, with NaN for missing elements. They are not yet broadcast, nor copied."""
    shape: tuple[int, ...]
    wrap: Callable[[NDArray[Any]], Value]
    """Dresses a result of that shape as the inputs were dressed. It can be pickled."""


def convert(**values: Value) -> Inputs:
    """Each keyword is the name of a property in the catalog."""
    if PLAIN.issuperset(map(type, values.values())):
        arrays = tuple(_doubles(n, value, PROPERTIES[n].unit) for n, value in values.items())
        return Inputs(arrays, _shape(values, arrays), np.asarray)

    units = {name: PROPERTIES[name].unit for name in values}
    values, labels = labelled.unpack(values, units)
    found = [_in_si(name, value, units[name]) for name, value in values.items()]
    arrays = tuple(map(_filled, found))
    shape = _shape(values, arrays)
    if labels is not None:
        if shape != labels.shape:
            raise ValueError(
                f"the inputs broadcast to the shape {shape}, but their labels have {labels.shape}"
            )
        return Inputs(arrays, shape, labels.wrap)
    masks = [np.ma.getmaskarray(array) for array in found if type(array) is not np.ndarray]
    if not masks:
        return Inputs(arrays, shape, np.asarray)
    mask = np.zeros(shape, bool)
    for own in masks:
        mask |= own
    return Inputs(arrays, shape, partial(_masked, mask))


def plain_array(name: str, value: Value, unit: str) -> Array:
    """One input in `unit`, without its labels, and with NaN for missing elements."""
    return _filled(_in_si(name, value, unit))


def _shape(values: dict[str, Value], arrays: tuple[Array, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast(*arrays).shape
    except ValueError:
        shapes = " and ".join(f"{n} {a.shape}" for n, a in zip(values, arrays, strict=True))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None


def _masked(mask: NDArray[np.bool_], result: NDArray[Any]) -> Value:
    return np.ma.MaskedArray(result, mask.copy())


def _filled(array: Value) -> Array:
    filled: Array = array if type(array) is np.ndarray else array.filled(np.nan)
    return filled


def _in_si(name: str, value: Value, unit: str, depth: int = 0) -> Value:
    """An array of doubles, which is masked if `value` is."""
    if type(value) in PLAIN:
        return _doubles(name, value, unit, depth)
    if isinstance(value, list | tuple):
        return _from_sequence(name, value, unit, depth)
    if quantities.is_quantity(value):
        return _in_si(name, quantities.magnitude(name, value, unit), unit, depth)
    if isinstance(value, np.ma.MaskedArray):
        mask = np.ma.getmaskarray(value)
        data = np.where(mask, np.nan, value.data) if value.dtype == object else value.data
        return np.ma.MaskedArray(_doubles(name, data, unit, depth), mask)
    if labelled.kind_of(value):  # in a list, or as a quantity's magnitude
        return _in_si(name, labelled.unpack({name: value}, {name: unit})[0][name], unit, depth)
    if hasattr(type(value), "__dask_graph__"):
        return _in_si(name, value.compute(), unit, depth)  # its blocks may be masked
    quantities.refuse_foreign(name, value, unit)
    return _doubles(name, value, unit, depth)


def _from_sequence(
    name: str, items: list[Value] | tuple[Value, ...], unit: str, depth: int
) -> Value:
    """NumPy alone would drop the units and masks of the items."""
    if {float, int, np.float64}.issuperset(map(type, items)):
        return _doubles(name, items, unit, depth)
    if depth >= MAX_NESTING:
        raise ValueError(f"{name} is nested more than {MAX_NESTING} deep")
    rows = [
        np.array(np.nan) if _is_missing(item) else _in_si(name, item, unit, depth + 1)
        for item in items
    ]
    if len({row.shape for row in rows}) > 1:
        raise ValueError(f"the rows of {name} differ in length")
    if all(type(row) is np.ndarray for row in rows):
        return np.array(rows)
    return np.ma.MaskedArray(
        [row.view(np.ndarray) for row in rows], [*map(np.ma.getmaskarray, rows)]
    )


def _is_missing(item: Value) -> bool:
    return item is None or item is getattr(sys.modules.get("pandas"), "NA", None)


def _doubles(name: str, value: Value, unit: str, depth: int = 0) -> Array:
    array = np.asarray(value)
    if array.dtype.kind in "fiu":
        return np.require(array, np.float64, "A")
    if array.dtype != object:
        kind = "text" if array.dtype.kind in "SUT" else array.dtype.name
        raise TypeError(f"{name} must be real numbers, not {kind}")
    if depth >= MAX_NESTING:
        raise ValueError(f"{name} is nested more than {MAX_NESTING} deep")
    if value is None:
        raise TypeError(f"{name} must be real numbers, not None")
    return np.array([_element(name, item, unit, depth) for item in array.flat]).reshape(array.shape)


def _element(name: str, item: Value, unit: str, depth: int) -> float:
    """One item of an array of objects."""
    if _is_missing(item):
        return np.nan
    if quantities.is_quantity(item) and np.ndim(item.magnitude) == 0:
        return float(_filled(_in_si(name, item, unit, depth + 1)))
    if isinstance(item, bool | complex) or not isinstance(item, numbers.Number):
        raise TypeError(f"{name} must be real numbers, not {type(item).__name__}")
    real: Any = item
    try:
        return float(real)
    except OverflowError:
        return np.inf if real > 0 else -np.inf
