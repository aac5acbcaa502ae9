"""Plant components that store nothing: pressures give a flow. See src/plant_machines.c.

The start values describe a 100 MW unit with live steam at 80 bar and 480 °C.
"""

from fmu_build.declaration import Model, Variable, input_, output, parameter

TINY = 1e-9
"""The minimum of a parameter that must be positive."""

STATUS = output("status", "", "0 is ok, positive a warning, negative an error", type=int)
PORTS = ("p_in", "h_in", "p_out")


def positive(name: str, unit: str, description: str, start: float) -> Variable:
    return parameter(name, unit, description, start, min=TINY)


def _ports(p_in: float, h_in: float, p_out: float) -> tuple[Variable, ...]:
    return (
        input_("p_in", "Pa", "inlet pressure; 0 stops the flow", p_in),
        input_("h_in", "J/kg", "inlet enthalpy", h_in),
        input_("p_out", "Pa", "outlet pressure; 0 stops the flow", p_out),
    )


def _efficiency(start: float, least: float) -> Variable:
    meaning = "isentropic efficiency"
    return parameter("efficiency", "1", meaning, start, min=least, max=1.0, tunable=True)


_DRIVEN = (*PORTS, "admission")
TURBINE = Model(
    "Turbine",
    "A group of turbine stages on Stodola's cone law, with an extraction at its outlet",
    (
        *_ports(8e6, 3349.5e3, 7e5),
        input_("admission", "1", "flow area, as a share of the design point's", 1.0),
        input_("downstream_flow", "kg/s", "flow that the next group takes", 0.0, nominal=100.0),
        positive("design_flow", "kg/s", "flow at the design point", 100.0),
        positive("design_p_in", "Pa", "inlet pressure at the design point", 8e6),
        parameter("design_h_in", "J/kg", "inlet enthalpy at the design point", 3349.5e3),
        positive("design_p_out", "Pa", "outlet pressure at the design point", 7e5),
        _efficiency(0.85, 0.0),
        parameter(
            "baumann",
            "1",
            "share of the efficiency lost per unit of mean wetness",
            0.0,
            min=0.0,
            tunable=True,
        ),
        output("mass_flow", "kg/s", "flow through the stages", nominal=100.0, depends=_DRIVEN),
        output("extraction_flow", "kg/s", "mass_flow less downstream_flow", nominal=100.0),
        output("h_out", "J/kg", "outlet enthalpy", nominal=2.5e6, depends=PORTS),
        output("T_out", "K", "outlet temperature", nominal=500.0, depends=PORTS),
        output("x_out", "1", "outlet vapour mass fraction", depends=PORTS),
        output("power", "W", "shaft power given off", nominal=1e7, depends=_DRIVEN),
        STATUS,
    ),
)

PUMP = Model(
    "Pump",
    "A centrifugal pump with variable speed and a non-return valve",
    (
        *_ports(7e5, 690e3, 8e6),
        input_("speed", "1", "speed, as a share of the design point's", 1.0),
        positive("design_flow", "kg/s", "flow at the design point", 100.0),
        positive("design_pressure_rise", "Pa", "pressure rise at the design point", 7.3e6),
        positive("design_density", "kg/m3", "inlet density at the design point", 900.0),
        parameter("shutoff_ratio", "1", "head at no flow over the design head", 1.3, min=1.001),
        _efficiency(0.8, 0.01),
        output("mass_flow", "kg/s", "flow through the pump", nominal=100.0),
        output("h_out", "J/kg", "outlet enthalpy", nominal=1e6, depends=PORTS),
        output("power", "W", "shaft power taken", nominal=1e6),
        STATUS,
    ),
)

VALVE = Model(
    "Valve",
    "A non-return control valve for water, wet steam and steam, with choking",
    (
        *_ports(8e6, 3349.5e3, 7e5),
        input_("opening", "1", "share of the area that is open; held to 0..1", 0.5),
        positive("area", "m2", "throat area times discharge coefficient, fully open", 2e-3),
        output("mass_flow", "kg/s", "flow through the valve", nominal=10.0),
        output("h_out", "J/kg", "outlet enthalpy", nominal=1e6, depends=("h_in",)),
        STATUS,
    ),
)

MODELS = (TURBINE, PUMP, VALVE)
