"""The IAPWS-95 potential, its saturation series and its range."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.polynomial.chebyshev import chebder

from medium.core.codegen.kernel import Kernel
from medium.equations import ice
from medium.equations.constants import Tt
from medium.equations.iapws95 import helmholtz, limits, saturation
from medium.equations.iapws95.coefficients import R
from medium.equations.ops import Number
from medium.equations.potentials import Potential, helmholtz_properties, helmholtz_surface

BY_T, BY_P = saturation.pieces("by_temperature"), saturation.pieces("by_pressure")
DIFFERENTIATED = ("liquid", "vapour", "s_liquid", "s_vapour")
"""Their slopes by z follow the members of Series in each row of the table."""
SEARCHED = 64
"""The lists of starts are padded to this power of two, for a search without branches."""


def _from_potential(relations: Callable[..., Number], *values: Number) -> Number:
    *potential, rho, T = values
    return relations(Potential(*potential), R, rho, T)


def _with_slopes(start: float, piece: saturation.Piece) -> Number:
    """One row for each degree, and one column for each series."""
    series = saturation.Series(*piece.series)
    slopes = [
        [*chebder(getattr(series, name), scl=2 / (piece.end - start)), 0] for name in DIFFERENTIATED
    ]
    return np.transpose([*series, *slopes])


def _tables(name: str, pieces: list[saturation.Piece], rows: Number) -> dict[str, Number]:
    ends = np.array([piece.end for piece in pieces])
    starts = np.append(0, ends[:-1])
    return {
        f"iapws95_{name}_starts": np.pad(starts, (0, SEARCHED - len(starts)), constant_values=1e9),
        f"iapws95_{name}_scales": 2 / (ends - starts),
        f"iapws95_{name}_series": np.ravel(rows),
    }


_STARTS = [0.0, *(piece.end for piece in BY_T[:-1])]
ARRAYS = {
    **_tables("z", BY_T, [_with_slopes(*both) for both in zip(_STARTS, BY_T, strict=True)]),
    **_tables("w", BY_P, [piece.series for piece in BY_P]),
}

_POTENTIAL = (*Potential._fields, "rho", "T")
KERNELS = [
    Kernel("iapws95_potential", helmholtz.potential, lanes=True),
    Kernel("iapws95_surface", partial(_from_potential, helmholtz_surface), names=_POTENTIAL),
    Kernel("iapws95_properties", partial(_from_potential, helmholtz_properties), names=_POTENTIAL),
    Kernel("iapws95_z", saturation.z_of_temperature),
    Kernel("iapws95_w", saturation.w_of_pressure),
    Kernel("iapws95_Tsat", saturation.temperature),
    Kernel("iapws95_psat", saturation.pressure),
    Kernel("iapws95_rho_liquid", saturation.liquid_density),
    Kernel("iapws95_rho_vapour", saturation.vapour_density),
]

_P_TRIPLE, _DP_DT_TRIPLE = saturation.triple_point()
CONSTANTS = {
    "IAPWS95_R": R,
    "IAPWS95_P_MAX": limits.P_MAX,
    "IAPWS95_T_MIN": limits.T_MIN,
    "IAPWS95_T_MAX": limits.T_MAX,
    "IAPWS95_T_TRIPLE": Tt,
    "IAPWS95_P_TRIPLE": _P_TRIPLE,
    "IAPWS95_DP_DT_TRIPLE": _DP_DT_TRIPLE,
    "IAPWS95_TERMS": len(BY_T[0].series[0]),
    "IAPWS95_SEARCHED": SEARCHED,
    **{f"ICE_{name.upper()}_P_START": curve.p_star for name, curve in ice.MELTING.items()},
    **{
        f"ICE_{name.upper()}_P_END": float(
            ice.melting_pressure(curve.T_min if name == "Ih" else curve.T_max, name)
        )
        for name, curve in ice.MELTING.items()
    },
}
