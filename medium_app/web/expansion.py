"""The route for an expansion line, whose steps are numbered parameters."""

import re
from typing import Any

from medium import State
from medium.process import (
    Extraction,
    MoistureSeparator,
    Reheat,
    Stage,
    Step,
    Throttle,
    expansion_line,
    overlay_curves,
)
from medium.process.diagrams.data import LAYOUTS
from medium_app import display, inputs
from medium_app.inputs import InputError
from medium_app.units import Kind
from medium_app.web.charts import DIAGRAMS
from medium_app.web.query import Query

MAX_STEPS = 20
STEPS: dict[str, tuple[type[Step], tuple[str, ...]]] = {
    "stage": (Stage, ("p_out", "efficiency")),
    "reheat": (Reheat, ("p_out", "T_out")),
    "throttle": (Throttle, ("p_out",)),
    "extraction": (Extraction, ("fraction",)),
    "separator": (MoistureSeparator, ("effectiveness",)),
}
_KINDS = {"p_out": Kind.PRESSURE, "T_out": Kind.TEMPERATURE}
_SHOWN = ("p", "T", "h", "s", "x", "v")


def _read_steps(query: Query) -> tuple[list[str], list[Step]]:
    query.required("step1")
    if query.text(field := f"step{MAX_STEPS + 1}"):
        raise InputError(f"a line has at most {MAX_STEPS} steps", field)
    kinds, steps = [], []
    for number in range(1, MAX_STEPS + 1):
        if not (kind := query.choice(f"step{number}", STEPS)):
            break
        make, names = STEPS[kind]
        values = {n: query.quantity(f"{n}{number}", _KINDS.get(n, Kind.FRACTION)) for n in names}
        kinds.append(kind)
        steps.append(make(**values))
    return kinds, steps


def _field_at_fault(message: str, kinds: list[str]) -> str:
    """The process names the step, and mostly the argument too."""
    if not (step := re.match(r"step (\d+)", message)):
        return "mass_flow"
    names = STEPS[kinds[int(step[1]) - 1]][1]
    if "T_out" in names and "temperature is" in message:
        return f"T_out{step[1]}"
    return next((name for name in reversed(names) if name in message), names[0]) + step[1]


def expansion(query: Query) -> dict[str, Any]:
    inlet, mass_flow = query.state(), query.quantity("mass_flow", Kind.MASS_FLOW, 1.0)
    kinds, steps = _read_steps(query)
    kind = query.choice("kind", DIAGRAMS, "hs")
    try:
        with query.wording.of_processes():
            line = expansion_line(inlet, steps, mass_flow, medium=query.medium)
    except ValueError as error:
        raise InputError(str(error), _field_at_fault(str(error), kinds)) from None

    def record(state: State) -> dict[str, Any]:
        values = {name: query.converted(name, getattr(state, name)) for name in _SHOWN}
        return values | {"phase": display.phase_name(state.phase)}

    layout = LAYOUTS[kind]
    return {
        "power": query.converted(Kind.POWER, line.power),
        "heat": query.converted(Kind.POWER, line.heat),
        "exhaust_flow": query.converted(Kind.MASS_FLOW, line.exhaust_flow),
        "inlet": record(line.inlet),
        "steps": [
            {
                "kind": name,
                "mass_flow": query.converted(Kind.MASS_FLOW, result.mass_flow),
                "power": query.converted(Kind.POWER, result.power),
                "heat": query.converted(Kind.POWER, result.heat),
                "outlet": record(result.outlet),
            }
            for name, result in zip(kinds, line.steps, strict=True)
        ],
        "path": [
            {"x": query.converted(layout.x, curve.x), "y": query.converted(layout.y, curve.y)}
            for curve in overlay_curves(kind, line)
            if curve.name == "path"
        ],
        "hint": inputs.unit_slip(query.medium, query.state_texts(), query.atmosphere),
        "units": query.labels(
            *_SHOWN,
            **dict.fromkeys(("power", "heat"), Kind.POWER),
            **dict.fromkeys(("mass_flow", "exhaust_flow"), Kind.MASS_FLOW),
        ),
    }
