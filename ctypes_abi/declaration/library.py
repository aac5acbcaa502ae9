"""Media, their range, messages and the version."""

from ctypes_abi.schema import INPUTS, MEDIUM, PAIR, Area, Function, Member, Parameter, Returns

STATUS = Parameter("int", "status", "what a call returned")

RANGE = (
    Member("double", "p_min", "lowest pressure, Pa"),
    Member("double", "p_max", "highest pressure, Pa"),
    Member("double", "T_min", "lowest temperature, K"),
    Member("double", "T_max", "highest temperature, K"),
    Member("double", "p_sat_min", "pressure at which the saturation line starts, Pa"),
    Member("double", "T_sat_min", "temperature at which it starts, K"),
    Member("double", "reserved", "room to grow", 10),
)

AREA = Area(
    "Media, messages and the version",
    (
        Function(
            "stm_builtin",
            "A built-in medium. It is constant: share it between threads, and never free it.",
            (
                Parameter("int", "formulation", "STM_IF97 or STM_IAPWS95"),
                Parameter("unsigned", "flags", "0, or a sum of STM_REFINE and STM_EXTRAPOLATE"),
            ),
            Returns("const stm_medium *", "the medium; NULL for an unknown formulation or flag"),
            source="IAPWS R7-97 (IF97); IAPWS R6-95",
            pure=True,
        ),
        Function(
            "stm_get_range",
            "The box around a medium's range. Not every point in the box is in the range.",
            (MEDIUM, Parameter("stm_range *", "limits", "the limits; NaN on an error")),
            Returns("int", "STM_OK or STM_NULL_POINTER"),
        ),
        Function(
            "stm_status_message",
            "What a status means, in a few words.",
            (STATUS,),
            Returns("const char *", "constant text, even for an unknown status"),
        ),
        Function(
            "stm_describe",
            "One line with the inputs of a failed call and the limit that they broke.",
            (
                MEDIUM,
                PAIR,
                *INPUTS,
                STATUS,
                Parameter(
                    "char *",
                    "text",
                    "the line, cut to fit; STM_TEXT_SIZE holds any",
                    shape=("capacity",),
                ),
                Parameter("size_t", "capacity", "bytes of room in text, the final zero included"),
            ),
            Returns("int", "STM_OK, STM_NULL_POINTER, or STM_BAD_ARGUMENT for the pair or no room"),
        ),
        Function(
            "stm_version",
            'The version of the library in use, as "major.minor.patch".',
            (),
            Returns("const char *", "constant text"),
            body="STM_HEADER_VERSION",
        ),
        Function(
            "stm_version_number",
            "The same as a number. Compare it with STM_HEADER_VERSION_NUMBER.",
            (),
            Returns("int", "10000 major + 100 minor + patch"),
            pure=True,
            body="STM_HEADER_VERSION_NUMBER",
        ),
    ),
    structs={"stm_range": RANGE},
    constants={"Room for any message": {"STM_TEXT_SIZE": 512}},
)
