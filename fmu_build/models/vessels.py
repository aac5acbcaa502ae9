"""Plant components that store mass and energy: flows give a pressure. See src/plant_vessels.c.

The states are the conserved quantities themselves, so the integrator neither makes nor loses any.
"""

from fmu_build.declaration import Model, Variable, input_, output, parameter, state
from fmu_build.models.machines import STATUS, positive

CONTENT = ("mass", "energy")


def _inlet(name: str, meaning: str, flow: float, h: float) -> tuple[Variable, Variable]:
    return (
        input_(f"{name}_flow", "kg/s", f"{meaning} that enters", flow, nominal=100.0),
        input_(f"h_{name}", "J/kg", f"enthalpy of the {meaning}", h),
    )


def _outlet(name: str, meaning: str, flow: float) -> Variable:
    return input_(f"{name}_flow", "kg/s", f"{meaning} that leaves", flow, nominal=100.0)


def _of_content(name: str, unit: str, meaning: str, nominal: float) -> Variable:
    return output(name, unit, meaning, nominal=nominal, depends=CONTENT)


def _vessel(volume: float, p: float, mass: float, energy: float) -> tuple[Variable, ...]:
    meaning = "internal energy of the water and steam"
    return (
        positive("volume", "m3", "volume of the water and steam", volume),
        positive("p_start", "Pa", "pressure at the start", p),
        state("mass", "kg", "mass inside", nominal=mass, rate_unit="kg/s", is_output=True),
        state("energy", "J", meaning, nominal=energy, rate_unit="W", is_output=True),
        _of_content("p", "Pa", "pressure", p),
        _of_content("T", "K", "temperature", 500.0),
    )


def _pool(level: float) -> tuple[Variable, ...]:
    return (
        parameter("level_start", "1", "level at the start", level, min=0.0, max=1.0),
        _of_content("level", "1", "share of the volume that is water", 1.0),
        _of_content("h_water", "J/kg", "enthalpy of the water that leaves", 1e6),
    )


def _heated_wall(heat: float, capacity: float, conductance: float) -> tuple[Variable, ...]:
    return (
        input_("heat_flow", "W", "heat that enters the wall", heat),
        positive("wall_capacity", "J/K", "heat capacity of the wall", capacity),
        positive("wall_conductance", "W/K", "conductance from wall to content", conductance),
        state("T_wall", "K", "wall temperature", nominal=500.0, rate_unit="K/s", is_output=True),
    )


DRUM_BOILER = Model(
    "DrumBoiler",
    "A drum with its evaporator: water and steam in equilibrium behind a heated wall",
    (
        *_inlet("feed", "feedwater", 100.0, 705e3),
        _outlet("steam", "steam", 100.0),
        _outlet("water", "blowdown", 0.0),
        *_heated_wall(205.4e6, 4e7, 2e7),
        *_vessel(50.0, 8e6, 1e4, 1e10),
        *_pool(0.5),
        _of_content("h_steam", "J/kg", "enthalpy of the steam that leaves", 2.5e6),
        STATUS,
    ),
    stop_time=100.0,
)

SUPERHEATER = Model(
    "Superheater",
    "A superheater or reheater: mixed steam behind a heated wall",
    (
        input_("p_supply", "Pa", "pressure of the vessel upstream; 0 if there is none", 8.05e6),
        input_("h_supply", "J/kg", "enthalpy of its steam", 2758e3),
        *_inlet("inlet", "turbine exhaust or spray water", 0.0, 705e3),
        _outlet("steam", "steam", 100.0),
        _outlet("bypass", "further steam", 0.0),
        positive("supply_area", "m2", "effective flow area from the vessel upstream", 0.05),
        positive("T_start", "K", "temperature at the start", 753.15),
        *_heated_wall(59e6, 1.5e7, 2e6),
        *_vessel(40.0, 8e6, 1e3, 1e9),
        _of_content("h_steam", "J/kg", "enthalpy of the steam that leaves", 3e6),
        output(
            "supply_flow",
            "kg/s",
            "flow drawn from the vessel upstream",
            nominal=100.0,
            depends=("p_supply", "h_supply", *CONTENT),
        ),
        STATUS,
    ),
    stop_time=100.0,
)

_COOLED = ("cooling_flow", "T_cooling_in", *CONTENT)
CONDENSER = Model(
    "Condenser",
    "A surface condenser with its hotwell: water and steam in equilibrium",
    (
        *_inlet("steam", "exhaust steam", 80.0, 2250e3),
        *_inlet("drain", "drain or bypass flow", 0.0, 700e3),
        _outlet("water", "condensate", 80.0),
        input_("cooling_flow", "kg/s", "flow of cooling water", 2500.0),
        input_("T_cooling_in", "K", "temperature of the cooling water that enters", 293.15),
        positive("conductance", "W/K", "heat transfer coefficient times area", 1.4e7),
        *_vessel(400.0, 8e3, 1e4, 1e9),
        *_pool(0.1),
        output("heat_flow", "W", "heat to the cooling water", nominal=1e8, depends=_COOLED),
        output("T_cooling_out", "K", "its temperature as it leaves", nominal=300, depends=_COOLED),
        STATUS,
    ),
    stop_time=100.0,
)

DEAERATOR = Model(
    "Deaerator",
    "An open feedwater heater with its tank: water and steam in equilibrium",
    (
        *_inlet("steam", "heating steam", 19.65, 2833.7e3),
        *_inlet("condensate", "condensate", 80.35, 174.6e3),
        *_inlet("drain", "drain flow", 0.0, 900e3),
        _outlet("water", "feedwater", 100.0),
        *_vessel(80.0, 7e5, 1e4, 1e10),
        *_pool(0.5),
        STATUS,
    ),
    stop_time=100.0,
)

MODELS = (DRUM_BOILER, SUPERHEATER, CONDENSER, DEAERATOR)
