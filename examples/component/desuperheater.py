"""A component of your own. Export it with `steam-medium fmu desuperheater.py`."""

from fmu_build.component import Component, input_, output, parameter, state
from medium import Medium

water = Medium(refine=True)


class Desuperheater(Component):
    """Sprays water into steam to hold its temperature"""

    variables = (
        parameter("T_set", "K", "outlet temperature to hold", 753.15, tunable=True),
        parameter("lag", "s", "time constant of the spray valve", 2.0, min=0.5),
        input_("p", "Pa", "pressure", 8e6),
        input_("h_steam", "J/kg", "specific enthalpy of the steam", 3.45e6),
        input_("h_spray", "J/kg", "specific enthalpy of the spray water", 7e5),
        input_("m_steam", "kg/s", "mass flow of steam", 100.0),
        state(
            "m_spray", "kg/s", "spray flow", nominal=1, rate_unit="kg/s2", start=0, is_output=True
        ),
        output("h_out", "J/kg", "specific enthalpy at the outlet", nominal=3e6),
    )

    def evaluate(self):
        h_set = water.h_pT(self.p, self.T_set)
        needed = max(0.0, self.m_steam * (self.h_steam - h_set) / (h_set - self.h_spray))
        self.der_m_spray = (needed - self.m_spray) / self.lag
        enthalpy_flow = self.m_steam * self.h_steam + self.m_spray * self.h_spray
        self.h_out = enthalpy_flow / (self.m_steam + self.m_spray)
