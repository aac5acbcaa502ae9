"""Where the build installed its libraries, headers and C sources."""

from pathlib import Path

from medium import _core

NATIVE = Path(_core.__file__).parent / "_native"
CORE_SOURCES = NATIVE / "core"
"""Hand-written and generated C of the core, flat: compile every .c file with C_FLAGS."""

C_FLAGS = ("-std=c11", "-O2", "-ffp-contract=off", "-fno-math-errno")
