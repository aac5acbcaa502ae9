"""`steam-medium batch`: adds properties to a plant log."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from medium_app import display, inputs, options


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _column(name: str) -> Any:
    return typer.Option(f"--{name}", metavar="COLUMN", help=f"The column of {name}.")


def _unit(name: str) -> Any:
    examples = inputs.INPUT_KINDS[name].examples
    return typer.Option(f"--{name}-unit", metavar="UNIT", help=f"Its unit: {examples}.")


def _given(*values: str | None) -> dict[str, str]:
    named = zip(inputs.INPUT_KINDS, values, strict=True)
    return {name: value for name, value in named if value is not None}


def _parse_fixed(texts: list[str], columns: dict[str, str], atmosphere: float) -> dict[str, float]:
    if not texts:
        return {}
    if len(texts) > 1:
        raise ValueError("only one input can be fixed; for one state, use `steam-medium state`")
    written, _, quantity = (part.strip() for part in texts[0].partition("="))
    name = next((name for name in inputs.INPUT_KINDS if name.lower() == written.lower()), None)
    if name is None or not quantity:
        raise ValueError(
            f"--fixed takes one of {', '.join(inputs.INPUT_KINDS)} and its value, "
            f"such as x=1 or 'p=4 bar'; not {texts[0][:60]!r}"
        )
    if name in columns:
        raise ValueError(f"{name} cannot both be fixed and have a column")
    return {name: inputs.parse_input(name, quantity, atmosphere)}


def _checked_pair(pair: str | None, given: list[str]) -> str | None:
    from medium.core.catalog import PAIRS

    if len(given) >= 2:
        inputs.find_pair(given)
    if pair is None:
        return None
    wanted = pair.lower().replace(",", "").replace(" ", "")
    for name, (first, second) in PAIRS.items():
        if wanted in (name.lower(), (second + first).lower()):
            if not set(given) <= {first, second}:
                raise ValueError(f"--pair {name} does not go with the given {', '.join(given)}")
            return name
    raise ValueError(f"--pair is one of {', '.join(PAIRS)}; not {pair!r}")


def command(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A CSV or xlsx file.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="CSV or xlsx.  [default: standard output]"
        ),
    ] = None,
    properties: options.Properties = None,
    units: options.Units = display.UnitSystem.ENGINEERING,
    digits: options.Digits = 9,
    pair: Annotated[
        str | None,
        typer.Option("--pair", metavar="PAIR", help="The inputs, such as pT, if the log has more."),
    ] = None,
    fixed: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="An input with no column, such as x=1."),
    ] = None,
    p: Annotated[str | None, _column("p")] = None,
    p_unit: Annotated[str | None, _unit("p")] = None,
    T: Annotated[str | None, _column("T")] = None,
    T_unit: Annotated[str | None, _unit("T")] = None,
    h: Annotated[str | None, _column("h")] = None,
    h_unit: Annotated[str | None, _unit("h")] = None,
    s: Annotated[str | None, _column("s")] = None,
    s_unit: Annotated[str | None, _unit("s")] = None,
    x: Annotated[str | None, _column("x")] = None,
    x_unit: Annotated[str | None, _unit("x")] = None,
    rho: Annotated[str | None, _column("rho")] = None,
    rho_unit: Annotated[str | None, _unit("rho")] = None,
    u: Annotated[str | None, _column("u")] = None,
    u_unit: Annotated[str | None, _unit("u")] = None,
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(case_sensitive=False, help="The decimal mark, if the log does not show it."),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Code page of text that is not Unicode.  [default: cp1252]"
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The log's sheet.")] = None,
    atmosphere: options.Atmosphere = None,
    phase: options.ImposedPhase = None,
    root: options.Root = None,
    formulation: options.Formulation = None,
    table: options.Table = None,
    refine: options.Refine = True,
) -> None:
    """Add properties to a plant log, CSV or xlsx.

    The inputs and their units come from headings such as 'p [bar]' and 'T (°C)', or from the
    options, where a COLUMN is a heading or a number such as '#3'. Every row and column is kept.

    Example: steam-medium batch plant.csv -o out.csv --properties h,s,rho
    """
    from rich.console import Console
    from rich.progress import Progress

    from medium_app.batch.layout import Choices
    from medium_app.batch.results import Request
    from medium_app.batch.run import add_properties

    columns = _given(p, T, h, s, x, rho, u)
    ambient = inputs.parse_atmosphere(atmosphere)
    held = _parse_fixed(fixed or [], columns, ambient)
    choices = Choices(
        columns=columns,
        units=_given(p_unit, T_unit, h_unit, s_unit, x_unit, rho_unit, u_unit),
        pair=_checked_pair(pair, [*columns, *held]),
        decimal=None if decimal is None else "." if decimal is DecimalMark.POINT else ",",
        atmosphere=ambient,
        fixed=held,
    )
    medium = options.choose_medium(formulation, table, refine)
    chosen = display.choose_properties(properties or [], units, choices.atmosphere)
    with Progress(
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty() or (output is None and sys.stdout.isatty()),
    ) as progress:
        task = progress.add_task("Adding properties", total=1.0)
        summary = add_properties(
            log,
            output,
            Request(medium, chosen, units, digits, phase, root, held),
            choices,
            sheet=sheet,
            encoding=encoding,
            on_progress=lambda share: progress.update(task, completed=share),
        )
    print(*summary, sep="\n", file=sys.stderr)
