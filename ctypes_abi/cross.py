"""The C library and its SDK for other platforms."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ctypes_abi import sdk
from ctypes_abi.export import export_sdk
from ctypes_abi.platforms import (
    Platform,
    choose_platforms,
    compile_objects,
    core_objects,
    shared_library,
    static_library,
)
from medium.core.native import NATIVE


def libraries(platform: Platform) -> dict[str, bytes]:
    """The shared and the static library by file name; for Windows, also the import library."""
    if platform.zig_target is None:
        return {path.name: path.read_bytes() for path in sdk.LIB.iterdir() if path.is_file()}

    def objects(*options: str) -> dict[str, bytes]:
        flags = (*sdk.source_flags(), *options)
        return {**core_objects(platform), **compile_objects(platform, NATIVE / "abi", *flags)}

    prefix = "" if platform.system == "windows" else "lib"
    shared = f"{prefix}steammedium{platform.library_suffix}"
    files = shared_library(platform, shared, objects(*sdk.SHARED_FLAGS))
    return files | {"libsteammedium.a": static_library(platform, objects())}


def export_cross_sdk(
    directory: str | os.PathLike[str], platforms: str | Iterable[str]
) -> list[Path]:
    """Writes an SDK for each of `platforms`, and returns their folders.

    A single one goes to `directory`, and several to folders in it that are named after them.
    """
    built = {platform.name: libraries(platform) for platform in choose_platforms(platforms)}
    targets = [Path(directory, name if len(built) > 1 else "") for name in built]
    for target, files in zip(targets, built.values(), strict=True):
        with tempfile.TemporaryDirectory() as folder:
            for name, content in files.items():
                Path(folder, name).write_bytes(content)
            export_sdk(target, [Path(folder, name) for name in files])
    return targets
