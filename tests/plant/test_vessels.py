"""The vessels: their starts, their books of mass and energy, and their steady states."""

import numpy as np
import pytest

from tests.fmu.driver import DISCARD, ERROR, OK, Instance
from tests.plant.simulation import assert_refused, every_format, simulate, water
from tests.support import assert_close


def assert_in_equilibrium(rows, volume):
    """p, T and the level account for the mass and the energy."""
    line = water.saturation(p=rows["p"])
    liquid = volume * rows["level"] * line.liquid.rho
    vapour = volume * (1 - rows["level"]) * line.vapour.rho
    assert_close(rows["T"], line.T, rtol=1e-10)
    assert_close(rows["h_water"], line.liquid.h, rtol=1e-9)
    assert_close(rows["mass"], liquid + vapour, rtol=1e-9)
    assert_close(rows["energy"], liquid * line.liquid.u + vapour * line.vapour.u, rtol=1e-9)


@every_format
def test_a_shut_drum_keeps_all_that_enters(form):
    flows = {"steam_flow": 0.0, "feed_flow": 10.0, "h_feed": 7e5, "heat_flow": 5e7}
    rows = simulate("DrumBoiler", form, 60.0, **flows, p_start=5e6, level_start=0.4)
    assert_close([rows["p"][0], rows["level"][0]], [5e6, 0.4], rtol=1e-9)
    assert_in_equilibrium(rows, 50.0)
    stored = rows["energy"] + 4e7 * rows["T_wall"]
    assert_close(stored, stored[0] + 5.7e7 * rows["time"], rtol=1e-10)
    assert_close(rows["mass"], rows["mass"][0] + 10 * rows["time"], rtol=1e-10)


@every_format
def test_a_drum_settles_where_its_heat_makes_its_steam(form):
    line = water.saturation(p=1e6)
    heat = 20 * line.vapour.h + 80 * line.liquid.h - 100 * 5e5
    flows = {"steam_flow": 20.0, "water_flow": 80.0, "h_feed": 5e5, "heat_flow": heat}
    end = simulate("DrumBoiler", form, 8000.0, **flows, p_start=1.2e6)[-1]
    assert_close([end["p"], end["h_steam"]], [1e6, line.vapour.h], rtol=1e-6)
    assert_close(end["T_wall"], line.T + heat / 2e7, rtol=1e-7)


@every_format
def test_a_superheater_settles_on_its_heat_balance(form):
    flows = {"steam_flow": 70.0, "bypass_flow": 12.0, "inlet_flow": 2.0, "heat_flow": 5e7}
    end = simulate("Superheater", form, 1500.0, **flows)[-1]
    h = (80 * 2758e3 + 2 * 705e3 + 5e7) / 82
    p = 8.05e6 - (80 / 0.05) ** 2 / (2 * water.rho_ph(8.05e6, 2758e3))
    found = [end[name] for name in ("supply_flow", "h_steam", "p", "T")]
    assert_close(found, [80, h, p, water.T_ph(p, h)], rtol=1e-5)


@every_format
def test_as_a_reheater_it_takes_a_turbines_flow(form):
    flows = {"p_supply": 0.0, "inlet_flow": 100.0, "h_inlet": 2.8e6, "heat_flow": 5.5e7}
    rows = simulate("Superheater", form, 1500.0, **flows, p_start=7e5, T_start=600.0)
    assert_close([rows["p"][0], rows["T"][0]], [7e5, 600.0], rtol=1e-9)
    assert_close(rows["mass"], 40 * water.rho_pT(7e5, 600.0), rtol=1e-10)
    assert_close(rows["h_steam"][-1], 3.35e6, rtol=1e-7)
    assert not rows["supply_flow"].any()


@every_format
def test_a_condenser_settles_where_the_cooling_water_takes_its_heat(form):
    flows = {"drain_flow": 5.0, "water_flow": 85.0, "cooling_flow": 3000.0}
    rows = simulate("Condenser", form, 600.0, **flows)
    assert_in_equilibrium(rows, 400.0)
    end = rows[-1]
    assert_close(end["heat_flow"], 80 * 2250e3 + 5 * 700e3 - 85 * end["h_water"], rtol=1e-6)
    first, last = end["T"] - 293.15, end["T"] - end["T_cooling_out"]
    assert_close(end["heat_flow"], 1.4e7 * (first - last) / np.log(first / last), rtol=1e-9)
    warmed = water.h_pT(2e5, end["T_cooling_out"]) - water.h_pT(2e5, 293.15)
    assert_close(end["heat_flow"], 3000 * warmed, rtol=1.5e-3)  # cp is that of the inlet


@every_format
def test_a_deaerator_settles_at_the_enthalpy_of_its_mixture(form):
    flows = {"steam_flow": 15.0, "condensate_flow": 75.0, "drain_flow": 10.0}
    rows = simulate("Deaerator", form, 8000.0, **flows)
    assert_in_equilibrium(rows, 80.0)
    assert_close(rows["h_water"][-1], 0.15 * 2833.7e3 + 0.75 * 174.6e3 + 0.1 * 900e3, rtol=1e-7)


def test_a_drum_boils_dry_and_goes_on():
    fmu = Instance("DrumBoiler").start(level_start=0.02, feed_flow=0, steam_flow=10, heat_flow=2e7)
    assert fmu.step(100.0) == OK, fmu.log
    assert fmu["level"] == 0
    assert_close([fmu["h_steam"], fmu["h_water"]], water.h_pT(fmu["p"], fmu["T"]), rtol=1e-9)


def test_a_drum_floods_and_goes_on():
    fmu = Instance("DrumBoiler").start(level_start=0.97, steam_flow=1.0, heat_flow=1e8)
    while fmu["level"] < 1:
        assert fmu.time < 60 and fmu.step(0.25) == OK, fmu.log
    assert_close([fmu["h_steam"], fmu["h_water"]], water.h_pT(fmu["p"], fmu["T"]), rtol=1e-9)


def test_a_step_that_would_empty_a_vessel_is_discarded_whole():
    fmu = Instance("Deaerator").start(steam_flow=0.0, condensate_flow=0.0)
    mass = fmu["mass"]
    assert fmu.step(1000.0) == DISCARD
    assert fmu["mass"] == mass
    assert fmu.step(10.0) == OK


def test_a_state_without_mass_is_refused():
    fmu = Instance("Deaerator", 3, "ME").start()
    assert fmu.set(mass=0.0) == OK
    assert fmu.get("p")[0] == DISCARD
    assert fmu.logged(DISCARD, "the vessel is empty")


def test_a_condenser_without_cooling_water_loses_no_heat():
    fmu = Instance("Condenser").start(cooling_flow=0.0, T_cooling_in=0.0)
    assert fmu.step() == OK
    assert fmu["heat_flow"] == 0 and fmu["p"] > 8e3


@pytest.mark.parametrize(
    ("name", "inputs", "fragment"),
    [
        ("Condenser", {"cooling_flow": -1.0}, "cooling_flow = -1"),
        ("Condenser", {"T_cooling_in": 20.0}, "T = 20 K"),
        ("Condenser", {"T_cooling_in": 400.0}, "above the boiling point"),
        ("Superheater", {"p_supply": -1.0}, "p_supply = -1"),
        ("Superheater", {"h_supply": 9e6}, "above the range"),
    ],
)
def test_bad_inputs_are_named_and_can_be_mended(name, inputs, fragment):
    assert_refused(name, inputs, fragment)


def test_a_drum_cannot_start_above_the_critical_pressure():
    fmu = Instance("DrumBoiler")
    assert fmu.set(p_start=25e6) == fmu.enter_initialization() == OK
    assert fmu.call("ExitInitializationMode") == ERROR
    assert fmu.logged(ERROR, "25000000", "critical")
