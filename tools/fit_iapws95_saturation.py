"""Fits the saturation line of IAPWS-95, and writes medium/equations/iapws95/saturation.json.

    python tools/fit_iapws95_saturation.py

The Maxwell condition is solved in 50-digit arithmetic on the project's own equations. Pieces are
halved until their Chebyshev series have converged. Each series passes through the ends of its
piece, so the curves are continuous. medium/equations/iapws95/saturation.py defines the variables.
"""

import json
from bisect import insort
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpmath import mp, mpf

from medium.equations.constants import Tc, Tt, pc, rhoc
from medium.equations.iapws95 import helmholtz, saturation
from medium.equations.ops import Number

DIGITS = 50
TERMS = 12
TOLERANCE = 4e-15
"""On the last coefficient, as a relative error of the quantity."""
LAST_FITTED = 2.0**-12
"""In sqrt(K): 60 nK. The rounded coefficients put the equation's own critical point about 1e-11 K
from the nominal one, so the last piece is a plain power law that ends on the nominal point."""


class Coexistence(NamedTuple):
    p: Number
    rho_liquid: Number
    rho_vapour: Number
    dp_dT: Number
    h_liquid: Number
    h_vapour: Number
    s_liquid: Number
    s_vapour: Number


def maxwell(T: Number, rho_liquid: Number, rho_vapour: Number) -> Coexistence:
    """Equal p and g by Newton's method, from close densities, at mpmath's current precision."""
    T, rho_liquid, rho_vapour = mpf(T), mpf(rho_liquid), mpf(rho_vapour)
    for _ in range(30):
        liquid, vapour = helmholtz.surface(rho_liquid, T), helmholtz.surface(rho_vapour, T)
        dv, ds = 1 / rho_vapour - 1 / rho_liquid, vapour.s - liquid.s
        # The common tangent of f(v): its error is of second order in those of the densities.
        p = (vapour.p / rho_vapour - liquid.p / rho_liquid - (vapour.h - liquid.h - T * ds)) / dv
        liquid_step, vapour_step = (p - liquid.p) / liquid.p_rho, (p - vapour.p) / vapour.p_rho
        rho_liquid, rho_vapour = rho_liquid + liquid_step, rho_vapour + vapour_step
        if max(abs(liquid_step), abs(vapour_step)) < 1e-20 * rho_vapour:
            if min(liquid.p_rho, vapour.p_rho) > 0 and rho_liquid > rhoc > rho_vapour:
                caloric = liquid.h, vapour.h, liquid.s, vapour.s
                return Coexistence(p, rho_liquid, rho_vapour, ds / dv, *caloric)
            break
    raise ArithmeticError(f"no coexistence found at {T} K")


class Line:
    """The fitted quantities at any z, each solved from the solutions next to it."""

    def __init__(self) -> None:
        self.z_triple = mp.sqrt(mpf(Tc) - Tt)
        self.known: list[tuple[Number, tuple[Number, ...]]] = []
        self._solve(self.z_triple, 1000, 0.005)
        z = self.z_triple
        while z > LAST_FITTED:
            z -= min(0.25, z / 4)
            self(z)

    def __call__(self, z: Number) -> tuple[Number, ...]:
        if z < LAST_FITTED:
            last, critical = self(mpf(LAST_FITTED)), helmholtz.surface(mpf(rhoc), mpf(Tc))
            ends = zip((critical.h, critical.h, critical.s, critical.s), last[-4:], strict=True)
            return (*last[:-4], *(a + (b - a) * z / LAST_FITTED for a, b in ends))
        (z0, y0), *others = sorted(self.known, key=lambda entry: abs(entry[0] - z))
        if abs(z - z0) < 1e-30:
            return y0
        z1, y1 = others[0] if others else (0, y0)
        guess = saturation.Series(
            *(a + (b - a) * (z - z0) / (z1 - z0) for a, b in zip(y0, y1, strict=True))
        )
        return self._solve(
            z,
            saturation.liquid_density(z, guess.liquid),
            saturation.vapour_density(z, guess.vapour),
        )

    def _solve(self, z: Number, rho_liquid: Number, rho_vapour: Number) -> tuple[Number, ...]:
        found = maxwell(Tc - z**2, rho_liquid, rho_vapour)
        series = saturation.Series(
            mp.log(found.p / pc) / z**2,
            (found.rho_liquid - rhoc) / z,
            mp.log(found.rho_vapour / rhoc) / z,
            found.dp_dT / found.p,
            *found[-4:],
        )
        insort(self.known, (z, series))
        return series


class Piece(NamedTuple):
    start: Number
    end: Number
    series: list[list[Number]]


def interpolate(function: Callable[[Number], Sequence[Number]], start: float, end: float) -> Piece:
    """Through the Chebyshev-Lobatto points."""
    n = TERMS - 1
    halved = [mpf(0.5), *[1] * (n - 1), mpf(0.5)]
    cosines = [[mp.cospi(mpf(j * k) / n) for j in range(TERMS)] for k in range(TERMS)]
    values = [function(start + (mpf(end) - start) * (1 + x) / 2) for x in cosines[1]]
    series = [
        [
            2 * halved[k] / n * sum(w * y * c for w, y, c in zip(halved, column, row, strict=True))
            for k, row in enumerate(cosines)
        ]
        for column in zip(*values, strict=True)
    ]
    return Piece(start, end, series)


def fit(
    function: Callable[[Number], Sequence[Number]],
    weights: Callable[[float], Sequence[float]],
    first: float,
    last: float,
) -> list[Piece]:
    """One piece up to `first`, then octaves, halved as needed."""

    def refine(start: float, end: float) -> list[Piece]:
        piece = interpolate(function, start, end)
        tails = (max(abs(series[-1]), abs(series[-2]) / 10) for series in piece.series)
        if all(tail * w < TOLERANCE for tail, w in zip(tails, weights(end), strict=True)):
            return [piece]
        return refine(start, (start + end) / 2) + refine((start + end) / 2, end)

    edges = [0, first]
    while edges[-1] < last:
        edges.append(min(2 * edges[-1], last))
    return [piece for ends in pairwise(edges) for piece in refine(*ends)]


def evaluate(pieces: list[Piece], column: int, z: Number) -> Number:
    start, end, series = next((piece for piece in pieces if z <= piece.end), pieces[-1])
    return saturation.chebyshev(series[column], (2 * z - start - end) / (mpf(end) - start))


def _rounded(coefficient: Number) -> float:
    """Without the digits that no sum of doubles could show, or the sign of a zero."""
    return round(float(coefficient), 22) + 0.0


def main() -> None:
    mp.dps = DIGITS
    line = Line()

    def weights(z: float) -> saturation.Series:
        """The relative error that a unit of each series causes; dp/dT is held less tightly."""
        return saturation.Series(z * z, z / rhoc, z, 1, 1e-6, 1e-6, 3e-4, 3e-4)

    by_T = fit(line, weights, LAST_FITTED, float(line.z_triple))

    def w_at(z: Number) -> Number:
        return z * mp.sqrt(-evaluate(by_T, 0, z))

    ends = float(w_at(mpf(LAST_FITTED))), float(w_at(line.z_triple))

    def inverse(w: Number) -> list[Number]:
        w = max(w, mpf(ends[0]))
        z = mp.findroot(lambda z: w_at(z) - w, (6 * w, 6.1 * w), tol=1e-40)
        return [(z / w) ** 2]

    by_p = fit(inverse, lambda w: (10 * w * w / Tc,), *ends)

    def listed(pieces: list[Piece]) -> str:
        return ",\n".join(json.dumps(piece[1:], default=_rounded) for piece in pieces)

    saturation.FILE.write_text(
        f'{{"version": 1,\n"by_temperature": [\n{listed(by_T)}],\n'
        f'"by_pressure": [\n{listed(by_p)}]}}\n'
    )
    print(f"{len(by_T)} pieces by temperature and {len(by_p)} by pressure: {saturation.FILE}")


if __name__ == "__main__":
    main()
