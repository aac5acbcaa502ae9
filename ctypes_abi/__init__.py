"""The public C ABI, and its cffi binding: `from ctypes_abi import ffi, lib`."""

from typing import Any

import cffi

from ctypes_abi import sdk
from ctypes_abi.generators.c import cffi_declarations

__all__ = ["ffi", "lib"]

ffi = cffi.FFI()
ffi.cdef(cffi_declarations())
lib: Any = ffi.dlopen(str(sdk.SHARED_LIBRARY))
