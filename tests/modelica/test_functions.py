"""The package's functions, run through its own external calls and held against `medium`."""

from types import SimpleNamespace

import numpy as np
import pytest

from medium import Medium
from tests.modelica.reading import ModelicaError, functions, load_medium
from tests.plant.float_flags import no_float_flags
from tests.support import assert_close

LIQUID, VAPOUR, DENSE, WET = (3e6, 5e5), (8e6, 3.35e6), (25e6, 2e6), (7e5, 1.5e6)
OF_STATE = {
    "pressure": "p",
    "temperature": "T",
    "density": "rho",
    "specificEnthalpy": "h",
    "specificEntropy": "s",
    "specificInternalEnergy": "u",
    "specificGibbsEnergy": "g",
    "specificHelmholtzEnergy": "f",
    "vapourQuality": "x",
    "specificHeatCapacityCp": "cp",
    "specificHeatCapacityCv": "cv",
    "velocityOfSound": "w",
    "isentropicExponent": "isentropic_exponent",
    "isobaricExpansionCoefficient": "alpha_v",
    "isothermalCompressibility": "kappa_T",
    "dynamicViscosity": "viscosity",
    "thermalConductivity": "conductivity",
    "density_derp_h": "rho p h",
    "density_derh_p": "rho h p",
    "density_derp_T": "rho p T",
    "density_derT_p": "rho T p",
}


@pytest.fixture(params=["IF97", "IAPWS95"])
def media(request, package, externals):
    """The Modelica medium, and the same in Python."""
    return load_medium(package, externals, f"Water{request.param}"), Medium(
        request.param, refine=True
    )


def read(state, what):
    return state.derivative(*what.split()) if " " in what else getattr(state, what)


def saturation(medium, p):
    return SimpleNamespace(psat=p, Tsat=medium.saturationTemperature(p))


def variables(state):
    return {"d": state.rho, "phase": 0} | {name: getattr(state, name) for name in "pThsx"}


@pytest.mark.parametrize("point", [LIQUID, VAPOUR, DENSE, WET])
def test_properties_of_a_state(media, point):
    medium, water = media
    exact = water.state_ph(*point)
    for name, what in OF_STATE.items():
        expected = read(exact, what)
        if point == WET and np.isnan(expected):
            liquid, vapour = (read(water.state_px(exact.p, x), what) for x in (0.0, 1.0))
            expected = liquid + exact.x * (vapour - liquid)
        with no_float_flags():
            found = getattr(medium, name)(medium.setState_phX(*point))
        assert_close(found, expected, rtol=1e-11)


@pytest.mark.parametrize("point", [LIQUID, VAPOUR, DENSE, WET])
def test_every_pair_gives_the_same_state(media, point):
    medium, water = media
    at = variables(water.state_ph(*point))
    for pair in ("ph", "ps", "dT") if point == WET else ("ph", "ps", "dT", "pT"):
        state = getattr(medium, f"setState_{pair}X")(*(at[name] for name in pair))
        assert_close([getattr(state, name) for name in "phdT"], [at[x] for x in "phdT"], rtol=1e-8)
    ideal = medium.isentropicEnthalpy(1e5, medium.setState_phX(*point))
    assert_close(ideal, water.h_ps(1e5, at["s"]), rtol=1e-11)


def test_saturation(media):
    medium, water = media
    sat, line = saturation(medium, 7e5), water.saturation(p=7e5)
    assert_close([sat.Tsat, medium.saturationPressure(line.T)], [line.T, 7e5], rtol=1e-10)
    assert_close(medium.saturationTemperature_derp(7e5), 1 / line.dp_dT, rtol=1e-10)
    assert_close(medium.surfaceTension(sat), line.surface_tension, rtol=1e-12)
    for side, phase in (("bubble", line.liquid), ("dew", line.vapour)):
        for name, what in (("Density", "rho"), ("Enthalpy", "h"), ("Entropy", "s")):
            assert_close(getattr(medium, side + name)(sat), read(phase, what), rtol=1e-12)
            if name != "Entropy":
                slope = getattr(medium, f"d{side.title()}{name}_dPressure")(sat)
                assert_close(slope, phase.derivative(what, "p", "x"), rtol=1e-12)


@pytest.mark.parametrize("point", [LIQUID, VAPOUR, DENSE, WET])
def test_derivative_annotations_match_differences(media, package, point):
    medium, water = media
    at = variables(water.state_ph(*point))
    for function in functions(package / "PartialWater.mo").values():
        derivative = function.find(r"derivative=(\w+)")
        names = [name for _, name, _ in function.inputs]
        if not derivative or (point == WET and function.name.endswith("_pT")):
            continue
        centre = [at[name] if name != "x" else 0.4 for name in names]
        for i in range(len(names) - ("phase" in names)):
            rates = [1e-6 * x * (i == k) for k, x in enumerate(centre) if names[k] != "phase"]
            call = getattr(medium, function.name)
            above, below = (call(*(centre[: len(rates)] + s * np.array(rates))) for s in (1, -1))
            change = getattr(medium, derivative)(*centre, *rates)
            assert_close(change, (above - below) / 2, rtol=1e-4, atol=1e-11 * abs(above))


@pytest.mark.parametrize("point", [LIQUID, VAPOUR, (20e6, 1.7e6), WET])
def test_inverse_annotations_invert(media, package, point):
    medium, water = media
    at, inverses = variables(water.state_ph(*point)), 0
    for function in functions(package / "PartialWater.mo").values():
        inverse = function.find(r"inverse\((.*?\))\)")
        inverses += bool(inverse)
        if inverse and not (point == WET and function.name.endswith("_pT")):
            given = {name: at[name] for _, name, _ in function.inputs}
            unknown, _, call = inverse.partition("=")
            given[function.output[1]] = getattr(medium, function.name)(**given)
            expected = given.pop(unknown)
            if function.name == "saturationPressure" and expected > 647.096:
                continue
            assert_close(eval(call, vars(medium), given), expected, rtol=1e-8)
    assert inverses == 7


@pytest.mark.parametrize("p", [1e3, 1e5, 7e5, 16e6, 20e6])
@pytest.mark.parametrize("nudge", [-1e-4, 0.0, 1e-4])
def test_the_phase_picks_the_side_of_the_saturation_line(media, p, nudge):
    medium, water = media
    for build, x in ((medium.setBubbleState, 0.0), (medium.setDewState, 1.0)):
        for phase, side in ((1, x), (2, abs(x - 1e-12))):
            state = build(saturation(medium, p), phase)
            state.h += nudge
            expected = water.state_px(p, side)
            assert_close(medium.density_derh_p(state), read(expected, "rho h p"), rtol=1e-4)
            assert_close(medium.velocityOfSound(state), expected.w, rtol=1e-4)


@pytest.mark.parametrize("point", [LIQUID, VAPOUR, DENSE, WET])
def test_away_from_the_line_the_phase_changes_nothing(media, point):
    medium, _ = media
    speeds = {medium.velocityOfSound(medium.setState_phX(*point, (), phase)) for phase in range(3)}
    assert len(speeds) == 1


def test_saturation_stays_at_the_critical_point(media):
    medium, _ = media
    for p in (22.064e6, 30e6):
        sat = saturation(medium, p)
        assert_close([sat.Tsat, medium.saturationPressure(700.0)], [647.096, 22.064e6], rtol=1e-8)
        assert medium.bubbleEnthalpy(sat) == medium.dewEnthalpy(sat)
        assert medium.dDewDensity_dPressure(sat) == medium.saturationTemperature_derp(p) == 0
        assert_close(medium.surfaceTension(sat), 0, atol=1e-12)
    critical = medium.setBubbleState(saturation(medium, 22.064e6))
    assert 1e5 < medium.specificHeatCapacityCp(critical) <= 1e30


def test_errors_name_the_inputs_and_the_limit(media):
    medium, _ = media
    with pytest.raises(
        ModelicaError, match=r"p = 2\d+ Pa, h = 1000000 J/kg: the pressure is above"
    ):
        medium.temperature_ph(2e9, 1e6)
    with pytest.raises(ModelicaError, match="NaN"):
        medium.density_pT(np.nan, 300.0)
    with pytest.raises(ModelicaError, match="unknown formulation"):
        medium.Internal.value(9, 0, 0, 1e5, 1e6, 0, 1)
    with pytest.raises(ModelicaError, match="a derivative is undefined"):
        medium.Internal.slope(1, 0, 0, 1e5, 1e6, 0, 1, 0, 0)


def test_the_constants_refine_and_extrapolate(package, externals):
    quick = load_medium(package, externals, "WaterIF97", refine=False)
    assert_close(quick.temperature_ph(*LIQUID), 391.798509, atol=5e-7)  # IF97, Table 7
    tolerant = load_medium(package, externals, "WaterIF97", extrapolate=True)
    expected = Medium(refine=True, errors="extrapolate").T_ph(1e5, -1e4)
    assert_close(tolerant.temperature_ph(1e5, -1e4), expected, rtol=1e-12)
