"""`steam-medium modelica`: export the Modelica package."""

from pathlib import Path
from typing import Annotated

import typer

from medium_app.commands.fmu import PLATFORM_HELP


def command(
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The folder in which to make SteamMedium.")
    ] = Path(),
    platform: Annotated[list[str] | None, typer.Option(help=PLATFORM_HELP)] = None,
) -> None:
    """Export the Modelica package SteamMedium, with its library."""
    from fmu_build.modelica import export_modelica

    print(export_modelica(output, platforms=platform or "host") / "package.mo")
