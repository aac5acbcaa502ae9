"""What was released stays: pins/<area>.txt records prototypes, enumerators and struct layouts.

To add to the ABI, append the lines that this test then prints. Never change or remove a line,
except that of a `reserved` member from which a new member takes its room.
"""

import platform
import re
import sys
from pathlib import Path

import pytest

from ctypes_abi import ffi, sdk
from ctypes_abi.declaration import areas
from tests.abi.toolchain import build_c, build_fortran, run
from tests.support import require_tool

PINS = {path.stem: path.read_text().splitlines() for path in Path(__file__).parent.glob("pins/*")}
STRUCTS = {name: members for area in areas().values() for name, members in area.structs.items()}

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads ELF files")


def layout_statements(area):
    for group in area.constants.values():
        for name in group:
            yield f'printf("{name} = %d\\n", {name});'
    for name, members in area.structs.items():
        yield f'printf("{name}: %zu bytes\\n", sizeof({name}));'
        for member in members:
            line = f"{name}.{member.name}: {member.type} at %zu\\n"
            yield f'printf("{line}", offsetof({name}, {member.name}));'


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Each area's enumerators and layouts, as the C compiler finds them in the header."""
    body = 'puts("==");\n'.join("\n".join(layout_statements(area)) for area in areas().values())
    source = f"#include <stdio.h>\n#include <steammedium.h>\nint main(void) {{\n{body}\n}}\n"
    output = run(build_c(source, tmp_path_factory.mktemp("pins")))
    return dict(zip(areas(), (part.splitlines() for part in output.split("==\n")), strict=True))


def prototypes():
    found = re.findall(r"^STM_API ([^;]*?(stm_\w+)\([^;]*;)", sdk.HEADER.read_text(), re.MULTILINE)
    return {name: " ".join(text.split()) for text, name in found}


def pinned_functions():
    return {name for lines in PINS.values() for name in re.findall(r"(\w+)\(", "\n".join(lines))}


@pytest.mark.parametrize("area", sorted({*PINS, *areas()}))
def test_area_is_as_pinned(area, compiled):
    header = prototypes()
    found = [*compiled[area], *(header[function.name] for function in areas()[area].functions)]
    pinned = PINS.get(area, [])
    broken = [line for line in pinned if line not in found]
    assert not broken, "released, and now changed:\n" + "\n".join(broken)
    new = [line for line in found if line not in pinned]
    if new:
        pytest.fail(f"append to tests/abi/pins/{area}.txt:\n" + "\n".join(new), pytrace=False)


def symbols(*arguments):
    lines = run(require_tool("nm"), "--portability", *arguments).splitlines()
    return {line.split()[0].partition("@")[0] for line in lines if not line.endswith(":")}


@linux_only
def test_shared_library_exports_the_pinned_functions_alone():
    assert symbols("-D", "--defined-only", sdk.SHARED_LIBRARY) == pinned_functions()


@linux_only
def test_static_library_defines_only_prefixed_names():
    names = symbols("--extern-only", "--defined-only", sdk.STATIC_LIBRARY)
    assert names >= pinned_functions()
    assert [name for name in names if not name.startswith("stm_")] == []


@linux_only
def test_library_needs_only_libc_and_libm_and_neither_prints_nor_exits():
    dynamic = run(require_tool("readelf"), "-d", sdk.SHARED_LIBRARY)
    assert set(re.findall(r"NEEDED.*\[(lib\w+)", dynamic)) == {"libc", "libm"}
    used = symbols("-D", "--undefined-only", sdk.SHARED_LIBRARY)
    assert "log" in used
    banned = r"_*(v?f?printf(_chk)?|f?puts|f?putc(har)?|perror|f?write|exit|abort|assert_fail)"
    assert [name for name in used if re.fullmatch(banned, name)] == []


@linux_only
def test_library_has_no_writable_data_but_the_simd_level():
    """That is one int, on x86 alone, and is set as the library is loaded."""
    sections = run(require_tool("size"), "-A", sdk.STATIC_LIBRARY)
    sizes = re.findall(r"^\.t?(?:bss|data)(?!\.rel\.ro)\S* +(\d+)", sections, re.MULTILINE)
    assert sizes
    assert sum(map(int, sizes)) == (4 if platform.machine() == "x86_64" else 0)


def test_cffi_and_fortran_lay_out_structs_as_c_does(compiled, tmp_path):
    in_c = [line for lines in compiled.values() for line in lines if line.startswith("stm_")]
    in_cffi, statements = [], []
    for name, members in STRUCTS.items():
        in_cffi.append(f"{name}: {ffi.sizeof(name)} bytes")
        statements += ["block", f"type({name}), target :: it"]
        statements.append(f"print '(a, i0, a)', '{name}: ', c_sizeof(it), ' bytes'")
        for member in members:
            label = f"{name}.{member.name}: {member.type} at "
            in_cffi.append(f"{label}{ffi.offsetof(name, member.name)}")
            offset = f"transfer(c_loc(it%{member.name}), at) - transfer(c_loc(it), at)"
            statements.append(f"print '(a, i0)', '{label}', &\n{offset}")
        statements.append("end block")
    opening = ["use iso_c_binding", "use steammedium", "integer(c_intptr_t), parameter :: at = 0"]
    program = build_fortran("\n".join([*opening, *statements, "end\n"]), tmp_path)
    assert in_cffi == in_c
    assert run(program).splitlines() == in_c
