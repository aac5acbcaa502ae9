"""The property FMUs: a state from two inputs, and the saturation line. See src/fmu_properties.c."""

from dataclasses import replace

from fmu_build.declaration import Model, Variable, input_, output
from medium.core.catalog import LABELS, PAIRS, PROPERTIES

NOMINAL = {
    "p": 1e6,
    "T": 500.0,
    "rho": 100.0,
    "v": 0.01,
    "h": 1e6,
    "s": 1e3,
    "u": 1e6,
    "g": 1e6,
    "f": 1e6,
    "x": 1.0,
    "cp": 4e3,
    "cv": 3e3,
    "w": 500.0,
    "alpha_v": 1e-3,
    "kappa_T": 1e-6,
    "viscosity": 1e-4,
    "conductivity": 0.1,
    "prandtl": 1.0,
}
"""Its order gives the Water models' value references, so a new output cannot be added here."""
START = {"p": 1e6, "T": 573.15, "h": 3051.7e3, "s": 7124.7}
"""Superheated steam at 10 bar and 300 °C."""

# Wet steam needs both saturated phases for stage 1, and transport costs more than a state does.
STAGES = dict.fromkeys(("cp", "cv", "w", "alpha_v", "kappa_T"), 1)
STAGES |= dict.fromkeys(("viscosity", "conductivity", "prandtl"), 2)


def _input(name: str) -> Variable:
    _, unit, meaning = PROPERTIES[name]
    return replace(input_(name, unit, meaning, START[name], nominal=NOMINAL[name]), property=name)


def _output(name: str) -> Variable:
    _, unit, meaning = entry = PROPERTIES[name]
    if entry in LABELS:
        return replace(output(name, "", meaning, type=int), property=name)
    result = output(name, unit, meaning, nominal=NOMINAL.get(name))
    return replace(result, property=name, stage=STAGES.get(name, 0))


def _water(pair: str) -> Model:
    inputs = PAIRS[pair]
    outputs = [name for name in (*NOMINAL, "region", "phase", "status") if name not in inputs]
    return Model(
        f"Water{pair.upper()}",
        f"Water and steam from {' and '.join(PROPERTIES[name].meaning for name in inputs)}",
        (*map(_input, inputs), *map(_output, outputs)),
        medium="selectable",
        pair=pair,
        family="water",
    )


def _array(model: Model) -> Model:
    description = f"{model.description}: n states at once"
    return replace(model, name=f"{model.name}Array", description=description, array=True)


def _saturated(name: str, phase: str) -> Variable:
    variable = _output(name)
    description = f"{variable.description} of saturated {phase}"
    return replace(variable, name=f"{name}_{phase}", description=description)


SATURATION = Model(
    "Saturation",
    "Saturated water and steam from pressure",
    (
        _input("p"),
        replace(_output("T"), description="saturation temperature"),
        *(
            _saturated(name, phase)
            for name in ("rho", "v", "h", "s", "u", "cp", "viscosity", "conductivity")
            for phase in ("liquid", "vapour")
        ),
        replace(_output("surface_tension"), description="surface tension", nominal=0.05, stage=2),
        output("dT_dp", "K/Pa", "slope of the saturation line", nominal=1e-4),
        _output("status"),
    ),
    medium="selectable",
    family="saturation",
)

_WATER = [_water(pair) for pair in ("ph", "ps", "hs", "pT")]
MODELS = (*_WATER, SATURATION, *map(_array, _WATER))
