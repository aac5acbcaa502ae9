"""What the benchmarks share: a stopwatch, the machine's name and Markdown tables."""

import platform
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np


def best_times(
    jobs: Sequence[Callable[[], object]],
    rounds: int = 7,
    clock: Callable[[], float] = time.perf_counter,
) -> list[float]:
    """The shortest time of each job in seconds. They take turns, so that noise hits all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for k, job in enumerate(jobs):
            start = clock()
            job()
            best[k] = min(best[k], clock() - start)
    return best


def geometric_mean(values: Iterable[float]) -> float:
    return float(np.exp(np.mean(np.log(list(values)))))


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((line.split(": ")[1] for line in lines if line.startswith("model name")), None)
    return f"{name or platform.processor()}, Python {platform.python_version()}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def cell(value: object) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"

    table = [list(header), *([cell(value) for value in row] for row in rows)]
    widths = [max(len(row[k]) for row in table) for k in range(len(header))]
    table.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for row in table:
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |", flush=True)
