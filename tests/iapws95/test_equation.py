"""The published check values, and the compiled potential against high-precision arithmetic."""

import numpy as np
import pytest
from mpmath import mp, mpf

from medium import Medium, _core
from medium.core.kernels import iapws95 as kernels
from medium.equations.constants import Tc, rhoc
from medium.equations.iapws95 import helmholtz
from tests.iapws95 import samples
from tests.support import assert_close, check_values

WATER = Medium("IAPWS95")
ROWS = check_values("iapws95", "papers", "r12_08_viscosity", "r15_11_conductivity")


def rows(equation, *quantities):
    found = [
        r for r in ROWS if r.equation == equation and r.quantity in (quantities or [r.quantity])
    ]
    assert found
    return pytest.mark.parametrize("row", found, ids=repr)


@rows("iapws95_phi")
def test_potential_and_derivatives(row):
    delta, tau = row.inputs["rho"] / rhoc, Tc / row.inputs["T"]
    part, _, by = row.quantity.partition("_")
    scaled = (helmholtz.ideal if part == "phi0" else helmholtz.residual)(delta, tau)
    value = getattr(scaled, by.replace("d", "x") or "value")
    row.check(value / delta ** by.count("d") / tau ** by.count("t"))


@rows("iapws95_virial")
def test_virial_coefficients(row):
    with mp.workdps(50):
        rho = mpf("1e-15")
        residual = helmholtz.residual(rho / rhoc, Tc / mpf(row.inputs["T"]))
        row.check(float(residual.x / rho if row.quantity == "B" else residual.xx / rho**2))


@rows("iapws95")
def test_single_phase(row):
    row.check(getattr(WATER.state(**row.inputs), row.quantity))


@rows("iapws95_saturation")
def test_saturation(row):
    name, _, phase = row.quantity.partition("_")
    found = getattr(WATER.state_Tx(row.inputs["T"], float(phase == "vap")), name)
    row.check(found, digits=1 if "allow one unit" in row.note else 0.5)


@rows("viscosity_full", "mu")
def test_viscosity_with_its_critical_enhancement(row):
    row.check(WATER.state(**row.inputs).viscosity)


@rows("conductivity_full", "lambda")
def test_conductivity(row):
    state = WATER.state_Trho(row.inputs["T"], row.inputs["rho"] or 1e-20)
    row.check(state.conductivity)


@pytest.mark.parametrize(("rho", "T"), [(0.01, 300), (322, 648), (330, 647.1), (1100, 255)])
def test_derivatives_are_those_of_the_potential(rho, T):
    def value(delta, tau):
        terms = helmholtz.ideal_terms(delta, tau) + helmholtz.residual_terms(delta, tau)
        return sum(term.value for term in terms)

    with mp.workdps(40):
        delta, tau = mpf(rho) / rhoc + mpf("1e-9"), Tc / mpf(T)
        found = helmholtz.potential(delta * rhoc, mpf(T))
        for part, (i, j) in zip(
            found, [(0, 0), (1, 0), (2, 0), (0, 1), (0, 2), (1, 1)], strict=True
        ):
            expected = mp.diff(value, (delta, tau), (i, j)) * delta**i * tau**j
            assert abs(part - expected) < 1e-12 * (1 + abs(expected))


@pytest.mark.parametrize("family", [samples.everywhere, samples.melting, samples.around_critical])
def test_compiled_potential_against_mpmath(family):
    states = samples.draw(family, 40)
    one_phase = states["x"] % 1 == 0
    with mp.workdps(30):
        for rho, T in zip(states["rho"][one_phase], states["T"][one_phase], strict=True):
            exact = [float(part) for part in helmholtz.potential(mpf(rho), mpf(T))]
            assert_close(_core.kernel("iapws95_potential", rho, T), exact, rtol=1e-13, atol=3e-11)


def test_terms_are_left_out_only_where_they_vanish():
    rho, T = np.meshgrid(np.linspace(1e-3, 1240, 400), np.linspace(251, 1273, 400))
    state = samples.WATER.state_Trho(T, rho)
    rho, T = (column[state.x % 1 == 0] for column in (rho, T))
    parts = helmholtz.residual_parts(rho / rhoc, Tc / T)
    near = (rho < kernels.NEAR_RHO_MAX) & (T > kernels.NEAR_T_MIN) & (T < kernels.NEAR_T_MAX)
    assert np.abs(parts.short_of_dense)[:, rho >= kernels.RHO_DENSE].max() < 1e-18
    assert np.abs(parts.near_critical)[:, ~near].max() < 1e-18


@pytest.mark.parametrize(
    ("pair", "a", "b"),
    [("ph", 5e6, 5e5), ("ph", 1e5, 3e6), ("ph", 1e6, 2e6), ("ps", 5e8, 3e3), ("Trho", 640, 300)],
)
def test_state_derivatives_against_differences(pair, a, b):
    solve, (first, second) = getattr(WATER, f"state_{pair}"), (pair[0], pair[1:])
    for of in {"p", "T", "rho", "h", "s", "u"} - {first, second}:
        rise = getattr(solve(a * (1 + 1e-6), b), of) - getattr(solve(a * (1 - 1e-6), b), of)
        assert_close(solve(a, b).derivative(of, first, second), rise / (2e-6 * a), rtol=1e-4)
