"""Seeded sets of exact states: whole regions, and dense sets where solvers tend to fail."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from medium import Medium
from medium.arrays import Request, evaluate
from medium.core.catalog import PROPERTY_CODES
from medium.equations import ice
from medium.equations.constants import Tc, pc, rhoc
from medium.equations.if97 import BACKWARD
from medium.equations.if97 import boundaries as b
from medium.inputs import convert

Array = NDArray[np.float64]
Points = dict[str, Array]
Sampler = Callable[[Medium, Generator, int], Points]

COLUMNS = ("p", "T", "rho", "v", "h", "s", "u", "x", "region")


def solve(
    medium: Medium,
    pair: str,
    first: Array | float,
    second: Array | float,
    names: tuple[str, ...] = COLUMNS,
    options: int = 0,
) -> Points:
    """Just these properties, in one pass. The medium gives NaN out of range."""
    request = Request(medium, pair, options, convert(p=first, h=second))
    columns = evaluate(request, [PROPERTY_CODES[name] for name in names])
    return {name: columns[PROPERTY_CODES[name]] for name in names}


def select(points: Points, chosen: NDArray[np.bool_]) -> Points:
    return {name: column[chosen] for name, column in points.items()}


def join(*parts: Points) -> Points:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _log_uniform(rng: Generator, low: float, high: float, count: int) -> Array:
    return np.exp(rng.uniform(np.log(low), np.log(high), count))


def _offsets(rng: Generator, count: int, largest: float, sign: int = 0) -> Array:
    """Down to 1e-12 of the largest, to one side or to both. One in twenty is zero."""
    signs = sign or rng.choice([-1, 1], count)
    return signs * largest * _log_uniform(rng, 1e-12, 1, count) * (rng.random(count) > 0.05)


def _filled(draw: Callable[[], Points], count: int) -> Points:
    parts = [draw()]
    for _ in range(100):
        if sum(len(part["T"]) for part in parts) >= count:
            return {name: column[:count] for name, column in join(*parts).items()}
        parts.append(draw())
    raise RuntimeError("too few of the points drawn are in range")


def _in_range(points: Points) -> Points:
    return select(points, points["region"] > 0)


def if97_region(
    region: int, water: Medium, rng: Generator, count: int, low: bool = False
) -> Points:
    """Uniform in p and T, as in the papers. With `low`, half is uniform in ln p instead."""
    if region == 4:
        return wet(water, rng, count)
    p_min = {1: b.P_SAT_MIN, 2: b.P_SAT_MIN, 3: b.P_SAT_13, 5: b.P_SAT_MIN}[region]
    p_max = b.P_MAX_5 if region == 5 else b.P_MAX
    T_range = {1: (b.T_MIN, b.T_13), 2: (b.T_MIN, b.T_25), 3: (b.T_13, b.T_23_MAX)}

    def draw() -> Points:
        p = rng.uniform(p_min, p_max, count)
        if low:
            p[::2] = _log_uniform(rng, p_min, p_max, len(p[::2]))
        T = rng.uniform(*T_range.get(region, (b.T_25, b.T_MAX)), count)
        edge = np.where(T > b.T_13, b.pB23(T), water.psat(np.minimum(T, b.T_13)))
        inside = (p <= edge) == (region in (2, 5))
        return {"p": p[inside], "T": T[inside]}

    inputs = _filled(draw, count)
    return solve(water, "pT", inputs["p"], inputs["T"])


def single_phase(water: Medium, rng: Generator, count: int) -> Points:
    """Any formulation's box, uniform in T, and half in p and half in ln p."""
    box = water.limits

    def draw() -> Points:
        p = rng.uniform(0, box.p_max, count)
        p[::2] = _log_uniform(rng, 1, box.p_max, len(p[::2]))
        return _in_range(solve(water, "pT", p, rng.uniform(box.T_min, box.T_max, count)))

    return _filled(draw, count)


def wet(water: Medium, rng: Generator, count: int) -> Points:
    return solve(water, "Tx", rng.uniform(water.limits.T_sat_min, Tc, count), rng.random(count))


def saturation_line(water: Medium, rng: Generator, count: int) -> Points:
    """On the line, and just inside and outside it."""
    n = count // 2
    T = rng.uniform(water.limits.T_sat_min, Tc, n)
    inside = solve(water, "Tx", T, _offsets(rng, n, 0.01) % 1)
    outside = solve(water, "pT", inside["p"] * (1 + _offsets(rng, n, 0.01)), T)
    return join(inside, solve(water, "Tx", T[::20], 1.0), _in_range(outside))


def critical_point(water: Medium, rng: Generator, count: int) -> Points:
    n = count // 3
    T = Tc + _offsets(rng, n, 1.0)
    return join(
        solve(water, "Trho", T, rhoc * (1 + _offsets(rng, n, 0.01) * 40)),
        solve(water, "Trho", T, rng.uniform(250, 400, n)),
        solve(water, "Tx", Tc - abs(T - Tc), np.clip(rng.uniform(-0.1, 1.1, n), 0, 1)),
    )


def if97_seams(water: Medium, rng: Generator, count: int) -> Points:
    n = count // 4
    p = b.P_SAT_13 + (b.P_MAX - b.P_SAT_13) * rng.random(n) ** 3
    hot = _log_uniform(rng, 1, b.P_MAX, n)
    return _in_range(
        join(
            solve(water, "pT", p, b.T_13 + _offsets(rng, n, 0.3)),
            solve(water, "pT", p, b.TB23(p) + _offsets(rng, n, 0.3)),
            solve(water, "pT", hot, b.T_25 + _offsets(rng, n, 0.3)),
            solve(water, "Tx", b.T_13 + _offsets(rng, n, 0.3), rng.random(n)),
        )
    )


def if97_subregion_boundaries(water: Medium, rng: Generator, count: int) -> Points:
    n = count // 5
    p, dense = rng.uniform(6.6e6, b.P_MAX, n), rng.uniform(pc + 1e5, b.P_MAX, n)
    T = rng.uniform(water.Tsat(b.P_2AB) + 1, b.T_25, n)
    near = join(
        solve(water, "pT", b.P_2AB + _offsets(rng, n, 5e4), T),
        solve(water, "ph", p, b.hB2bc(p) + _offsets(rng, n, 3e3)),
        solve(water, "ps", p, b.S_2BC + _offsets(rng, n, 5)),
        solve(water, "ph", dense, BACKWARD["h3ab_p"](dense) + _offsets(rng, n, 3e3)),
        solve(water, "ps", dense, b.S_3AB + _offsets(rng, n, 5)),
    )
    return solve(water, "pT", near["p"], near["T"])


def range_edges(water: Medium, rng: Generator, count: int) -> Points:
    """Along every edge of the range, and into its corners."""
    box = water.limits
    pressures = [box.p_min, box.p_sat_min, box.p_max]
    temperatures = [box.T_min, box.T_sat_min, box.T_max]
    if water.formulation == "IF97":
        pressures.append(b.P_MAX_5)
        temperatures += [b.T_13, b.T_23_MAX, b.T_25]

    def draw() -> Points:
        p = rng.choice(pressures, count) * (1 + _offsets(rng, count, 0.01))
        T = rng.choice(temperatures, count) + _offsets(rng, count, 1.0)
        p[0::4] = _log_uniform(rng, 1, box.p_max, len(p[0::4]))
        p[1::8] = _log_uniform(rng, box.p_min, box.p_sat_min, len(p[1::8]))
        T[2::4] = rng.uniform(box.T_min, box.T_max, len(T[2::4]))
        return _in_range(solve(water, "pT", p, T))

    return _filled(draw, count)


def cold_water(water: Medium, rng: Generator, count: int) -> Points:
    """Around the density maximum, and the cold end of the dome."""
    n, T_min = count // 2, water.limits.T_sat_min
    T = T_min + 10 * rng.random(n) ** 2
    liquid = solve(water, "pT", _log_uniform(rng, 600, 30e6, n), T)
    return join(_in_range(liquid), solve(water, "Tx", T, _log_uniform(rng, 1e-12, 1, n)))


def ice_boundaries(water: Medium, rng: Generator, count: int) -> Points:
    curves = [*ice.MELTING.values(), ice.SUBLIMATION]
    parts = []
    for name, curve in zip([*ice.MELTING, None], curves, strict=True):
        n = count // len(curves) * 2
        T = rng.uniform(max(curve.T_min, water.limits.T_min), curve.T_max, n)
        p = ice.melting_pressure(T, name) if name else ice.sublimation_pressure(T)
        parts.append(solve(water, "pT", p, T + _offsets(rng, n, 1.0, sign=1)))
    return _in_range(join(*parts))


WHOLE: dict[str, dict[str, Sampler]] = {
    "IF97": {f"region {k}": partial(if97_region, k, low=True) for k in range(1, 6)},
    "IAPWS95": {"single phase": single_phase, "wet": wet},
}
_EVERY_FORMULATION: dict[str, Sampler] = {
    "saturation line": saturation_line,
    "critical point": critical_point,
    "edges and corners": range_edges,
    "cold water": cold_water,
}
DENSE: dict[str, dict[str, Sampler]] = {
    "IF97": {**_EVERY_FORMULATION, "seams": if97_seams, "subregions": if97_subregion_boundaries},
    "IAPWS95": {**_EVERY_FORMULATION, "ice": ice_boundaries},
}
