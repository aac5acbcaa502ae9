"""The plant FMUs with a packed table as their medium."""

import pytest

from medium import Medium
from medium.process import compress, expand
from medium.tables import build_table
from tests.fmu.driver import DISCARD, OK, Instance, unpacked
from tests.plant.simulation import fmpy
from tests.support import assert_close

OUTPUTS = {
    "Turbine": ("mass_flow", "h_out", "power", "T_out"),
    "Pump": ("mass_flow", "h_out", "power"),
    "Valve": ("mass_flow", "h_out"),
    "DrumBoiler": ("p", "T", "level", "mass", "energy"),
    "Superheater": ("p", "T", "h_steam", "mass", "energy"),
    "Condenser": ("p", "T", "level", "heat_flow"),
    "Deaerator": ("p", "T", "level", "h_water"),
}


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("plant") / "plant.table"
    build_table(p=(1e3, 15e6), T=(275, 900)).write(path)
    return path


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("name", OUTPUTS)
def test_a_component_follows_the_tables_source(table, name, fmi):
    def run(folder, interface, **values):
        options = {"stop_time": 5.0, "output_interval": 1.0, "relative_tolerance": 1e-9}
        rows = fmpy.simulate_fmu(
            str(folder), validate=False, fmi_type=interface, start_values=values, **options
        )
        return [rows[key][-1] for key in OUTPUTS[name]]

    for interface in ("CoSimulation", "ModelExchange"):
        found = run(unpacked(name, fmi, table=table), interface)
        expected = run(unpacked(name, fmi), interface, formulation=2)
        # Three times the table's 1e-5 in density: a vessel's pressure follows from that density.
        assert_close(found, expected, rtol=3e-5)
        assert found != expected


def test_the_machines_compute_in_the_table(table):
    water = Medium.from_table(table)
    for name, machine in (("Turbine", expand), ("Pump", compress)):
        fmu = Instance(name, 3, folder=unpacked(name, 3, table=table)).start()
        outlet = machine(water.state_ph(fmu["p_in"], fmu["h_in"]), fmu["p_out"], fmu["efficiency"])
        assert_close(fmu["h_out"], outlet.h, rtol=1e-12)


def test_a_step_beyond_the_table_is_discarded_and_can_be_retried(table):
    fmu = Instance("Turbine", 3, folder=unpacked("Turbine", 3, table=table)).start()
    assert (fmu.set(p_in=20e6), fmu.step(1.0)) == (OK, DISCARD)
    assert fmu.logged(DISCARD, "the limit is p = 15000000 Pa"), fmu.log
    assert fmu.set(p_in=10e6) == fmu.step(1.0) == OK
