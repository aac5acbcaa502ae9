"""The same calculations in a table, whose results must follow the formulation that it holds."""

import json

import numpy as np
import pytest

from medium import Medium, RangeError
from medium.process import (
    Reheat,
    Stage,
    StraightLine,
    diagram_data,
    expansion_line,
    isenthalp,
    isentrope,
    isobar,
    isochore,
    isotherm,
    off_design,
    stage_efficiency,
)
from medium.tables import TableMedium, build_table
from medium_app.cli import main
from tests.support import ROOT, assert_close, require_module

SOURCE = Medium("IAPWS95", refine=True)
STEPS = [
    Stage(40e5, 0.87),
    Reheat(36e5, 813.15),
    Stage(5e5, 0.88, polytropic=True),
    Stage(5e3, 0.9, baumann=1.0),
]
# The table's 0.02 J/(kg K) in s is 2e-5 of a turbine's enthalpy drop, and its density is as good.
ACCURACY = 2e-5


def test_line_part_load_and_inverses(table):
    def figures(water):
        line = expansion_line(water.state_pT(160e5, 813.15), STEPS, 100.0)
        assert line.states[-1].medium == water
        part = off_design(line, np.array([40.0, 110.0]))
        ends = line.states[2], line.states[-1]
        straight = StraightLine(*ends)
        inverses = straight.at_pressure(1e5).h, straight.at_enthalpy(3e6).p
        return [
            line.power,
            *part.power,
            *part.inlet.p,
            *inverses,
            stage_efficiency(*ends, baumann=1),
        ]

    assert_close(figures(table), figures(SOURCE), rtol=ACCURACY)


def test_inlets_of_another_medium_are_solved_again(table):
    inlet, outlet = Medium().state_pT(160e5, 813.15), Medium().state_pT(40e5, 620.0)
    assert expansion_line(inlet, STEPS, medium=table).inlet.h == table.state_pT(160e5, 813.15).h
    own = stage_efficiency(table.state_pT(160e5, 813.15), table.state_pT(40e5, 620.0))
    assert stage_efficiency(inlet, outlet, medium=table) == own


def test_leaving_the_table_names_the_step(table):
    with pytest.raises(RangeError, match=r"step 1 \(stage\).*below the range"):
        expansion_line(table.state_pT(160e5, 813.15), [Stage(700.0, 0.9)])


@pytest.mark.parametrize(
    ("path", "held", "along", "ends"),
    [
        (isobar, {"p": 10e5}, "T", (300.0, 800.0)),
        (isotherm, {"T": 500.0}, "p", (50e5, 1e4)),
        (isochore, {"rho": 5.0}, "T", (300.0, 850.0)),
        (isentrope, {"s": 6500.0}, "p", (160e5, 5e3)),
        (isenthalp, {"h": 2.75e6}, "p", (150e5, 1e5)),
    ],
)
def test_paths(table, path, held, along, ends):
    found, expected = (
        path(*(water.state(**held, **{along: end}) for end in ends)) for water in (table, SOURCE)
    )
    assert_close(found.h, expected.h, rtol=ACCURACY)
    assert_close(found.x, expected.x, atol=ACCURACY)


def test_isochore_meets_saturation_in_a_table_that_ends_below_the_critical_point():
    small = TableMedium(build_table(p=(1e5, 20e5), T=(350.0, 600.0)))
    path = isochore(small.state_Trho(400.0, 5.0), small.state_Trho(550.0, 5.0), 3)
    assert_close(small.state_Tx(path.T[1], 1.0).rho, 5.0, rtol=1e-12)


@pytest.mark.parametrize("kind", ["hs", "Ts", "ph", "pv"])
def test_diagram_has_the_isolines_within_the_table(table, kind):
    wanted = {"p": [1e5, 25e6], "T": [400.0, 800.0], "v": [0.1], "s": [6e3], "h": [2e6], "x": [0.9]}
    data = diagram_data(kind, medium=table, isolines=wanted, points=60)
    assert len(data.isolines) == 8
    assert data.dome.x.size == 120 and np.isfinite(data.critical_point).all()


def test_commands(table_path, capsys, tmp_path):
    require_module("matplotlib")
    unit = str(ROOT / "examples" / "supercritical_unit.toml")

    def solve(*options):
        assert main(["cycle", unit, "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    found = solve("--table", str(table_path), "-o", str(tmp_path / "a.png"))
    expected = solve("--formulation", "IAPWS95")
    assert_close(found["efficiency"], expected["efficiency"], rtol=ACCURACY)
    assert found["energy_residual"] < 1e-9
    assert (found["formulation"], found["interpolated"]) == ("IAPWS95", True)
    assert not expected["interpolated"]
