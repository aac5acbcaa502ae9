"""The pump worksheet of Ochkov, Orlov and Gerik, '"Live" Formulations of IAPWS', Fig. 5."""

from dataclasses import replace
from typing import Any

from medium import State
from medium.explain import Line, Section
from medium.explain.as_html import document_html
from medium.explain.sheet import Sheet
from medium.process import compress
from medium_app import inputs
from medium_app.inputs import InputError
from medium_app.units import Kind
from medium_app.web.query import Query, blaming

_KINDS = {kind.si: kind for kind in reversed(Kind)}
"""By SI unit. Reversed, so that Pa is a pressure and not a difference."""


def _liquid_inlet(query: Query) -> State:
    texts = {"p": query.required("p_in"), "T": query.required("T")}
    medium, atmosphere = query.medium, query.atmosphere
    for name, text in texts.items():
        query.wording.note(text, inputs.INPUT_KINDS[name])
    try:
        inlet = inputs.state_from_text(medium, texts, atmosphere=atmosphere, system=query.system)
    except InputError as error:
        raise InputError(error.problem, "T" if error.field == "T" else "p_in", error.hint) from None
    if inlet.x > 0:
        hint = inputs.unit_slip(medium, texts, atmosphere)
        raise InputError("at this pressure and temperature the inlet is steam", "T", hint)
    return inlet


def _worksheet(inlet: State, p_out: float, mass_flow: float, efficiency: float) -> Section:
    sheet = Sheet("pump", "Power of a water pump")
    q = sheet.given("q_m", mass_flow, Kind.MASS_FLOW.si, "mass flow")
    before = sheet.given("p_in", inlet.p, "Pa", "inlet pressure")
    after = sheet.given("p_out", p_out, "Pa", "outlet pressure")
    sheet.given("T", inlet.T, "K", "temperature")
    eta = sheet.given("eta", efficiency, "", "efficiency")
    mean = sheet.show("p_mean", (before + after) / 2, "Pa", "mean pressure")
    density = inlet.medium.rho_pT(mean.value, inlet.T)
    rho = sheet.given("rho", density, Kind.DENSITY.si, "density at the mean pressure and T")
    sheet.show("q_v", q / rho, Kind.VOLUME_FLOW.si, "volume flow")
    sheet.show("N", q * (after - before) / (rho * eta), Kind.POWER.si, "shaft power")
    return sheet.section


def _in_units(section: Section, query: Query) -> Section:
    """Its formulas relate quantities, so they hold in any units."""
    lines = [block for block in section.blocks if isinstance(block, Line)]
    units = [query.unit(_KINDS[line.unit]) for line in lines]
    return replace(
        section,
        blocks=[
            line._replace(value=unit.from_si(line.value), unit=unit.label)
            for line, unit in zip(lines, units, strict=True)
        ],
    )


def pump(query: Query) -> dict[str, Any]:
    mass_flow, inlet = query.quantity("mass_flow", Kind.MASS_FLOW), _liquid_inlet(query)
    p_out = query.quantity("p_out", Kind.PRESSURE)
    efficiency = query.quantity("efficiency", Kind.FRACTION)
    if mass_flow < 0:
        raise InputError("the mass flow cannot be negative", "mass_flow")
    if not 0 < efficiency <= 1:
        raise InputError("the efficiency must be above 0 and at most 1, or 100 %", "efficiency")
    if p_out < inlet.p:
        raise InputError("the outlet pressure is below the inlet's", "p_out")
    with blaming("p_out"), query.wording.of_processes():
        outlet = compress(inlet, p_out, efficiency)
        sheet = _worksheet(inlet, p_out, mass_flow, efficiency)
    kinds = {"volume_flow": Kind.VOLUME_FLOW, "power": Kind.POWER, "enthalpy_power": Kind.POWER}
    return {
        "rho": query.converted("rho", sheet["rho"]),
        "volume_flow": query.converted(Kind.VOLUME_FLOW, sheet["q_v"]),
        "power": query.converted(Kind.POWER, sheet["N"]),
        "enthalpy_power": query.converted(Kind.POWER, mass_flow * (outlet.h - inlet.h)),
        "T_out": query.converted("T", outlet.T),
        "html": document_html("", [_in_units(sheet, query)], digits=7, terms=False),
        "units": query.labels("rho", T_out=Kind.TEMPERATURE, **kinds),
    }
