"""Media backed by a table file."""

from ctypes_abi.schema import Area, Function, Parameter, Returns

AREA = Area(
    "Tables",
    (
        Function(
            "stm_table_open",
            "A medium from a file that `steam-medium table build` wrote. The file is read whole "
            "and checked. The medium is constant: share it between threads.",
            (
                Parameter("const char *", "path", "the file; on Windows, UTF-8 or the code page"),
                Parameter("unsigned", "flags", "0 or STM_EXTRAPOLATE; STM_REFINE changes nothing"),
                Parameter("const stm_medium **", "medium", "the medium; NULL on an error"),
            ),
            Returns(
                "int",
                "STM_OK, STM_TABLE_UNREADABLE, STM_TABLE_DAMAGED, STM_TABLE_TOO_NEW, "
                "STM_OUT_OF_MEMORY, STM_NULL_POINTER, or STM_BAD_ARGUMENT for the flags",
            ),
        ),
        Function(
            "stm_table_close",
            "Frees a medium from stm_table_open, once nothing uses it any more.",
            (Parameter("const stm_medium *", "medium", "NULL and built-in media are ignored"),),
            Returns("void"),
        ),
    ),
)
