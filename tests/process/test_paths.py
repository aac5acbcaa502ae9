"""Paths: they hold their property, join their ends and turn exactly at saturation."""

import numpy as np
import pytest

from medium import Medium
from medium.process import isenthalp, isentrope, isobar, isochore, isotherm
from tests.support import assert_close

PATHS = {"p": isobar, "T": isotherm, "rho": isochore, "s": isentrope, "h": isenthalp}
EXACT = Medium(refine=True)

# The constant property, its value, another at both ends, and the crossings' x in order.
CASES = [
    ("p", 10e5, "T", (300.0, 800.0), [0, 1]),
    ("p", 22.06e6, "T", (600.0, 700.0), [0, 1]),
    ("p", 25e6, "T", (300.0, 900.0), []),
    ("p", 10e5, "h", (1e6, 2e6), []),
    ("T", 500.0, "p", (50e5, 1e4), [0, 1]),
    ("T", 640.0, "p", (30e6, 10e6), [0, 1]),
    ("T", 700.0, "p", (50e6, 1e5), []),
    ("rho", 5.0, "T", (300.0, 900.0), [1]),
    ("rho", 800.0, "T", (400.0, 560.0), [0]),
    ("s", 6500.0, "p", (160e5, 5e3), [1]),
    ("s", 2500.0, "p", (100e5, 1e4), [0]),
    ("h", 1e6, "p", (100e5, 1e4), [0]),
    ("h", 2.75e6, "p", (150e5, 1e5), [1, 1]),
]


@pytest.mark.parametrize("formulation", ["IF97", "IAPWS95"])
@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize(("held", "value", "other", "ends", "crossings"), CASES, ids=str)
def test_path(held, value, other, ends, crossings, backward, formulation):
    water, order = Medium(formulation, refine=True), -1 if backward else 1
    start, end = (water.state(**{held: value, other: at}) for at in ends[::order])
    path = PATHS[held](start, end, 40)
    assert path.shape == (40,)
    assert_close(getattr(path, held), value, rtol=1e-15)
    assert_close(getattr(path, other)[[0, -1]], ends[::order], rtol=1e-9)

    wet = (path.x > 1e-9) & (path.x < 1 - 1e-9)
    edges = [i + int(wet[i]) for i in np.flatnonzero(wet[1:] != wet[:-1])]
    assert_close(path.x[edges], crossings[::order], atol=1e-9)
    saturated = water.state_Tx(path.T[edges], np.array(crossings[::order], float))
    assert_close(path.h[edges], saturated.h, rtol=1e-7)
    assert_close(path.p[edges], saturated.p, rtol=1e-7)


def test_isochore_of_cold_water_meets_saturation_twice():
    path = isochore(EXACT.state_Trho(273.3, 999.9), EXACT.state_Trho(290.0, 999.9))
    first, second = path.T[abs(EXACT.state_Tx(path.T, 0.0).rho - 999.9) < 1e-9]
    assert first < 277.13 < second


def test_crossings_are_kept_however_few_the_points():
    path = isobar(EXACT.state_pT(1e5, 300.0), EXACT.state_pT(1e5, 500.0), 2)
    assert_close(path.h[1:3], EXACT.state_px(1e5, [0, 1]).h)


def test_end_on_the_saturation_line_is_not_repeated():
    path = isobar(EXACT.state_px(1e5, 0.0), EXACT.state_px(1e5, 1.0), 5)
    assert_close(path.x, [0, 0.25, 0.5, 0.75, 1], atol=1e-12)


START = EXACT.state_pT(1e5, 300.0)


@pytest.mark.parametrize(
    ("end", "points", "message"),
    [
        (EXACT.state_pT(2e5, 500.0), 50, "must share their p, but have 100000 and 200000"),
        (EXACT.state_pT(1e5, [400.0, 500.0]), 50, "one valid state"),
        (EXACT.state_pT(1e5, np.nan), 50, "one valid state"),
        (START, 1, "points must be"),
        (START, 10**9, "points must be"),
        (START, 2.5, "points must be"),
    ],
)
def test_impossible_path(end, points, message):
    with pytest.raises(ValueError, match=message):
        isobar(START, end, points)
