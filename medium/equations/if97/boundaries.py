"""The range of IF97, and the boundaries of its regions and subregions that are not series."""

from medium.equations.if97.saturation import psat
from medium.equations.ops import Number, sqrt

T_MIN = 273.15
T_13 = 623.15
T_23_MAX = 863.15
T_25 = 1073.15
T_MAX = 2273.15
P_MAX = 100e6
P_MAX_5 = 50e6
P_MAX_METASTABLE = 10e6
MOISTURE_METASTABLE = 0.05

# A box around region 3, for solvers.
RHO_3_MIN = 100.0
RHO_3_MAX = 780.0

# Widened by round-off, so that the pressures computed for these temperatures fall inside.
P_SAT_MIN = float(psat(T_MIN)) * (1 - 1e-13)
P_SAT_13 = float(psat(T_13)) * (1 + 1e-13)

P_2AB = 4e6
S_2BC = 5.85e3
S_3AB = 4.41202148223476e3

# SR4-04: where its boundary equations begin and end.
S_B13_MIN = 3.397782955e3
S_LIQUID_13 = 3.778281340e3
S_B23_MIN = 5.048096828e3
S_VAPOUR_13 = 5.210887825e3
S_B23_MAX = 5.260578707e3
S_VAPOUR_MAX = 9.155759395e3
H_LIQUID_13 = 1670.858218e3
H_B23_MIN = 2563.592004e3
H_B23_MAX = 2812.942061e3

# R7-97, Tables 1 and 19: n1 to n3.
B23 = (348.05185628969, -1.1671859879975, 0.0010192970039326)
B2BC = (905.84278514723, -0.67955786399241, 0.00012809002730136)


def _parabola(n: tuple[float, ...], z: Number) -> Number:
    return 1e6 * (n[0] + n[1] * z + n[2] * z**2)


def _inverse_parabola(n: tuple[float, ...], p: Number) -> Number:
    """The release's n4 and n5 are the vertex, rounded; unrounded, both forms draw one line."""
    vertex = -n[1] / (2 * n[2])
    return vertex + sqrt((p / 1e6 - (n[0] + n[1] * vertex / 2)) / n[2])


def pB23(T: Number) -> Number:
    """Eq. (5)."""
    return _parabola(B23, T)


def TB23(p: Number) -> Number:
    """Eq. (6)."""
    return _inverse_parabola(B23, p)


def pB2bc(h: Number) -> Number:
    """Eq. (20)."""
    return _parabola(B2BC, h / 1e3)


def hB2bc(p: Number) -> Number:
    """Eq. (21), which has no real value below 4.5258 MPa."""
    return 1e3 * _inverse_parabola(B2BC, p)
