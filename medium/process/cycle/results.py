"""A solved cycle: streams between components, and the figures that follow from them."""

from dataclasses import dataclass

from medium import Medium, State
from medium.process.expansion import ExpansionLine


@dataclass(frozen=True)
class Stream:
    """A flow, kg/s, between two named components. The state is that in which it leaves `source`."""

    source: str
    target: str
    mass_flow: float
    state: State


@dataclass(frozen=True)
class Component:
    """A part of the cycle. All figures are in W."""

    name: str
    kind: str
    power: float
    """Given off: positive for a stage, negative for a pump."""
    heat: float
    """Taken in from outside the cycle: negative for the condenser and the generator."""
    duty: float
    """Passed to the feedwater inside a heater."""
    exergy_loss: float


@dataclass(frozen=True)
class HeatBalance:
    """The result of `heat_balance`. Flows are in kg/s; powers, heat and exergy in W."""

    medium: Medium
    line: ExpansionLine
    """The turbine, with an Extraction in the place of each heater."""
    streams: tuple[Stream, ...]
    components: dict[str, Component]
    extractions: dict[str, float]
    """Each heater's steam, as a fraction of the boiler's."""
    mass_flow: float
    turbine_power: float
    pump_power: float
    net_power: float
    heat_input: float
    heat_rejected: float
    T_ambient: float
    """From which exergy is counted, K."""
    exergy_input: float
    mass_residual: float
    """The largest imbalance of any component, relative to the boiler's flow."""
    energy_residual: float
    """The largest imbalance of any component or of the whole, relative to the heat input."""

    @property
    def efficiency(self) -> float:
        """Net power over heat input."""
        return self.net_power / self.heat_input

    @property
    def heat_rate(self) -> float:
        """Heat input over net power, in the customary kJ/kWh."""
        return 3600 / self.efficiency

    def stream(self, source: str, target: str | None = None) -> Stream:
        """The stream that leaves `source`. Where there are several, name its `target` too."""
        leaving = [stream for stream in self.streams if stream.source == source]
        if not leaving:
            raise KeyError(f"no stream leaves {source!r}; there are {', '.join(self.components)}")
        found = [stream for stream in leaving if target in (None, stream.target)]
        if len(found) != 1:
            raise KeyError(f"{source!r} leads to {', '.join(s.target for s in leaving)}")
        return found[0]

    def __repr__(self) -> str:
        return (
            f"HeatBalance(mass_flow={self.mass_flow:.6g}, net_power={self.net_power:.6g}, "
            f"efficiency={self.efficiency:.6g})"
        )
