"""The fitted saturation line against the Maxwell condition, solved afresh."""

import numpy as np
import pytest
from mpmath import mp, mpf

from medium import Medium
from medium.equations.constants import Tc, Tt, pc, rhoc
from medium.equations.iapws95 import saturation
from tests.support import assert_close
from tools.fit_iapws95_saturation import maxwell

WATER = Medium("IAPWS95")
RNG = np.random.default_rng(6)
PIECE_ENDS = np.array([piece.end for piece in saturation.pieces("by_temperature")])
# One temperature inside every piece that is fitted: down to 60 nK below Tc.
SAMPLES = [Tt, Tc - 1e-3, *(Tc - RNG.uniform(PIECE_ENDS[:-1], PIECE_ENDS[1:]) ** 2)]


@pytest.mark.parametrize("T", SAMPLES, ids="{:.8f}".format)
def test_maxwell_condition(T):
    line = WATER.saturation(T=T)
    liquid, vapour = line.liquid, line.vapour
    with mp.workdps(50):
        exact = maxwell(mpf(T), liquid.rho, vapour.rho)
    p, rho_liquid, rho_vapour, dp_dT, *caloric = map(float, exact)
    assert_close([line.p, liquid.rho, vapour.rho], [p, rho_liquid, rho_vapour], rtol=1e-13)
    assert_close(liquid.derivative("p", "T", "x"), dp_dT, rtol=1e-12)
    assert_close([liquid.h, vapour.h], caloric[:2], atol=3e-8)
    assert_close([liquid.s, vapour.s], caloric[2:], atol=1e-10)
    assert_close(WATER.Tsat(max(p, WATER.limits.p_sat_min)), T, atol=1e-12)
    assert_close(saturation.densities(T), [liquid.rho, vapour.rho], rtol=1e-13)


def test_reference_state():
    liquid = WATER.state_Tx(Tt, 0)
    assert_close([liquid.u, liquid.s], 0, atol=1e-7)
    assert_close(liquid.p, 611.654771, atol=5e-7)
    assert liquid.p == WATER.limits.p_sat_min
    assert WATER.Tsat(liquid.p) == Tt


def test_curves_are_monotonic_to_the_last_double():
    T = np.unique(Tc - np.geomspace(1e-13, Tc - 278, 20_000))
    line = WATER.saturation(T=T)
    assert T[-1] == np.nextafter(Tc, 0)
    assert np.all(line.liquid.rho > rhoc) and np.all(line.vapour.rho < rhoc)
    assert np.all(np.diff(line.liquid.rho) < 0) and np.all(np.diff(line.vapour.rho) > 0)
    assert np.all(np.diff(line.p) > 0) and line.p[-1] < pc
    assert np.all(np.diff(line.vapour.h - line.liquid.h) < 0)


def test_the_line_ends_at_the_critical_point():
    for line in (WATER.saturation(T=Tc), WATER.saturation(p=pc)):
        assert (line.p, line.T, line.liquid.rho, line.vapour.rho) == (pc, Tc, rhoc, rhoc)
        assert (line.liquid.h, line.liquid.s) == (line.vapour.h, line.vapour.s)
        assert_close(line.liquid.h, WATER.state_Trho(Tc, rhoc).h, atol=1e-7)


def test_pieces_meet():
    T = Tc - PIECE_ENDS[PIECE_ENDS > 0.01][:-1] ** 2
    below, above = (WATER.state_Tx(T + step, 0.5) for step in (-2e-13, 2e-13))
    for name in ("p", "rho", "h", "s"):
        assert_close(getattr(above, name), getattr(below, name), rtol=1e-11)


@pytest.mark.parametrize("x", [0.0, 1.0])
def test_slopes_of_the_series_agree_with_the_potential(x):
    end = WATER.state_Tx(np.linspace(Tt, Tc - 0.01, 500), x)
    dp_dT = end.derivative("p", "T", "x")
    dv_dT = end.v * (end.alpha_v - end.kappa_T * dp_dT)
    assert_close(end.derivative("v", "T", "x"), dv_dT, rtol=1e-7, atol=1e-15)
    ds_dT = end.cp / end.T - end.v * end.alpha_v * dp_dT
    assert_close(end.derivative("s", "T", "x"), ds_dT, rtol=1e-7)


def test_densities_refuse_a_temperature_off_the_line():
    with pytest.raises(ValueError, match="not on the saturation line"):
        saturation.densities(270)
