"""`steam-medium config`: compiler flags for C and Fortran, and the SDK."""

import os
import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from medium_app.commands.fmu import PLATFORM_HELP


def _quoted(word: str) -> str:
    if sys.platform == "win32":
        word = word.replace("\\", "/")
        return f'"{word}"' if " " in word else word
    # The shell keeps quotes that come out of $(...), so a letter such as é must not cause any.
    plain = "".join(letter for letter in word if letter.isascii() and letter != "~")
    return word if shlex.quote(plain) == plain else shlex.quote(word)


def command(
    cflags: Annotated[bool, typer.Option("--cflags", help="Flags that find the header.")] = False,
    fortran: Annotated[
        bool, typer.Option("--fortran", help="The source file of the Fortran module.")
    ] = False,
    libs: Annotated[bool, typer.Option("--libs", help="Flags that link the library.")] = False,
    static: Annotated[
        bool, typer.Option("--static", help="With --libs: link the static library.")
    ] = False,
    pkgconfig_dir: Annotated[
        bool, typer.Option("--pkgconfig-dir", help="The folder for PKG_CONFIG_PATH.")
    ] = False,
    cmake_dir: Annotated[
        bool, typer.Option("--cmake-dir", help="The folder for SteamMedium_DIR.")
    ] = False,
    version: Annotated[bool, typer.Option("--version", help="The library's version.")] = False,
    export: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write an SDK that needs no Python to this folder."),
    ] = None,
    platform: Annotated[
        list[str] | None,
        typer.Option(help=f"With --export: {PLATFORM_HELP}"),
    ] = None,
) -> None:
    """Print compiler flags for C and Fortran, or export the SDK.

    For example: cc main.c $(steam-medium config --cflags --libs)
    """
    from ctypes_abi import ffi, lib, sdk
    from ctypes_abi.cross import export_cross_sdk

    if static and not libs:
        raise ValueError("--static goes with --libs")
    if platform and (export is None or cflags or libs or fortran or pkgconfig_dir or cmake_dir):
        raise ValueError("--platform goes with --export alone; the flags are this machine's")
    words = [
        *(sdk.cflags() if cflags else ()),
        *([str(sdk.FORTRAN_MODULE)] if fortran else ()),
        *(sdk.libs(static) if libs else ()),
    ]
    lines = [
        *([" ".join(map(_quoted, words))] if words else ()),
        *([str(sdk.PKG_CONFIG_DIR)] if pkgconfig_dir else ()),
        *([str(sdk.CMAKE_DIR)] if cmake_dir else ()),
        *([os.fsdecode(ffi.string(lib.stm_version()))] if version else ()),
    ]
    if not lines and export is None:
        raise ValueError(
            "give --cflags, --libs, --fortran, --pkgconfig-dir, --cmake-dir, --version or --export"
        )
    if export is not None:
        for folder in export_cross_sdk(export, platform or "host"):
            print(f"Wrote the SDK to {folder}: start with its README.md.", file=sys.stderr)
    for line in lines:
        print(line)
