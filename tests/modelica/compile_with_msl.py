"""`python -m tests.modelica.compile_with_msl MSL` compiles the package with rumoca.

MSL is a checkout of the Modelica Standard Library 4.1. It is not part of this project, which is
why this is not among the tests.
"""

import re
import sys
import tempfile
from pathlib import Path

import rumoca

from fmu_build.modelica import export_modelica
from tests.modelica.reading import INHERITED, functions

ARGUMENTS = {"p": "1e6", "h": "3e6", "s": "7e3", "d": "4.0", "T": "550.0", "x": "0.5", "phase": "0"}
ARGUMENTS |= {"X": "Medium.reference_X", "p_downstream": "1e5", "x_small": "0.1", "sat": "sat"}
ARGUMENTS |= dict.fromkeys(
    ("state", "state_a", "state_b", "refState"), "Medium.setState_ph(p, 3e6)"
)
INHERITED_CALLS = (
    "Medium.prandtlNumber(Medium.setState_pT(p, 550.0))",
    "Medium.density(Medium.setState_px(p, 0.5))",
    "Medium.density(Medium.setState_Tx(400.0, 0.5))",
    "Medium.pressure(Medium.setState_dT(4.0, 550.0))",
    "Medium.molarMass(Medium.setState_ps(p, 7e3))",
)
PLUMBING = """
model Plumbing
  replaceable package Medium = SteamMedium.WaterIF97;
  inner Modelica.Fluid.System system;
  Modelica.Fluid.Sources.MassFlowSource_h source(
    redeclare package Medium = Medium, m_flow=1, h=3e6, nPorts=1);
  Modelica.Fluid.Sources.Boundary_ph sink(redeclare package Medium = Medium, h=3e6, nPorts=1);
equation
  connect(source.ports[1], sink.ports[1]);
end Plumbing;
"""


def calling_everything(package, medium):
    lines = [f"  Real inherited{n} = {call};\n" for n, call in enumerate(INHERITED_CALLS)]
    for number, function in enumerate(functions(package / "PartialWater.mo").values()):
        default = "sat" if "sat." in function.text else "state"
        names = [name for _, name, _ in function.inputs]
        names = names or re.findall(r"(?:^|, )(\w+)", INHERITED.get(function.name, default))
        arguments = ", ".join("1.0" if "_der" in name else ARGUMENTS[name] for name in names)
        kind = "Medium.ThermodynamicState" if function.name.startswith("set") else "Real"
        kind += "[1]" * (function.name == "density_derX")
        lines.append(f"  {kind} y{number} = Medium.{function.name}({arguments});\n")
    return (
        f"model Everything\n  replaceable package Medium = SteamMedium.{medium};\n"
        "  Modelica.Units.SI.Pressure p = 1e6 + time;\n"
        f"  Medium.SaturationProperties sat = Medium.setSat_p(p);\n{''.join(lines)}end Everything;"
    )


def partial_functions(msl):
    """What a two-phase medium must supply."""
    text = (msl / "Modelica" / "Media" / "package.mo").read_text("utf-8")
    names = set()
    for base in ("PartialMedium", "PartialPureSubstance", "PartialTwoPhaseMedium"):
        part = text[text.index(f"partial package {base}") : text.index(f"end {base};")]
        names -= set(re.findall(r"redeclare replaceable function (?:extends )?(\w+)", part))
        names |= set(re.findall(r"partial function (?:extends )?(\w+)", part))
    return names


def check(msl, package):
    session = rumoca.Session(roots=[str(msl), str(package.parent)])

    def compile_model(source, name):
        structure = session.loads(source, model=name).structure()
        assert structure.n_equations == structure.n_unknowns > 0, structure
        print(f"{name}: {structure.n_equations} equations, balanced", flush=True)

    needed = partial_functions(msl)
    assert needed and not needed - functions(package / "PartialWater.mo").keys()
    print(f"all {len(needed)} partial functions are supplied")
    # rumoca loads only the libraries that the given text names.
    both = "model Both import Modelica.Units.SI; import SteamMedium.Examples; end Both;"
    for example in ("HeatedVessel", "TurbineStage"):
        compile_model(both, f"SteamMedium.Examples.{example}")
    compile_model(PLUMBING, "Plumbing")
    for medium in ("WaterIF97", "WaterIAPWS95"):
        compile_model(calling_everything(package, medium), "Everything")

    source, path = calling_everything(package, "WaterIF97"), package / "PartialWater.mo"
    body = r"redeclare function extends dewEntropy.*?end dewEntropy;"
    path.write_text(re.sub(body, "", path.read_text(), flags=re.S))
    session.clear()
    try:
        compile_model(source, "Everything")
    except rumoca.CompileError:
        print("without dewEntropy it is refused, as it should be")
    else:
        raise AssertionError("rumoca did not notice a missing function")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1], "Modelica", "package.mo").is_file():
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        check(Path(sys.argv[1]), export_modelica(folder))
