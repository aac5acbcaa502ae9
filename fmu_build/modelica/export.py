"""Writes the package from its templates, with the header and the library."""

from collections.abc import Iterable
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from string import Template

from ctypes_abi import sdk
from ctypes_abi.cross import libraries
from ctypes_abi.export import write_export
from ctypes_abi.platforms import choose_platforms
from fmu_build.archive import FilePath
from fmu_build.modelica.functions import regular_functions
from medium import Medium
from medium.core.catalog import PAIR_CODES, PROPERTY_CODES
from medium.core.enums import Flag, Formulation
from medium.core.native import NATIVE
from medium.equations import constants

PACKAGE = "SteamMedium"
CLASSES = ("WaterIF97", "WaterIAPWS95", "PartialWater", "Examples", "Internal")
MOLAR_MASS = 0.018015268
"""kg/mol, of IAPWS R6-95."""


def _codes() -> str:
    codes = {entry.name: entry.value for entry in (*Formulation, *Flag)}
    codes |= {f"PAIR_{name.upper()}": code for name, code in PAIR_CODES.items()}
    codes |= {f"PROP_{name.upper()}": code for name, code in PROPERTY_CODES.items()}
    return "\n".join(f"  constant Integer {name} = {code};" for name, code in codes.items())


def sources() -> dict[str, str]:
    """The package's text files, by their path in it."""
    fields = {
        "version": version("steam-medium"),
        "codes": _codes(),
        "functions": regular_functions(),
        "molar_mass": MOLAR_MASS,
        **{name: getattr(constants, name) for name in ("Tc", "pc", "rhoc", "Tt", "pt")},
        # Written out, so that a tool need not call C to know a constant.
        **{
            f"h_{entry.name}": f"{Medium(entry.name).h_pT(101325.0, 293.15):.3f}"
            for entry in Formulation
        },
    }
    texts = {"package.order": "".join(f"{name}\n" for name in CLASSES)}
    for template in (files(__package__) / "templates").iterdir():
        if template.name.endswith((".mo", ".h")):
            folder = "Resources/Include/" if template.name.endswith(".h") else ""
            texts[folder + template.name] = Template(template.read_text("utf-8")).substitute(fields)
    return texts


def export_modelica(directory: FilePath, *, platforms: str | Iterable[str] = "host") -> Path:
    """Writes the folder SteamMedium into `directory`, and returns it.

    `platforms` is that of `export_fmu`. An earlier export is replaced, unless it was edited.
    """
    content = {name: text.encode() for name, text in sources().items()}
    content[f"Resources/Include/{sdk.HEADER.name}"] = sdk.HEADER.read_bytes()
    content["Resources/Licenses/LICENSE.txt"] = (NATIVE / "sdk" / "LICENSE").read_bytes()
    for platform in choose_platforms(platforms):
        for name, library in libraries(platform).items():
            # A static library needs no search path at run time. Windows tools want the DLL.
            if name.endswith(".a") or platform.system == "windows":
                content[f"Resources/Library/{platform.fmi2_name}/{name}"] = library
    target = Path(directory, PACKAGE)
    write_export(target, content)
    return target
