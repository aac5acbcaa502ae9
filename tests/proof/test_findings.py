"""What the fuzzers have found, kept with the right values."""

import math

import pytest

from ctypes_abi import ffi, lib
from medium import Medium, Status
from medium.core.enums import Basis
from medium.equations.constants import Tc
from medium.tables import build_table
from tests.support import assert_close


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize("below", [1e-4, 0.01, 0.05])
def test_no_state_lies_below_the_cold_corner_of_the_dome(refine, below):
    water = Medium(refine=refine, errors="nan")
    corner = water.state_Tx(273.15, 0)
    assert water.state_hs(corner.h, corner.s).status == Status.OK
    assert water.state_hs(corner.h - below, corner.s).status == Status.TEMPERATURE_TOO_LOW


def test_a_table_solves_T_s_near_the_critical_point_with_the_liquid_imposed(tmp_path):
    build_table(p=(21e6, 23e6), T=(600, 700)).write(tmp_path / "critical.table")
    table, T, s = Medium.from_table(tmp_path / "critical.table"), Tc - 1.5e-4, 4404.47
    found = table.state_Ts(T, s, phase="liquid")
    assert_close(found.rho, Medium("IAPWS95").state_Ts(T, s).rho, rtol=2e-4)


def test_an_idle_stage_does_not_pass_on_a_spoilt_inlet():
    water = lib.stm_builtin(lib.STM_IF97, lib.STM_REFINE)
    inlet, outlet = ffi.new("stm_state *"), ffi.new("stm_state *")
    lib.stm_state_pT(water, 1e6, 500, inlet)
    inlet.T = math.nan
    assert lib.stm_expand(water, inlet, 1e6, 0.9, Basis.ISENTROPIC, 0, outlet) == Status.OK
    assert_close(outlet.T, 500, atol=1e-8)
