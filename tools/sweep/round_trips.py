"""Refined round trips: an exact state, two of its properties, and the state solved from those."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import NDArray

from medium import Medium
from medium.core.catalog import PAIRS
from medium.core.enums import Option
from medium.equations.constants import Tc
from tools.sweep.samples import Points, select, solve

FOUND = ("p", "T", "rho", "x", "region")
T_TOLERANCE = 1e-8
RHO_TOLERANCE = 1e-9
P_TOLERANCE, P_FLOOR = 1e-9, 1e-3

NEAR_CRITICAL = 0.01
"""K. This near to Tc, and from 250 to 400 kg/m3, the tolerances are 100 times wider."""
NEAR_CRITICAL_ALLOWANCE = 100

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
    examples: list[str] = field(default_factory=list)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.points + other.points,
            self.equivalent + other.equivalent,
            self.failed + other.failed,
            (self.examples + other.examples)[:3],
        )


def is_near_critical(points: Points) -> NDArray[np.bool_]:
    return (abs(points["T"] - Tc) < NEAR_CRITICAL) & (abs(points["rho"] - 325) < 75)


def closes(found: Points, exact: Points) -> NDArray[np.bool_]:
    """False where the solver gave NaN."""
    allowance = np.where(is_near_critical(exact), NEAR_CRITICAL_ALLOWANCE, 1)
    return (
        (abs(found["T"] - exact["T"]) <= allowance * T_TOLERANCE)
        & (abs(found["rho"] - exact["rho"]) <= allowance * RHO_TOLERANCE * exact["rho"])
        & (abs(found["p"] - exact["p"]) <= allowance * (P_TOLERANCE * exact["p"] + P_FLOOR))
    )


def has_inputs(water: Medium, pair: str, found: Points, exact: Points) -> NDArray[np.bool_]:
    """Whether the state found, evaluated forward, has the inputs to round-off."""
    names = PAIRS[pair]
    same = np.zeros(len(found["T"]), bool)
    # Towards Tc the isotherms flatten, which magnifies the round-off in the saturated densities.
    round_off = ROUND_OFF * (1 + (found["region"] == 4) * 4 / np.maximum(Tc - found["T"], 1e-4))
    for forward, nudge in product(("pT", "Trho", "Tx"), (0, -NUDGE, NUDGE)):
        at = found | {"T": found["T"] + nudge}
        again = solve(water, forward, *(at[name] for name in PAIRS[forward]), (*FOUND, *names))
        agree = (again["region"] == found["region"]) & closes(again, found)
        for name in names:
            scale = abs(exact[name]) + SCALES.get(name, 0)
            agree &= abs(again[name] - exact[name]) <= round_off * scale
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
    closed = closes(found, exact)
    tally = Tally(len(closed))
    if closed.all():
        return tally

    exact, found = select(exact, ~closed), select(found, ~closed)
    valid = has_inputs(water, pair, found, exact)
    closed = np.zeros_like(valid)
    for option in OTHER_ROOTS.get(pair, ()):
        closed |= valid & closes(attempt(exact, option.value), exact)
    tally.equivalent, tally.failed = int((valid & ~closed).sum()), int((~valid).sum())
    tally.examples = [
        f"{pair} of {_show(exact, k)} gave {_show(found, k)}" for k in np.flatnonzero(~valid)[:3]
    ]
    return tally


def _show(points: Points, k: np.intp) -> str:
    return " ".join(f"{name}={float(points[name][k])!r}" for name in FOUND)


def round_trips(water: Medium, exact: Points) -> dict[str, Tally]:
    return {pair: round_trip(water, pair, exact) for pair in PAIRS}
