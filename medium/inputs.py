"""Turns what users pass into broadcast arrays of doubles, and results back into their kind."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Value: TypeAlias = Any
"""A float or an array. As an input, also an integer, a list or the like."""

Array: TypeAlias = NDArray[np.float64]


class Inputs(NamedTuple):
    arrays: tuple[Array, ...]
    """In SI units, with NaN for missing elements. They are not yet broadcast, nor copied."""
    shape: tuple[int, ...]
    wrap: Callable[[NDArray[Any]], Value]
    """Dresses a result of that shape as the inputs were dressed. It can be pickled."""


def _as_array(name: str, value: Value) -> Array:
    array = np.asarray(value)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be real numbers, not {array.dtype.name}")
    return np.require(array, np.float64, "A")


def convert(**values: Value) -> Inputs:
    """Each keyword is the name of a property in the catalog."""
    arrays = tuple(_as_array(name, value) for name, value in values.items())
    try:
        shape = np.broadcast(*arrays).shape
    except ValueError:
        shapes = " and ".join(f"{n} {a.shape}" for n, a in zip(values, arrays, strict=True))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None
    return Inputs(arrays, shape, np.asarray)
