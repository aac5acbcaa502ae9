"""Finds the failure branches of medium/core/src that no program has reached.

Clang's coverage counts regions, where gcov counts lines: `if (failed) return status;` is one line.
"""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from medium.core.enums import Status
from tools.fuzz.build import is_kernel, run

FLAGS = ("-fprofile-instr-generate", "-fcoverage-mapping")
_ERRORS = "|".join(f"STM_{status.name}" for status in Status if status < 0)
FAILURE = re.compile(rf"\b({_ERRORS}|status|false|NAN|NULL|break|continue|return$)\b")
"""A region is a failure branch if it has one of these words."""
_EXEMPT = ("catalog.h", "simd.c")
"""A list of names; and branches that the processor chooses."""
_CODE_REGION = 0


def _regions(export: str) -> Iterator[tuple[tuple[str, int, int, int, int], int]]:
    for function in json.loads(export)["data"][0]["functions"]:
        for *span, count, file, _, kind in function["regions"]:
            if kind == _CODE_REGION:
                yield (function["filenames"][file], *span), count


def _text(lines: list[str], top: int, left: int, bottom: int, right: int) -> str:
    chosen = lines[top - 1 : bottom]
    chosen[-1] = chosen[-1][: right - 1]
    return " ".join(" ".join(chosen)[left - 1 :].split())


def unreached(programs: Sequence[Path], sources: Path) -> tuple[int, list[str]]:
    """How many failure branches `sources` have, and those that the programs' profiles lack."""
    counts: dict[tuple[str, int, int, int, int], int] = {}
    for program in programs:
        profile = program.with_suffix(".profdata")
        run("llvm-profdata", "merge", program.with_suffix(".profraw"), "-o", profile)
        for place, count in _regions(run("llvm-cov", "export", program, "-instr-profile", profile)):
            counts[place] = counts.get(place, 0) + count
    own = (path for path in sources.iterdir() if not is_kernel(path) and path.name not in _EXEMPT)
    files = {str(path): path.read_text().splitlines() for path in own}
    total, missed = 0, []
    for (file, *span), count in sorted(counts.items()):
        if file in files and FAILURE.search(text := _text(files[file], *span)):
            total += 1
            if count == 0:
                missed.append(f"{Path(file).name}:{span[0]}: {text[:80]}")
    return total, missed
