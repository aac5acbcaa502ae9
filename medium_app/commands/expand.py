"""`steam-medium expand`: a turbine's expansion line."""

from medium_app.display import UnitSystem
from medium_app.options import Table, Units
from medium_app.plants.options import Diagram, File, Formulation, Json, Outputs, chosen_medium


def command(
    file: File,
    outputs: Outputs = None,
    as_json: Json = False,
    units: Units = UnitSystem.ENGINEERING,
    diagram: Diagram = "hs",
    formulation: Formulation = None,
    table: Table = None,
) -> None:
    """Solve a turbine's expansion line from a TOML file.

    \b
    The smallest file:
      version = 1
      mass_flow = "10 kg/s"
      inlet = { p = "110 bar", T = "550 degC" }
      [[step]]
      type = "stage"
      p_out = "0.5 bar"
      efficiency = 0.9

    The other types of step are reheat, throttle, extraction and moisture_separator.
    """
    from medium_app.plants.files import solve_expansion
    from medium_app.plants.output import deliver

    solved = solve_expansion(file, chosen_medium(formulation, table))
    deliver(solved, outputs or [], system=units, print_json=as_json, diagram=diagram)
