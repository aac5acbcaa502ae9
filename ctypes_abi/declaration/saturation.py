"""Both saturated phases, and the slopes of the saturation line."""

from ctypes_abi.declaration.states import SATURATION
from ctypes_abi.schema import (
    MEDIUM,
    Area,
    Function,
    Member,
    Parameter,
    Returns,
    described,
    quantity,
)
from medium.core import catalog

MEMBERS = (
    Member("stm_state", "liquid", "x = 0"),
    Member("stm_state", "vapour", "x = 1"),
    Member("double", "p", described("p")),
    Member("double", "T", described("T")),
    Member("double", "surface_tension", "N/m"),
    Member("double", "dp_dT", "slope of the line, Pa/K"),
    Member("double", "dT_dp", "K/Pa"),
    *(
        Member("double", f"d{z}_{phase}_dp", f"along the line, {catalog.PROPERTIES[z].unit} per Pa")
        for z in ("rho", "h", "s")
        for phase in ("liquid", "vapour")
    ),
    Member("double", "reserved", "room to grow", 13),
)

AREA = Area(
    "Saturation",
    tuple(
        Function(
            f"stm_saturation_{given}",
            f"Both saturated phases at {given}, with the slopes along the saturation line.",
            (
                MEDIUM,
                quantity(given),
                Parameter("stm_saturation *", "saturation", "the result; NaN on an error"),
            ),
            Returns("int", "STM_OK, STM_NULL_POINTER, or what is wrong with the input"),
            f"{SATURATION}; IAPWS R1-76 for the surface tension",
        )
        for given in "pT"
    ),
    structs={"stm_saturation": MEMBERS},
)
