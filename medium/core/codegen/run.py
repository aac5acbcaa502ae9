"""Build step: `run.py MODULE DIRECTORY` writes what MODULE.generate() returns into DIRECTORY."""

import importlib
import sys
import types
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PACKAGES = ("medium", "ctypes_abi", "fmu_build")


def bypass_package_initialisers() -> None:
    """They load the compiled libraries, which do not exist yet."""
    # An editable install of another checkout must not supply the modules either.
    sys.meta_path[:] = [f for f in sys.meta_path if "ScikitBuild" not in type(f).__name__]
    for name in PACKAGES:
        package = types.ModuleType(name)
        package.__path__ = [str(ROOT / name)]
        sys.modules[name] = package


def write_changed(files: dict[str, str], directory: Path) -> None:
    """Unchanged files keep their time stamps, so that they are not compiled again."""
    directory.mkdir(parents=True, exist_ok=True)
    for stale in directory.iterdir():
        if stale.name not in files:
            stale.unlink()
    for name, text in files.items():
        path, content = directory / name, text.encode()
        if not path.exists() or path.read_bytes() != content:
            path.write_bytes(content)


if __name__ == "__main__":
    del sys.path[0]
    bypass_package_initialisers()
    write_changed(importlib.import_module(sys.argv[1]).generate(), Path(sys.argv[2]))
