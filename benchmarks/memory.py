"""Peak memory of a process that reads three properties of 10 million states. The target is 1 GB.

Each row is a fresh interpreter. Its peak includes Python, NumPy and the two input arrays.
"""

import resource
import subprocess
import sys

import numpy as np
from timing import machine, print_table

POINTS = 10_000_000
TARGET_MB = 1000


def inputs():
    rng = np.random.default_rng(0)
    return rng.uniform(1e5, 1.6e7, POINTS), rng.uniform(1e5, 3.6e6, POINTS)


def arrays_alone(p, h):
    return p + 1, p + 2, h + 1


def attributes(p, h):
    from medium import Medium

    state = Medium().state_ph(p, h)
    return state.rho, state.s, state.x


def to_dict(p, h):
    from medium import Medium

    return tuple(Medium().state_ph(p, h).to_dict("T", "rho", "s").values())


def series(p, h):
    import pandas as pd

    return attributes(pd.Series(p, copy=False), pd.Series(h, copy=False))


def one_value_functions(p, h):
    from medium import Medium

    water = Medium()
    return water.T_ph(p, h), water.rho_ph(p, h), water.s_ph(p, h)


CASES = {
    "NumPy alone: two inputs, three results": arrays_alone,
    "T_ph, rho_ph and s_ph": one_value_functions,
    "state_ph, then to_dict of T, rho and s": to_dict,
    "state_ph, then .rho, .s and .x": attributes,
    "the same from pandas Series": series,
}


def measure(label):
    p, h = inputs()
    results = CASES[label](p, h)
    if not all(len(result) == POINTS and result.sum() > 0 for result in results):
        sys.exit(f"{label}: the results are not {POINTS} numbers each")
    unit = 1 if sys.platform == "darwin" else 1024
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6)


def main():
    print(machine())
    peaks = [float(subprocess.check_output([sys.executable, __file__, label])) for label in CASES]
    rows = [(label, peak, peak / peaks[0]) for label, peak in zip(CASES, peaks, strict=True)]
    print_table(f"{POINTS:,} states from (p,h)", ["", "peak MB", "to NumPy"], rows)
    print(f"\ntarget of {TARGET_MB} MB: {'met' if max(peaks) < TARGET_MB else 'MISSED'}")


if __name__ == "__main__":
    measure(sys.argv[1]) if len(sys.argv) > 1 else main()
