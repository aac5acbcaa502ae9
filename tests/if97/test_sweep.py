"""A small run of tools/sweep, and proof that it can fail."""

import numpy as np
import pytest

from medium import Medium
from tools.sweep import __main__ as sweep
from tools.sweep import published, round_trips, samples
from tools.sweep.deviations import Spread


def test_the_backward_path_is_within_the_published_tolerances():
    assert list(sweep.report_deviations(60_000, map)) == []


@pytest.mark.parametrize(("formulation", "count"), [("IF97", 30_000), ("IAPWS95", 6_000)])
def test_refined_round_trips_close(formulation, count):
    assert list(sweep.report_round_trips(formulation, count, count // 3, map)) == []


def test_round_trips_are_exact_away_from_seams_and_second_roots():
    water = Medium(refine=True, errors="nan")
    for region in range(1, 6):
        exact = samples.if97_region(region, water, np.random.default_rng(region), 20_000, low=True)
        for pair in ("ph", "ps", "hs", "Trho", "rhou"):
            tally = round_trips.round_trip(water, pair, exact)
            assert tally.failed == 0
            assert tally.equivalent <= 5


def test_the_sweep_fails_unrefined_states_and_nan():
    water = Medium(errors="nan")
    exact = samples.if97_region(2, water, np.random.default_rng(0), 1000)
    assert round_trips.round_trip(water, "ph", exact).failed > 990
    exact["h"][:7] = np.nan
    assert round_trips.round_trip(water.replace(refine=True), "ph", exact).failed == 7
    row = published.rows()["T1_ph", "region 1", "T"]
    assert not row.allows(Spread.of(np.array([1.0])) + Spread.of(np.array([np.nan])))
    assert not row.allows(Spread.of(np.array([-25.1])))
