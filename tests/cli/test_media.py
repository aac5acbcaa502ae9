"""--formulation and --table reach each of the three subcommands."""

import json
import shlex

import pytest

from medium import Medium
from medium.tables import build_table
from tests.cli.logs import H_WATER, LOG, save, with_enthalpy
from tests.cli.running import error_of, output_of

IAPWS95 = "--formulation iapws95"


def test_a_tables_range_in_bare_numbers_names_the_options(tmp_path):
    for option, message in (
        ("--p-max 100", "--p-max, 100 Pa, must be above --p-min, 1000 Pa"),
        ("--T-max 200", "--T-max, 200 K, must be above --T-min, 273.16 K"),
    ):
        assert message in error_of(f"table build {option} -o", tmp_path / "water.table")


def test_a_state_from_iapws95():
    state = json.loads(output_of(f"state --T 500 --rho 838.025 --json {IAPWS95}"))
    assert state["p"] == pytest.approx(10.0003858e6, abs=0.05)  # IAPWS-95, Table 7
    assert state["medium"] == "IAPWS-95"


def test_a_steam_table_from_iapws95():
    text = output_of(f"steam-table --T 450 --digits 9 {IAPWS95}")
    assert "(IAPWS-95)" in text and " 9.32203564 " in text  # Table 8


@pytest.mark.parametrize("units", ["engineering", "us"])
@pytest.mark.parametrize("kind", ["saturation", "saturation --by p", "superheated"])
def test_default_tables_have_the_same_rows_in_both_formulations(kind, units):
    line = f"steam-table {kind} --units {units} --format csv"
    assert output_of(f"{line} {IAPWS95}").count("\n") == output_of(line).count("\n")


def test_a_log_from_iapws95_reaches_the_triple_point(tmp_path):
    written = with_enthalpy(tmp_path, "T [°C],x\n176.85,0\n0.01,1\n", IAPWS95)
    assert "\n176.85,0,749.161585,\n0.01,1,2500.91" in written  # Table 8


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "low.table"
    build_table("IF97", p=(1e5, 5e6), T=(290.0, 800.0)).write(path)
    return path


def test_a_state_from_a_table(table):
    state = json.loads(output_of("state --p 3e6 --T 300 --json --table", table))
    assert state["h"] == Medium.from_table(table).h_pT(3e6, 300.0)
    assert state["medium"] == "table low.table"
    assert "the limit is p = 50 bar" in error_of("state --p '60 bar' --T 300 --table", table)


def test_a_log_from_a_table(table, tmp_path):
    _, water, steam = with_enthalpy(
        tmp_path, LOG, f"--table {shlex.quote(str(table))}"
    ).splitlines()
    assert float(water.split(",")[4]) == pytest.approx(float(H_WATER), rel=1e-3)
    assert steam.endswith(",,the pressure is above the range")


def test_a_default_steam_table_keeps_to_a_table_s_range(table):
    rows = output_of("steam-table superheated --format csv --table", table).splitlines()
    assert [row.split(",")[0] for row in (rows[1], rows[-1])] == ["1", "50"]
    assert "below the range" in error_of("steam-table compressed --p '0.5 bar' --table", table)


def test_a_file_that_is_no_table_is_named(tmp_path):
    assert "log.csv is not a table" in error_of(
        "state --p 3e6 --T 300 --table", save(tmp_path, LOG)
    )
