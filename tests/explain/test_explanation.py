"""Decisions, iterates, unusual states and the forms of an explanation."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from medium import Medium
from medium.core.catalog import PAIRS
from medium.equations.constants import Tc, pc
from medium.explain import Comparison, explain
from medium.explain.formula import as_mathml, as_text, symbol_mathml
from medium.explain.tracing import Trace
from medium.tables import TableMedium, build_table
from medium_app.cli import main
from tests.support import assert_close

BACKWARD, REFINED, SCIENTIFIC = Medium(), Medium(refine=True), Medium("IAPWS95")


def comparisons(section):
    found = (block for block in section.blocks if isinstance(block, Comparison))
    return [(block.name, block.relation, block.limit_name or block.limit) for block in found]


def test_the_region_comes_with_the_comparisons_that_decided_it():
    region = explain(BACKWARD.state_ph(25e6, 2000e3))["region"]
    assert region.title.startswith("Region 3")
    assert comparisons(region)[:2] == [("h", ">", "h_1"), ("h", "<", "h_2")]
    assert ("p", ">", "p_B23") in comparisons(region)


def test_a_subregion_shows_only_the_comparisons_on_its_path():
    assert comparisons(explain(BACKWARD.state_ph(3e6, 3e6))["T2a_ph"]) == [("p", "<", 4e6)]
    both = [("p", ">", 4e6), ("p", ">", "p_B2bc")]
    assert comparisons(explain(BACKWARD.state_ph(40e6, 2.7e6))["T2c_ph"]) == both
    between = [("p", ">", 25e6), ("T", ">", "T_3cd"), ("T", "<", "T_3ab")]
    assert comparisons(explain(BACKWARD.state_pT(26e6, 656))["v3d_pT"]) == between


def test_newton_starts_at_the_backward_value_and_converges():
    explanation = explain(REFINED.state_ph(3e6, 500e3))
    (table,) = explanation["newton"].tables
    assert_close(table.column("T")[0], explanation["T1_ph"]["T"], rtol=1e-14)
    first, *_, last = map(abs, table.column("h_error"))
    assert first > 10 and last < 1e-3
    assert_close(table.column("T")[-1], explanation.state.T, atol=1e-6)
    assert "correction" not in explanation


def test_the_backward_path_has_a_correction_and_no_iteration():
    explanation = explain(BACKWARD.state_ph(3e6, 500e3))
    assert explanation.keys()[:5] == ["region", "saturation", "T1_ph", "potential", "correction"]
    assert "newton" not in explanation


def test_a_backward_temperature_past_saturation_is_said_to_be_held_back():
    line = REFINED.state_px(1e6, 0.0)
    explanation = explain(BACKWARD.state_ph(1e6, line.h - 1))
    assert explanation["T1_ph"]["T"] > explanation["potential"]["T"] == line.T
    assert "on its side of the saturation line" in explanation["potential"].blocks[0]


@pytest.mark.parametrize("state", [REFINED.state_pT(3e6, 700), SCIENTIFIC.state_pT(25e6, 650)])
def test_the_terms_derivatives_add_up_to_the_potentials(state):
    section = explain(state)["potential"]
    name = "gammar" if "gammar" in section.values else "phir"
    tables = section.tables[1:]
    for column in tables[0].columns[-5:]:
        total = math.fsum(value for table in tables for value in table.column(column.name))
        assert_close(total, section[column.name.replace("term", name)], rtol=1e-11)


def test_terms_are_numbered_as_in_the_releases():
    (table,) = explain(REFINED.state_Trho(650, 500))["potential"].tables
    assert table.column("i") == list(range(2, 41))
    tables = explain(SCIENTIFIC.state_Trho(650, 500))["potential"].tables
    assert [i for table in tables for i in table.column("i")] == [*range(4, 9), *range(1, 57)]


def test_saturated_densities_of_region_3_show_their_iteration():
    explanation = explain(REFINED.state_px(20e6, 0.5))
    for side, seed in (("liquid", "v3s_pT"), ("vapour", "v3t_pT")):
        iterates = explanation[side].tables[0]
        assert_close(iterates.column("rho")[0], 1 / explanation[seed]["v"], rtol=1e-12)
        assert_close(explanation[side]["p"], 20e6, rtol=1e-11)


def test_iapws95_saturation_meets_the_maxwell_condition():
    section = explain(SCIENTIFIC.state_Tx(450, 0.5))["saturation"]
    assert_close([section["p_liquid"], section["p_vapour"]], section["p_sat"], rtol=1e-9)
    assert_close(section["g_liquid"], section["g_vapour"], rtol=1e-10)


def test_metastable_vapour_takes_its_own_equation():
    explanation = explain(REFINED.state_pT(1e6, 450, phase="vapour"))
    assert "Table 16" in explanation["potential"].source
    assert_close(explanation["potential"]["h"], 2768811.15, atol=0.005)  # R7-97, Table 18
    assert "metastable" in explanation["region"].blocks[-1]


@pytest.mark.parametrize("medium", [BACKWARD, REFINED, SCIENTIFIC], ids=repr)
def test_the_ends_of_the_range(medium):
    for state in (medium.state_px(pc, 0.5), medium.state_pT(pc, Tc), medium.state_pT(1e-100, 300)):
        record = explain(state).to_dict()
        assert record["status"] == 0 and len(json.dumps(record, allow_nan=False)) > 5000


def test_a_refused_state_shows_how_far_the_solver_got():
    explanation = explain(Medium(errors="nan").state_ph(3e6, 9e6))
    assert comparisons(explanation["region"])[-1] == ("h", ">", "h_5")
    assert "2273.15" in explanation["properties"].blocks[0]
    assert not explanation["properties"].values


def test_an_extrapolated_state_has_no_steps():
    explanation = explain(Medium(errors="extrapolate").state_pT(2e8, 300))
    assert explanation.keys() == ["properties"]
    assert "extrapolated" in explanation["properties"].blocks[0]


SPANS = {"p": 1e8, "T": 1500, "h": 4.5e6, "u": 4e6, "s": 1e4, "rho": 1100, "x": 1}
SHARES = st.floats(0, 1) | st.sampled_from([math.nan, math.inf, -1.0, 1e300, 1e-300])


@settings(max_examples=80, derandomize=True, deadline=None)
@given(
    st.sampled_from([BACKWARD, REFINED, SCIENTIFIC]),
    st.sampled_from(list(PAIRS.values())),
    st.tuples(SHARES, SHARES),
)
def test_any_inputs_can_be_explained(medium, names, shares):
    inputs = {name: SPANS[name] * share for name, share in zip(names, shares, strict=True)}
    state = medium.replace(errors="nan").state(**inputs)
    record = json.loads(json.dumps(explain(state).to_dict(), allow_nan=False))
    assert record["status"] == state.status


def test_what_is_not_one_state_is_refused():
    with pytest.raises(TypeError, match="not an array of states"):
        explain(REFINED.state_pT([1e5, 2e5], 300))
    with pytest.raises(TypeError, match="not Medium"):
        explain(REFINED)


def test_a_table_is_refused():
    table = TableMedium(build_table("IF97", p=(1e5, 2e5), T=(500, 550)))
    with pytest.raises(ValueError, match="a table has no equations"):
        explain(table.state_ph(1.5e5, 2.98e6))


def test_missing_names_list_those_that_exist():
    explanation = explain(REFINED.state_pT(3e6, 300))
    with pytest.raises(KeyError, match="it has region, saturation, potential"):
        explanation["newton"]
    with pytest.raises(KeyError, match="gamma_pi"):
        explanation["potential"]["phi"]
    with pytest.raises(ValueError, match="digits"):
        explanation.to_text(digits=0)


def test_a_notebook_gets_typeset_formulas_that_stand_alone():
    page = explain(REFINED.state_pT(3e6, 300))._repr_html_()
    assert page.startswith("<style>") and "<mfrac>" in page and "<mi>τ</mi>" in page
    assert "<script" not in page and "http" not in page


def test_brackets_and_signs():
    trace = Trace()
    a, b, c = (trace.leaf(name, 2.0) for name in "abc")
    cases = {
        "a - (b - c)": a - (b - c),
        "a/(b*c)": a / (b * c),
        "(-a)**2": (-a) ** 2,
        "-a**2": -(a**2),
        "(a**b)**c": (a**b) ** c,
        "a - 0.5*b + c": a + (-0.5 * b + c),
        "a - (-b)": a - -b,
        "a*(-2)": a * -2,
    }
    for text, node in cases.items():
        assert as_text(node.formula()) == text
    assert as_mathml(((a + b) / c).formula()).count("(") == 0
    assert as_mathml(((a + b) * c).formula()).count("(") == 1
    assert symbol_mathml("gammar_pi").startswith("<msubsup><mrow><mi>γ</mi>")


STATE = ["explain", "--p", "3 MPa", "--h", "500 kJ/kg"]


def test_the_command_prints_text(capsys):
    assert main([*STATE, "--backward", "--digits", "9"]) == 0
    text = capsys.readouterr().out
    assert "T = T_star*S = 391.798509 K" in text  # R7-97, Table 7
    assert "-238.72489924521" in text
    assert main([*STATE, "--no-terms", "--only", "T1_ph, newton"]) == 0
    text = capsys.readouterr().out
    assert "h_error" in text and "-238.72" not in text and "[potential]" not in text


def test_the_command_prints_json_and_html(capsys):
    assert main([*STATE, "--json", "--formulation", "iapws95", "--only", "potential"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["version"], record["formulation"]) == (1, "IAPWS95")
    (delta,) = (block for block in record["sections"][0]["blocks"] if block.get("name") == "delta")
    assert delta["formula"] == "rho/rho_c"
    assert delta["value"] == pytest.approx(SCIENTIFIC.rho_ph(3e6, 500e3) / 322)
    assert main([*STATE, "--html"]) == 0
    page = capsys.readouterr().out
    assert page.startswith("<!doctype html>") and page.isascii() and "<math" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*STATE, "--only", "nothing"], "no section 'nothing'; it has region"),
        ([*STATE, "--json", "--html"], "not both"),
        (["explain", "--p", "9**9**9 bar", "--T", "300"], "not one plain number"),
        (["explain", "--p", "1 bar", "--T", "20"], "Did you mean"),
    ],
)
def test_the_command_refuses_bad_input(capsys, arguments, message):
    assert main(arguments) == 1
    output = capsys.readouterr()
    assert message in output.err and not output.out
