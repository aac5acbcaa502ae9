"""Couples the Python desuperheater with two native FMUs in FMPy: WaterPT -> it -> WaterPH."""

import tempfile
from pathlib import Path

import fmpy

from fmu_build import export_fmu
from fmu_build.component_export import export_component

PRESSURE, STEP, STEPS = 8e6, 0.5, 60


class Unit:
    """An FMU in Initialization Mode, with its real variables by name."""

    def __init__(self, path):
        folder = fmpy.extract(path, path.with_suffix(""))
        description = fmpy.read_model_description(folder)
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.fmu = fmpy.instantiate_fmu(folder, description, "CoSimulation")
        self.fmu.setupExperiment(startTime=0.0)
        self.fmu.enterInitializationMode()
        self["p"] = PRESSURE

    def __getitem__(self, name):
        return self.fmu.getReal([self.references[name]])[0]

    def __setitem__(self, name, value):
        self.fmu.setReal([self.references[name]], [value])


def simulate(folder):
    source = Path(__file__).with_name("desuperheater.py")
    units = inlet, spray, outlet = (
        Unit(export_fmu("WaterPT", folder / "WaterPT.fmu")),
        Unit(export_component(source, folder / "Desuperheater.fmu")),
        Unit(export_fmu("WaterPH", folder / "WaterPH.fmu")),
    )
    inlet["T"] = 793.15
    outlet["h"] = spray["h_steam"] = inlet["h"]
    for unit in units:
        unit.fmu.exitInitializationMode()
    print("time [s]  spray [kg/s]  outlet [°C]")
    for index in range(STEPS + 1):
        h_steam, h_out = inlet["h"], spray["h_out"]
        if index % 10 == 0:
            print(f"{index * STEP:8.1f}  {spray['m_spray']:12.3f}  {outlet['T'] - 273.15:11.2f}")
        spray["h_steam"], outlet["h"] = h_steam, h_out
        for unit in units:
            unit.fmu.doStep(index * STEP, STEP)
    for unit in units:
        unit.fmu.terminate()
        unit.fmu.freeInstance()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        simulate(Path(temporary))
