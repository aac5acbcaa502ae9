"""A point on the saturation line, or an array of them."""

from dataclasses import dataclass

from medium.inputs import Value
from medium.state import State


def _slope(phase: str, of: str, by: str) -> property:
    return property(
        lambda self: getattr(self, phase).derivative(of, by, "x"),
        doc=f"d{of}/d{by} of the {phase}, along the saturation line",
    )


@dataclass(frozen=True)
class Saturation:
    """Both phases. Any other slope along the line is a phase's derivative at constant x."""

    liquid: State
    vapour: State

    @property
    def p(self) -> Value:
        return self.liquid.p

    @property
    def T(self) -> Value:
        return self.liquid.T

    @property
    def status(self) -> Value:
        return self.liquid.status

    @property
    def surface_tension(self) -> Value:
        return self.liquid.surface_tension

    dp_dT = _slope("liquid", "p", "T")
    dT_dp = _slope("liquid", "T", "p")
    drho_liquid_dp = _slope("liquid", "rho", "p")
    drho_vapour_dp = _slope("vapour", "rho", "p")
    dh_liquid_dp = _slope("liquid", "h", "p")
    dh_vapour_dp = _slope("vapour", "h", "p")
    ds_liquid_dp = _slope("liquid", "s", "p")
    ds_vapour_dp = _slope("vapour", "s", "p")
