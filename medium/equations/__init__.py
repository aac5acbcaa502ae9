"""The IAPWS equations in SI units, with no solver.

Each runs on floats, NumPy arrays, mpmath numbers and the symbols from which the C kernels are made.
"""
