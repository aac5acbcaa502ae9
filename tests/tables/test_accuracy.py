"""The default table against IAPWS-95: the figures of docs/tables.md."""

import numpy as np
import pytest

from medium.equations.constants import Tc, pc
from tests.support import assert_close
from tests.tables.states import (
    EXACT,
    P_MAX,
    P_MIN,
    T_MAX,
    T_MIN,
    around_critical,
    clear_of_critical,
    everywhere,
    pressures,
)


def assert_values_hold(table, p, h, keep=clear_of_critical, rho=1e-5):
    found, exact = table.state_ph(p, h), EXACT.state_ph(p, h)
    kept = keep(exact)
    assert kept.mean() > 0.8
    assert_close(found.T[kept], exact.T[kept], atol=1e-3)
    assert_close(found.rho[kept], exact.rho[kept], rtol=rho)
    assert_close(found.s[kept], exact.s[kept], atol=0.02)


def test_range_and_size(table, table_path):
    assert table.limits[:4] == (P_MIN, P_MAX, T_MIN, T_MAX)
    assert table_path.stat().st_size <= 10_000_000


def test_values_everywhere(table):
    assert_values_hold(table, *everywhere(100_000))


@pytest.mark.parametrize("offset", [0, 1e-4, 1e-2, 1, 100, -1e-4, -1e-2, -1, -100])
@pytest.mark.parametrize("x", [0, 1])
def test_values_on_both_sides_of_the_saturation_line(table, x, offset):
    p = pressures(3000, pc)
    assert_values_hold(table, p, EXACT.state_px(p, x).h + offset)


@pytest.mark.parametrize("T", [T_MIN, T_MAX])
def test_the_sources_states_on_the_edges_are_in_range(table, T):
    edge = EXACT.state_pT(pressures(3000), T)
    assert_values_hold(table, edge.p, edge.h)
    assert_close(table.T_ps(edge.p, edge.s), T, atol=1e-3)
    assert_close(table.T_hs(edge.h, edge.s), T, atol=2e-3)


def test_values_around_the_critical_point(table):
    assert_values_hold(table, *around_critical(50_000), keep=lambda st: st.p > 0, rho=2e-4)


def test_slopes_around_the_critical_point_keep_their_sign_and_w_its_size(table):
    state = table.state_ph(*around_critical(50_000))
    single = state.region != 4
    for name in ("cp", "cv", "alpha_v", "kappa_T", "viscosity", "conductivity"):
        values = getattr(state, name)[single]
        assert np.all((values > 0) & np.isfinite(values)), name
    assert np.all((state.w > 50) & (state.w < 400))


def test_slopes_until_20_kPa_from_the_critical_pressure(table):
    p, h = around_critical(50_000)
    found, exact = table.state_ph(p, h), EXACT.state_ph(p, h)
    kept = (np.abs(p - pc) > 2e4) & (exact.region != 4)
    for name in ("cp", "cv", "w", "alpha_v", "kappa_T", "conductivity"):
        assert_close(getattr(found, name)[kept], getattr(exact, name)[kept], rtol=0.02)


SLOPES = {"cp": 2e-3, "cv": 3e-3, "w": 2e-3, "kappa_T": 4e-3, "viscosity": 5e-5}
SLOPES |= {"conductivity": 5e-4, "prandtl": 2e-3}


def test_slopes_and_transport(table):
    p, h = everywhere(50_000)
    found, exact = table.state_ph(p, h), EXACT.state_ph(p, h)
    kept = clear_of_critical(exact)
    single = kept & (exact.region != 4)
    for name, allowed in SLOPES.items():
        where = kept if name in ("cv", "w") else single
        assert_close(getattr(found, name)[where], getattr(exact, name)[where], rtol=allowed)
    assert_close(found.alpha_v[single], exact.alpha_v[single], rtol=2e-3, atol=2e-7)
    assert_close(found.joule_thomson[kept], exact.joule_thomson[kept], rtol=2e-3, atol=2e-9)
    for by, held, rtol, atol in (("p", "h", 4e-3, 0), ("h", "p", 2e-4, 5e-9)):
        slopes = (state.derivative("rho", by, held)[kept] for state in (found, exact))
        assert_close(*slopes, rtol=rtol, atol=atol)
    assert np.array_equal(found.phase[kept], exact.phase[kept])
    assert np.array_equal(found.region[kept], exact.region[kept])
    assert np.isnan(found.cp[kept & ~single]).all()


def test_saturation(table):
    p = pressures(3000, pc - 0.3e6)
    found, exact = table.saturation(p=p), EXACT.saturation(p=p)
    assert_close(found.T, exact.T, atol=1e-3)
    assert_close(found.dp_dT, exact.dp_dT, rtol=1e-4)
    for phase in ("liquid", "vapour"):
        ours, theirs = getattr(found, phase), getattr(exact, phase)
        assert_close(ours.rho, theirs.rho, rtol=2e-5)
        assert_close(ours.cp, theirs.cp, rtol=2e-3)
        assert_close(ours.w, theirs.w, rtol=2e-3)
        assert_close(ours.derivative("s", "p", "x"), theirs.derivative("s", "p", "x"), rtol=1e-3)


def test_the_line_ends_at_the_critical_point(table):
    assert (table.Tsat(pc), table.psat(Tc)) == (Tc, pc)
    for x in (0, 0.5, 1):
        assert_close(table.state_px(pc, x).rho, 322, rtol=1e-4)


def test_the_recorded_findings_are_those_of_an_independent_check(table):
    checked, deviations, near_critical = table.table.findings
    p, h = everywhere(100_000)
    found, exact = table.state_ph(p, h), EXACT.state_ph(p, h)
    worst = np.abs(found.T - exact.T)[clear_of_critical(exact)].max()
    assert checked > 100_000
    assert_close(deviations["T"], worst, rtol=0.2)
    assert deviations["rho"] <= 1e-5 < near_critical["rho"] <= 2e-4
