"""Packs a native model as an FMU."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ctypes_abi.platforms import Platform, choose_platforms, shared_library
from fmu_build.archive import zip_bytes
from fmu_build.declaration import Model
from fmu_build.description import build_description, model_description
from fmu_build.models import find_model
from medium.core.native import CORE_SOURCES, NATIVE
from medium.files import atomic_write

FMU_SOURCES = NATIVE / "fmu" / "sources"
FMI_HEADERS = NATIVE / "fmu" / "include"


@cache
def binary(platform: Platform) -> bytes:
    """One library holds every model and both FMI versions; the token says which model is meant."""
    if platform.zig_target is None:
        return (NATIVE / "fmu" / "models.bin").read_bytes()
    name = f"steammedium_fmu{platform.library_suffix}"
    return shared_library(platform, name, (CORE_SOURCES, FMU_SOURCES, FMI_HEADERS))[name]


def _sources(fmi: int) -> dict[str, bytes]:
    """The standard's own headers are the importer's to supply."""
    other_adapter = "fmi3.c" if fmi == 2 else "fmi2.c"
    paths = (*CORE_SOURCES.glob("*.[ch]"), *FMU_SOURCES.glob("*.[ch]"))
    return {path.name: path.read_bytes() for path in paths if path.name != other_adapter}


def token(model: Model) -> str:
    """Shaped as a GUID. The last group tells the binary whether to open a table, and the size."""
    size = model.variables[model.references["n"]].start if model.array else 1
    return f"{{{model.fingerprint}-{0:04x}{int(size or 1):08x}}}"


def fmu_files(model: Model, fmi: int, platforms: str | Iterable[str]) -> dict[str, bytes]:
    if fmi not in model.fmi_versions:
        versions = " or ".join(map(str, model.fmi_versions))
        raise ValueError(f"{model.name} is exported for FMI {versions}, not {fmi}")
    sources = _sources(fmi)
    compiled = sorted(name for name in sources if name.endswith(".c"))
    files = {f"sources/{name}": content for name, content in sources.items()}
    files["sources/buildDescription.xml"] = build_description(model, fmi, compiled)
    files["modelDescription.xml"] = model_description(model, fmi, token(model), compiled)
    files["documentation/licenses/license.txt"] = (NATIVE / "fmu" / "LICENSE").read_bytes()
    for platform in choose_platforms(platforms):
        folder = platform.fmi2_name if fmi == 2 else platform.name
        files[f"binaries/{folder}/{model.name}{platform.library_suffix}"] = binary(platform)
    return files


def fmu_bytes(model: str, *, fmi: int = 2, platforms: str | Iterable[str] = "host") -> bytes:
    return zip_bytes(fmu_files(find_model(model), fmi, platforms))


def export_fmu(
    model: str,
    path: str | os.PathLike[str],
    *,
    fmi: int = 2,
    platforms: str | Iterable[str] = "host",
) -> Path:
    content = fmu_bytes(model, fmi=fmi, platforms=platforms)
    with atomic_write(path, "wb") as file:
        file.write(content)
    return Path(path)
