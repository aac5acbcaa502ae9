"""Packs a native model as an FMU."""

import operator
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from ctypes_abi.platforms import (
    Platform,
    choose_platforms,
    compile_objects,
    core_objects,
    shared_library,
)
from fmu_build.archive import FilePath, write_archive, zip_bytes
from fmu_build.declaration import DEFAULT_SIZE, MAX_SIZE, Model
from fmu_build.description import build_description, model_description, native_interfaces
from fmu_build.manual import manual
from fmu_build.models import find_model
from medium.core.native import CORE_SOURCES, NATIVE
from medium.tables import TableFile

FMU_SOURCES = NATIVE / "fmu" / "sources"
FMI_HEADERS = NATIVE / "fmu" / "include"


@cache
def binary(platform: Platform) -> bytes:
    """One library holds every model and both FMI versions; the token says which model is meant."""
    if platform.zig_target is None:
        return (NATIVE / "fmu" / "models.bin").read_bytes()
    name = f"steammedium_fmu{platform.library_suffix}"
    own = compile_objects(platform, FMU_SOURCES, f"-I{CORE_SOURCES}", f"-I{FMI_HEADERS}")
    return shared_library(platform, name, {**core_objects(platform), **own})[name]


def _sources(model: Model, fmi: int) -> dict[str, bytes]:
    """The standard's own headers are the importer's to supply."""
    other_adapter = "fmi3.c" if fmi == 2 else "fmi2.c"
    paths = (*CORE_SOURCES.glob("*.[ch]"), *FMU_SOURCES.glob("*.[ch]"))
    sources = {path.name: path.read_bytes() for path in paths if path.name != other_adapter}
    # FMI 3 lets the compiler's command define the prefix instead, and FMPy cannot undo one there.
    if fmi == 2:
        include = b'#include "fmi2Functions.h"'
        prefix = f"#define FMI2_FUNCTION_PREFIX {model.name}_\n".encode()
        sources["fmi2.c"] = sources["fmi2.c"].replace(include, prefix + include)
    return sources


def _checked_size(model: Model, size: int | None) -> int:
    if size is None:
        return DEFAULT_SIZE if model.array else 1
    if not model.array:
        raise ValueError(
            f"{model.name} holds one state; only a model such as WaterPHArray has a size"
        )
    if not 1 <= operator.index(size) <= MAX_SIZE:
        raise ValueError(f"the size must be from 1 to {MAX_SIZE:,}, not {size}")
    return size


def _table_bytes(model: Model, table: FilePath) -> bytes:
    if model.medium == "none":
        raise ValueError(f"{model.name} uses no water properties, and so no table")
    return TableFile.read(table).content


def fmu_bytes(
    name: str,
    *,
    fmi: int | None = None,
    platforms: str | Iterable[str] = "host",
    size: int | None = None,
    table: FilePath | None = None,
) -> bytes:
    model = find_model(name)
    fmi = model.fmi_versions[0] if fmi is None else fmi
    if fmi not in model.fmi_versions:
        versions = " or ".join(map(str, model.fmi_versions))
        raise ValueError(f"{model.name} is exported for FMI {versions}, not {fmi}")
    size = _checked_size(model, size)
    # Shaped as a GUID. Its last group tells the binary whether to open a table, and the size.
    token = f"{{{model.fingerprint}-{table is not None:04x}{size:08x}}}"
    files = {"documentation/licenses/license.txt": (NATIVE / "fmu" / "LICENSE").read_bytes()}
    if table is not None:
        files["resources/water.table"] = _table_bytes(model, table)
        model = replace(model, has_table=True)
    files["documentation/index.html"] = manual(model, size)
    sources = _sources(model, fmi)
    compiled = sorted(source for source in sources if source.endswith(".c"))
    files |= {f"sources/{source}": content for source, content in sources.items()}
    files["sources/buildDescription.xml"] = build_description(model, compiled)
    interfaces = native_interfaces(model, fmi, compiled)
    files["modelDescription.xml"] = model_description(model, fmi, token, interfaces, size)
    for platform in choose_platforms(platforms):
        folder = platform.fmi2_name if fmi == 2 else platform.name
        files[f"binaries/{folder}/{model.name}{platform.library_suffix}"] = binary(platform)
    return zip_bytes(files)


def export_fmu(
    name: str,
    path: FilePath,
    *,
    fmi: int | None = None,
    platforms: str | Iterable[str] = "host",
    size: int | None = None,
    table: FilePath | None = None,
) -> Path:
    """Writes the model `name` as an FMU with both Co-Simulation and Model Exchange.

    `fmi` is 2 or 3; the default is 2 where the model allows it. `platforms` is "host", "all" or
    names such as "x86_64-windows". `size` is the number of states that an array model starts with.
    `table` is a table file to pack in as the medium.
    """
    return write_archive(
        path, fmu_bytes(name, fmi=fmi, platforms=platforms, size=size, table=table)
    )
