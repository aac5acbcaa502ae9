"""The process functions of the C ABI: Python's results, statuses, flags and the documented code."""

import re
from pathlib import Path

import numpy as np
import pytest

from ctypes_abi import ffi, lib
from medium import Medium, Status
from medium.process import compress, cone_constant, cone_flow, cone_inlet, expand
from tests.abi.toolchain import build_c, build_fortran, run
from tests.support import ROOT

WATER = lib.stm_builtin(lib.STM_IF97, lib.STM_REFINE)
EXACT = Medium(refine=True)
NAN = float("nan")


def solved(p=20e5, T=523.15):
    state = ffi.new("stm_state *")
    lib.stm_state_pT(WATER, p, T, state)
    return state


@pytest.mark.parametrize("basis", [lib.STM_ISENTROPIC, lib.STM_POLYTROPIC])
def test_same_bits_as_python_even_in_place(basis):
    state, inlet, polytropic = solved(), EXACT.state_pT(20e5, 523.15), basis == lib.STM_POLYTROPIC
    assert lib.stm_expand(WATER, state, 1e4, 0.9, basis, 1.0, state) == lib.STM_OK
    outlet = expand(inlet, 1e4, 0.9, polytropic=polytropic, baumann=1.0)
    assert (state.h, state.s) == (outlet.h, outlet.s)
    assert lib.stm_compress(WATER, state, 5e5, 0.8, basis, state) == lib.STM_OK
    assert state.T == compress(outlet, 5e5, 0.8, polytropic=polytropic).T


def test_cone_law_has_the_same_bits_as_python():
    state, inlet = solved(), EXACT.state_pT(20e5, 523.15)
    assert lib.stm_cone_constant(state, 1e4, 10.0) == cone_constant(inlet, 1e4, 10.0)
    assert lib.stm_cone_flow(state, 1e4, 0.01) == cone_flow(inlet, 1e4, 0.01)
    assert lib.stm_cone_inlet(WATER, lib.STM_PAIR_PH, 3e6, 1e4, 0.01, 8.0, state) == lib.STM_OK
    assert state.p == cone_inlet(1e4, 0.01, 8.0, h=3e6).p


CALLS = {
    "stm_expand": (WATER, solved(), 1e5, 0.9, 0, 1.0),
    "stm_compress": (WATER, solved(), 30e5, 0.9, 0),
    "stm_cone_inlet": (WATER, lib.STM_PAIR_PT, 800.0, 1e5, 0.01, 8.0),
}
FAULTS = {
    "stm_expand": {
        Status.NULL_POINTER: [(0, ffi.NULL), (1, ffi.NULL)],
        Status.TEMPERATURE_TOO_HIGH: [(1, solved(T=5000.0))],
        Status.MISSING_INPUT: [(2, NAN), (3, NAN), (5, NAN)],
        Status.BAD_ARGUMENT: [(1, ffi.new("stm_state *")), (2, 30e5), (3, 1.1), (4, 2), (5, -1.0)],
        Status.PRESSURE_TOO_LOW: [(2, 0.0)],
    },
    "stm_compress": {
        Status.NULL_POINTER: [(0, ffi.NULL), (1, ffi.NULL)],
        Status.BAD_ARGUMENT: [(2, 1e5), (3, 0.0), (4, -1)],
        Status.PRESSURE_TOO_HIGH: [(2, 2e8), (2, np.inf)],
    },
    "stm_cone_inlet": {
        Status.NULL_POINTER: [(0, ffi.NULL)],
        Status.MISSING_INPUT: [(2, NAN), (3, NAN), (4, NAN), (5, NAN)],
        Status.BAD_ARGUMENT: [(1, lib.STM_PAIR_HS), (3, -1.0), (4, 0.0), (5, -1.0), (5, np.inf)],
        Status.NO_SOLUTION: [(3, 2e8), (5, 1e6)],
    },
}


@pytest.mark.parametrize("name", CALLS)
def test_each_fault_has_its_status_and_leaves_nan(name):
    function = getattr(lib, name)
    assert function(*CALLS[name], solved()) == Status.OK
    assert function(*CALLS[name], ffi.NULL) == Status.NULL_POINTER
    for status, faults in FAULTS[name].items():
        for place, value in faults:
            arguments, result = list(CALLS[name]), solved()
            arguments[place] = value
            assert function(*arguments, result) == result.status == status, (place, value)
            assert np.isnan([result.p, result.h, result.T]).all()


@pytest.mark.parametrize("function", [lib.stm_cone_constant, lib.stm_cone_flow])
def test_cone_law_gives_nan_on_a_fault(function):
    faults = [(ffi.NULL, 1e5, 1), (solved(T=1.0), 1e5, 1), (solved(), 30e5, 1), (solved(), 1e5, 0)]
    assert np.isnan([function(*arguments) for arguments in faults]).all()


@pytest.mark.parametrize("formulation", ["IF97", "IAPWS95"])
def test_valid_calls_succeed_and_raise_no_floating_point_flag(tmp_path, formulation):
    program = build_c(
        Path(__file__).with_name("flags.c"), tmp_path, f"-DFORMULATION=STM_{formulation}"
    )
    assert int(run(program)) > 2000


@pytest.mark.parametrize(("language", "build"), [("c", build_c), ("fortran", build_fortran)])
def test_documented_program_gives_the_worked_results(tmp_path, language, build):
    page = (ROOT / "docs" / "process.md").read_text(encoding="utf-8")
    (source,) = re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)
    assert run(build(source, tmp_path)) == "10452702 W\n88.643 bar\n5.03 J/kg\n"
