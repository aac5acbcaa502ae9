"""The solvers' failure branches, which only a direct call reaches."""

import subprocess
from pathlib import Path

from medium.core.enums import Status
from medium.core.native import CORE_SOURCES, NATIVE
from tests.support import require_tool


def test_solvers_give_up_with_a_status(tmp_path):
    source, program = Path(__file__).with_name("failures.c"), tmp_path / "failures"
    library = NATIVE / "lib" / "libsteammedium.a"
    command = [require_tool("cc"), "-I", CORE_SOURCES, source, library, "-lm", "-o", program]
    subprocess.run(command, check=True)
    printed = subprocess.run([program], check=True, capture_output=True, timeout=30).stdout
    assert list(map(int, printed.split())) == [Status.NOT_CONVERGED] * 5
