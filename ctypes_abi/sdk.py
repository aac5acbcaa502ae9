"""Where the installed libraries, header and sources are, and how to compile against them."""

import sys
from pathlib import Path

from medium.core import native

INCLUDE = native.NATIVE / "include"
LIB = native.NATIVE / "lib"
HEADER = INCLUDE / "steammedium.h"
FORTRAN_MODULE = INCLUDE / "steammedium.f90"
PKG_CONFIG_DIR = LIB / "pkgconfig"
CMAKE_DIR = LIB / "cmake" / "SteamMedium"

_SHARED_NAMES = {"win32": "steammedium.dll", "darwin": "libsteammedium.dylib"}
SHARED_LIBRARY = LIB / _SHARED_NAMES.get(sys.platform, "libsteammedium.so")
_MSVC_STATIC = LIB / "steammedium_static.lib"
STATIC_LIBRARY = _MSVC_STATIC if _MSVC_STATIC.exists() else LIB / "libsteammedium.a"

SOURCE_DIRS = (native.CORE_SOURCES, native.NATIVE / "abi")
SHARED_FLAGS = ("-fPIC", "-fvisibility=hidden", "-DSTM_BUILD_SHARED")
"""Added to source_flags() when the sources become a shared library."""


def c_sources() -> list[Path]:
    """Every .c file of the library. Their names differ, so they can share a folder."""
    return [path for folder in SOURCE_DIRS for path in sorted(folder.glob("*.c"))]


def source_flags() -> list[str]:
    """Compiles c_sources() with GCC or Clang."""
    return [*native.C_FLAGS, *(f"-I{folder}" for folder in (INCLUDE, *SOURCE_DIRS))]


def cflags() -> list[str]:
    return [f"-I{INCLUDE}"]


def libs(static: bool = False) -> list[str]:
    """The program records where the shared library is, so it needs no LD_LIBRARY_PATH."""
    if static:
        return [str(STATIC_LIBRARY), "-lm"]
    # -Wl splits its argument at commas.
    rpath = (
        ["-Xlinker", "-rpath", "-Xlinker", str(LIB)] if "," in str(LIB) else [f"-Wl,-rpath,{LIB}"]
    )
    return [f"-L{LIB}", *(() if sys.platform == "win32" else rpath), "-lsteammedium", "-lm"]
