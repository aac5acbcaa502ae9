"""IAPWS-IF97 and its supplementary releases."""

from medium.equations.if97 import (
    backward_3,
    backward_3_pT,
    backward_3_pT_critical,
    backward_12,
    backward_12_hs,
    backward_34_hs,
    dividers_3_pT,
)
from medium.equations.series import Series

BACKWARD: dict[str, Series] = {
    name: equation
    for module in (
        backward_12,
        backward_12_hs,
        backward_3,
        backward_34_hs,
        backward_3_pT,
        backward_3_pT_critical,
        dividers_3_pT,
    )
    for name, equation in vars(module).items()
    if isinstance(equation, Series)
}
"""Every backward and boundary equation that is a series, by name."""
