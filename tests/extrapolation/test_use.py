"""Extrapolation as a solver or a host meets it."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest

from medium import Medium, RangeError, Status
from tests.abi.toolchain import build_c, run
from tests.support import DATA, ROOT, assert_close

EXAMPLE = str(ROOT / "examples" / "extrapolation" / "newton.py")
newton = runpy.run_path(EXAMPLE)["newton"]
water = Medium(refine=True, errors="extrapolate")


def test_example(capsys):
    runpy.run_path(EXAMPLE, run_name="__main__")
    lines = capsys.readouterr().out.splitlines()
    assert "the pressure is below the range" in lines[0]
    assert lines[3].endswith("EXTRAPOLATED")
    assert lines[-1].split()[-2:] == ["753.15", "OK"]


@pytest.mark.parametrize(("p", "T"), [(8e6, 753.15), (1e5, 500.0)])
@pytest.mark.parametrize(
    ("formulation", "names"),
    # With IAPWS-95 the solver for rho and u returns too, but may overshoot again within the range.
    [("IF97", ("T", "s")), ("IF97", ("rho", "u")), ("IAPWS95", ("T", "s"))],
)
def test_newton_recovers_from_wild_guesses(formulation, names, p, T):
    medium = water.replace(formulation=formulation)
    wanted = medium.state_pT(p, T).to_dict(*names)
    for guess in np.random.default_rng(0).uniform((-2e8, -5e6), (5e8, 2e7), (12, 2)):
        found = newton(medium, wanted, guess)
        assert found.status == Status.OK
        assert_close([found.p, found.T], [p, T], rtol=1e-7)


@pytest.mark.parametrize(("p_wanted", "T"), [(8e6, 753.15), (1e5, 500.0), (2e7, 400.0)])
def test_a_mass_balance_recovers_with_finite_differences(p_wanted, T):
    wanted = water.state_pT(p_wanted, T)
    p = np.concatenate([-np.geomspace(1, 1e10, 10), np.geomspace(2e8, 1e12, 10)])
    for _ in range(80):
        rho, step = water.rho_ph(p, wanted.h), 1e-6 * np.abs(p)
        p -= (rho - wanted.rho) * step / (water.rho_ph(p + step, wanted.h) - rho)
    assert_close(p, p_wanted, rtol=1e-7)


def test_what_is_not_extrapolated():
    for inputs in ({"h": 1e9, "s": 0}, {"p": 3e7, "x": 0.5}, {"p": math.inf, "h": 1e5}):
        with pytest.raises(RangeError):
            water.state(**inputs)
    with pytest.raises(RangeError, match="imposed phase"):
        water.state_pT(1e7, 300.0, phase="vapour")
    statuses = water.state_ph([math.nan, -1, 1e5], 1e5).status
    assert statuses.tolist() == [Status.MISSING_INPUT, Status.EXTRAPOLATED, Status.OK]


def test_no_input_fails_or_raises_a_floating_point_flag(tmp_path):
    program = build_c(Path(__file__).with_name("flags.c"), tmp_path)
    *complaints, extrapolated = run(program, DATA / "version1.table").splitlines()
    assert complaints == []
    assert int(extrapolated) > 20_000
