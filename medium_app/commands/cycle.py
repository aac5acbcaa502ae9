"""`steam-medium cycle`: the heat balance of a Rankine cycle."""

from typing import Annotated

import typer

from medium_app.display import UnitSystem
from medium_app.options import Table, Units
from medium_app.plants.options import Diagram, File, Formulation, Json, Outputs, chosen_medium


def command(
    file: File,
    outputs: Outputs = None,
    as_json: Json = False,
    units: Units = UnitSystem.ENGINEERING,
    diagram: Diagram = "Ts",
    csv_table: Annotated[
        str, typer.Option(metavar="NAME", help="What a CSV holds: streams, components or summary.")
    ] = "streams",
    formulation: Formulation = None,
    table: Table = None,
) -> None:
    """Solve a Rankine cycle's heat balance from a TOML file.

    \b
    A small file:
      version = 1
      net_power = "100 MW"
      live_steam = { p = "80 bar", T = "480 degC" }
      step = [
        { type = "stage", p_out = "7 bar", efficiency = 0.85 },
        { type = "open_heater" },
        { type = "stage", p_out = "0.08 bar", efficiency = 0.85 },
      ]

    The other types of step are closed_heater, reheat, throttle and moisture_separator.
    """
    from medium_app.plants.files import solve_cycle
    from medium_app.plants.output import deliver

    deliver(
        solve_cycle(file, chosen_medium(formulation, table)),
        outputs or [],
        system=units,
        print_json=as_json,
        diagram=diagram,
        csv_table=csv_table,
    )
