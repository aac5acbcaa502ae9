"""Turn the declaration into the header, the Fortran module and the cffi declarations."""
