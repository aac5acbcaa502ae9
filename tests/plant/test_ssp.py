"""SSP files of users' own systems."""

import zipfile

import numpy as np
import pytest

from fmu_build.masters import run_fmpy, run_libcosim
from fmu_build.rankine import rankine_cycle
from fmu_build.ssp import PARAMETER_FILE, Part, System, export_ssp, structure_description
from medium import Medium
from tests.support import assert_close, require_module

ssd = require_module("fmpy.ssp.ssd")
require_module("libcosimpy")
each_master = pytest.mark.parametrize("run", [run_fmpy, run_libcosim])


@pytest.fixture(scope="module")
def heating(tmp_path_factory):
    """The enthalpy is 0 in FMPy's first step, which only extrapolation survives."""
    parts = {
        "ramp": Part("Ramp", y_start=3e6, y_end=13e6, start_time=2, duration=10),
        "exact": Part("WaterPH", p=1e5, h="ramp.y", refine=True, extrapolate=True, formulation=1),
        "quick": Part("waterph", p=1e5, h=2.9e6, refine=False),
    }
    system = System("Heating", parts, 4.0, 0.1, recorded=["exact.T", "quick.T", "exact.region"])
    return system, export_ssp(system, tmp_path_factory.mktemp("ssp") / "heating.ssp")


@each_master
def test_values_and_wires_reach_the_fmus(heating, run):
    trace = run(heating[1], 4.0, 0.1)
    assert_close(trace["time"], 0.1 * np.arange(1, 41), rtol=1e-12)
    assert_close(trace["ramp.y"], 3e6 + 1e6 * np.maximum(trace["time"] - 2, 0), rtol=1e-12)
    one_step_late = Medium(refine=True).T_ph(1e5, trace["ramp.y"][:-1])
    assert_close(trace["exact.T"][1:], one_step_late, rtol=1e-12)
    assert_close(trace["quick.T"], Medium().T_ph(1e5, 2.9e6), rtol=1e-12)


def test_the_file_follows_the_schemas_and_is_reproducible(heating, tmp_path):
    system, path = heating
    assert [part.name for part in ssd.read_ssd(path).system.elements] == list(system.parts)
    assert len(ssd.read_ssv(path, resource=PARAMETER_FILE).parameters) == 10
    assert all(entry.extract_version <= 20 for entry in zipfile.ZipFile(path).infolist())
    assert export_ssp(system, tmp_path / "again.ssp").read_bytes() == path.read_bytes()


def test_signals_are_wired_without_unit_conversion():
    root = require_module("lxml.etree").fromstring(structure_description(rankine_cycle()))
    ssd.validate_tree(root, "SystemStructureDescription.xsd")
    unit = {
        (component.get("name"), connector.get("name")): connector[0].get("unit")
        for component in root.iterfind(".//{*}Component")
        for connector in component.iterfind(".//{*}Connector")
    }
    assert set(unit.values()) == {entry.get("name") for entry in root.iterfind(".//{*}Unit")}
    for wire in root.iterfind(".//{*}Connection"):
        ends = {unit[wire.get(f"{e}Element"), wire.get(f"{e}Connector")] for e in ("start", "end")}
        assert (len(ends) == 2) == (wire.get("suppressUnitConversion") == "true")


@each_master
def test_a_system_of_one_part_without_values_runs(run, tmp_path):
    path = export_ssp(
        System("Alone", {"ramp": Part("Ramp")}, 1, 0.5, ["ramp.y"]), tmp_path / "a.ssp"
    )
    assert_close(run(path, 1.0, 0.5)["ramp.y"], [0.5, 1.0])


@each_master
def test_a_refused_step_is_an_error(run, tmp_path):
    draining = System("Draining", {"tank": Part("Deaerator", water_flow=1e4)}, 10, 1, ["tank.p"])
    with pytest.raises(ValueError, match="an FMU stopped the run"):
        run(export_ssp(draining, tmp_path / "draining.ssp"), 10.0, 1.0)


@each_master
@pytest.mark.parametrize("times", [(1, 0), (1, 2), (np.nan, 1), (np.inf, 1), (1e9, 1)])
def test_impossible_times_are_refused(heating, run, times):
    with pytest.raises(ValueError, match="step"):
        run(heating[1], *times)


@each_master
def test_another_file_is_refused(run, tmp_path):
    (tmp_path / "notes.ssp").write_text("not a zip file")
    with pytest.raises(ValueError, match="is not an SSP file written by export_ssp"):
        run(tmp_path / "notes.ssp", 1.0, 0.5)


@pytest.mark.parametrize(
    ("model", "given", "message"),
    [
        ("Boiler", {}, "there is no model"),
        ("WaterPHArray", {}, "needs FMI 3"),
        ("Pump", {"sped": 1.0}, "no parameter or input 'sped'; it has .*speed"),
        ("Pump", {"efficiency": "other.y"}, "no input 'efficiency'"),
        ("Pump", {"efficiency": 85}, "from 0.01 to 1, not 85"),
        ("Pump", {"speed": np.nan}, "finite"),
        ("Pump", {"speed": None}, "not None"),
        ("Pump", {"formulation": 1.5}, "int from 1 to 2"),
    ],
)
def test_a_bad_part_is_named(model, given, message):
    with pytest.raises(ValueError, match=message):
        Part(model, **given)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({}, "at least one part"),
        ({"<a>": Part("Sum")}, "not a name"),
        ({"drum": Part("Sum"), "drum2": Part("Sum")}, "may begin with another's"),
        ({"a": Part("Sum", u1="b.y")}, "'b.y' names no part"),
        ({"a": Part("Sum", u1="a.z")}, "no output 'z'; it has y"),
        ({"a": Part("Pump", p_in="a.h_out")}, "is in J/kg, but a.p_in is in Pa"),
        ({"a": Part("Pump", speed="a.status")}, "not a real number"),
    ],
)
def test_bad_wiring_is_named(parts, message):
    with pytest.raises(ValueError, match=message):
        System("Plant", parts, 1.0, 0.1)
