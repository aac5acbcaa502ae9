"""Every published check value, on the Python equations and on the compiled code."""

from functools import cache

import pytest

import medium
from medium import Medium, _core
from medium.equations import (
    conductivity,
    dielectric,
    ice,
    ionization,
    surface_tension,
    transport,
    viscosity,
)
from medium.equations.iapws95 import helmholtz
from medium.equations.if97 import basic
from tests.support import check_values

NM, MOL_PER_LITRE = 1e-9, 1e3 * dielectric.M
if97, iapws95 = Medium(refine=True), Medium("IAPWS95")


def each_row(*tables, quantities=None):
    rows = [
        row for row in check_values(*tables) if quantities is None or row.quantity in quantities
    ]
    assert rows
    return pytest.mark.parametrize("row", rows, ids=repr)


@each_row("r14_08_melting_sublimation")
def test_ice(row):
    T, name = row.inputs["T"], row.equation.removeprefix("melt_")
    if name == "sublimation":
        row.check(ice.sublimation_pressure(T))
        row.check(medium.sublimation_pressure(T))
    else:
        row.check(ice.melting_pressure(T, name))
        row.check(medium.melting_pressure(T, name))


@each_row("r1_76_surface_tension")
def test_surface_tension(row):
    T = row.inputs["T"]
    row.check(surface_tension.surface_tension(T))
    row.check(medium.surface_tension(T))
    row.check(if97.saturation(T=T).surface_tension)
    row.check(iapws95.saturation(T=T).surface_tension)


@each_row("r11_ionization")
def test_ionization_constant(row):
    edition = 2000 + int(row.equation[-2:])
    row.check(ionization.pKw(**row.inputs, edition=edition))
    row.check(medium.pKw(**row.inputs, edition=edition))
    if row.inputs == {"T": 600, "rho": 700}:
        row.check(getattr(if97.state(**row.inputs), "pKw" if edition == 2024 else "pKw_2007"))


@cache
def density(p, T):
    """By the Python IAPWS-95, which also reaches the table's supercooled liquid."""
    rho = iapws95.rho_pT(p, max(T, 301.5))
    for _ in range(8):
        phase = helmholtz.properties(rho, T)
        rho += (p - phase.p) * rho * phase.kappa_T
    return float(rho)


@each_row("r8_97_dielectric")
def test_dielectric_constant(row):
    T, rho = row.inputs["T"], density(**row.inputs)
    if row.quantity == "rho_molar":
        row.check(rho / MOL_PER_LITRE)
        return
    row.check(dielectric.dielectric_constant(T, rho))
    row.check(medium.dielectric_constant(T, rho))
    if row.inputs["p"] < 1e9 and T > 273.16:  # the other two states are ice
        row.check(iapws95.state(**row.inputs).dielectric_constant)


def scientific_terms(T, rho):
    if rho == 0:
        return {"lambda": conductivity.background(T, rho)}
    phase, reference = helmholtz.properties(rho, T), helmholtz.properties(rho, transport.TR)
    slopes = (rho * phase.kappa_T, rho * reference.kappa_T)
    xi, mu = transport.correlation_length(T, rho, *slopes), viscosity.scientific(T, rho, *slopes)
    return {
        "xi": xi / NM,
        "mu": mu,
        "mu2": viscosity.mu2(xi),
        "lambda0": conductivity.lambda0(T),
        "lambda1": conductivity.lambda1(T, rho),
        "lambda2": conductivity.lambda2(T, rho, phase.cp, phase.cv, mu, xi),
        "lambda": conductivity.scientific(T, rho, phase.cp, phase.cv, *slopes),
    }


def industrial_terms(region, T, p=None, rho=None):
    phase = getattr(basic, f"region{region}")(p or rho, T)
    rho, cp, cv = phase.rho, phase.cp, phase.cv
    slopes = (rho * phase.kappa_T, conductivity.industrial_drho_dp_TR(rho))
    xi, mu = transport.correlation_length(T, rho, *slopes), viscosity.industrial(T, rho)
    return {
        **{"rho": rho, "cp": cp, "cv": cv, "mu": mu, "xi": xi / NM},
        "drho_dp": slopes[0] * 1e6,
        "drho_dp_TR": slopes[1] * 1e6,
        "Z": conductivity.Z(rho, cp, cv, xi),
        "lambda0": conductivity.lambda0(T),
        "lambda1": conductivity.lambda1(T, rho),
        "lambda2": conductivity.lambda2(T, rho, cp, cv, mu, xi),
        "lambda": conductivity.industrial(T, rho, cp, cv, slopes[0]),
    }


@each_row("r12_08_viscosity", "r15_11_conductivity")
def test_transport_equations(row):
    if row.equation == "viscosity_mu2_is_1":
        row.check(viscosity.industrial(**row.inputs))
    elif "industrial" in row.equation:
        row.check(industrial_terms(row.equation[-1], **row.inputs)[row.quantity])
    else:
        row.check(scientific_terms(**row.inputs)[row.quantity])


@each_row("r12_08_viscosity", "r15_11_conductivity", quantities=("mu", "lambda"))
def test_compiled_transport(row):
    name = "viscosity" if row.quantity == "mu" else "conductivity"
    if "industrial" in row.equation:
        row.check(getattr(if97.state(**row.inputs), name))
        return
    if row.equation == "viscosity_mu2_is_1":
        row.check(_core.kernel("viscosity_industrial", row.inputs["T"], row.inputs["rho"]))
    row.check(getattr(medium, name)(**row.inputs))
    if row.inputs["rho"] > 0:
        row.check(getattr(iapws95.state(**row.inputs), name))
