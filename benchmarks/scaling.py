"""Time a point from 1e4 to 1e8 points, and two threads against one, with the regions shuffled.

It needs 3 GB of memory.
"""

import argparse
import json
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_times, machine, print_table
from workload import PAIRS, shuffled

from medium import Medium

SIZES = [10**power for power in range(4, 9)]
DISTINCT = 2_000_000
THREADED = 20_000_000


def repeat(water: Medium, p: np.ndarray, h: np.ndarray) -> None:
    """As many points in all at every size, so that each meets the same noise."""
    for _ in range(SIZES[-1] // len(p)):
        water.T_ph(p, h)


def allocate(size: int) -> None:
    """What the operating system takes to supply the memory of the results."""
    for _ in range(SIZES[-1] // size):
        np.ones(size)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", type=Path, help="also write the times here, for chart.py")
    options = parser.parse_args()
    print(machine())
    points = shuffled(DISTINCT)

    times = {}
    for refine in (False, True):
        p, h = (np.resize(points[name], SIZES[-1]) for name in "ph")
        jobs = [partial(repeat, Medium(refine=refine), p[:size], h[:size]) for size in SIZES]
        seconds = best_times(jobs, rounds=5)
        times["refined" if refine else "backward"] = [1e9 * time / SIZES[-1] for time in seconds]
        del p, h, jobs
    seconds = [best_times([partial(allocate, size)], rounds=3)[0] for size in SIZES]
    times["NumPy alone, filling a new array"] = [1e9 * time / SIZES[-1] for time in seconds]
    header = ["", *(f"1e{len(str(size)) - 1}" for size in SIZES)]
    print_table("T(p,h), ns a point", header, ([name, *row] for name, row in times.items()))

    rows = []
    for pair in PAIRS:
        inputs = [np.resize(points[name], THREADED) for name in pair]
        rows.append([pair])
        for refine in (False, True):
            media = (Medium(refine=refine, threads=threads) for threads in (1, 2))
            one, two = best_times([partial(getattr(m, f"T_{pair}"), *inputs) for m in media], 5)
            rows[-1].append(one / two)
    print_table("Two threads, times faster than one", ["pair", "backward", "refined"], rows)
    if options.json:
        options.json.write_text(json.dumps({"sizes": SIZES, **times}))


if __name__ == "__main__":
    main()
