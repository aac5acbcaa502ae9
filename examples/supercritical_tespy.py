"""Checks the supercritical unit of supercritical_unit.toml against the same plant in TESPy.

TESPy (pip install tespy) gets the plant's specification, and none of our results. It works in
IAPWS-95, so our IAPWS-95 balance should agree closely, and our IF97 one as far as IF97 does.
"""

import logging
import sys
from pathlib import Path

from tespy import components as parts
from tespy.connections import Connection, Ref
from tespy.networks import Network
from tespy.tools.fluid_properties import CoolPropWrapper

from medium import Medium
from medium.process import ClosedHeater, OpenHeater, Reheat, Stage, heat_balance
from medium_app.plants.files import read_cycle

UNIT = Path(__file__).with_name("supercritical_unit.toml")


class TespyPlant:
    """A cycle of stages, reheats, open heaters and cascading closed heaters with drain coolers.

    It is solved for 1 kg/s of live steam, and scaled to the net power afterwards.
    """

    def __init__(self, live_steam, steps, options):
        self.options, self.water = options, CoolPropWrapper("water")
        self.network = Network(iterinfo=False)
        self.turbines, self.pumps, self.boilers, self.bleeds = [], [], [], {}
        closer = parts.CycleCloser("closer")
        self.port, self.pending = (closer, "out1"), {"m": 1, "p": live_steam.p, "T": live_steam.T}
        self.pending["fluid"] = {"water": 1}
        taps = self.add_turbine(live_steam.p, steps)
        self.add_feed_train(taps)
        boiler = parts.SimpleHeatExchanger("boiler", dp=options["boiler_pressure_drop"])
        self.boilers.append(boiler)
        self.feedwater = self.lead_to(boiler)
        self.lead_to(closer)

    def connect(self, source, target, **given):
        connection = Connection(*source, *target, **given)
        self.network.add_conns(connection)
        return connection

    def lead_to(self, part, inlet="in1", outlet="out1", **given_after):
        """Continues the main stream through `part`, and returns the connection into it."""
        connection = self.connect(self.port, (part, inlet), **self.pending)
        self.port, self.pending = (part, outlet), given_after
        return connection

    def add_turbine(self, p, steps):
        taps = []
        for number, step in enumerate(steps):
            if isinstance(step, Stage):
                self.turbines.append(parts.Turbine(f"stage {number}", eta_s=step.efficiency))
                self.lead_to(self.turbines[-1], p=(p := step.p_out))
            elif isinstance(step, Reheat):
                self.boilers.append(parts.SimpleHeatExchanger(f"reheat {number}"))
                self.lead_to(self.boilers[-1], p=(p := step.p_out), T=step.T_out)
            else:
                splitter, pipe = (
                    parts.Splitter(f"{step.name} tap"),
                    parts.Valve(f"{step.name} pipe"),
                )
                self.lead_to(splitter)
                self.bleeds[step.name] = self.connect((splitter, "out2"), (pipe, "in1"), m0=0.05)
                taps.append((step, pipe, p * (1 - step.extraction_loss)))
        return taps

    def add_pump(self, name):
        self.pumps.append(parts.Pump(name, eta_s=self.options["pump_efficiency"]))
        self.lead_to(self.pumps[-1])

    def add_feed_train(self, taps):
        hotwell = parts.Merge("hotwell")
        self.lead_to(hotwell)
        self.lead_to(parts.SimpleHeatExchanger("condenser", pr=1), x=0)
        self.add_pump("condensate pump")
        drain_port = (hotwell, "in2")
        for index, (step, pipe, p_shell) in reversed(list(enumerate(taps))):
            takes_drain = index > 0 and isinstance(taps[index - 1][0], ClosedHeater)
            if isinstance(step, OpenHeater):
                vessel = parts.Merge(step.name, num_in=2 + takes_drain)
                self.connect((pipe, "out1"), (vessel, "in2"), p=p_shell)
                self.lead_to(vessel, x=0)
                self.add_pump(f"{step.name} pump")
                drain_port = (vessel, "in3")
                continue
            shell = parts.Merge(f"{step.name} shell", num_in=1 + takes_drain)
            heater = parts.HeatExchanger(step.name, pr1=1, dp2=step.feed_pressure_drop)
            trap = parts.Valve(f"{step.name} trap")
            self.connect((pipe, "out1"), (shell, "in1"), p=p_shell)
            self.connect((shell, "out1"), (heater, "in1"))
            T_out = self.water.T_sat(p_shell) - step.terminal_difference
            feed = self.lead_to(heater, "in2", "out2", T=T_out)
            self.connect((heater, "out1"), (trap, "in1"), T=Ref(feed, 1, step.drain_difference))
            self.connect((trap, "out1"), drain_port)
            drain_port = (shell, "in2")

    def solve(self):
        self.network.solve("design", print_results=False)
        self.network.assert_convergence()
        turbines = -sum(turbine.P.val_SI for turbine in self.turbines)
        pumps = sum(pump.P.val_SI for pump in self.pumps)
        work = self.options["generator_efficiency"] * turbines - pumps
        return {
            "efficiency": work / sum(boiler.Q.val_SI for boiler in self.boilers),
            "mass flow": self.options["net_power"] / work,
            **{name: bleed.m.val_SI for name, bleed in self.bleeds.items()},
        }


def figures(balance):
    return {"efficiency": balance.efficiency, "mass flow": balance.mass_flow, **balance.extractions}


def compare():
    """TESPy's figures, then ours in IAPWS-95 and in IF97."""
    logging.getLogger("TESPyLogger").setLevel(logging.ERROR)
    _, live_steam, steps, options = read_cycle(UNIT)
    ours = [
        heat_balance(Medium(name).state_pT(live_steam.p, live_steam.T), steps, **options)
        for name in ("IAPWS95", "IF97")
    ]
    return TespyPlant(live_steam, steps, options).solve(), *map(figures, ours)


if __name__ == "__main__":
    tespy, scientific, industrial = compare()
    print(f"{'':12}{'TESPy':>12}{'IAPWS-95':>12}{'differs by':>12}{'IF97':>12}{'differs by':>12}")
    for name, theirs in tespy.items():
        cells = (f"{x[name]:12.7g}{x[name] / theirs - 1:12.1e}" for x in (scientific, industrial))
        print(f"{name:12}{theirs:12.7g}{''.join(cells)}")
    sys.exit(not all(abs(scientific[name] / tespy[name] - 1) < 1e-6 for name in tespy))
