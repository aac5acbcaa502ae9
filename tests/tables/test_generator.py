"""The generator of Kretzschmar et al. (1995)."""

import math
import pickle
import runpy

import numpy as np
import pytest

from medium import Medium
from medium.tables import (
    Accuracy,
    AccuracyError,
    Fluid,
    StateRange,
    property_table,
    saturation_table,
)
from tests.support import DATA, ROOT, assert_close

WATER = Medium(refine=True)
LINE = (273.16, 647.096)
PSAT = {"p": Accuracy(relative=2.5e-4)}
VOLUME = {"v": Accuracy(relative=2e-3)}
STEAM = StateRange(p=(5e6, 10e6), T_min="saturation", T_max=(573, 623))
BOTH = StateRange(p=(1e5, 2e6), T_min=320, T_max=600)


def inside(state_range, count=5000):
    rng = np.random.default_rng(5)
    p = np.exp(rng.uniform(*np.log(state_range.p), count))
    return p, rng.uniform(*state_range.edges(p, WATER.Tsat))


def test_the_example_needs_no_more_points_than_the_paper(capsys):
    runpy.run_path(ROOT / "examples" / "paper_tables.py", run_name="__main__")
    printed = capsys.readouterr().out
    rows = [line.split()[-4:-1] for line in printed.splitlines()[1:]]
    assert [int(row[0]) for row in rows] == [220, 39, 26, 13, 66, 68]
    for (published, points, percent), allowed in zip(rows, [0.025] * 4 + [0.2] * 2, strict=True):
        assert int(points) <= int(published) and float(percent) <= allowed
    assert printed in (ROOT / "docs" / "table-generator.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("transform", ["none", "paper", "root4", "auto"])
@pytest.mark.parametrize("method", ["linear", "spline"])
def test_vapour_pressure(method, transform):
    table = saturation_table(WATER, PSAT, T=LINE, method=method, transform=transform)
    T = np.linspace(*LINE, 30_001)
    p = table.value("p", T)
    assert_close(p, WATER.psat(T), rtol=2.5e-4)
    assert_close(table.report.deviations["p"].relative, np.abs(p / WATER.psat(T) - 1).max(), 0.02)
    assert_close(table.inverse("p", p[::10]), T[::10], rtol=1e-14)
    assert len(table.data["T"]) == table.points
    assert_close(table.data["p"], WATER.psat(table.data["T"]), rtol=1e-12)


def test_the_automatic_choice_finds_the_transformation_that_makes_a_straight_line():
    table = saturation_table(
        lambda T: np.exp(25 - 5000 / T), PSAT, T=(300, 600), method="linear", transform="auto"
    )
    assert (table.points, table.transforms) == (2, {"T": "reciprocal", "p": "log"})
    gas = property_table(lambda p, T: T**3 / p**0.7, VOLUME, BOTH, method="linear")
    assert (gas.points, gas.transforms) == (4, {"fluid": {"p": "log", "T": "log", "v": "log"}})


def test_phases_along_the_line_up_to_the_critical_point():
    source = Medium("IAPWS95")
    accuracy = {"h_liquid": Accuracy(absolute=200), "latent_heat": Accuracy(absolute=500)}
    table = saturation_table(source, accuracy, p=(1e3, 22.064e6))
    p = np.r_[np.geomspace(1e3, 22e6, 2000), 22.064e6 - np.geomspace(1, 1e5, 500)]
    line = source.saturation(p=p)
    assert_close(table.value("h_liquid", p), line.liquid.h, atol=200)
    assert_close(table.value("latent_heat", p), line.vapour.h - line.liquid.h, atol=500)


def test_what_rises_and_falls_has_no_inverse():
    table = saturation_table(WATER, {"h_vapour": Accuracy(absolute=1e3)}, T=(300, 600))
    with pytest.raises(ValueError, match="rises and falls"):
        table.inverse("h_vapour", 2.75e6)


@pytest.mark.parametrize(
    ("method", "transform"), [("linear", "none"), ("linear", "root4"), ("spline", "paper")]
)
def test_volume_of_steam(method, transform):
    table = property_table(WATER, VOLUME, STEAM, method=method, transform=transform)
    p, T = inside(STEAM)
    v = table.value("v", p, T)
    assert_close(v, WATER.state_pT(p, T).v, rtol=2e-3)
    assert_close(table.value("v", p, WATER.Tsat(p)), WATER.state_px(p, 1).v, rtol=2e-3)
    assert_close(table.temperature("v", p, v), T, rtol=1e-13)
    assert_close(table.pressure("v", T[:300], v[:300]), p[:300], rtol=1e-12)
    assert table.report.checked > 10_000 and 0.5 < table.report.share <= 1


def test_points_go_only_where_they_are_needed():
    def source(p, T):
        return np.exp(-(((T - 400) / 20) ** 2)) * np.maximum(p / 1e6 - 1, 0) ** 3

    accuracy = {"z": Accuracy(absolute=0.01)}
    data = property_table(source, accuracy, BOTH, method="linear", transform="none").data
    assert np.sum(data["p"] < 0.9e6) <= 4
    assert np.mean(np.abs(data["T"] - 400) < 60) > 0.6
    assert len(set(np.unique(data["p"], return_counts=True)[1])) > 2


@pytest.fixture(scope="module")
def both():
    accuracy = {"h": Accuracy(absolute=200), "s": Accuracy(absolute=0.5)}
    return property_table(WATER, accuracy, BOTH, transform="paper")


def test_a_range_is_split_at_the_saturation_line(both):
    p, T = inside(BOTH)
    assert_close(both.value("h", p, T), WATER.h_pT(p, T), atol=200)
    line = WATER.saturation(p=p)
    for phase in ("liquid", "vapour"):
        assert_close(both.value("s", p, line.T, phase), getattr(line, phase).s, atol=0.5)
    assert set(both.data["phase"]) == {"liquid", "vapour"}


def test_backward_functions_invert_the_forward_ones(both):
    p, T = inside(BOTH, 400)
    h, s = both.value("h", p, T), both.value("s", p, T)
    assert_close(both.T_ph(p, h), T, rtol=1e-13)
    assert_close(both.T_ps(p, s), T, rtol=1e-13)
    assert_close(both.h_ps(p, s), h, rtol=1e-12)
    found, vapour = both.p_hs(h, s), h > 2e6
    assert_close(found[vapour], p[vapour], rtol=1e-12)
    # In liquid, s changes less with p than the table's error, so p need not be the only one.
    assert_close(both.h_ps(found, s), h, rtol=1e-10)


def test_wet_steam(both):
    wet = WATER.state_px(np.geomspace(1.1e5, 1.9e6, 50), 0.6)
    assert_close(both.T_ph(wet.p, wet.h), wet.T, atol=1e-3)
    assert_close(both.h_ps(wet.p, wet.s), wet.h, atol=400)
    assert_close(both.p_hs(both.h_ps(wet.p, wet.s), wet.s), wet.p, rtol=1e-11)


def test_inputs_and_results(both):
    assert isinstance(both.value("h", 1e6, 500), float)
    assert both.value("h", [[1e6], [2e6]], [350, 500, 600]).shape == (2, 3)
    assert math.isnan(both.T_ph(math.nan, 3e6))
    assert pickle.loads(pickle.dumps(both)).value("h", 1e6, 500) == both.value("h", 1e6, 500)
    for call in (lambda: both.value("h", 3e6, 500), lambda: both.T_ph(1e6, 4e6)):
        with pytest.raises(ValueError, match=r"p = .* is outside the table"):
            call()
    with pytest.raises(ValueError, match="the table holds h, s; not 'v'"):
        both.value("v", 1e6, 500)


def test_a_users_scalar_function_with_a_saturation_line():
    def properties(p, T):
        return {"v": 1e-3 if T < 300 + 10 * math.log(p) else 461 * T / p}

    fluid = Fluid(properties, Tsat=lambda p: 300 + 10 * math.log(p))
    table = property_table(fluid, VOLUME, BOTH, transform={"p": "log", "T": "log", "v": "log"})
    assert_close(table.value("v", 1e6, [438, 439]), [1e-3, 461 * 439 / 1e6], rtol=2e-3)


def test_a_table_backed_medium_is_a_source():
    source = Medium.from_table(DATA / "version1.table")
    table = property_table(source, VOLUME, STEAM, method="linear", transform="paper")
    assert_close(table.value("v", 7e6, 590), source.state_pT(7e6, 590).v, rtol=2e-3)


def test_the_size_limit_is_exact():
    options = {"method": "linear", "transform": "none"}
    accuracy = {"v": Accuracy(relative=1e-4)}
    points = property_table(WATER, accuracy, STEAM, **options).points
    assert points > 300
    assert property_table(WATER, accuracy, STEAM, max_points=points, **options).points == points
    with pytest.raises(AccuracyError, match="max_points"):
        property_table(WATER, accuracy, STEAM, max_points=points - 1, **options)
    with pytest.raises(AccuracyError, match=r"of p cannot be met near T = .* max_points = 200"):
        saturation_table(WATER, PSAT, T=LINE, max_points=200, **options)


def test_a_hopeless_request_is_refused_after_few_evaluations():
    sizes = []

    def source(p, T):
        sizes.append(p.size)
        return np.exp(p / 1e6 - T / 100)

    with pytest.raises(AccuracyError, match="max_points"):
        property_table(
            source, {"z": Accuracy(relative=1e-12)}, BOTH, transform="none", max_points=1_000_000
        )
    assert sum(sizes) < 200_000


def test_a_jump_is_named():
    with pytest.raises(AccuracyError, match="jumps") as caught:
        property_table(lambda p, T: 1.0 + (T > 444.4), VOLUME, BOTH, method="linear")
    assert caught.value.name == "v"
    assert_close(caught.value.where["T"], 444.4, atol=1e-3)


def test_verification_catches_what_the_test_grid_misses():
    with pytest.raises(AccuracyError, match="between the test points"):
        saturation_table(lambda T: 2 + np.sin(np.pi * T) ** 2, PSAT, T=(256, 512), transform="none")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Accuracy(relative=-1), "positive"),
        (lambda: Accuracy(), "positive"),
        (lambda: StateRange(p=(2, 1), T_min=1, T_max=2), "rising"),
        (lambda: StateRange(p=(1, 2), T_min="boiling", T_max=2), "an edge is"),
        (lambda: property_table(WATER, {"v": 1e-3}, STEAM), "name each property"),
        (lambda: property_table(WATER, {"colour": VOLUME["v"]}, STEAM), "cannot be tabulated"),
        (lambda: property_table(WATER, VOLUME, STEAM, method="cubic"), "method is"),
        (lambda: property_table(WATER, VOLUME, STEAM, transform="sqrt"), "transform is"),
        (lambda: property_table(np.add, VOLUME, STEAM), "no saturation line"),
        (lambda: property_table(lambda p, T: p * np.nan, VOLUME, BOTH), "no finite v at p ="),
        (lambda: property_table(np.add, VOLUME, BOTH, max_points=10**7), "max_points is"),
        (lambda: saturation_table(WATER, PSAT, T=(300, 700)), "no finite p at T ="),
        (lambda: saturation_table(WATER, PSAT), "either T="),
        (lambda: saturation_table(np.sin, PSAT, T=(1, 5), transform={"p": "log"}), "positive"),
    ],
)
def test_bad_requests(make, message):
    with pytest.raises(ValueError, match=message):
        make()
