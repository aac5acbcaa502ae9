"""Runs an SSP file of `export_ssp` in one of two existing masters, FMPy and libcosim.

Both step every FMU with its inputs held, and then pass the outputs on.
"""

import importlib
import math
import os
import zipfile
from types import ModuleType
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from fmu_build.archive import FilePath
from fmu_build.ssp import NAMESPACES, PARAMETER_FILE

Trace = dict[str, NDArray[np.float64]]
""""time", and each real output as "part.output", at the end of every step."""

MAX_STEPS = 1_000_000


def require(module: str, extra: str) -> ModuleType:
    """Imports an optional package, or says how to get it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(
            f"{error.name} is not installed: run `pip install 'steam-medium[{extra}]'`"
        ) from None


def _step_ends(stop_time: float, step_size: float) -> NDArray[np.float64]:
    if not 1e-6 <= step_size <= stop_time < math.inf:
        raise ValueError(
            f"the step, {step_size:g} s, must be from 1e-06 s to the stop time, {stop_time:g} s"
        )
    count = math.ceil(stop_time / step_size - 1e-6)
    if count > MAX_STEPS:
        raise ValueError(f"that is {count:,} steps; the limit is {MAX_STEPS:,}")
    return step_size * np.arange(1.0, count + 1)


def _real_outputs(path: FilePath) -> list[tuple[str, str]]:
    try:
        with zipfile.ZipFile(path) as archive:
            archive.getinfo(PARAMETER_FILE)
            root = ElementTree.fromstring(archive.read("SystemStructure.ssd"))
    except (zipfile.BadZipFile, KeyError, ElementTree.ParseError):
        raise ValueError(f"{path} is not an SSP file written by export_ssp") from None
    return [
        (component.attrib["name"], connector.attrib["name"])
        for component in root.iterfind(".//ssd:Component", NAMESPACES)
        for connector in component.iterfind(
            ".//ssd:Connector[@kind='output'][ssc:Real]", NAMESPACES
        )
    ]


def run_fmpy(path: FilePath, stop_time: float, step_size: float) -> Trace:
    """FMPy holds every wired input at 0 for the first step."""
    time, outputs = _step_ends(stop_time, step_size), _real_outputs(path)
    file = os.fspath(path)
    values = require("fmpy.ssp.ssd", "demo").read_ssv(file, resource=PARAMETER_FILE)
    refused = require("fmpy.fmi1", "demo").FMICallException
    try:
        rows = require("fmpy.ssp.simulation", "demo").simulate_ssp(
            file, stop_time=time[-1] - step_size / 2, step_size=step_size, parameter_set=values
        )
    except refused as error:
        raise ValueError(f"an FMU stopped the run, and has logged why: {error}") from None
    return {"time": time} | {f"{part}.{name}": rows[f"{part}.{name}"] for part, name in outputs}


def run_libcosim(path: FilePath, stop_time: float, step_size: float) -> Trace:
    """libcosim passes values round until they are consistent before the first step."""
    time, outputs = _step_ends(stop_time, step_size), _real_outputs(path)
    if not os.fspath(path).endswith(".ssp"):
        raise ValueError(f"libcosim opens only files that end in .ssp, and not {path}")
    logging, executions, observers, enums = (
        require(f"libcosimpy.Cosim{name}", "cosim")
        for name in ("Logging", "Execution", "Observer", "Enums")
    )
    # Its XML reader logs an error for each FMU: it wants a start for `time`, which FMI 2 forbids.
    logging.log_output_level(logging.CosimLogLevel.FATAL)
    try:
        run = executions.CosimExecution.from_ssp_file(os.fspath(path), round(step_size * 1e9))
    except AssertionError:
        reason = executions.get_last_error_message()
        raise ValueError(f"libcosim cannot load {path}: {reason}") from None
    finally:
        logging.log_output_level(logging.CosimLogLevel.WARNING)
    observer = observers.CosimObserver.create_time_series(len(time) + 1)
    run.add_observer(observer)
    places = {}
    for part, name in outputs:
        index = run.slave_index_from_instance_name(part)
        reference = next(v.reference for v in run.slave_variables(index) if v.name == name.encode())
        observer.start_time_series(index, reference, enums.CosimVariableType.REAL)
        places[f"{part}.{name}"] = index, reference
    if not run.step(len(time)):
        reason = " ".join(executions.get_last_error_message().split())
        raise ValueError(f"an FMU stopped the run ({reason}); FMPy shows its log")
    return {"time": time} | {
        name: np.array(observer.time_series_real_samples(*place, 1, len(time))[2])
        for name, place in places.items()
    }
