"""Hosts that trap floating-point exceptions must survive valid inputs."""

import ctypes
import ctypes.util
import platform
from contextlib import contextmanager

from tests.support import missing

# FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW
HARMFUL = {"x86_64": 0x0D, "aarch64": 0x07, "arm64": 0x07}.get(platform.machine())
LIBM = ctypes.util.find_library("m")


@contextmanager
def no_float_flags():
    if not (HARMFUL and LIBM):
        missing("a known <fenv.h>")
    libm = ctypes.CDLL(LIBM)
    libm.feclearexcept(HARMFUL)
    yield
    assert not libm.fetestexcept(HARMFUL)
