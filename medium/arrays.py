"""Runs the core over arrays, in pieces, on one thread or several."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from medium import _core
from medium.core.catalog import PAIR_CODES
from medium.inputs import Array, Inputs

if TYPE_CHECKING:
    from medium.medium import Medium

PIECE = 1 << 18
"""Points in one call of the core: short enough for Ctrl-C, and for threads to share evenly."""


class Request(NamedTuple):
    medium: Medium
    pair: str
    options: int
    inputs: Inputs


def _flat(array: Array, shape: tuple[int, ...]) -> Array:
    """A view where the strides allow one, else a copy."""
    return (array if array.shape == shape else np.broadcast_to(array, shape)).reshape(-1)


def evaluate(request: Request, codes: Sequence[int]) -> dict[int, Array]:
    """The properties with these codes. Raises RangeError if the medium is set to."""
    medium, pair, options, (arrays, shape, _) = request
    a, b = (_flat(array, shape) for array in arrays)
    size = prod(shape)
    columns = {code: np.empty(size) for code in codes}

    def solve(start: int) -> tuple[int, int, int]:
        piece = slice(start, start + PIECE)
        outputs = {code: column[piece] for code, column in columns.items()}
        count, first, status = _core.solve_arrays(
            medium, PAIR_CODES[pair], options, a[piece], b[piece], outputs, None
        )
        return count, start + first, status

    starts = range(0, size, PIECE)
    if medium.threads > 1 and len(starts) > 1:
        from concurrent.futures import ThreadPoolExecutor

        # The threads end with the call, so a later fork inherits none.
        with ThreadPoolExecutor(medium.threads) as pool:
            tallies = list(pool.map(solve, starts))
    else:
        tallies = [solve(start) for start in starts]

    failures = [tally for tally in tallies if tally[0]]
    if failures and medium.errors != "nan":
        _, first, status = failures[0]
        index = tuple(map(int, np.unravel_index(first, shape)))
        count = sum(tally[0] for tally in failures)
        raise medium._range_error(pair, a[first], b[first], status, index, count)
    return {code: column.reshape(shape) for code, column in columns.items()}
