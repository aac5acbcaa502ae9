"""Systems of native FMUs, packed as SSP 1.0 files with FMI 2 co-simulation inside."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from numbers import Real
from pathlib import Path
from xml.etree.ElementTree import Element

from fmu_build import units
from fmu_build.archive import FilePath, write_archive, zip_bytes
from fmu_build.declaration import Model, Role, Variable
from fmu_build.description import TYPE_NAMES, add, to_bytes
from fmu_build.export import fmu_bytes
from fmu_build.models import find_model

PARAMETER_FILE = "resources/parameters.ssv"
"""Every part's values once more, as one set: FMPy takes that, and ignores the parts' bindings."""

_STANDARD = "http://ssp-standard.org/SSP1/SystemStructure"
NAMESPACES = {
    "ssc": f"{_STANDARD}Common",
    "ssd": f"{_STANDARD}Description",
    "ssv": f"{_STANDARD}ParameterValues",
    "osp": "http://opensimulationplatform.com/SSP/OSPAnnotations",
}


class Part:
    """An instance of a model. A keyword names a parameter or an input; a number sets it, and
    "part.output" wires it."""

    def __init__(self, model: str, /, **given: float | str) -> None:
        self.model: Model = find_model(model)
        if 2 not in self.model.fmi_versions:
            raise ValueError(f"{self.model.name} needs FMI 3, which SSP 1.0 does not have")
        self.wires = {name: text for name, text in given.items() if isinstance(text, str)}
        self.values = {name: x for name, x in given.items() if not isinstance(x, str)}
        for name in self.wires:
            self.variable(name, "input")
        for name, value in self.values.items():
            v = self.variable(name, "parameter", "input")
            if not (isinstance(value, Real) and v.accepts(value) and v.type(value) == value):
                limits = f"from {_bound(v.min, -math.inf)} to {_bound(v.max, math.inf)}"
                raise ValueError(
                    f"{self.model.name}.{name} takes a finite {v.type.__name__} {limits}, "
                    f"not {value!r}"
                )

    def variable(self, name: str, *kinds: str) -> Variable:
        choices = {v.name: v for v in self.model.variables.values() if _kind(v) in kinds}
        if name not in choices:
            raise ValueError(
                f"{self.model.name} has no {' or '.join(kinds)} {name!r}; "
                f"it has {', '.join(choices) or 'none'}"
            )
        return choices[name]


def _bound(limit: float | None, default: float) -> str:
    return f"{default if limit is None else limit:g}"


def _kind(v: Variable) -> str | None:
    return (
        "output" if v.is_output else {Role.INPUT: "input", Role.PARAMETER: "parameter"}.get(v.role)
    )


@dataclass(frozen=True)
class System:
    """Parts by name. A master sees the outputs that are wired, and those in `recorded`."""

    name: str
    parts: Mapping[str, Part]
    stop_time: float
    step_size: float
    recorded: Sequence[str] = field(default=())

    def __post_init__(self) -> None:
        if not self.parts:
            raise ValueError("a system needs at least one part")
        if not 0 < self.step_size <= self.stop_time < math.inf:
            raise ValueError("step_size must be above 0, and stop_time finite and no less")
        for name in (self.name, *self.parts):
            if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
                raise ValueError(f"{name!r} is not a name of letters, digits and underscores")
        for name, part in self.parts.items():
            for longer in self.parts:
                if longer != name and longer.startswith(name):
                    raise ValueError(
                        f"FMPy would give the parameters of {longer} to {name}: "
                        "no part's name may begin with another's"
                    )
            for target, source in part.wires.items():
                _check_wire(source, self.output(source), name, part.variable(target, "input"))
        for source in self.recorded:
            self.output(source)

    def output(self, path: str) -> Variable:
        """The variable that "part.output" names."""
        name, _, variable = path.partition(".")
        if name not in self.parts:
            raise ValueError(f"{path!r} names no part; there are {', '.join(self.parts)}")
        return self.parts[name].variable(variable, "output")

    @property
    def outputs(self) -> list[str]:
        wired = (source for part in self.parts.values() for source in part.wires.values())
        return sorted({*wired, *self.recorded})


def _check_wire(source: str, start: Variable, part: str, end: Variable) -> None:
    if start.type is not float:
        raise ValueError(f"{source} is not a real number, so it cannot feed {part}.{end.name}")
    if start.unit != end.unit and "1" not in (start.unit, end.unit):
        raise ValueError(f"{source} is in {start.unit}, but {part}.{end.name} is in {end.unit}")


def _root(tag: str, name: str, *prefixes: str) -> Element:
    attributes = {f"xmlns:{prefix}": NAMESPACES[prefix] for prefix in prefixes}
    tool = f"Steam Medium {version('steam-medium')}"
    return Element(tag, attributes, version="1.0", name=name, generationTool=tool)


def _add_values(parent: Element, prefix: str, part: Part) -> None:
    for name, value in part.values.items():
        v = part.variable(name, "parameter", "input")
        if v.type is bool and value == v.start:
            continue  # FMPy reads "false" as true
        parameter = add(parent, "ssv:Parameter", name=prefix + name)
        add(parameter, f"ssv:{TYPE_NAMES[2][v.type]}", value=v.type(value))


def _add_component(elements: Element, name: str, part: Part, connectors: list[Variable]) -> None:
    component = add(
        elements,
        "ssd:Component",
        name=name,
        source=f"resources/{part.model.name}.fmu",
        type="application/x-fmu-sharedlibrary",
        implementation="CoSimulation",
    )
    holder = add(component, "ssd:Connectors") if connectors else component
    for v in connectors:
        connector = add(holder, "ssd:Connector", name=v.name, kind=_kind(v))
        unit = units.fmi_name(v.unit) if v.type is float else None
        add(connector, f"ssc:{TYPE_NAMES[2][v.type]}", unit=unit)
    binding = add(add(component, "ssd:ParameterBindings"), "ssd:ParameterBinding")
    values = add(add(binding, "ssd:ParameterValues"), "ssv:ParameterSet", version="1.0", name=name)
    _add_values(add(values, "ssv:Parameters"), "", part)


def _add_connections(parent: Element, system: System) -> None:
    for name, part in system.parts.items():
        for target, source in part.wires.items():
            element, _, connector = source.partition(".")
            is_signal = system.output(source).unit != part.variable(target, "input").unit
            add(
                parent,
                "ssd:Connection",
                startElement=element,
                startConnector=connector,
                endElement=name,
                endConnector=target,
                suppressUnitConversion=is_signal or None,
            )


def structure_description(system: System) -> bytes:
    root = _root("ssd:SystemStructureDescription", system.name, *NAMESPACES)
    top = add(root, "ssd:System", name=system.name)
    elements, used = add(top, "ssd:Elements"), set[str]()
    for name, part in system.parts.items():
        connectors = [part.variable(target, "input") for target in part.wires]
        connectors += (system.output(x) for x in system.outputs if x.startswith(f"{name}."))
        _add_component(elements, name, part, connectors)
        used |= {units.fmi_name(v.unit) for v in connectors if v.type is float}
    if any(part.wires for part in system.parts.values()):
        _add_connections(add(top, "ssd:Connections"), system)
    holder = add(root, "ssd:Units") if used else root
    for unit in sorted(used):
        add(add(holder, "ssc:Unit", name=unit), "ssc:BaseUnit", **units.base_exponents(unit))
    # SSP has no step size. libcosim takes it from this annotation.
    experiment = add(root, "ssd:DefaultExperiment", startTime=0, stopTime=system.stop_time)
    note = add(
        add(experiment, "ssd:Annotations"), "ssc:Annotation", type="com.opensimulationplatform"
    )
    add(add(note, "osp:Algorithm"), "osp:FixedStepAlgorithm", baseStepSize=system.step_size)
    return to_bytes(root)


def parameter_values(system: System) -> bytes:
    root = _root("ssv:ParameterSet", system.name, "ssv")
    parameters = add(root, "ssv:Parameters")
    for name, part in system.parts.items():
        _add_values(parameters, f"{name}.", part)
    return to_bytes(root)


def export_ssp(system: System, path: FilePath, *, platforms: str | Iterable[str] = "host") -> Path:
    """Writes the system with its FMUs. `platforms` is that of `export_fmu`."""
    platforms = platforms if isinstance(platforms, str) else list(platforms)
    files = {
        "SystemStructure.ssd": structure_description(system),
        PARAMETER_FILE: parameter_values(system),
    }
    for name in {part.model.name for part in system.parts.values()}:
        files[f"resources/{name}.fmu"] = fmu_bytes(name, fmi=2, platforms=platforms)
    return write_archive(path, zip_bytes(files))
