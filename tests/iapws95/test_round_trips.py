"""Every pair gives back the state that it was read from. STM_SWEEP sets the states in a family."""

import os

import numpy as np
import pytest

from medium import Medium
from medium.equations.constants import Tc
from tests.iapws95 import samples
from tests.iapws95.samples import WATER
from tests.support import assert_close

COUNT = int(os.environ.get("STM_SWEEP", "2000"))
PAIRS = [("p", "h"), ("p", "s"), ("h", "s"), ("T", "rho"), ("p", "rho"), ("T", "s"), ("rho", "u")]


def assert_within(start, names, errors, limits):
    assert not errors.status.any(), (names, {k: start[k][errors.status != 0][0] for k in names})
    for quantity, limit in limits.items():
        share = getattr(errors, quantity) / limit
        worst = {name: start[name][np.argmax(share)] for name in ("p", "T", "x")}
        assert np.all(share <= 1), (names, quantity, share.max(), worst)


@pytest.mark.parametrize("family", samples.ORDINARY)
def test_round_trips(family):
    start = samples.draw(family, COUNT)
    assert len(start["p"]) > COUNT / 2
    for names in PAIRS:
        extra = samples.allowance(start, names)
        limits = {name: 1 + getattr(extra, name) for name in ("T", "rho", "p")}
        assert_within(start, names, samples.round_trip(start, names), limits)


@pytest.mark.parametrize("family", samples.CRITICAL)
def test_round_trips_at_the_critical_point(family):
    start = samples.draw(family, COUNT)
    assert len(start["p"]) == COUNT
    for names in PAIRS:
        # The last 60 nK of the dome are a power law, which the potential follows only roughly.
        apart = (abs(start["T"] - Tc) < 1e-6) & (names == ("h", "s"))
        limits = {"T": np.where(apart, 2, 1), "rho": np.where(apart, 10, 1), "p": 1}
        assert_within(start, names, samples.round_trip(start, names), limits)


@pytest.mark.parametrize("family", [samples.everywhere, samples.dense, samples.around_critical])
def test_p_and_T(family):
    start = samples.draw(family, COUNT)
    start = {name: column[start["x"] % 1 == 0] for name, column in start.items()}
    found = WATER.state_pT(start["p"], start["T"])
    assert_close(found.rho, start["rho"], rtol=1e-10)
    assert_close(WATER.state_Trho(start["T"], found.rho).p, start["p"], rtol=1e-12, atol=1e-4)


@pytest.mark.parametrize("family", [samples.wet, samples.saturated, samples.triple_line])
def test_p_and_x(family):
    start = samples.draw(family, COUNT)
    assert_within(start, "px", samples.round_trip(start, ("p", "x")), {"T": 1, "rho": 1})


@pytest.mark.parametrize("name", ["h", "s"])
def test_quality_pairs_bracket_every_solution(name):
    start = samples.draw(samples.wet, COUNT // 4)
    low, high = (
        WATER.state(**{name: start[name]}, x=start["x"], root=root) for root in ("low", "high")
    )
    assert np.all((start["T"] + 1e-7 > low.T) & (start["T"] - 1e-7 < high.T))
    for found in (low, high):
        assert_close(getattr(WATER.state_Tx(found.T, start["x"]), name), start[name], rtol=1e-9)


def test_false_roots_inside_the_dome_are_never_returned():
    start = samples.draw(samples.wet, 5 * COUNT, seed=1)
    for names in PAIRS:
        assert np.all(WATER.state(**{name: start[name] for name in names}).region == 4), names


def test_refine_changes_nothing():
    start = samples.draw(samples.everywhere, 200)
    found = [
        Medium("IAPWS95", refine).state_hs(start["h"], start["s"]).T for refine in (False, True)
    ]
    assert np.array_equal(*found)


def test_regions_are_those_of_if97():
    rng = np.random.default_rng(0)
    p, T = samples.log_uniform(rng, 1e3, 5e7, 2000), rng.uniform(274, 1273, 2000)
    assert np.array_equal(WATER.state_pT(p, T).region, Medium().state_pT(p, T).region)
    assert WATER.state_pT(5e8, [300, 700, 1200]).region.tolist() == [1, 3, 5]
