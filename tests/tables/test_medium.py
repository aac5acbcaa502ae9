"""A table-backed Medium as a Python object, and through the C ABI."""

import copy
import gc
import pickle
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from ctypes_abi import ffi, lib
from medium import Medium, RangeError
from medium.process import Reheat, Stage, expansion_line
from tests.abi.toolchain import build_c, build_fortran, run
from tests.support import DATA, ROOT, assert_close
from tests.tables.states import EXACT, everywhere

KEPT = DATA / "version1.table"


def test_it_describes_itself():
    table = Medium.from_table(KEPT, errors="nan", threads=2)
    assert isinstance(table, Medium)
    assert (table.formulation, table.refine, table.errors) == ("IAPWS95", True, "nan")
    assert repr(table) == f"Medium.from_table({str(KEPT)!r}, errors='nan', threads=2)"
    assert eval(repr(table)) == table


def test_equality_goes_by_content(tmp_path, table):
    first, second = Medium.from_table(KEPT), Medium.from_table(shutil.copy(KEPT, tmp_path))
    assert first == second and hash(first) == hash(second)
    assert first not in (table, Medium("IAPWS95", refine=True), first.replace(errors="nan"))


def test_it_and_its_states_pickle_without_the_file(tmp_path):
    path = Path(shutil.copy(KEPT, tmp_path))
    table = Medium.from_table(path, "extrapolate")
    path.unlink()
    assert pickle.loads(pickle.dumps(table)) == copy.deepcopy(table) == table
    for h in (5e5, np.array([5e5, 2e6, 9e6])):
        state = table.state_ph(3e6, h)
        assert np.array_equal(pickle.loads(pickle.dumps(state)).T, state.T)


def test_replace_keeps_the_table_alive():
    strict = Medium.from_table(KEPT)
    expected, lenient = strict.T_ph(3e6, 5e5), strict.replace(errors="nan", refine=False)
    with pytest.raises(RangeError, match=r"the limit is p = 25000000 Pa"):
        strict.T_ph(3e7, 5e5)
    with pytest.raises(ValueError, match="this table holds IAPWS95"):
        strict.replace(formulation="IF97")
    with pytest.raises(ValueError, match="errors must be"):
        strict.replace(errors="ignore")
    del strict
    gc.collect()
    assert lenient.T_ph(3e6, 5e5) == expected
    assert np.isnan(lenient.T_ph(3e7, 5e5))


def test_threads_give_the_same_bits(table):
    p, h = (np.tile(values, 600) for values in everywhere(1000))
    assert np.array_equal(table.replace(threads=3).rho_ph(p, h), table.rho_ph(p, h))


def test_an_expansion_line_agrees_with_the_source(table):
    steps = [Stage(p_out=7e5, efficiency=0.85), Reheat(p_out=6.5e5, T_out=713.15)]
    steps.append(Stage(p_out=8e3, efficiency=0.85))
    lines = [expansion_line(m.state_pT(8e6, 753.15), steps, mass_flow=100) for m in (table, EXACT)]
    assert lines[0].states[-1].medium == table
    assert_close(lines[0].power, lines[1].power, rtol=1e-6)


def test_the_abi_checks_its_arguments_and_takes_flags():
    opened, state, path = ffi.new("const stm_medium **"), ffi.new("stm_state *"), bytes(KEPT)
    assert lib.stm_table_open(ffi.NULL, 0, opened) == lib.STM_NULL_POINTER
    assert lib.stm_table_open(path, 0, ffi.NULL) == lib.STM_NULL_POINTER
    assert lib.stm_table_open(path, 0x100, opened) == lib.STM_BAD_ARGUMENT
    for flags, status in ((0, lib.STM_PRESSURE_TOO_HIGH), (lib.STM_EXTRAPOLATE, 1)):
        assert lib.stm_table_open(path, flags, opened) == lib.STM_OK
        assert lib.stm_T_ph(opened[0], 3e6, 5e5) == Medium.from_table(KEPT).T_ph(3e6, 5e5)
        assert lib.stm_state_ph(opened[0], 3e7, 5e5, state) == status
        lib.stm_table_close(opened[0])
    builtin = lib.stm_builtin(lib.STM_IF97, 0)
    lib.stm_table_close(builtin)
    assert lib.stm_state_ph(builtin, 3e6, 5e5, state) == lib.STM_OK


@pytest.mark.parametrize(("language", "build"), [("c", build_c), ("fortran", build_fortran)])
def test_documented_programs(tmp_path, table_path, language, build):
    page = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
    (source,) = re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)
    output = run(build(source, tmp_path), cwd=table_path.parent)
    assert output == f"{EXACT.T_ph(3e6, 500e3):.2f} K\n"


def test_valid_inputs_raise_no_floating_point_flag(tmp_path, table_path):
    program = build_c(Path(__file__).with_name("flags.c"), tmp_path)
    assert int(run(program, table_path)) > 20_000
