"""The solvers' failure branches, which only a direct call reaches."""

from pathlib import Path

from ctypes_abi import sdk
from medium.core.enums import Status
from medium.core.native import CORE_SOURCES
from tests.abi.toolchain import run
from tests.support import require_tool


def test_solvers_give_up_with_a_status(tmp_path):
    source, program = Path(__file__).with_name("failures.c"), tmp_path / "failures"
    run(require_tool("cc"), "-I", CORE_SOURCES, source, sdk.STATIC_LIBRARY, "-lm", "-o", program)
    assert list(map(int, run(program).split())) == [Status.NOT_CONVERGED] * 5
