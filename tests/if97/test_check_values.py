"""Every check value of IF97 and its supplements, to the printed digits."""

import mpmath
import pytest

from medium import Medium, _core
from medium.equations.if97 import BACKWARD, basic, boundaries, saturation
from medium.equations.potentials import Properties
from tests.support import check_values

BASIC = check_values("if97_basic", "unconfirmed_if97_extra")
SERIES = check_values("if97_backward", "sr2_01", "sr3_03", "sr3_03_edition2003", "sr4_04", "sr5_05")
LINES = {
    ("region4", "p"): "psat",
    ("region4", "T"): "Tsat",
    ("B23", "p"): "pB23",
    ("B23", "T"): "TB23",
    ("B2bc", "p"): "pB2bc",
    ("B2bc", "h"): "hB2bc",
}


def in_python(name, *inputs):
    homes = {**vars(basic), **vars(boundaries), **vars(saturation), **BACKWARD}
    return homes[name](*inputs)


def in_mpmath(name, *inputs):
    with mpmath.workdps(40):
        return in_python(name, *map(mpmath.mpf, inputs))


def compiled(name, *inputs):
    if name == "hB2bc":  # only the build needs this form
        return in_python(name, *inputs)
    result = _core.kernel(name, *inputs)
    return Properties(*result) if isinstance(result, tuple) else result


def evaluate(row, call):
    if name := LINES.get((row.equation, row.quantity)):
        return call(name, *row.inputs.values())
    if row.equation in BACKWARD:
        return call(row.equation, *(row.inputs[name] for name in BACKWARD[row.equation].inputs))
    state = call(row.equation, row.inputs.get("p") or row.inputs["rho"], row.inputs["T"])
    return state.h - state.p * state.v if row.quantity == "u" else getattr(state, row.quantity)


@pytest.mark.parametrize("call", [in_python, in_mpmath, compiled])
def test_equations(call):
    assert len(BASIC + SERIES) > 300
    for row in BASIC + SERIES:
        row.check(evaluate(row, call), digits=1 if "allow one unit" in row.note else 0.5)


def test_every_backward_equation_has_check_values():
    assert {row.equation for row in SERIES} >= BACKWARD.keys()


def test_states_from_the_basic_equations():
    rows = [row for row in BASIC if (row.equation, row.quantity) not in LINES]
    for row in rows:
        metastable = {"phase": "vapour"} if row.equation.endswith("metastable") else {}
        state = Medium().state(**row.inputs, **metastable)
        assert state.region == int(row.equation[6])
        row.check(getattr(state, row.quantity))


def test_the_backward_path_gives_the_published_values():
    """So it chooses every subregion as the releases do."""
    current = check_values("if97_backward", "sr2_01", "sr3_03", "sr4_04", "sr5_05")
    rows = [row for row in current if len(row.inputs) == 2 and row.equation != "TB23_hs"]
    assert len(rows) > 120
    for row in rows:
        state = Medium().state(**row.inputs)
        row.check(getattr(state, row.quantity), 1 if "allow one unit" in row.note else 0.5)
