"""The examples, and process calculations on IAPWS-95."""

import runpy

import numpy as np

from medium import Medium
from medium.process import Reheat, Stage, expansion_line
from tests.support import ROOT, assert_close


def run(name):
    return runpy.run_path(str(ROOT / "examples" / "iapws95" / name))


def test_steam_tables(capsys):
    tables = run("steam_tables.py")
    water, steam, line = tables["water"], tables["steam"], tables["line"]
    rows = [row for row in capsys.readouterr().out.splitlines() if row[-1:].isdigit()]
    assert len(rows) == water.p.size + steam.p.size + 141
    assert min(water.p.size, steam.p.size) > 100
    for state in (water, steam):
        assert_close(state.h, Medium(refine=True).h_pT(state.p, state.T), atol=1500)
    assert np.all(np.diff(line.p) > 0) and line.liquid.rho[-1] == line.vapour.rho[-1]


def test_clausius_rankine(capsys):
    cycle = run("clausius_rankine.py")
    assert cycle["cycle"].T.size == 400
    assert_close(cycle["area"], cycle["work"], rtol=1e-3)
    assert "efficiency        0.38" in capsys.readouterr().out


def test_expansion_line_is_close_to_that_of_if97():
    steps = [Stage(7e5, 0.85), Reheat(p_out=6.5e5, T_out=713.15), Stage(8e3, 0.85)]
    scientific, industrial = (
        expansion_line(water.state_pT(8e6, 753.15), steps, mass_flow=100.0).power
        for water in (Medium("IAPWS95"), Medium(refine=True))
    )
    assert 1e-7 < abs(scientific / industrial - 1) < 2e-4
