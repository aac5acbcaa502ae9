"""Reads the exported package, so that its functions can be run against the compiled C.

Each function's body is one assignment, whose right side is also a Python expression.
"""

import ctypes
import re
from types import SimpleNamespace
from typing import NamedTuple

from tests.abi.toolchain import WARNINGS, run
from tests.support import require_tool

# Modelica Language Specification, 12.9.1.
C_TYPES = {"Real": ("double", ctypes.c_double), "Integer": ("int", ctypes.c_int)}
# The inputs of inherited functions, where they are not just `state` or `sat`.
INHERITED = {
    **{f"setState_{a}{b}X": f"{a}, {b}, X=(), phase=0" for a, b in ("ph", "ps", "pT", "dT")},
    "setBubbleState": "sat, phase=1",
    "setDewState": "sat, phase=1",
    "setSmoothState": "x, state_a, state_b, x_small",
    "isentropicEnthalpy": "p_downstream, refState",
    "saturationTemperature_derp": "p",
}
UTILITIES = "void ModelicaFormatError(const char *format, ...);\n"
TOOL = """
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
jmp_buf failure;
char message[1024];
void ModelicaFormatError(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  longjmp(failure, 1);
}
"""


class ModelicaError(Exception):
    pass


class Function(NamedTuple):
    name: str
    inputs: list[tuple[str, str, str]]
    """Type, name and default."""
    output: tuple[str, str] | None
    text: str

    def find(self, pattern):
        match = re.search(pattern, self.text, re.S)
        return match and " ".join(match[1].split())


def functions(path):
    found = {}
    pattern = r"^  [a-z ]*function (?:extends )?(\w+)(.*?)^  end \1;"
    for name, text in re.findall(pattern, path.read_text(), re.S | re.M):
        inputs = re.findall(r"^ +input (\w+) (\w+)(=\w+)?", text, re.M)
        output = re.search(r"^ +output (\w+) (\w+)", text, re.M)
        found[name] = Function(name, inputs, output and output.groups(), text)
    return found


def _translation_unit(function):
    """The call as a tool would write it. The pointer holds the header to the declared types."""
    types = {name: C_TYPES[kind][0] for kind, name, _ in function.inputs}
    result, callee, arguments = re.search(
        r'external "C" (\w+) = (\w+)\((.*?)\)', function.text
    ).groups()
    assert result == function.output[1]
    returned = C_TYPES[function.output[0]][0]
    declared = ", ".join(types[name] for name in arguments.split(", "))
    include = function.find(r'Include="(.*?[^\\])"').replace('\\"', '"')
    return f"""{include}
#include <setjmp.h>
extern jmp_buf failure;
int call_{function.name}({"".join(f"{kind} {name}, " for name, kind in types.items())}
                         {returned} *{result}) {{
  {returned} (*const external)({declared}) = {callee};
  if (setjmp(failure)) return 1;
  *{result} = external({arguments});
  return 0;
}}
"""


def compile_externals(package, folder, compiler="cc"):
    """Each external function by name, compiled as C89 and linked to the exported library."""
    externals, objects = functions(package / "Internal.mo"), []
    (folder / "ModelicaUtilities.h").write_text(UTILITIES)
    (folder / "tool.c").write_text(TOOL)
    cc = (require_tool(compiler), *WARNINGS, "-fPIC")
    for name, function in externals.items():
        (folder / f"{name}.c").write_text(_translation_unit(function))
        includes = ("-I.", f"-I{package}/Resources/Include")
        run(*cc, "-std=c89", *includes, "-c", f"{name}.c", cwd=folder)
        objects.append(f"{name}.o")
    (platform,) = (package / "Resources" / "Library").iterdir()
    linked = ["-l" + f.find(r'Library="(\w+)"') for f in externals.values()]
    run(
        *cc,
        "-shared",
        "tool.c",
        *objects,
        f"-L{platform}",
        *linked,
        "-lm",
        "-o",
        "m.so",
        cwd=folder,
    )
    library = ctypes.CDLL(str(folder / "m.so"))
    return {name: _bind(library, function) for name, function in externals.items()}


def _bind(library, function):
    def call(*arguments):
        typed = [
            C_TYPES[kind][1](x) for (kind, *_), x in zip(function.inputs, arguments, strict=True)
        ]
        result = C_TYPES[function.output[0]][1]()
        if library[f"call_{function.name}"](*typed, ctypes.byref(result)):
            raise ModelicaError((ctypes.c_char * 1024).in_dll(library, "message").value.decode())
        return result.value

    return call


def load_medium(package, externals, name, refine=True, extrapolate=False):
    """The functions of a medium such as WaterIF97."""
    codes = re.findall(r"constant Integer (\w+) = (\d+);", (package / "Internal.mo").read_text())
    internal = SimpleNamespace(**externals, **{key: int(code) for key, code in codes})
    formulation = re.search(r"formulation=Internal\.(\w+)", (package / f"{name}.mo").read_text())
    names = {
        "Internal": internal,
        "formulation": getattr(internal, formulation[1]),
        "flags": refine * internal.REFINE + extrapolate * internal.EXTRAPOLATE,
        "ThermodynamicState": SimpleNamespace,
    }
    for function in functions(package / "PartialWater.mo").values():
        expression = function.find(r":=(.*?);")
        inputs = ", ".join(name + default for _, name, default in function.inputs)
        inputs = inputs or INHERITED.get(function.name, "sat" if "sat." in expression else "state")
        names[function.name] = eval(f"lambda {inputs}: {expression}", names)
    return SimpleNamespace(**names)
