"""Refined round trips: an exact state, two of its properties, and the state solved from those."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import NDArray

from medium import Medium
from medium.core.catalog import PAIRS
from medium.core.enums import Option
from medium.equations.constants import Tc
from tools.sweep.samples import Array, Points, select, solve

FOUND = ("p", "T", "rho", "x", "region")
T_TOLERANCE = 1e-8
RHO_TOLERANCE = 1e-9
P_TOLERANCE, P_FLOOR = 1e-9, 1e-3

OTHER_ROOTS = {
    "prho": (Option.ROOT_LOW,),
    "Ts": (Option.ROOT_HIGH, Option.IMPOSE_LIQUID),
    "hx": (Option.ROOT_HIGH,),
    "sx": (Option.ROOT_HIGH,),
}

NUDGE = 2e-11
"""K. On a boundary, round-off decides which side a forward call takes."""
ROUND_OFF = 1e-12
SCALES = {"h": 1e5, "u": 1e5, "s": 1e3, "x": 1.0, "p": 1e4}
"""Values that pass through zero carry the round-off of terms of about this size."""


@dataclass
class Tally:
    """Every point is closed, or equivalent, or failed."""

    points: int = 0
    equivalent: int = 0
    """Outside the tolerance, but a state that has the same two inputs to round-off."""
    failed: int = 0
    worst: Array = field(default_factory=lambda: np.zeros(3))
    """Of the closed points: T, density and pressure, as shares of their tolerances."""
    examples: list[str] = field(default_factory=list)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.points + other.points,
            self.equivalent + other.equivalent,
            self.failed + other.failed,
            np.maximum(self.worst, other.worst),
            (self.examples + other.examples)[:3],
        )


def deviations(found: Points, exact: Points) -> Array:
    """As shares of the tolerances; NaN where the solver failed."""
    return np.stack(
        [
            abs(found["T"] - exact["T"]) / T_TOLERANCE,
            abs(found["rho"] / exact["rho"] - 1) / RHO_TOLERANCE,
            abs(found["p"] - exact["p"]) / (P_TOLERANCE * exact["p"] + P_FLOOR),
        ]
    )


def has_inputs(water: Medium, pair: str, found: Points, exact: Points) -> NDArray[np.bool_]:
    """Whether the state found, evaluated forward, has the inputs to round-off."""
    names = PAIRS[pair]
    same = np.zeros(len(found["T"]), bool)
    for forward, nudge in product(("pT", "Trho", "Tx"), (0, -NUDGE, NUDGE)):
        at = found | {"T": found["T"] + nudge}
        again = solve(water, forward, *(at[name] for name in PAIRS[forward]), (*FOUND, *names))
        agree = (again["region"] == found["region"]) & (deviations(again, found) <= 1).all(axis=0)
        for name in names:
            scale = abs(exact[name]) + SCALES.get(name, 0)
            agree &= abs(again[name] - exact[name]) <= ROUND_OFF * scale
        same |= agree
    return same


def applies(pair: str, exact: Points) -> NDArray[np.bool_]:
    """x fixes only wet and saturated states, and (p,T) only the others."""
    wet = exact["region"] == 4
    return wet if "x" in pair else ~wet if pair == "pT" else np.ones_like(wet)


def round_trip(water: Medium, pair: str, exact: Points) -> Tally:
    def attempt(points: Points, options: int) -> Points:
        return solve(water, pair, *(points[name] for name in PAIRS[pair]), FOUND, options)

    if not (chosen := applies(pair, exact)).all():
        exact = select(exact, chosen)
    found = attempt(exact, 0)
    shares = deviations(found, exact)
    closed = (shares <= 1).all(axis=0)
    tally = Tally(len(closed), worst=shares.max(axis=1, where=closed, initial=0))
    if closed.all():
        return tally

    exact, found = select(exact, ~closed), select(found, ~closed)
    valid = has_inputs(water, pair, found, exact)
    closed = np.zeros_like(valid)
    for option in OTHER_ROOTS.get(pair, ()):
        closed |= valid & (deviations(attempt(exact, option.value), exact) <= 1).all(axis=0)
    tally.equivalent, tally.failed = int((valid & ~closed).sum()), int((~valid).sum())
    tally.examples = [
        f"{pair} of {_show(exact, k)} gave {_show(found, k)}" for k in np.flatnonzero(~valid)[:3]
    ]
    return tally


def _show(points: Points, k: np.intp) -> str:
    return " ".join(f"{name}={float(points[name][k])!r}" for name in FOUND)


def round_trips(water: Medium, exact: Points) -> dict[str, Tally]:
    return {pair: round_trip(water, pair, exact) for pair in PAIRS}
