"""The long runs: python -m tools.fuzz. See docs/testing.md."""

import argparse
import sys
import time
from collections.abc import Callable
from pathlib import Path

from tools.fuzz.build import Finding
from tools.fuzz.checks import Checks

CHECKS: dict[str, Callable[[Checks], str]] = {
    "entry-points": Checks.entry_points,
    "planes": Checks.planes,
    "fmi": Checks.fmi,
    "table-files": Checks.table_files,
    "state-blobs": Checks.state_blobs,
    "threads": Checks.threads,
    "traps-gcc": lambda checks: checks.traps("gcc"),
    "traps-clang": lambda checks: checks.traps("clang"),
    "branches": Checks.failure_branches,
    "libfuzzer-tables": lambda checks: checks.libfuzzer("table_file"),
    "libfuzzer-blobs": lambda checks: checks.libfuzzer("state_blob"),
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.fuzz", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CHECK", help=f"of {', '.join(CHECKS)}")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--scale", type=float, default=40, help="times the tests' counts")
    parser.add_argument("--seconds", type=int, default=180, help="of libFuzzer on each reader")
    parser.add_argument("--folder", type=Path, default=Path("build/fuzz"))
    options = parser.parse_args()
    if unknown := set(options.names) - set(CHECKS):
        parser.error(f"there is no check {', '.join(unknown)}; choose from {', '.join(CHECKS)}")
    if options.scale < 1 or options.seconds < 1:
        parser.error("--scale and --seconds are at least 1")
    checks = Checks(options.folder.resolve(), options.seed, options.scale, options.seconds, True)

    failed = False
    for name in options.names or CHECKS:
        started = time.monotonic()
        try:
            line = CHECKS[name](checks)
        except Finding as finding:
            failed, line = True, f"FAILED\n{finding}\n"
        print(f"{name}: {line} ({time.monotonic() - started:.0f} s)", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
