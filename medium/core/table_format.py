"""The bounds of the table file, which the builder and the C reader share. See docs/tables.md."""

VERSION = 1
MAX_BYTES = 256_000_000
MAX_KNOTS = 16_384
FACTS = 32
"""The numbers between the header and the grid: the range, the accuracy and the findings."""

LARGEST = 1e15
"""Of any number in the file."""
LEAST_STEP = 2.0**-17
"""Between knots across a sheet, and between isobars relative to the lower one."""
P_LOWEST, P_HIGHEST = 1.0, 1e10
T_LOWEST, T_HIGHEST = 100.0, 1e4
COARSEST = {"T": 1.0, "rho": 0.01, "s": 20.0, "slopes": 0.5}
"""Of the accuracies."""

H_SLACK = 10.0
"""Times the accuracy of T: this far past the hot or cold edge, in J/kg, counts as on it."""
S_SLACK = 0.1
"""The same for s, as a share of its accuracy."""
