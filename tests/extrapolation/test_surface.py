"""What errors="extrapolate" promises of every medium."""

import sys

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from medium import Medium, Phase, Status
from medium.core.catalog import PAIRS, PROPERTIES
from medium.tables import TableMedium, Tolerances, build_table
from tests.support import DATA, assert_close

MEDIA = {
    "backward": lambda: Medium(errors="extrapolate"),
    "refined": lambda: Medium(refine=True, errors="extrapolate"),
    "IAPWS95": lambda: Medium("IAPWS95", errors="extrapolate"),
    "table": lambda: Medium.from_table(DATA / "version1.table", "extrapolate"),
    "steam table": lambda: coarse_table((2e5, 4e6), (560.0, 900.0)),
    "cold table": lambda: coarse_table((700.0, 1e5), (273.16, 400.0)),
    "wet table": lambda: coarse_table((5e3, 2e6), (320.0, 460.0)),
}
HUGE = sys.float_info.max
SPANS = {"h": (-2e6, 1e7), "s": (-3e3, 2e4), "T": (-100.0, 3000.0), "u": (-1e6, 8e6)}
COVERED = ("ph", "ps", "pT", "rhou")


@pytest.fixture(scope="module", params=MEDIA)
def water(request):
    return MEDIA[request.param]()


def coarse_table(p, T):
    tolerances = Tolerances(T=0.1, rho=1e-3, s=2.0, slopes=None)
    return TableMedium(build_table("IF97", p=p, T=T, tolerances=tolerances), "extrapolate")


def solve(water, pair, a, b):
    return getattr(water, f"state_{pair}")(a, b)


def anywhere(low, high):
    return st.floats(allow_nan=False, allow_infinity=False) | st.floats(low, high)


def around_the_range(water, pair, count, seed=1):
    rng = np.random.default_rng(seed)
    top = 1400.0 if pair == "rhou" else 2 * water.limits.p_max
    even, logarithmic = rng.uniform(-0.1 * top, top, count), top * 10 ** rng.uniform(-8, 0, count)
    first = np.where(rng.random(count) < 0.5, even, logarithmic)
    return first, rng.uniform(*SPANS[PAIRS[pair][1]], count)


def within_the_range(water, pair, count):
    rng, limits = np.random.default_rng(7), water.limits
    p = np.exp(rng.uniform(*np.log([max(limits.p_min, 1.0), limits.p_max]), 3 * count))
    state = water.state_pT(p, rng.uniform(limits.T_min, limits.T_max, 3 * count))
    return np.array([*state.to_dict(*PAIRS[pair]).values()])[:, state.status == 0][:, :count]


@pytest.mark.parametrize("pair", COVERED)
@settings(max_examples=150, derandomize=True, deadline=None)
@given(a=anywhere(-1e3, 2e3) | st.floats(-1e7, 2e9), b=anywhere(-1e4, 2e4) | st.floats(-3e6, 1e7))
@example(a=HUGE, b=HUGE)
@example(a=HUGE, b=-HUGE)
@example(a=-HUGE, b=HUGE)
@example(a=-HUGE, b=-HUGE)
@example(a=0.0, b=0.0)
@example(a=5e-324, b=HUGE)
@example(a=1e-100, b=HUGE)
def test_any_finite_input_gives_finite_values(water, pair, a, b):
    state = solve(water, pair, a, b)
    strict = solve(water.replace(errors="nan"), pair, a, b)
    if state.status == Status.OK:
        np.testing.assert_equal(state.to_dict(), strict.to_dict())
        return
    assert state.status == Status.EXTRAPOLATED
    first, second = PAIRS[pair]
    slopes = [
        state.derivative(of, by, held)
        for of in ("p", "T", "rho", "v", "h", "s", "u")
        for by, held in ((first, second), (second, first))
    ]
    assert np.isfinite([*state.to_dict().values(), *slopes]).all()
    assert state.rho > 0
    assert_close(state.rho * state.v, 1, rtol=1e-11)
    assert 0 <= state.x <= 1
    assert min(state.cp, state.cv, state.w, state.viscosity, state.conductivity) > 0
    assert pair == "pT" or state.T > 0
    assert getattr(state, second) == b
    assert getattr(state, first) == a or (pair == "rhou" and a < water.limits.p_min)


@pytest.mark.parametrize("pair", COVERED)
def test_arrays_match_scalars(water, pair):
    a, b = around_the_range(water, pair, 60)
    together = solve(water, pair, a, b).to_dict()
    alone = [solve(water, pair, *point).to_dict() for point in zip(a, b, strict=True)]
    for name in PROPERTIES:
        np.testing.assert_array_equal(together[name], [point[name] for point in alone])


@pytest.mark.parametrize("pair", COVERED)
def test_no_line_through_the_plane_meets_a_jump(water, pair):
    """Halves each segment towards its steeper part: a jump would survive that."""
    count = 300
    ends = np.array([around_the_range(water, pair, count, seed) for seed in (2, 3)])
    # v and s diverge as the pressure goes to zero, so that edge has a test of its own.
    ends[1, 0] = np.copysign(ends[1, 0], ends[0, 0])
    ends[1, 0, :100], ends[1, 1, 100:200] = ends[0, 0, :100], ends[0, 1, 100:200]
    start, end = ends

    def measures(points):
        state = solve(water, pair, *points)
        p = np.arcsinh(state.p / 1e5)
        values = [state.T / 300, np.log(state.v), np.arcsinh(state.h / 1e6), state.s / 3e3, p]
        return np.array(values) * 1.0, state.status == Status.EXTRAPOLATED

    for _ in range(45):
        middle = (start + end) / 2
        (low, out_low), (mid, out_mid), (high, out_high) = map(measures, (start, middle, end))
        left = np.abs(mid - low).max(axis=0) * (out_low | out_mid)
        right = np.abs(high - mid).max(axis=0) * (out_mid | out_high)
        start, end = np.where(left > right, start, middle), np.where(left > right, middle, end)
    # What is left is IF97's own: up to 50 mK between its regions and backward equations.
    # A table may end where water boils, and then so does (p,T) beyond that end.
    boils = np.abs(solve(water, pair, *start).x - solve(water, pair, *end).x) == 1
    boils &= pair == "pT" and isinstance(water, TableMedium)
    assert np.maximum(left, right)[~boils].max() < 3e-4


def assert_continuous(water, pair, inside, outside, names=("p", "T", "rho", "h", "s", "u")):
    near, far = solve(water, pair, *inside), solve(water, pair, *outside)
    assert np.all(near.status == Status.OK)
    assert np.all(far.status == Status.EXTRAPOLATED)
    floors = {"h": 1e-1, "u": 1e-1, "s": 1e-3, "p": 1e-3}
    for name in names:
        assert_close(getattr(far, name), getattr(near, name), 1e-6, floors.get(name, 0))


def edge_of_range(water, pair, inside, outside):
    """Two points on either side of the edge, a few round-offs apart."""
    inside, outside = np.broadcast_arrays(np.array(inside), np.array(outside))
    for _ in range(55):
        middle = (inside + outside) / 2
        ok = solve(water, pair, *middle).status == Status.OK
        inside, outside = np.where(ok, middle, inside), np.where(ok, outside, middle)
    return inside, outside


@pytest.mark.parametrize("pair", COVERED)
def test_continuous_at_the_edge(water, pair):
    near, far = within_the_range(water, pair, 150), np.array(around_the_range(water, pair, 900, 4))
    far = far[:, (solve(water, pair, *far).status == Status.EXTRAPOLATED) & (far[0] > 0)]
    inside, beyond = edge_of_range(water, pair, near, far[:, :150])
    assert_continuous(water, pair, inside, beyond)
    # A jump may hide a little further out, behind the medium's allowance for rounding.
    further = beyond + 1e-9 * np.abs(beyond) * np.sign(far[:, :150] - near)
    if pair != "rhou":  # there, so small a step in the density of a liquid is several Pa
        clear = solve(water, pair, *further).status == Status.EXTRAPOLATED
        assert_continuous(water, pair, inside[:, clear], further[:, clear])
    assert_continuous(water, pair, inside, beyond, ["cv", "w", "surface_tension"])


@pytest.mark.parametrize("pair", ["ph", "ps", "pT"])
def test_continuous_at_the_lowest_pressure(water, pair):
    p, _, T_min, T_max, *_ = water.limits
    T = np.linspace(max(T_min, 273.15), T_max, 10)[1:-1]
    b = getattr(water.state_pT(p, T), PAIRS[pair][1])
    assert_continuous(water, pair, (p, b), (p * (1 - 1e-9), b))


@pytest.mark.parametrize("pair", ["ph", "pT", "rhou"])
def test_nothing_but_volume_and_entropy_leaps_at_zero(water, pair):
    b = np.linspace(*SPANS[PAIRS[pair][1]], 41)
    above, below = solve(water, pair, 1e-20, b), solve(water, pair, -1e-20, b)
    for name in ("T", "h", "u", "rho", "p"):
        assert_close(getattr(below, name), getattr(above, name), rtol=1e-9, atol=1e-4)


@pytest.mark.parametrize("pair", ["ph", "ps", "rhou"])
def test_temperature_rises_with_the_second_input(water, pair):
    firsts = {
        "p": [-1e9, -1e5, -1, 0, 1e-50, 1, 300, 611, 612, 1e5, 5e7, 5.01e7, 7e7, 1e8, 2e8, 3e9],
        "rho": [-1e3, 0, 1e-200, 1e-5, 0.1, 40, 80, 150, 500, 999.9, 1020, 1100, 1e4],
    }[PAIRS[pair][0]]
    far = np.geomspace(2e7, 1e308, 40)
    b = np.concatenate([-far[::-1], np.linspace(*SPANS[PAIRS[pair][1]], 121), far])
    state = solve(water, pair, np.array(firsts)[:, None], b)
    outside = state.status == Status.EXTRAPOLATED
    rise = np.diff(state.T)[outside[:, 1:] & outside[:, :-1]]
    wet = state.phase == Phase.TWO_PHASE
    # Beyond a table that ends in the dome, wet steam keeps its T, as it does within.
    level = (wet[:, 1:] & wet[:, :-1])[outside[:, 1:] & outside[:, :-1]]
    level &= isinstance(water, TableMedium)
    assert rise.size > 1000
    assert ((rise > 0) | (level & (np.abs(rise) < 1e-9))).all()


@pytest.mark.parametrize("pair", ["ph", "pT"])
def test_density_rises_and_entropy_falls_with_pressure(water, pair):
    limits = water.limits
    below, above = -np.geomspace(1e30, 1e-3, 30), limits.p_max * np.geomspace(1, 1e30, 30)
    for p in (below, above):
        state = solve(water, pair, p, np.linspace(*SPANS[PAIRS[pair][1]], 15)[:, None])
        assert (np.diff(state.rho) > 0).all()
        assert (np.diff(state.s) < 0).all()


@pytest.mark.parametrize("pair", COVERED)
@pytest.mark.parametrize("formulation", ["IF97", "IAPWS95"])
def test_derivatives_are_those_of_the_extension(formulation, pair):
    """Even in range, differences of a backward equation or a table are not its slopes."""
    water = Medium(formulation, refine=True, errors="extrapolate")
    inputs = np.array(around_the_range(water, pair, 300, seed=5))
    inputs = inputs[:, solve(water, pair, *inputs).status == Status.EXTRAPOLATED]
    state = solve(water, pair, *inputs)
    for index, (by, held) in enumerate([PAIRS[pair], PAIRS[pair][::-1]]):
        step = np.zeros_like(inputs)
        step[index] = 1e-5 * np.abs(inputs[index])
        before, after = solve(water, pair, *(inputs - step)), solve(water, pair, *(inputs + step))
        for of in {"p", "T", "rho", "v", "h", "s", "u", "g", "f", "x"} - set(PAIRS[pair]):
            expected = (getattr(after, of) - getattr(before, of)) / 2
            found = state.derivative(of, by, held) * step[index]
            noise = 1e-11 * np.abs(getattr(state, of))
            assert (np.abs(found - expected) <= 1e-3 * np.abs(expected) + noise).all(), (of, by)


def test_the_three_isobaric_pairs_are_one_surface(water):
    water = water.replace(refine=True)
    p, T = around_the_range(water, "pT", 500, seed=6)
    state = water.state_pT(p, np.maximum(T, 100))
    outside = state.status == Status.EXTRAPOLATED
    # There the surface passes over IF97's jump from region 2 to 5, which is 0.012 % in v at one T,
    # and 38 mK at one h. In so dense a gas those 38 mK are another 0.007 %.
    shoulder = outside & (p > 50e6) & (T > 1073.15) & (water.formulation == "IF97")
    # Elsewhere only rounding is left: at a negative pressure s is as large as 1e10.
    for again in (water.state_ph(p, state.h), water.state_ps(p, state.s)):
        for chosen, kelvin, share in ((outside & ~shoulder, 3e-5, 1e-8), (shoulder, 0.04, 1.9e-4)):
            assert_close(again.T[chosen], state.T[chosen], atol=kelvin)
            assert_close(again.rho[chosen], state.rho[chosen], rtol=share)


@pytest.mark.parametrize("pair", ["ph", "ps"])
@pytest.mark.parametrize("refine", [False, True])
def test_temperature_rises_closely_across_the_corners_of_if97(pair, refine):
    """Region 5 ends at 50 MPa, and the saturation line at 611.213 Pa."""
    water = Medium(refine=refine, errors="extrapolate")
    # Nearer to 50 MPa, T must follow its fall of 30 mK from region 2 to region 5.
    hot = [(p, 1073.15) for p in (50.002e6, 50.2e6, 7e7, 1e8, 2e8)]
    cold = [(p, 273.15) for p in (1e-3, 100, 611, 611.2126, 611.2128, 1e8)]
    for p, T in (*hot, (50e6, 2273.15), *cold):
        edge = getattr(water.state_pT(p, T), PAIRS[pair][1])
        outwards = (1 if T > 1000 else -1) * np.append(0, np.geomspace(1e-9, 0.3, 200))
        state = solve(water, pair, p, edge + outwards * max(abs(edge), 1e3))
        assert (state.status[1:] == Status.EXTRAPOLATED).all()
        # Next to the triple point, vapour condenses within microkelvins: too few for these steps.
        rise, wet = np.diff(state.T) * outwards[1:], state.phase[1:] == Phase.TWO_PHASE
        assert ((rise > 0) | (wet & (rise == 0))).all(), (p, T)
        assert_close(state.T[1], state.T[0], atol=1e-4)
        assert_close(state.rho[1], state.rho[0], rtol=1e-6)
