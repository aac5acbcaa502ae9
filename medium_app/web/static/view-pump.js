// The pump worksheet.
import { quantity, showTotals } from "./dom.js";

export function pumpView(section) {
  return {
    request: (params) => ["pump", params],

    show(pump, params, units) {
      // The markup is the server's own, and holds nothing that was typed.
      section.querySelector("#worksheet").innerHTML = pump.html;
      section.querySelector("#pump-check").textContent =
        "The worksheet takes the water as incompressible. Along the isentrope, the rise in " +
        `enthalpy gives ${quantity(pump.enthalpy_power, units.power, 5)}, and the water leaves ` +
        `at ${quantity(pump.T_out, units.T, 5)}.`;
      return showTotals(section, [
        ["Shaft power", quantity(pump.power, units.power, 5)],
        ["Volume flow", quantity(pump.volume_flow, units.volume_flow, 5)],
        ["Density", quantity(pump.rho, units.rho, 5)],
      ]);
    },
  };
}
