"""The medium's regular functions, which differ only in a pair and a property."""

from textwrap import indent
from typing import NamedTuple

from medium.core.catalog import PAIRS, PROPERTIES


class Quantity(NamedTuple):
    symbol: str
    type: str


QUANTITIES = {
    "p": Quantity("p", "AbsolutePressure"),
    "T": Quantity("T", "Temperature"),
    "rho": Quantity("d", "Density"),
    "h": Quantity("h", "SpecificEnthalpy"),
    "s": Quantity("s", "SpecificEntropy"),
    "x": Quantity("x", "MassFraction"),
}


class Solver(NamedTuple):
    """A property from a pair. Without x among its inputs, a pair with x is saturated liquid."""

    name: str
    result: str
    pair: str
    inputs: tuple[str, ...]
    inverse: str = ""
    inherited: bool = True


# A tool may use an inverse anywhere, so there is none where wet steam or the density maximum
# gives several answers.
SOLVERS = (
    Solver("temperature_ph", "T", "ph", ("p", "h")),
    Solver("density_ph", "rho", "ph", ("p", "h")),
    Solver(
        "specificEntropy_ph", "s", "ph", ("p", "h"), "h=specificEnthalpy_ps(p, s, phase)", False
    ),
    Solver("vapourQuality_ph", "x", "ph", ("p", "h"), inherited=False),
    Solver("temperature_ps", "T", "ps", ("p", "s")),
    Solver("density_ps", "rho", "ps", ("p", "s")),
    Solver("specificEnthalpy_ps", "h", "ps", ("p", "s"), "s=specificEntropy_ph(p, h, phase)"),
    Solver("density_pT", "rho", "pT", ("p", "T"), "p=pressure_dT(d, T, phase)"),
    Solver("specificEnthalpy_pT", "h", "pT", ("p", "T"), "T=temperature_ph(p, h, phase)"),
    Solver("specificEntropy_pT", "s", "pT", ("p", "T"), "T=temperature_ps(p, s, phase)", False),
    Solver("pressure_dT", "p", "Trho", ("rho", "T")),
    Solver("specificEnthalpy_dT", "h", "Trho", ("rho", "T")),
    Solver("saturationTemperature", "T", "px", ("p",), "p=saturationPressure(T)"),
    Solver("saturationPressure", "p", "Tx", ("T",), "T=saturationTemperature(p)"),
    Solver("density_px", "rho", "px", ("p", "x"), inherited=False),
    Solver("specificEnthalpy_px", "h", "px", ("p", "x"), inherited=False),
    Solver("specificEntropy_px", "s", "px", ("p", "x"), inherited=False),
)

OF_STATE = {
    "dynamicViscosity": ("eta", "viscosity"),
    "thermalConductivity": ("lambda", "conductivity"),
    "specificHeatCapacityCp": ("cp", "cp"),
    "specificHeatCapacityCv": ("cv", "cv"),
    "isentropicExponent": ("gamma", "isentropic_exponent"),
    "velocityOfSound": ("a", "w"),
    "isobaricExpansionCoefficient": ("beta", "alpha_v"),
    "isothermalCompressibility": ("kappa", "kappa_T"),
    "density_derp_h": ("ddph", "rho p h"),
    "density_derh_p": ("ddhp", "rho h p"),
    "density_derp_T": ("ddpT", "rho p T"),
    "density_derT_p": ("ddTp", "rho T p"),
}
"""The output's name in the Modelica Standard Library, and a property or "of by held"."""

OF_SATURATION = {
    "surfaceTension": ("sigma", "surface_tension", 0),
    "dBubbleDensity_dPressure": ("ddldp", "rho p x", 0),
    "dDewDensity_dPressure": ("ddvdp", "rho p x", 1),
    "dBubbleEnthalpy_dPressure": ("dhldp", "h p x", 0),
    "dDewEnthalpy_dPressure": ("dhvdp", "h p x", 1),
}
"""The same, and x."""

DERIVED = {
    "pressure": "p := state.p",
    "temperature": "T := state.T",
    "density": "d := state.d",
    "specificEnthalpy": "h := state.h",
    "specificEntropy": "s := specificEntropy_ph(state.p, state.h, state.phase)",
    "specificInternalEnergy": "u := state.h - state.p/state.d",
    "specificGibbsEnergy": "g := state.h - state.T*specificEntropy(state)",
    "specificHelmholtzEnergy": "f := specificGibbsEnergy(state) - state.p/state.d",
    "isentropicEnthalpy": "h_is := specificEnthalpy_ps(p_downstream, specificEntropy(refState), 0)",
    "density_derX": "dddX := fill(0.0, nX)",
    "bubbleDensity": "dl := density_px(sat.psat, 0.0)",
    "dewDensity": "dv := density_px(sat.psat, 1.0)",
    "bubbleEnthalpy": "hl := specificEnthalpy_px(sat.psat, 0.0)",
    "dewEnthalpy": "hv := specificEnthalpy_px(sat.psat, 1.0)",
    "bubbleEntropy": "sl := specificEntropy_px(sat.psat, 0.0)",
    "dewEntropy": "sv := specificEntropy_px(sat.psat, 1.0)",
    "saturationTemperature_derp": "dTp := saturationTemperature_der(p, 1.0)",
}
"""Inlined, so that a tool differentiates them through the solvers' annotations."""


def _call(pair: str, point: str, wanted: str) -> str:
    """`point` is the pair's two values and the phase."""
    codes = [f"Internal.PROP_{name.upper()}" for name in wanted.split()]
    return (
        f"Internal.{'value' if len(codes) == 1 else 'slope'}(formulation, flags, "
        f"Internal.PAIR_{pair.upper()}, {point},\n    {', '.join(codes)})"
    )


def _function(heading: str, name: str, members: list[str], statement: str, notes: str) -> str:
    lines = [heading, *(f"  {member};" for member in members), "algorithm", f"  {statement};"]
    return "\n".join((*lines, f"  annotation ({notes});", f"end {name};"))


def _extension(name: str, statement: str) -> str:
    return _function(f"redeclare function extends {name}", name, [], statement, "Inline=true")


def _solver(solver: Solver) -> tuple[str, str]:
    """The function and its time derivative."""
    name, result, pair, inputs, inverse, inherited = solver
    symbols = {key: QUANTITIES[key].symbol for key in inputs}
    members = [
        f'input {QUANTITIES[key].type} {symbols[key]} "{PROPERTIES[key].meaning}"' for key in inputs
    ]
    first, second = PAIRS[pair]
    has_phase = second != "x"
    if has_phase:
        members.append('input FixedPhase phase=0 "1 or 2 picks a side of the saturation line"')
    point = f"{symbols[first]}, {symbols.get(second, '0.0')}, {'phase' if has_phase else 0}"
    output, output_type = QUANTITIES[result]
    meaning = PROPERTIES[result].meaning
    function = _function(
        f'{"redeclare " * inherited}function {name} "Return the {meaning}"',
        name,
        [*members, f'output {output_type} {output} "{meaning}"'],
        f"{output} := {_call(pair, point, result)}",
        f"LateInline=true, derivative={name}_der" + (f",\n    inverse({inverse})" * bool(inverse)),
    )
    held = {first: second, second: first}
    terms = (
        f"{symbols[by]}_der*{_call(pair, point, f'{result} {by} {held[by]}')}" for by in inputs
    )
    rates = [
        *(f"input Real {symbol}_der" for symbol in symbols.values()),
        f"output Real {output}_der",
    ]
    derivative = _function(
        f'function {name}_der "Time derivative of {name}"',
        f"{name}_der",
        [member.replace("phase=0", "phase") for member in members] + rates,
        f"{output}_der := " + "\n    + ".join(terms),
        "Inline=true",
    )
    return function, derivative


def regular_functions() -> str:
    texts = [text for solver in SOLVERS for text in _solver(solver)]
    for name, (output, wanted) in OF_STATE.items():
        call = _call("ph", "state.p, state.h, state.phase", wanted)
        texts.append(_extension(name, f"{output} := {call}"))
    for name, (output, wanted, x) in OF_SATURATION.items():
        texts.append(_extension(name, f"{output} := {_call('px', f'sat.psat, {x}.0, 0', wanted)}"))
    texts += (_extension(name, statement) for name, statement in DERIVED.items())
    return indent("\n\n".join(texts), "  ")
