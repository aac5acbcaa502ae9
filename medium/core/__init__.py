"""The compiled core: hand-written C, the kernel generator and the CPython extension."""
