"""The TOML formats of `expand` and `cycle`. Their keys are the names of the Python arguments."""

import re
from dataclasses import MISSING, dataclass, fields
from pathlib import Path
from typing import Any

from medium import Medium, Phase, State
from medium.process import (
    ClosedHeater,
    ExpansionLine,
    Extraction,
    HeatBalance,
    MoistureSeparator,
    OpenHeater,
    Reheat,
    Stage,
    Step,
    Throttle,
    expansion_line,
    heat_balance,
    off_design,
)
from medium.process.checks import naming
from medium_app.display import UnitSystem
from medium_app.plants.toml_table import (
    Schema,
    choose,
    folded,
    is_bare,
    load,
    lookup,
    quantity,
    read_table,
)
from medium_app.units import Kind
from medium_app.wording import Wording

VERSION = 1
MAX_STEPS = 500

_COMMON: Schema = {
    "version": int,
    "title": str,
    "formulation": str,
    "mass_flow": Kind.MASS_FLOW,
    "step": list,
}
_EXPANSION: Schema = {**_COMMON, "inlet": dict, "off_design": dict}
_CYCLE: Schema = {
    **_COMMON,
    "live_steam": dict,
    "net_power": Kind.POWER,
    "pump_efficiency": Kind.FRACTION,
    "generator_efficiency": Kind.FRACTION,
    "boiler_pressure_drop": Kind.PRESSURE_DIFFERENCE,
    "subcooling": Kind.TEMPERATURE_DIFFERENCE,
    "T_ambient": Kind.TEMPERATURE,
    "T_source": Kind.TEMPERATURE,
}
_STATE: Schema = {
    "p": Kind.PRESSURE,
    "T": Kind.TEMPERATURE,
    "h": Kind.SPECIFIC_ENERGY,
    "s": Kind.SPECIFIC_ENTROPY,
    "x": Kind.FRACTION,
}
_OFF_DESIGN: Schema = {
    "mass_flow": Kind.MASS_FLOW,
    "p_in": Kind.PRESSURE,
    "T_in": Kind.TEMPERATURE,
    "p_out": Kind.PRESSURE,
    "extractions": list,
}
_STEP_KEYS: Schema = {
    "name": str,
    "p_out": Kind.PRESSURE,
    "T_out": Kind.TEMPERATURE,
    "efficiency": Kind.FRACTION,
    "polytropic": bool,
    "baumann": Kind.FRACTION,
    "exhaust_loss": Kind.SPECIFIC_ENERGY,
    "mass_flow": Kind.MASS_FLOW,
    "fraction": Kind.FRACTION,
    "effectiveness": Kind.FRACTION,
    "terminal_difference": Kind.TEMPERATURE_DIFFERENCE,
    "drain_difference": Kind.TEMPERATURE_DIFFERENCE,
    "drain": str,
    "extraction_loss": Kind.FRACTION,
    "feed_pressure_drop": Kind.PRESSURE_DIFFERENCE,
    "pump_efficiency": Kind.FRACTION,
}
_STEP_TYPES: dict[str, Any] = {
    step.noun.replace(" ", "_"): step
    for step in (Stage, Reheat, Throttle, Extraction, MoistureSeparator, OpenHeater, ClosedHeater)
}


@dataclass(frozen=True)
class Solved:
    """A file's result. `design` is there if the result is an off-design line."""

    title: str
    result: ExpansionLine | HeatBalance
    design: ExpansionLine | None = None


def solve_expansion(path: Path, medium: Medium | None = None) -> Solved:
    return _expansion(path, load(path), medium)


def solve_cycle(path: Path, medium: Medium | None = None) -> Solved:
    return _cycle(path, load(path), medium)


def solve_either(path: Path, medium: Medium | None = None) -> Solved:
    document = load(path)
    solve = _expansion if lookup(document, "live_steam") is None else _cycle
    return solve(path, document, medium)


def read_cycle(path: Path) -> tuple[str, State, list[Step], dict[str, Any]]:
    """The title, and the arguments of `heat_balance`."""
    return _read(load(path), _CYCLE, "live_steam", None)


def _wording(document: dict[str, Any]) -> Wording:
    """The file's own units, the inlet's first. The file has not been checked yet."""
    wording = Wording(UnitSystem.ENGINEERING)
    steps = lookup(document, "step")
    parts: list[tuple[Any, Schema]] = [
        (lookup(document, "inlet") or lookup(document, "live_steam"), _STATE),
        (document, _CYCLE),
        *((step, _STEP_KEYS) for step in (steps[:MAX_STEPS] if isinstance(steps, list) else [])),
        (lookup(document, "off_design"), _OFF_DESIGN),
    ]
    for table, schema in parts:
        for key, kind in schema.items():
            if isinstance(table, dict) and isinstance(kind, Kind) and kind is not Kind.FRACTION:
                wording.note(lookup(table, folded(key)), kind)
    return wording


def _expansion(path: Path, document: dict[str, Any], medium: Medium | None) -> Solved:
    with naming(str(path)), _wording(document).of_processes():
        if lookup(document, "live_steam") is not None:
            raise ValueError("with [live_steam] it is a cycle: use `steam-medium cycle`")
        title, inlet, steps, values = _read(document, _EXPANSION, "inlet", medium)
        line = expansion_line(inlet, steps, values.get("mass_flow", 1.0))
        if "off_design" not in values:
            return Solved(title, line)
        with naming("off_design"):
            if "mass_flow" not in values:
                raise ValueError("it needs the design's mass_flow too, at the top of the file")
            options = read_table(values["off_design"], _OFF_DESIGN, ("mass_flow",))
            if "extractions" in options:
                flows = options["extractions"]
                options["extractions"] = [quantity("extractions", m, Kind.MASS_FLOW) for m in flows]
            return Solved(title, off_design(line, **options), line)


def _cycle(path: Path, document: dict[str, Any], medium: Medium | None) -> Solved:
    with naming(str(path)), _wording(document).of_processes():
        if lookup(document, "inlet") is not None:
            raise ValueError(
                "a cycle starts from [live_steam]; for an [inlet], use `steam-medium expand`"
            )
        title, live_steam, steps, options = _read(document, _CYCLE, "live_steam", medium)
        return Solved(title, heat_balance(live_steam, steps, **options))


def _read(
    document: dict[str, Any], schema: Schema, start: str, medium: Medium | None
) -> tuple[str, State, list[Step], dict[str, Any]]:
    """The title, the first state, the steps and the other values. `medium` overrides the file's."""
    # The version comes first: a newer file's keys would only be reported as unknown.
    version = lookup(document, "version")
    if version is None:
        raise ValueError(f"version is missing: start the file with `version = {VERSION}`")
    if type(version) is int and version != VERSION:
        raise ValueError(f"the file is of version {version}; this release reads version {VERSION}")
    if not isinstance(lookup(document, "step") or [], list):
        raise ValueError("each step starts with [[step]], in double brackets")
    values = read_table(document, schema, (start, "step"))
    del values["version"]
    formulation = values.pop("formulation", "IF97")
    formulation = choose(re.sub("[- ]", "", formulation), ("IF97", "IAPWS95"), "formulation")
    with naming(start):
        state = _state(medium or Medium(formulation, refine=True), values.pop(start))
    tables = values.pop("step")
    if len(tables) > MAX_STEPS:
        raise ValueError(f"there are {len(tables)} steps; the limit is {MAX_STEPS}")
    steps = [_step(number, table) for number, table in enumerate(tables, 1)]
    return values.pop("title", ""), state, steps, values


def _state(medium: Medium, table: dict[str, Any]) -> State:
    given = read_table(table, _STATE)
    if len(given) != 2 or given.keys() == {"T", "h"}:
        raise ValueError(f"give p and one of T, h, s and x; not {', '.join(given) or 'nothing'}")
    state = medium.state(**given)
    if given.keys() == {"p", "T"} and state.phase == Phase.LIQUID and is_bare(lookup(table, "t")):
        T = f"{given['T']:g}"
        raise ValueError(
            f'T = {T} would be kelvin, and the water liquid: write "{T} degC" or "{T} K"'
        )
    return state


def _step(number: int, table: Any) -> Step:
    with naming(f"step {number}"):
        word = lookup(table, "type") if isinstance(table, dict) else None
        if not isinstance(word, str):
            raise ValueError(f"it needs a type, in quotes: {', '.join(_STEP_TYPES)}")
        step_type = _STEP_TYPES[choose(word, _STEP_TYPES, "type")]
    name = lookup(table, "name")
    named = f" {name[:40]!r}" if isinstance(name, str) else ""
    with naming(f"step {number} ({step_type.noun}{named})"):
        schema = {"type": str, **{key.name: _STEP_KEYS[key.name] for key in fields(step_type)}}
        required = tuple(key.name for key in fields(step_type) if key.default is MISSING)
        values = read_table(table, schema, required)
        del values["type"]
        if "drain" in values:
            values["drain"] = choose(values["drain"], ("cascade", "condenser", "pump"), "drain")
        step: Step = step_type(**values)
    return step
