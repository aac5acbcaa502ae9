"""pandas, xarray and Dask."""

import pickle
import runpy

import numpy as np
import pint
import pytest

from medium import Medium, RangeError
from tests.support import ROOT, assert_close, require_module

pd, xr, da = map(require_module, ("pandas", "xarray", "dask.array"))

water = Medium()
P, H = np.array([1e5, 3e6, 2e7]), np.array([2e5, 3e6, 2.2e6])
T = water.T_ph(P, H)
NAMES = ["units", "b", "c"]


def test_a_series_gives_a_series():
    p, h = pd.Series(P, NAMES), pd.Series(H, NAMES)
    state = water.state_ph(p, h)
    for found in (water.T_ph(p, H), state.T, pickle.loads(pickle.dumps(state)).T):
        pd.testing.assert_series_equal(found, pd.Series(T, NAMES))
    table = pd.DataFrame(state.to_dict("T", "region"))
    assert table.index.tolist() == NAMES
    assert table["region"].tolist() == [1, 2, 4]


def test_series_are_matched_by_label_not_by_position():
    p, h = pd.Series(P, NAMES), pd.Series(H, NAMES)
    assert water.T_ph(p, h[::-1])[NAMES].tolist() == T.tolist()
    np.testing.assert_array_equal(water.T_ph(p[:2], h[1:])[NAMES], [np.nan, T[1], np.nan])


def test_repeated_labels_must_be_the_same():
    p, h = pd.Series(P, [0, 0, 1]), pd.Series(H, [0, 0, 1])
    assert water.T_ph(p, h).tolist() == T.tolist()
    with pytest.raises(ValueError, match="cannot be matched"):
        water.T_ph(p, h[::-1])


@pytest.mark.parametrize("dtype", ["Float64", "Int64", object, "category", float])
def test_missing_values_of_every_dtype_stay_missing(dtype):
    p = pd.Series([100_000, None], dtype=dtype)
    np.testing.assert_array_equal(water.T_ph(p, H[0]), [T[0], np.nan])
    found = water.T_ph(pd.DataFrame({"a": p, "b": 1e5}), H[0])
    np.testing.assert_array_equal(found, [[T[0], T[0]], [np.nan, T[0]]])


def test_a_column_of_text_is_refused():
    with pytest.raises(TypeError, match="p must be real numbers, not str"):
        water.T_ph(pd.Series(["1,5", "2"]), 2e5)


def test_a_column_of_quantities_is_converted():
    p = pd.Series([pint.Quantity(1, "bar"), pd.NA], dtype=object)
    np.testing.assert_array_equal(water.T_ph(p, H[0]), [T[0], np.nan])


def test_pint_pandas_columns_are_converted():
    require_module("pint_pandas")
    bar, kPa = pd.Series([1, None], dtype="pint[bar]"), pd.Series([100, 100], dtype="pint[kPa]")
    np.testing.assert_array_equal(water.T_ph(bar, H[0]), [T[0], np.nan])
    found = water.T_ph(pd.DataFrame({"a": bar, "b": kPa}), H[0])
    np.testing.assert_array_equal(found, [[T[0], T[0]], [np.nan, T[0]]])


def test_frames_are_matched_on_both_axes():
    p = pd.DataFrame({"in": P, "out": P[::-1]}, NAMES)
    h = pd.DataFrame({"out": H[::-1], "in": H}, NAMES)[::-1]
    expected = pd.DataFrame({"in": T, "out": T[::-1]}, NAMES)
    pd.testing.assert_frame_equal(water.T_ph(p, h), expected, check_like=True)


def test_labels_that_cannot_describe_the_result_are_refused():
    with pytest.raises(ValueError, match=r"\(2, 3\), but their labels have \(3,\)"):
        water.T_ph(pd.Series(P), [[2e5], [3e5]])
    with pytest.raises(TypeError, match="p is a Series and h is a DataArray"):
        water.T_ph(pd.Series(P), xr.DataArray(H))


def test_data_arrays_broadcast_by_dimension_name():
    p = xr.DataArray(P, {"load": [1, 2, 3], "site": "north"}, "load", attrs={"units": "Pa"})
    h = xr.DataArray(H, {"time": [10, 20, 30]})
    expected = xr.DataArray(water.T_ph(P[:, None], H), (p + h).coords, ("load", "time"))
    state = pickle.loads(pickle.dumps(water.state_ph(p, h)))
    for found in (water.T_ph(p, h), state.T, water.T_ph(p, (h + 0 * p).drop_attrs())):
        xr.testing.assert_identical(found, expected)
    xr.testing.assert_equal(xr.apply_ufunc(water.T_ph, p, h), expected)
    assert xr.Dataset(state.to_dict("T", "x"))["x"].dims == ("load", "time")


def test_data_arrays_are_matched_by_coordinate():
    p, h = (xr.DataArray(values, {"n": [0, 1, 2]}) for values in (P, H))
    np.testing.assert_array_equal(water.T_ph(p[:2], h[::-1]), [*T[:2], np.nan])


def test_a_data_array_of_quantities_is_converted():
    assert_close(water.T_ph(xr.DataArray(pint.Quantity(P / 1e5, "bar")), H), T, rtol=1e-14)


@pytest.mark.parametrize("units", ["J/kg", "J kg-1", "joule / kilogram", "m2 s-2"])
def test_an_si_units_attribute_is_accepted(units):
    assert water.T_ph(P, xr.DataArray(H, attrs={"units": units})).values.tolist() == T.tolist()


@pytest.mark.parametrize("units", ["degC", "degrees Celsius", "mK", "Pa", "(("])
def test_any_other_units_attribute_is_refused(units):
    with pytest.raises(ValueError, match=r"T has the attribute units=.* but must be in K"):
        water.psat(xr.DataArray([300.0], attrs={"units": units}))


@pytest.mark.parametrize("scheduler", ["threads", "processes"])
def test_map_blocks(scheduler):
    p, h = da.from_array(P, 2), da.from_array(H, 2)
    found = da.map_blocks(water.T_ph, p, h, dtype=float)
    assert found.compute(scheduler=scheduler, num_workers=1).tolist() == T.tolist()


def test_dask_tells_media_apart():
    p, h = da.from_array(P, 2), da.from_array(H, 2)
    exact = Medium(refine=True)
    both = da.stack([da.map_blocks(m.T_ph, p, h, dtype=float) for m in (water, exact)]).compute()
    assert both.tolist() == [T.tolist(), exact.T_ph(P, H).tolist()]


def test_a_range_error_comes_out_of_a_block():
    with pytest.raises(RangeError, match="below the range"):
        da.map_blocks(water.T_ph, da.from_array(-P, 2), 2e5, dtype=float).compute()


def test_a_lazy_array_passed_directly_is_computed_with_its_mask():
    lazy = da.from_array(np.ma.array(P, mask=[0, 1, 0]), 2)
    assert water.T_ph(lazy, H).tolist() == [T[0], None, T[2]]
    assert water.T_ph(xr.DataArray(P).chunk(2), H).values.tolist() == T.tolist()


def test_example(capsys):
    names = runpy.run_path(str(ROOT / "examples" / "arrays" / "plant_log.py"), run_name="__main__")
    log = names["log"]
    assert log["h"].isna().tolist() == [False, False, True, False]
    assert_close(log["h"].iloc[0], water.h_pT(80e5, 753.15), rtol=1e-14)
    assert_close(names["mean_density"], names["density"].mean(), rtol=1e-13)
    assert "mean density" in capsys.readouterr().out
