"""`steam-medium plot`: the diagrams."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from medium_app.display import UnitSystem, kind_of
from medium_app.inputs import INPUT_KINDS, state_from_text
from medium_app.options import Table, Units, choose_medium
from medium_app.plants.options import Formulation, chosen_medium
from medium_app.units import parse_quantity, split_quantity

if TYPE_CHECKING:
    from medium import Medium, State

_LIMITS = "'LOW..HIGH', as in '6..9 kJ/(kg K)'."


def command(
    kind: Annotated[str, typer.Argument(metavar="KIND", help="hs (Mollier), Ts, ph or pv.")],
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="TOML files of lines or cycles to draw over it."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="A .png, .svg or .pdf.  [default: KIND.png]"
        ),
    ] = None,
    states: Annotated[
        list[str] | None,
        typer.Option("--state", metavar="PAIR", help="Mark a state: 'p=160 bar; T=540 degC'."),
    ] = None,
    isolines: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LIST", help="Your own isolines of p, T, v, h, s or x: 'p=1; 10; 100 bar'."
        ),
    ] = None,
    x_limits: Annotated[str | None, typer.Option(metavar="RANGE", help=_LIMITS)] = None,
    y_limits: Annotated[str | None, typer.Option(metavar="RANGE", help="Likewise.")] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The heading.")] = None,
    units: Units = UnitSystem.ENGINEERING,
    formulation: Formulation = None,
    table: Table = None,
) -> None:
    """Draw a Mollier h-s, T-s, log p-h or p-v diagram.

    --state and --isolines may be repeated. Bare numbers are SI.
    """
    from medium.process import plot_diagram
    from medium.process.checks import naming
    from medium.process.diagrams.data import LAYOUTS, diagram_kind
    from medium_app.plants.files import solve_either
    from medium_app.plants.output import overlays_of

    kind = diagram_kind(kind)
    medium = chosen_medium(formulation, table)
    shown: list[tuple[str, Any]] = []
    for path in files or []:
        overlays = overlays_of(solve_either(path, medium))
        shown += [(name or path.stem, item) for name, item in overlays.items()]
    medium = medium or (shown[0][1].medium if shown else choose_medium())
    for text in states or []:
        with naming(f"--state {text[:60]!r}"):
            shown.append((text, _state(medium, text, units)))
    with naming("--isolines"):
        families = _families(isolines) if isolines else None
    output = output or Path(f"{kind}.png")
    plot_diagram(
        kind,
        *(item for _, item in shown),
        labels=[label for label, _ in shown],
        title=title,
        units=units,
        isolines=families,
        x_limits=_limits("--x-limits", LAYOUTS[kind].x, x_limits),
        y_limits=_limits("--y-limits", LAYOUTS[kind].y, y_limits),
        medium=medium,
        path=output,
    )
    print(f"wrote {output}")


def _value(name: str, text: str) -> float:
    kind = kind_of(name)
    assert kind is not None
    return parse_quantity(text.strip(), kind)


def _assignment(text: str, names: Collection[str]) -> tuple[str, str]:
    written, equals, value = text.partition("=")
    for name in names:
        if equals and written.strip().lower() == name.lower():
            return name, value.strip()
    raise ValueError(f"{text[:60]!r} must start with one of {', '.join(names)} and =")


def _state(medium: "Medium", text: str, system: UnitSystem) -> "State":
    given: dict[str, str] = {}
    for part in re.split(r"[;,\s]+(?=[A-Za-z]+\s*=)|;", text.strip(" ;")):
        name, value = _assignment(part, INPUT_KINDS)
        if name in given:
            raise ValueError(f"{name} is given twice")
        given[name] = value
    return state_from_text(medium, given, system=system)


def _values(name: str, texts: list[str]) -> list[float]:
    """In '1; 10; 100 bar', the last one's unit is meant for all that have none."""
    unit = split_quantity(texts[-1])[1]
    return [_value(name, text if split_quantity(text)[1] else f"{text} {unit}") for text in texts]


def _families(lists: list[str]) -> dict[str, list[float]]:
    families: dict[str, list[float]] = {}
    for text in lists:
        name, values = _assignment(text, "pTvhsx")
        families.setdefault(name, []).extend(_values(name, values.split(";")))
    return families


def _limits(option: str, name: str, text: str | None) -> tuple[float, float] | None:
    from medium.process.checks import naming

    if text is None:
        return None
    with naming(option):
        if text.count("..") != 1:
            raise ValueError(f"give the limits of {name} as LOW..HIGH")
        low, high = _values(name, text.split(".."))
    return low, high
