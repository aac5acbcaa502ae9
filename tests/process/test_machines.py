"""One expansion, one compression and the cone law, against worked results and slow references."""

import numpy as np
import pytest

from medium import Medium, RangeError, Status
from medium.process import compress, cone_constant, cone_flow, cone_inlet, expand
from tests.support import assert_close

EXACT = Medium(refine=True)
LENIENT = Medium(refine=True, errors="nan")


def bisect(residual, low, high):
    rising = residual(high) > 0
    assert (residual(low) > 0) != rising
    for _ in range(60):
        middle = 0.5 * (low + high)
        low, high = (low, middle) if (residual(middle) > 0) == rising else (middle, high)
    return high


def slow_baumann(inlet, p_out, efficiency, factor):
    """The rule as stated, solved by bisection. Returns the crossing's p and the outlet's h."""

    def dry(p):
        return inlet.h - efficiency * (inlet.h - EXACT.h_ps(p, inlet.s))

    start = inlet
    if not 0 < inlet.x < 1:
        p = bisect(lambda p: dry(p) - EXACT.state_px(p, 1.0).h, p_out, min(inlet.p, 22e6))
        start = EXACT.state_px(p, 1.0)
    ideal = EXACT.h_ps(p_out, start.s)

    def residual(h):
        wetness = 1 - 0.5 * (start.x + EXACT.state_ph(p_out, h).x)
        return start.h - h - efficiency * (1 - factor * wetness) * (start.h - ideal)

    return start.p, bisect(residual, ideal, start.h)


def slow_polytropic(inlet, p_out, ratio, factor=0.0, steps=3000):
    """dh = ratio (1 - factor wetness) v dp, by the midpoint rule."""

    def slope(p, h):
        state = inlet.medium.state_ph(p, h)
        return ratio * (1 - factor * (1 - state.x) * (state.x > 0)) * state.v * p

    step, h = np.log(p_out / inlet.p) / steps, inlet.h
    for p in np.geomspace(inlet.p, p_out, steps + 1)[:-1].tolist():
        h += step * slope(p * float(np.exp(step / 2)), h + 0.5 * step * slope(p, h))
    return h


@pytest.mark.parametrize(
    ("p", "T", "p_out", "baumann", "power", "x"),
    [
        (110e5, 823.15, 0.5e5, 0.0, 10_452_702, 0.91382),
        (20e5, 523.15, 0.1e5, 0.0, 7_471_317, 0.82116),
        (20e5, 523.15, 0.1e5, 1.0, 7_009_640, 0.84047),
    ],
)
def test_worked_turbines(p, T, p_out, baumann, power, x):
    """The inputs are those of TESPy's documented examples."""
    inlet = Medium().state_pT(p, T)
    outlet = expand(inlet, p_out, 0.9, baumann=baumann)
    assert_close(10 * (inlet.h - outlet.h), power, atol=0.5)
    assert_close(outlet.x, x, atol=5e-6)
    assert outlet.medium.refine


@pytest.mark.parametrize(
    ("inlet", "p_out"),
    [
        (EXACT.state_pT(20e5, 523.15), 0.1e5),
        (EXACT.state_px(60e5, 0.95), 10e5),
        (EXACT.state_pT(250e5, 680.0), 50e5),
        (EXACT.state_pT(190e5, 645.0), 100e5),
        (EXACT.state_pT(3e5, 520.0), 4e3),
    ],
)
@pytest.mark.parametrize("factor", [0.4, 1.0])
def test_baumann_rule_solves_its_own_statement(inlet, p_out, factor):
    _, h = slow_baumann(inlet, p_out, 0.9, factor)
    assert_close(expand(inlet, p_out, 0.9, baumann=factor).h, h, atol=1e-4)


def test_baumann_rule_starts_at_the_published_crossing():
    inlet = EXACT.state_pT(20e5, 523.15)
    p, _ = slow_baumann(inlet, 0.1e5, 0.9, 1.0)
    assert_close(p, 10.201e5, atol=50)
    assert expand(inlet, 1.001 * p, 0.9, baumann=1.0).h == expand(inlet, 1.001 * p, 0.9).h
    assert expand(inlet, 0.999 * p, 0.9, baumann=1.0).h != expand(inlet, 0.999 * p, 0.9).h


@pytest.mark.parametrize("polytropic", [False, True])
@pytest.mark.parametrize(
    "inlet",
    [
        EXACT.state_pT(8.763839e5, np.linspace(458.15, 483.15, 2001)),
        EXACT.state_ph(8.763839e5, np.linspace(2.75e6, 2.81e6, 2001)),
    ],
    ids=["the crossing leaves by the outlet", "and by the inlet"],
)
def test_outlet_is_continuous_as_the_crossing_moves_through_the_stage(inlet, polytropic):
    outlet = expand(inlet, 6.307527e5, 0.9, baumann=1.0, polytropic=polytropic)
    assert outlet.x[0] < 1
    assert outlet.x[-1] == 1 or inlet.x[0] < 1 == inlet.x[-1]
    slope = np.diff(outlet.h) / np.diff(inlet.h)
    assert ((slope > 0.9) & (slope < 1.0)).all()


@pytest.mark.parametrize("polytropic", [False, True])
def test_outlet_is_continuous_in_its_pressure_and_across_the_critical_pressure(polytropic):
    options = {"baumann": 1.0, "polytropic": polytropic}
    p_out = np.geomspace(19e5, 5e3, 1500)
    steps = np.diff(expand(EXACT.state_pT(20e5, 523.15), p_out, 0.85, **options).h)
    assert_close(steps[1:], steps[:-1], rtol=0.01)
    inlet = EXACT.state_ps(np.linspace(21e6, 23e6, 201), 5300.0)
    steps = np.diff(expand(inlet, 50e5, 0.85, **options).h)
    assert_close(steps[1:], steps[:-1], rtol=0.02)


@pytest.mark.parametrize("polytropic", [False, True])
def test_outlet_of_flashing_water_is_smooth(polytropic):
    """Where it starts to boil, the wetness that Baumann's rule sees jumps from 0 to 1."""
    inlet = EXACT.state_ph(50e5, np.linspace(1.05e6, 1.1e6, 300))
    outlet = expand(inlet, 30e5, 0.85, baumann=1.0, polytropic=polytropic)
    steps = np.diff(inlet.h - outlet.h)
    assert_close(steps[1:], steps[:-1], rtol=0.05)


def polytropic_step(inlet, p_out, factor):
    if p_out > inlet.p:
        return compress(inlet, p_out, 0.85, polytropic=True)
    return expand(inlet, p_out, 0.85, polytropic=True, baumann=factor)


POLYTROPES = pytest.mark.parametrize(
    ("given", "p_out", "factor"),
    [
        ({"p": 160e5, "T": 813.15}, 40e5, 0.0),
        ({"p": 36e5, "T": 813.15}, 5e3, 0.0),
        ({"p": 20e5, "T": 523.15}, 1e4, 1.0),
        ({"p": 60e5, "x": 0.99}, 5e5, 1.0),
        ({"p": 100e5, "T": 550.0}, 1e5, 0.0),
        ({"p": 1e5, "T": 300.0}, 300e5, 0.0),
        ({"p": 1e5, "T": 400.0}, 12e5, 0.0),
        ({"p": 1e5, "x": 0.93}, 12e5, 0.0),
    ],
    ids=str,
)


@POLYTROPES
def test_polytropic_path_integrates_v_dp(given, p_out, factor):
    """In IAPWS-95: IF97's wet steam misses dh = T ds + v dp by up to 1 J/kg over such a path."""
    inlet = Medium("IAPWS95").state(**given)
    expected = slow_polytropic(inlet, p_out, 0.85 if p_out < inlet.p else 1 / 0.85, factor)
    assert_close(polytropic_step(inlet, p_out, factor).h, expected, atol=0.1)


@POLYTROPES
def test_polytropic_path_does_not_depend_on_how_it_is_split(given, p_out, factor):
    state = inlet = EXACT.state(**given)
    for p in np.geomspace(inlet.p, p_out, 100)[1:]:
        state = polytropic_step(state, p, factor)
    assert_close(polytropic_step(inlet, p_out, factor).h, state.h, atol=0.1)


@pytest.mark.parametrize("polytropic", [False, True])
def test_limits_of_the_efficiency_and_of_the_pressure(polytropic):
    inlet = EXACT.state_pT(80e5, 753.15)
    assert_close(expand(inlet, 8e3, 1, polytropic=polytropic).s, inlet.s, rtol=1e-12)
    assert expand(inlet, 10.0, 0, polytropic=polytropic).h == inlet.h
    assert expand(inlet, inlet.p, 0.8, polytropic=polytropic).h == inlet.h
    assert compress(inlet, inlet.p, 0.8, polytropic=polytropic).h == inlet.h


@pytest.mark.parametrize("polytropic", [False, True])
def test_no_expansion_lowers_the_entropy_or_raises_the_enthalpy(polytropic):
    """From anywhere, flashing water and the critical region included."""
    random = np.random.default_rng(4)
    inlet = EXACT.state_ph(10 ** random.uniform(5, 7.7, 3000), random.uniform(3e5, 3.8e6, 3000))
    p_out = np.maximum(inlet.p * 10 ** random.uniform(-2, -0.01, 3000), 2e3)
    efficiency = random.uniform(0.3, 0.95, 3000)
    dry = expand(inlet, p_out, efficiency, polytropic=polytropic)
    wet = expand(inlet, p_out, efficiency, polytropic=polytropic, baumann=1.0)
    assert (dry.s > inlet.s).all()
    assert (wet.s > inlet.s).all()
    assert (wet.h < inlet.h).all()
    assert (dry.h < inlet.h).all()


def test_small_pump_takes_work():
    """The backward temperature alone would give -7.2 J/kg."""
    inlet = Medium().state_px(5e3, 0.0)
    assert_close(compress(inlet, 10e3, 1.0).h - inlet.h, 5.03, atol=0.005)


def test_pump_of_ochkov_et_al():
    """Their Fig. 5 takes volume flow times pressure rise, at the mean pressure and inlet T."""
    inlet = EXACT.state_pT(2 * 101325.0, 363.15)
    outlet = compress(inlet, 7 * 101325.0, 0.85)
    theirs = 100 / 3.6 / EXACT.rho_pT(4.5 * 101325.0, inlet.T) * 5 * 101325.0 / 0.85
    assert_close(theirs, 17_148, atol=0.5)
    # On the isentrope the water is 0.015 K warmer on average, and so 1e-5 lighter.
    assert_close(100 / 3.6 * (outlet.h - inlet.h) / theirs - 1, 1.1e-5, atol=1e-6)


def test_cone_law_of_the_worked_turbine():
    design = EXACT.state_pT(110e5, 823.15)
    constant = cone_constant(design, 0.5e5, 10.0)
    inlet = cone_inlet(0.5e5, constant, 8.0, T=823.15)
    assert_close(inlet.p, 88.643e5, atol=50)
    ellipse = (1 - (0.5e5 / inlet.p) ** 2) / (1 - (0.5e5 / design.p) ** 2)
    ratio = inlet.p / design.p * np.sqrt(design.p * design.v / (inlet.p * inlet.v) * ellipse)
    assert_close(ratio, 0.8, rtol=1e-12)


@pytest.mark.parametrize("held", "Thsx")
def test_cone_inlet_inverts_cone_flow(held):
    p = np.geomspace(1e4, 15e6, 40)[:, None]
    inlet = EXACT.state_px(p, 0.95) if held == "x" else EXACT.state_pT(p, 800.0)
    p_out = p * np.array([0.0, 0.01, 0.5, 0.999])
    flow = cone_flow(inlet, p_out, 0.02)
    found = cone_inlet(p_out, 0.02, flow, **{held: getattr(inlet, held)})
    assert_close(found.p, p + 0 * p_out, rtol=1e-10)
    assert_close(cone_constant(inlet, p_out, flow), 0.02, rtol=1e-14)


def test_cone_law_without_flow():
    assert cone_inlet(1e5, 0.02, 0.0, T=500.0).p == 1e5
    assert cone_flow(EXACT.state_pT(1e5, 500.0), 1e5, 0.02) == 0


@pytest.mark.parametrize(
    ("p_out", "flow", "held"),
    [(1e5, 1e6, {"T": 800.0}), (2e8, 1.0, {"h": 3e6}), (1e5, 1e5, {"x": 1})],
)
def test_flow_that_no_pressure_passes(p_out, flow, held):
    with pytest.raises(RangeError, match="no inlet pressure passes the flow") as caught:
        cone_inlet(p_out, 0.02, flow, **held)
    assert caught.value.status == Status.NO_SOLUTION


INLET = EXACT.state_pT(10e5, 500.0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expand(INLET, 11e5, 0.9), "rises from 1 MPa to p_out = 1.1 MPa"),
        (lambda: expand(INLET, 0, 0.9), "p_out must be finite and above a perfect vacuum"),
        (lambda: expand(INLET, 1e5, 90), "efficiency must be 0 to 1, not 90"),
        (lambda: expand(INLET, 1e5, [0.9, -1, 2]), r"at index 1; 2 of 3 points"),
        (lambda: expand(INLET, 1e5, 0.9, baumann=-1), "baumann must be"),
        (lambda: expand(INLET, 10.0, 0.9), "no expansion from 1 MPa and 500.00 K .* to 10 Pa"),
        (lambda: expand(INLET, 10.0, 0.9, polytropic=True), "no expansion"),
        (lambda: compress(INLET, 1e5, 0.9), "falls from 1 MPa to p_out = 100 kPa"),
        (lambda: compress(INLET, 20e5, 0), "efficiency must be finite and above 0"),
        (lambda: compress(INLET, 2e8, 0.9), "no compression .* above the range"),
        (lambda: cone_constant(INLET, 10e5, 1), "needs a fall in pressure"),
        (lambda: cone_constant(INLET, 1e5, 0), "mass_flow must be"),
        (lambda: cone_flow(INLET, 11e5, 1), "rises"),
        (lambda: cone_inlet(1e5, -1, 1, T=500), "constant must be"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expand(1e6, 1e5, 0.9), "expected a State"),
        (lambda: expand(INLET, "1 bar", 0.9), "p_out must be real numbers, not text"),
        (lambda: cone_inlet(1e5, 1, 1), "one of T, h, s and x; not none"),
        (lambda: cone_inlet(1e5, 1, 1, T=500, h=3e6), "not T, h"),
    ],
)
def test_arguments_of_the_wrong_type(call, message):
    with pytest.raises(TypeError, match=message):
        call()


def test_range_error_of_an_array_has_the_index_and_the_count():
    p_out = np.full((2, 10_000), 1e5)
    p_out[1, 9000:9003] = 10.0
    with pytest.raises(RangeError) as caught:
        expand(INLET, p_out, 0.9)
    assert (caught.value.index, caught.value.count) == ((1, 9000), 3)


def test_bad_points_give_nan_if_the_medium_says_so_and_missing_ones_always():
    p_out, efficiency = [1e5, 20e5, 10.0, 1e5], [0.9, 0.9, 0.9, 1.5]
    h = expand(INLET, p_out, efficiency, medium=LENIENT).h
    assert h[0] == expand(INLET, 1e5, 0.9).h
    assert np.isnan(h[1:]).all()
    assert expand(INLET, np.nan, 0.9).status == Status.MISSING_INPUT
    masked = np.ma.array([1e5, 99e5], mask=[False, True])
    assert np.isnan(expand(INLET, masked, 0.9).h).tolist() == [False, True]


def test_an_extrapolating_medium_expands_beyond_the_range():
    inlet = Medium(errors="extrapolate").state_pT(10e5, 500.0)
    outlet = expand(inlet, 400.0, 0.9)
    assert outlet.status == Status.EXTRAPOLATED
    assert outlet.h < expand(inlet, 700.0, 0.9).h
