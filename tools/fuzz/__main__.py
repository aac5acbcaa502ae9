"""The long runs: python -m tools.fuzz. See docs/testing.md."""

import argparse
import sys
import time
from functools import partial
from pathlib import Path

from tools.fuzz.build import Finding
from tools.fuzz.checks import Checks


def main() -> int:
    checks = Checks(Path(), kernels=True)
    every = {
        "entry-points": checks.entry_points,
        "planes": checks.planes,
        "fmi": checks.fmi,
        "table-files": checks.table_files,
        "state-blobs": checks.state_blobs,
        "threads": checks.threads,
        "traps-gcc": partial(checks.traps, "gcc"),
        "traps-clang": partial(checks.traps, "clang"),
        "branches": checks.failure_branches,
        "libfuzzer-tables": lambda: checks.libfuzzer("table_file", options.seconds),
        "libfuzzer-blobs": lambda: checks.libfuzzer("state_blob", options.seconds),
    }
    parser = argparse.ArgumentParser(prog="python -m tools.fuzz", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CHECK", help=f"of {', '.join(every)}")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--scale", type=float, default=40, help="times the tests' counts")
    parser.add_argument("--seconds", type=int, default=180, help="of libFuzzer on each reader")
    parser.add_argument("--folder", type=Path, default=Path("build/fuzz"))
    options = parser.parse_args()
    if unknown := set(options.names) - set(every):
        parser.error(f"there is no check {', '.join(unknown)}; choose from {', '.join(every)}")
    if options.scale < 1 or options.seconds < 1:
        parser.error("--scale and --seconds are at least 1")
    checks.folder, checks.seed, checks.scale = options.folder.resolve(), options.seed, options.scale

    failed = False
    for name in options.names or every:
        started = time.monotonic()
        try:
            line = every[name]()
        except Finding as finding:
            failed, line = True, f"FAILED\n{finding}\n"
        print(f"{name}: {line} ({time.monotonic() - started:.0f} s)", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
