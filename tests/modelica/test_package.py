"""The exported files."""

import re
import shutil

import pytest

from medium import Medium
from medium_app.cli import main
from tests.modelica.reading import compile_externals, functions
from tests.support import assert_close, require_module


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_every_class_parses_and_is_listed(package):
    rumoca = require_module("rumoca")
    texts = {path.stem: path.read_text() for path in package.glob("*.mo")}
    assert texts.keys() == {"package", *(package / "package.order").read_text().split()}
    for name, text in texts.items():
        assert [problem.message for problem in rumoca.validate_source(text)] == [], name
    assert rumoca.validate_source(texts["PartialWater"].replace(":=", ": =", 1))


def test_every_external_call_is_compiled(package, externals):
    calls = sum(path.read_text().count('external "C"') for path in package.glob("*.mo"))
    assert calls == len(externals) == 2


def test_the_calls_compile_with_clang(package, tmp_path):
    value = compile_externals(package, tmp_path, "clang")["value"]
    assert_close(value(1, 0, 0, 3e6, 500e3, 0, 1), 391.798509, atol=5e-7)  # IF97, Table 7


def test_a_wrong_argument_type_would_not_compile(package, tmp_path):
    altered = shutil.copytree(package, tmp_path / "SteamMedium") / "Internal.mo"
    altered.write_text(altered.read_text().replace("Integer phase", "Real phase"))
    with pytest.raises(AssertionError, match="incompatible"):
        compile_externals(altered.parent, tmp_path)


def test_derivative_functions_have_the_signature_that_the_specification_asks(package):
    every = functions(package / "PartialWater.mo")
    annotated = [function for function in every.values() if "derivative=" in function.text]
    assert len(annotated) == 17
    for function in annotated:
        derivative = every[function.find(r"derivative=(\w+)")]
        given = [entry[:2] for entry in function.inputs]
        rates = [("Real", f"{name}_der") for kind, name in given if kind != "FixedPhase"]
        assert [entry[:2] for entry in derivative.inputs] == given + rates


def test_constants_are_those_of_the_library(package):
    for name in ("IF97", "IAPWS95"):
        h = re.search(r"h_default=([\d.]+)", (package / f"Water{name}.mo").read_text())[1]
        assert_close(float(h), Medium(name).h_pT(101325.0, 293.15), atol=5e-4)
    given = dict(re.findall(r"(\w+)=([\d.]+),", (package / "PartialWater.mo").read_text()))
    water, Tc, pc = (
        Medium("IAPWS95"),
        *(float(given[f"critical{x}"]) for x in ("Temperature", "Pressure")),
    )
    assert_close(float(given["normalBoilingPoint"]), water.Tsat(101325.0), atol=5e-4)
    reduced = 10 ** (-1 - float(given["acentricFactor"]))
    assert_close(reduced, water.psat(0.7 * Tc) / pc, rtol=1e-4)


def test_the_command_repeats_itself_and_spares_edited_files(package, tmp_path, capsys):
    arguments, target = ["modelica", "-o", str(tmp_path / "new")], tmp_path / "new" / "SteamMedium"
    assert main(arguments) == main(arguments) == 0
    assert capsys.readouterr().out.splitlines() == [str(target / "package.mo")] * 2
    assert contents(target) == contents(package)
    (target / "Examples.mo").write_text("my own")
    assert main(arguments) == 1
    assert "Examples.mo is in the way" in capsys.readouterr().err
    assert (target / "Examples.mo").read_text() == "my own"


def test_an_unknown_platform_writes_nothing(tmp_path, capsys):
    assert main(["modelica", "-o", str(tmp_path), "--platform", "vax"]) == 1
    assert "there is no platform 'vax'" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
