"""How far each path is from its bare kernels, and what the backward equations save.

It compiles kernels.c with the core's sources, and so needs a C compiler.
"""

import ctypes
import os
import subprocess
import tempfile
from collections import deque
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_times, machine, print_table
from workload import PAIRS, Points, in_region, shuffled

from medium import Medium
from medium.core.catalog import PAIR_CODES
from medium.core.native import C_FLAGS, CORE_SOURCES

COUNT = 100_000
SIZE = ctypes.c_size_t(COUNT)


def build(folder: Path) -> ctypes.CDLL:
    library = folder / "kernels.so"
    sources = [Path(__file__).with_suffix(".c"), *CORE_SOURCES.glob("*.c")]
    flags = [*C_FLAGS, "-shared", "-fPIC", "-fvisibility=hidden", f"-I{CORE_SOURCES}"]
    subprocess.run([os.environ.get("CC", "cc"), *flags, *sources, "-o", library, "-lm"], check=True)
    return ctypes.CDLL(str(library))


def paths(core: ctypes.CDLL, points: Points, pair: str, refine: bool) -> list[object]:
    inputs, T, result = [points[name] for name in pair], np.empty(COUNT), np.empty(6)
    core.time_paths(PAIR_CODES[pair], refine, SIZE, *(x.ctypes for x in (*inputs, T, result)))
    function, lists = getattr(Medium(refine=refine), f"T_{pair}"), [x.tolist() for x in inputs]
    assert np.array_equal(T, function(*inputs))
    jobs = [partial(function, *inputs), lambda: deque(map(function, *lists), maxlen=0)]
    array, scalar = (1e9 * time / COUNT for time in best_times(jobs))
    return [*result[:3], array, *result[3:5], scalar, f"{result[5]:.2%}"]


def newton(core: ctypes.CDLL, region: int) -> list[object]:
    points, T, result = in_region(region, COUNT), np.empty(COUNT), np.empty(7)
    middle = Medium().state_ph(*(float(np.median(points[name])) for name in "ph"))
    arrays = (points["h"], points["s"], T, result)
    start = np.array([middle.p, middle.T, middle.rho])
    core.time_newton(region, start.ctypes, SIZE, *(x.ctypes for x in arrays))
    assert np.all(abs(T - points["T"]) < 1e-8)
    backward, cold, cold_steps, converged, seeded, seeded_steps, _ = result
    return [backward, cold, cold / backward, cold_steps, f"{converged:.1%}", seeded, seeded_steps]


def main() -> None:
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        core = build(Path(folder))
        sets = {"region 2": in_region(2, COUNT), "shuffled": shuffled(COUNT)}
        header = ["work", "SIMD kernels", "look-up", "C array", "Python array"]
        header += ["scalar kernels", "C call", "Python call", "no route"]
        rows = (
            [f"{pair}, {name}{', refined' * refine}", *paths(core, sets[name], pair, refine)]
            for name in sets
            for pair in (PAIRS if name == "shuffled" else PAIRS[:1])
            for refine in (False, True)
        )
        print_table("T, ns a point", header, rows)
        header = ["region", "backward, ns", "cold Newton, ns", "ratio", "steps", "converged"]
        header += ["seeded Newton, ns", "steps"]
        print_table("p and T from (h,s)", header, ([k, *newton(core, k)] for k in (1, 2, 3)))


if __name__ == "__main__":
    main()
