"""`steam-medium state`: one state from any input pair."""

import json
import sys
from typing import Annotated

import typer

from medium_app import display, inputs, options
from medium_app.display import UnitSystem


def command(
    p: options.Pressure = None,
    T: options.Temperature = None,
    h: options.Enthalpy = None,
    s: options.Entropy = None,
    x: options.Quality = None,
    rho: options.Density = None,
    u: options.InternalEnergy = None,
    units: Annotated[
        UnitSystem | None,
        typer.Option(
            case_sensitive=False,
            help="Units of the results.  [default: engineering; si for --json]",
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with all digits.")] = False,
    properties: options.Properties = None,
    digits: options.Digits = 7,
    atmosphere: options.Atmosphere = None,
    phase: options.ImposedPhase = None,
    root: options.Root = None,
    formulation: options.Formulation = None,
    table: options.Table = None,
    refine: options.Refine = True,
) -> None:
    """Show the state that two inputs fix.

    Example: steam-medium state --p "160 bar" --T "540 degC"
    """
    texts = {"p": p, "T": T, "h": h, "s": s, "x": x, "rho": rho, "u": u}
    ambient = inputs.parse_atmosphere(atmosphere)
    medium = options.choose_medium(formulation, table, refine)
    system = units or (UnitSystem.SI if as_json else UnitSystem.ENGINEERING)
    state = inputs.state_from_text(
        medium, texts, atmosphere=ambient, phase=phase, root=root, system=system
    )
    asked = display.choose_properties(properties or [], system, ambient)
    chosen = asked or display.choose_properties(["all"], system)
    label = options.medium_label(formulation, table, refine)
    if as_json:
        if len(dict(chosen)) < len(chosen):
            raise ValueError("JSON holds each property in one unit only")
        print(json.dumps(display.state_record(state, chosen) | {"medium": label}, indent=2))
    else:
        if not asked:
            chosen = [(name, unit) for name, unit in chosen if name not in ("region", "phase")]
        phase_name = display.phase_name(int(state.phase)).capitalize()
        print(f"{phase_name}, region {state.region} ({label})")
        print(display.state_text(state, chosen, digits))
    if hint := inputs.unit_slip(medium, texts, ambient):
        print(f"note: {hint}", file=sys.stderr)
