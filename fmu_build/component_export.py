"""Packs a Component as an FMI 2.0 Co-Simulation FMU around PythonFMU's binaries."""

import hashlib
import inspect
import sys
import traceback
import types
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import distribution, version
from pathlib import Path
from xml.etree.ElementTree import Element

from fmu_build.archive import FilePath, write_archive, zip_bytes
from fmu_build.component import Component
from fmu_build.description import model_description

# PythonFMU runs this file anew for each instance, and takes the class that it leaves behind.
LOADER = '''\
"""Loads the component for PythonFMU."""
import ctypes
from pathlib import Path
from fmu_build.component_export import load_component

# PythonFMU 0.7 gives up a reference to these globals that it never took.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))
Slave = load_component(Path(__file__).parent / "component" / {file!r})
'''
CAPABILITIES = (
    "needsExecutionTool",
    "canHandleVariableCommunicationStepSize",
    "canGetAndSetFMUstate",
    "canNotUseMemoryManagementFunctions",
)


@contextmanager
def _users_code(path: Path) -> Iterator[None]:
    """Lets it import its neighbours, and turns its exceptions into a message with the line."""
    sys.path.insert(0, str(path.parent))
    try:
        yield
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        raise ValueError(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}") from error
    finally:
        sys.path.remove(str(path.parent))


def load_component(path: Path) -> type[Component]:
    """Runs a Python file, and returns the component that it defines."""
    source = path.read_bytes()
    # Named by content, so that it neither shadows a module nor meets another FMU's.
    module = types.ModuleType(f"steam_medium_component_{hashlib.sha256(source).hexdigest()[:16]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    with _users_code(path):
        exec(compile(source, str(path), "exec"), vars(module))
    defined = {
        value
        for value in vars(module).values()
        if inspect.isclass(value)
        and issubclass(value, Component)
        and value.__module__ == module.__name__
    }
    leaves = [cls for cls in defined if not defined.intersection(cls.__subclasses__())]
    if len(leaves) != 1:
        found = ", ".join(sorted(cls.__name__ for cls in leaves)) or "none"
        raise ValueError(f"{path} must define one subclass of Component; it has {found}")
    return leaves[0]


def _runtime(name: str) -> dict[str, bytes]:
    """PythonFMU's binaries, under the model's name, and its licence."""
    files = {}
    for file in distribution("pythonfmu").files or ():
        if "binaries" in file.parts and file.suffix in (".so", ".dll", ".dylib"):
            files[f"binaries/{file.parent.name}/{name}{file.suffix}"] = file.read_binary()
        elif file.name == "LICENSE":
            files["documentation/licenses/license.txt"] = b"PythonFMU\n\n" + file.read_binary()
    return files


def component_bytes(source: FilePath, include: Iterable[FilePath] = ()) -> tuple[str, bytes]:
    """The component's name and its FMU."""
    path = Path(source)
    component = load_component(path)
    with _users_code(path):
        trial = component(instance_name=component.__name__, resources=str(path.parent))
        trial._compute()  # a component that fails at its own start values is not worth packing
    model = component.declaration()
    if not model.name.isascii():
        raise ValueError(f"the name of an FMU must be ASCII, unlike {model.name}")
    files: dict[str, bytes] = {}
    for extra in (path, *map(Path, include)):
        content = extra.read_bytes()
        if files.setdefault(f"resources/component/{extra.name}", content) != content:
            raise ValueError(f"two different files are named {extra.name}")
    guid = uuid.uuid5(uuid.NAMESPACE_OID, repr(sorted(files.items())))
    loader = f"steam_medium_loader_{guid.hex}"
    interface = Element("CoSimulation", dict.fromkeys(CAPABILITIES, "true"))
    interface.set("modelIdentifier", model.name)
    files |= {
        "modelDescription.xml": model_description(model, 2, f"{{{guid}}}", [interface]),
        "resources/slavemodule.txt": loader.encode(),
        f"resources/{loader}.py": LOADER.format(file=path.name).encode(),
        "documentation/externalDependencies.txt": (
            f"This FMU runs in Python 3.11 or later, with the packages steam-medium "
            f"{version('steam-medium')} and pythonfmu {version('pythonfmu')}.\n"
        ).encode(),
    }
    return model.name, zip_bytes(files | _runtime(model.name))


def export_component(source: FilePath, path: FilePath, *, include: Iterable[FilePath] = ()) -> Path:
    """Writes the component in the file `source` as an FMU. `include` is packed beside it."""
    return write_archive(path, component_bytes(source, include)[1])
