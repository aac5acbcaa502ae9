"""`steam-medium fmu`: export a native model or a Python component."""

from pathlib import Path
from typing import Annotated

import typer

PLATFORM_HELP = (
    "host (the default), all, x86_64-linux, aarch64-linux, x86_64-windows, x86_64-darwin or "
    "aarch64-darwin. May be repeated."
)


def _list_models() -> None:
    from fmu_build.models import all_models

    width = max(map(len, all_models()))
    for name, model in all_models().items():
        print(f"{name:{width}}  {model.description}")


def command(
    model: Annotated[
        str | None,
        typer.Argument(help="A model's name, or a .py file with a component. Omit it for a list."),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The .fmu file to write, or a folder for it.")
    ] = Path(),
    fmi: Annotated[
        str | None,
        typer.Option(metavar="2|3", help="FMI version. The default is 2, or 3 for an array model."),
    ] = None,
    platform: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Binaries for {PLATFORM_HELP}"),
    ] = None,
    size: Annotated[
        int | None, typer.Option(help="The number of states of an array model.")
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table file to pack in as the medium.")
    ] = None,
    include: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="A data file that a Python component reads; may be repeated."
        ),
    ] = None,
) -> None:
    """Export an FMU."""
    if model is None:
        return _list_models()
    from fmu_build.archive import write_archive

    if fmi not in (None, "2", "2.0", "3", "3.0"):
        raise ValueError(f"--fmi is 2 or 3, not {fmi!r}")
    if output.suffix.lower() != ".fmu" and not output.is_dir():
        raise ValueError(f"{output} is not a folder, and does not end in .fmu")
    version = int(fmi[0]) if fmi else None
    if model.lower().endswith(".py"):
        if version == 3 or platform or table or size is not None:
            raise ValueError(
                "a Python component is FMI 2, and takes no --platform, --size or --table"
            )
        from fmu_build.component_export import component_bytes

        name, content = component_bytes(model, include or ())
    else:
        if include:
            raise ValueError("--include is for Python components")
        from fmu_build.export import fmu_bytes
        from fmu_build.models import find_model

        name = find_model(model).name
        content = fmu_bytes(name, fmi=version, platforms=platform or "host", size=size, table=table)
    print(write_archive(output / f"{name}.fmu" if output.is_dir() else output, content))
