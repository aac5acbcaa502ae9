"""One answer by every way: scalar or array, each SIMD level, a route or the general solvers."""

import numpy as np
import pytest

from medium import Medium, _core
from medium.core.catalog import ONE_VALUE_FUNCTIONS, PAIRS, STORED
from medium.core.native import CORE_SOURCES
from medium.medium import Settings
from tests.support import NO_AVX2, NO_AVX512, NO_ROUTES, assert_close, assert_same_bits
from tools.sweep import samples

ROUTED = ("ph", "ps", "hs", "pT")
NAMES = (*(entry.name for entry in STORED), "region", "phase", "status")


def medium_with(flags, refine):
    medium = Medium.__new__(Medium)
    medium._open(1, Settings("IF97", refine, "nan", 1), flags)
    return medium


def drawn(sets, count):
    exact, rng = Medium(refine=True, errors="nan"), np.random.default_rng(97)
    points = samples.join(*(draw(exact, rng, count) for draw in sets["IF97"].values()))
    order = rng.permutation(len(points["T"]))
    return {name: column[order] for name, column in points.items()}


@pytest.fixture(scope="module")
def points():
    """Shuffled, with a few that are missing or out of range."""
    found = samples.join(drawn(samples.WHOLE, 1200), drawn(samples.DENSE, 300))
    for k, name in enumerate("phsT"):
        found[name][k::211], found[name][k + 9 :: 311] = np.nan, -1e9
    return found


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize("pair", ROUTED)
def test_every_simd_level_gives_the_bits_of_the_scalar_path(points, pair, refine):
    a, b = (points[name] for name in PAIRS[pair])
    scalar = medium_with(0, refine)
    states = list(map(getattr(scalar, f"state_{pair}"), a.tolist(), b.tolist()))
    expected = {name: np.array([getattr(state, name) for state in states]) for name in NAMES}
    assert set(expected["region"]) >= {0, 1, 2, 3, 5}
    for flags in (0, NO_AVX512, NO_AVX2):
        medium = medium_with(flags, refine)
        found = getattr(medium, f"state_{pair}")(a, b).to_dict(*NAMES)
        for name in NAMES:
            assert_same_bits(found[name], expected[name])
        for function in (f for f in ONE_VALUE_FUNCTIONS if f.pair == pair):
            one_value = getattr(medium, function.name)
            assert_same_bits(one_value(a, b), expected[function.output])
            assert_same_bits(
                list(map(one_value, a[:500], b[:500])), expected[function.output][:500]
            )


def test_the_flags_cap_the_simd_level():
    assert _core.simd_level(medium_with(NO_AVX2, False)) == "baseline"
    assert _core.simd_level(medium_with(NO_AVX512, False)) in ("avx2", "baseline")


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize("pair", ROUTED)
def test_routes_agree_with_the_general_solvers(pair, refine):
    points = samples.join(drawn(samples.WHOLE, 12_000), drawn(samples.DENSE, 2000))
    inputs = [points[name] for name in PAIRS[pair]]
    routed, general = (
        samples.solve(medium_with(flags, refine), pair, *inputs) for flags in (0, NO_ROUTES)
    )
    assert np.array_equal(routed["region"], general["region"])
    assert_close(routed["T"], general["T"], atol=1e-8)
    assert_close(routed["p"], general["p"], rtol=1e-9, atol=1e-3)
    assert_close(routed["x"], general["x"], atol=1e-9)
    assert_close(routed["v"], general["v"], rtol=1e-9, atol=1e-10)


@pytest.mark.parametrize("size", [1, 7, 8, 9, 127, 128, 129, 511, 513])
def test_results_do_not_depend_on_the_length(points, size):
    water = Medium(refine=True, errors="nan")
    whole = water.T_hs(points["h"], points["s"])
    assert_same_bits(water.T_hs(points["h"][:size], points["s"][:size]), whole[:size])


def test_kernels_call_no_pow():
    sources = list(CORE_SOURCES.glob("*kernels*.[ch]"))
    assert len(sources) > 10
    assert not [path.name for path in sources if "pow(" in path.read_text()]
