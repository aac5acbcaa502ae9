"""Arrays, one-value functions and every SIMD level give the bits of one whole state."""

import numpy as np
import pytest

from medium import Medium
from medium.core.catalog import ONE_VALUE_FUNCTIONS, PAIRS
from medium.core.enums import Formulation
from medium.medium import Settings
from tests.iapws95 import samples
from tests.iapws95.samples import WATER
from tests.support import NO_AVX2, NO_AVX512

NAMES = ("p", "T", "rho", "h", "s", "x", "cp", "w", "viscosity", "region", "status")


def capped(flags):
    medium = Medium.__new__(Medium)
    medium._open(Formulation.IAPWS95.value, Settings("IAPWS95", False, "nan", 1), flags)
    return medium


@pytest.fixture(scope="module")
def states():
    """Of every family, shuffled, with some that are missing or out of range."""
    parts = [samples.draw(family, 100) for family in samples.ORDINARY + samples.CRITICAL]
    order = np.random.default_rng(0).permutation(sum(len(part["p"]) for part in parts))
    columns = {name: np.concatenate([part[name] for part in parts])[order] for name in parts[0]}
    for k, column in enumerate(columns.values()):
        column[k::41] *= 3
        column[k::97] = np.nan
    return columns


@pytest.mark.parametrize("pair", PAIRS)
def test_arrays(states, pair):
    a, b = (states[name] for name in PAIRS[pair])
    single = list(map(getattr(WATER, f"state_{pair}"), a.tolist(), b.tolist()))
    expected = {name: [getattr(state, name) for state in single] for name in NAMES}
    for medium in (WATER, capped(NO_AVX512), capped(NO_AVX2), WATER.replace(threads=2)):
        solve = getattr(medium, f"state_{pair}")
        for name, column in solve(a, b).to_dict(*NAMES).items():
            np.testing.assert_array_equal(column, expected[name], err_msg=name)
    for name in ("T", "rho", "h"):
        np.testing.assert_array_equal(getattr(solve(a, b), name), expected[name], err_msg=name)


@pytest.mark.parametrize("function", ONE_VALUE_FUNCTIONS, ids=lambda function: function.name)
def test_one_value_functions(states, function):
    inputs = [states[name] for name in function.inputs]
    solve, call = getattr(WATER, f"state_{function.pair}"), getattr(WATER, function.name)
    expected = [
        getattr(solve(*(*row, 0.0)[:2]), function.output) for row in zip(*inputs, strict=True)
    ]
    assert np.isfinite(expected).sum() > 500
    np.testing.assert_array_equal(call(*inputs), expected)
    np.testing.assert_array_equal(list(map(call, *(x.tolist() for x in inputs))), expected)


@pytest.mark.parametrize("count", [1, 7, 8, 9, 255, 256, 257, 513])
def test_any_length_with_a_repeated_input(count):
    h = np.linspace(1e5, 3.5e6, count)
    assert WATER.T_ph(5e6, h).tolist() == [WATER.T_ph(5e6, one) for one in h.tolist()]
