"""The IF97 basic equations, saturation line and range."""

from medium.core.codegen.kernel import Kernel
from medium.equations import consistency
from medium.equations.if97 import basic, boundaries, saturation

KERNELS = [
    Kernel("region1", basic.region1, lanes=True),
    Kernel("region2", basic.region2, lanes=True),
    Kernel("region3", basic.region3, lanes=True),
    Kernel("region5", basic.region5),
    Kernel("region2_metastable", basic.region2_metastable),
    Kernel("region1_slopes", basic.region1.slopes),
    Kernel("region2_slopes", basic.region2.slopes),
    Kernel("region3_slopes", basic.region3.slopes),
    Kernel("region5_slopes", basic.region5.slopes),
    Kernel("psat", saturation.psat, lanes=True),
    Kernel("Tsat", saturation.Tsat, lanes=True),
    Kernel("dpsat_dT", saturation.dpsat_dT),
    Kernel("pB23", boundaries.pB23),
    Kernel("TB23", boundaries.TB23),
    Kernel("pB2bc", boundaries.pB2bc),
    Kernel("entropy_step", consistency.entropy_step),
    Kernel("enthalpy_step", consistency.enthalpy_step),
]

CONSTANTS = {
    "IF97_R": basic.R,
    **{f"IF97_{k}": x for k, x in vars(boundaries).items() if k.isupper() and isinstance(x, float)},
}
