"""T, rho and s from (p,h) on arrays: the default table beside CoolProp's SVDSBTL&IF97.

Both write into arrays that exist already: CoolProp through `fast_evaluate`, and the table through
the C ABI's array call. The row for `state_ph` adds what the Python interface costs. CoolProp builds
its table on the first run, which takes a minute or more, and keeps it in its own cache folder.
"""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import CoolProp.CoolProp as coolprop
import numpy as np
from timing import best_times, machine, print_table

from ctypes_abi import ffi, lib
from medium import Medium
from medium.tables import build_table

COUNT = 200_000
NAMES = ("T", "rho", "s")
Job = Callable[[], list[np.ndarray]]


def workloads(exact: Medium) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """In random order over the table, which is the worst for the cache; and along a pipe."""
    rng = np.random.default_rng(0)
    p = np.exp(rng.uniform(np.log(2e3), np.log(99e6), COUNT))
    cold, hot = exact.h_pT(p, 274.0), exact.h_pT(p, 1070.0)
    along = np.linspace(0, 1, COUNT)
    return {
        "one phase": (p, exact.h_pT(p, rng.uniform(274, 1070, COUNT))),
        "with wet steam": (p, cold + rng.random(COUNT) * (hot - cold)),
        "boiler tube": (18e6 - 2e6 * along, 1e6 + 2.4e6 * along),
    }


def through_abi(medium: object, p: np.ndarray, h: np.ndarray) -> Job:
    codes = [getattr(lib, f"STM_PROP_{name.upper()}") for name in NAMES]
    out = np.empty((len(NAMES), COUNT))
    a, b, values = (ffi.from_buffer("double[]", array) for array in (p, h, out))

    def job() -> list[np.ndarray]:
        lib.stm_array(medium, lib.STM_PAIR_PH, 0, COUNT, a, b, len(codes), codes, values, ffi.NULL)
        return list(out)

    return job


def through_python(medium: Medium, p: np.ndarray, h: np.ndarray) -> Job:
    return lambda: list(medium.state_ph(p, h).to_dict(*NAMES).values())


def through_coolprop(peer: coolprop.AbstractState, p: np.ndarray, h: np.ndarray) -> Job:
    codes = np.array([coolprop.iT, coolprop.iDmass, coolprop.iSmass], dtype=np.int32)
    out, statuses = np.empty((COUNT, len(NAMES))), np.empty(COUNT, dtype=np.int32)

    def job() -> list[np.ndarray]:
        peer.fast_evaluate(coolprop.HmassP_INPUTS, h, p, codes, out, statuses)
        return list(out.T)

    return job


def errors(found: list[np.ndarray], source: Medium, p: np.ndarray, h: np.ndarray) -> list[str]:
    """Against the formulation that it stands for. Points without an answer are counted apart."""
    exact, answered = source.state_ph(p, h), np.isfinite(found).all(axis=0)
    T, rho, s = found
    misses = (T - exact.T, rho / exact.rho - 1, s - exact.s)
    return [*(f"{np.abs(miss[answered]).max():.1e}" for miss in misses), str(np.sum(~answered))]


def main() -> None:
    print(f"{machine()}, CoolProp {coolprop.get_global_param_string('version')}")
    iapws95, if97 = Medium("IAPWS95"), Medium(refine=True)
    opened = ffi.new("const stm_medium **")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "water.table")
        (building,) = best_times([lambda: build_table().write(path)], rounds=1)
        (opening,) = best_times([lambda: Medium.from_table(path)])
        table, megabytes = Medium.from_table(path), path.stat().st_size / 1e6
        if lib.stm_table_open(bytes(path), 0, opened) != lib.STM_OK:
            raise SystemExit("the C library cannot open the table")
    print(f"The table: {megabytes:.1f} MB, built in {building:.1f} s, read in {opening:.3f} s")

    start, peer = time.perf_counter(), coolprop.AbstractState("SVDSBTL&IF97", "Water")
    peer.update(coolprop.HmassP_INPUTS, 1e6, 1e7)
    print(f"CoolProp's: built or read from its cache in {time.perf_counter() - start:.1f} s")

    for title, (p, h) in workloads(iapws95).items():
        rows = {
            "CoolProp SVDSBTL&IF97": (through_coolprop(peer, p, h), if97),
            "table": (through_abi(opened[0], p, h), iapws95),
            "table, state_ph": (through_python(table, p, h), iapws95),
            "IF97": (through_abi(lib.stm_builtin(lib.STM_IF97, 0), p, h), if97),
            "IF97, refined": (
                through_abi(lib.stm_builtin(lib.STM_IF97, lib.STM_REFINE), p, h),
                if97,
            ),
            "IAPWS-95": (through_abi(lib.stm_builtin(lib.STM_IAPWS95, 0), p, h), iapws95),
        }
        times = best_times([job for job, _ in rows.values()], clock=time.process_time)
        print_table(
            f"T, rho and s from (p,h): {title}",
            ("", "ns a point", "speed / CoolProp", "T, K", "rho, relative", "s", "unanswered"),
            (
                (name, 1e9 * seconds / COUNT, times[0] / seconds, *errors(job(), source, p, h))
                for (name, (job, source)), seconds in zip(rows.items(), times, strict=True)
            ),
        )
    lib.stm_table_close(opened[0])


if __name__ == "__main__":
    main()
