"""The intermediate values that the releases and the paper on live formulations print."""

import re

import pytest

from medium import Medium
from medium.explain import Comparison, explain
from tests.support import check_values

BACKWARD, REFINED, SCIENTIFIC = Medium(), Medium(refine=True), Medium("IAPWS95")
TO_SI = {"xi": 1e-9, "drho_dp": 1e-6, "drho_dp_TR": 1e-6}


def rows(table, pattern):
    found = [row for row in check_values(*table.split()) if re.fullmatch(pattern, row.equation)]
    assert found
    return pytest.mark.parametrize("row", found, ids=repr)


@rows("if97_backward sr2_01 sr3_03 sr4_04 sr5_05", r"[Tvp](\d[a-z]?|sat)_(ph|ps|hs|pT)")
def test_the_backward_equation_is_the_releases_and_gives_its_value(row):
    section = explain(BACKWARD.state(**row.inputs))[row.equation]
    # One printed value of 3z is just over half a digit from its equation's.
    row.check(section[row.quantity], digits=1 if row.equation == "v3z_pT" else 0.5)
    if subregion := re.match(r".([23][a-z])", row.equation):
        assert any(isinstance(block, Comparison) for block in section.blocks)
        assert f"So the subregion is {subregion[1]}." in section.blocks


@rows("iapws95", "iapws95_phi")
def test_iapws95_potential_and_derivatives(row):
    part, _, by = row.quantity.replace("0", "o").partition("_")
    suffix = "".join({"d": "delta", "t": "tau"}[letter] for letter in by)
    row.check(explain(SCIENTIFIC.state(**row.inputs))["potential"][f"{part}_{suffix}".rstrip("_")])


@rows("r15_11_conductivity", r"conductivity_industrial_region[12]")
def test_industrial_conductivity(row):
    section = explain(REFINED.state(**row.inputs))["conductivity"]
    row.check(section[row.quantity] / TO_SI.get(row.quantity, 1))


@rows("r12_08_viscosity", "viscosity_full")
def test_viscosity_near_the_critical_point(row):
    section = explain(SCIENTIFIC.state(**row.inputs))["viscosity"]
    row.check(section[row.quantity] / TO_SI.get(row.quantity, 1))


@rows("papers", "ionization_R11-07")
def test_the_papers_ionization_constant(row):
    section = explain(REFINED.state(**row.inputs))["ionization_2007"]
    row.check(section[row.quantity.replace("pKwG", "pK_G")])
