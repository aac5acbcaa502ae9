"""Builds and runs C and Fortran programs against the installed library."""

import os
import subprocess
from pathlib import Path

from ctypes_abi import lib, sdk
from medium.core.enums import Formulation
from tests.support import require_tool

PROGRAMS = Path(__file__).parent / "programs"
WARNINGS = ("-Wall", "-Wextra", "-pedantic", "-Werror")


def run(*command, cwd=None, stdin=None, env=None):
    """The output of a command that must succeed, with no help in finding libraries."""
    environment = {k: v for k, v in os.environ.items() if not k.endswith("LD_LIBRARY_PATH")}
    done = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        input=stdin,
        env=environment | (env or {}),
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def _source_file(source, folder, suffix):
    if isinstance(source, Path):
        return source
    path = folder / f"main{suffix}"
    path.write_text(source)
    return path


def build_c(source, folder, *flags):
    """`source` is a path or the text of a program. Returns the executable."""
    path = _source_file(source, folder, ".c")
    program = folder / f"{path.stem}_c"
    compiler = require_tool("cc")
    run(compiler, "-std=c11", *WARNINGS, *flags, path, *sdk.cflags(), *sdk.libs(), "-o", program)
    return program


def build_fortran(source, folder, *flags):
    path = _source_file(source, folder, ".f90")
    program = folder / f"{path.stem}_fortran"
    compiler = (require_tool("gfortran"), "-std=f2008", *WARNINGS, "-Wno-compare-reals", *flags)
    run(*compiler, sdk.FORTRAN_MODULE, path, *sdk.libs(), "-o", program, cwd=folder)
    return program


def formulations():
    """Those that the library has."""
    return [entry for entry in Formulation if lib.stm_builtin(entry, 0)]
