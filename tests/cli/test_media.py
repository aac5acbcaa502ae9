"""--formulation and --table reach each of the three subcommands."""

import json

import pytest

from tests.cli.logs import with_enthalpy
from tests.cli.running import output_of

IAPWS95 = "--formulation iapws95"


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
