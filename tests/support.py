"""Helpers shared by the tests."""

import csv
import importlib
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
NO_AVX512, NO_AVX2, NO_ROUTES = 0x100, 0x200, 0x400  # the private flags of simd.h
INPUT_COLUMNS = {
    "p_MPa": ("p", 1e6),
    "T_K": ("T", 1.0),
    "rho_kg_m3": ("rho", 1.0),
    "h_kJ_kg": ("h", 1e3),
    "s_kJ_kgK": ("s", 1e3),
}
TO_SI = {"MPa": 1e6, "kJ/kg": 1e3, "kJ/(kg K)": 1e3, "uPa s": 1e-6, "mW/(m K)": 1e-3, "mN/m": 1e-3}
TO_SI["1/MPa"] = 1e-6


class CheckValue:
    """One row of a release's verification table, in SI units."""

    def __init__(self, row):
        self.equation, self.quantity, self.note = row["equation"], row["quantity"], row["note"]
        self.inputs = {
            name: float(row[column]) * scale
            for column, (name, scale) in INPUT_COLUMNS.items()
            if row[column]
        }
        scale = TO_SI.get(row["unit"], 1.0)
        self.value = float(row["value"]) * scale
        self.last_digit = float(row["last_digit"]) * scale

    def __repr__(self):
        inputs = ",".join(f"{name}={value:g}" for name, value in self.inputs.items())
        return f"{self.equation}({inputs}).{self.quantity}"

    def check(self, found, digits=0.5):
        assert abs(found - self.value) <= digits * self.last_digit, f"{self}: {found!r}"


def read_table(name):
    with open(DATA / "iapws" / f"{name}.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def check_values(*names):
    return [CheckValue(row) for name in names for row in read_table(name)]


def assert_close(found, expected, rtol=0.0, atol=0.0):
    """Unlike NumPy's default, it fails on NaN."""
    np.testing.assert_allclose(found, expected, rtol=rtol, atol=atol, equal_nan=False)


def assert_same_bits(found, expected):
    """NaN must be in the same places, and not everywhere unless there is one value."""
    found, expected = np.asarray(found, float), np.asarray(expected, float)
    np.testing.assert_array_equal(found, expected, strict=True)
    assert expected.size == 1 or not np.isnan(expected).all()


def missing(what):
    """Skips on a user's machine; in CI everything must be there."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing", allow_module_level=True)


def require_tool(name):
    return shutil.which(name) or missing(name)


def require_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return missing(name)
