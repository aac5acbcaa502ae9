"""Tie lines across the dome, which seed the wet states from (h,s) and (rho,u)."""

import numpy as np

from medium.core.routing.dome import beside_saturation
from medium.equations.constants import Tc
from medium.equations.if97.boundaries import T_13, T_MIN
from medium.equations.ops import Number


def _columns(T: Number) -> dict[str, Number]:
    liquid, vapour = beside_saturation(T, liquid=True), beside_saturation(T, liquid=False)
    u_liquid, u_vapour = (phase.h - phase.p * phase.v for phase in (liquid, vapour))
    dh_ds = (vapour.h - liquid.h) / (vapour.s - liquid.s)
    du_dv = (u_vapour - u_liquid) / (vapour.v - liquid.v)
    return {
        "T": T,
        "s_liquid": liquid.s,
        "s_vapour": vapour.s,
        "h_intercept": liquid.h - dh_ds * liquid.s,
        "dh_ds": dh_ds,
        "v_liquid": liquid.v,
        "v_vapour": vapour.v,
        "u_intercept": u_liquid - du_dv * liquid.v,
        "du_dv": du_dv,
    }


def _table() -> dict[str, Number]:
    to_critical = Tc - (Tc - T_13) * np.linspace(1, 0.005, 129)[1:] ** 2
    T = np.concatenate([np.linspace(T_MIN, T_13, 384), to_critical])
    columns = _columns(T)
    v, midway = columns["v_liquid"], _columns((T[1:] + T[:-1]) / 2)["v_liquid"]
    # Below this share of the interpolated v', a state is surely liquid.
    error = np.abs((v[1:] + v[:-1]) / 2 / midway - 1)
    return {**columns, "liquid_share": 1 - 1e-5 - 4 * np.append(error, 0)}


ARRAYS = {f"tie_{name}": column for name, column in _table().items()}
CONSTANTS = {"TIE_COUNT": len(ARRAYS["tie_T"])}
