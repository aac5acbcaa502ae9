"""The options that `expand` and `cycle` share."""

from pathlib import Path
from typing import Annotated

import typer

File = Annotated[Path, typer.Argument(metavar="FILE", help="The TOML file.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write a .csv, a .json or a plot (.png, .svg, .pdf). May be repeated.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, in SI units, not tables.")]
Diagram = Annotated[
    str, typer.Option("--diagram", metavar="KIND", help="The plot's diagram: hs, Ts, ph or pv.")
]
