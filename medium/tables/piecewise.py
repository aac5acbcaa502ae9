"""Linear and cubic spline interpolation of several properties along one line."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from medium.tables.accuracy import Array

LEAST_SPLINE_POINTS = 4


@dataclass(frozen=True, eq=False)
class Piecewise:
    """`values` has a row for each knot and a column for each property.

    Without `end_slopes` it is linear. With them it is the clamped cubic spline, or as in the
    paper a line through two points and a parabola through three.
    """

    knots: Array
    values: Array
    end_slopes: Array | None

    @cached_property
    def coefficients(self) -> Array:
        """By interval, power of the distance from its first knot, and property."""
        widths = np.diff(self.knots)[:, None]
        chords = np.diff(self.values, axis=0) / widths
        if self.end_slopes is None or len(self.knots) == 2:
            left = right = chords
        else:
            slopes = _slopes(widths[:, 0], chords, self.end_slopes)
            left, right = slopes[:-1], slopes[1:]
        before, after = chords - left, right - chords
        powers = (
            self.values[:-1],
            left,
            (2 * before - after) / widths,
            (after - before) / widths**2,
        )
        return np.stack(powers, axis=1)

    def __call__(self, at: Array) -> Array:
        """The end intervals continue beyond the knots."""
        interval = np.searchsorted(self.knots[1:-1], at, side="right")
        return polynomial(self.coefficients[interval], at - self.knots[interval])


def polynomial(c: Array, distance: Array) -> Array:
    t = distance[..., None]
    result: Array = c[..., 0, :] + t * (c[..., 1, :] + t * (c[..., 2, :] + t * c[..., 3, :]))
    return result


def _slopes(widths: Array, chords: Array, ends: Array) -> Array:
    """Those that make the second derivative continuous, by the Thomas algorithm."""
    if len(widths) + 1 < LEAST_SPLINE_POINTS:
        middle = (widths[1] * chords[0] + widths[0] * chords[1]) / widths.sum()
        return np.stack((2 * chords[0] - middle, middle, 2 * chords[1] - middle))
    inner = 3 * (widths[1:, None] * chords[:-1] + widths[:-1, None] * chords[1:])
    slopes = np.concatenate((ends[:1], inner, ends[1:]))
    width, upper = widths.tolist(), [0.0]
    for i in range(1, len(width)):
        pivot = 2 * (width[i - 1] + width[i]) - width[i] * upper[-1]
        upper.append(width[i - 1] / pivot)
        slopes[i] = (slopes[i] - width[i] * slopes[i - 1]) / pivot
    for i in range(len(width) - 1, 0, -1):
        slopes[i] -= upper[i] * slopes[i + 1]
    return slopes


def subdivide(knots: Array, fractions: Array) -> Array:
    """A row of points in each interval."""
    result: Array = knots[:-1, None] + np.diff(knots)[:, None] * fractions
    return result


def halve(knots: Array, chosen: NDArray[np.bool_]) -> Array:
    """With a new knot in the middle of each chosen interval."""
    return np.union1d(knots, (0.5 * (knots[:-1] + knots[1:]))[chosen])
