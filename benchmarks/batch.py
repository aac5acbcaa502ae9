"""Time and peak memory of `steam-medium batch` on a long plant log.

The whole command is timed, from start-up to the finished file. The peer is what a user might write
instead: pandas reads the file, this library's arrays compute, and pandas writes the same columns.
`--ten-million` adds a log ten times as long, which takes a minute or two and 2 GB of disk.
"""

import argparse
import importlib.util
import os
import sys
import tempfile
import time
from pathlib import Path

from timing import machine, print_table

MILLION = 1_000_000
PATTERN_ROWS = 10_000

PANDAS_SCRIPT = """
import sys
import pandas
from medium import Medium

log = pandas.read_csv(sys.argv[1], na_values=["Bad"])
water = Medium(refine=True, errors="nan")
state = water.state_pT(log["p [bar]"].to_numpy() * 1e5, log["T [degC]"].to_numpy() + 273.15)
log = log.assign(h=state.h / 1e3, s=state.s / 1e3, rho=state.rho, x=state.x, phase=state.phase)
log.to_csv(sys.argv[2], index=False, float_format="%.9g")
"""


def write_log(path: Path, rows: int, european: bool) -> None:
    """Water and steam from 1 to 250 bar and 20 to 600 °C. One row in a hundred has no reading."""
    lines = []
    for row in range(PATTERN_ROWS):
        p, T = 1 + 249 * (row * 0.618034 % 1), 20 + 580 * (row * 0.414214 % 1)
        clock = f"2025-03-01 {row // 3600:02}:{row // 60 % 60:02}:{row % 60:02}"
        reading = "Bad" if row % 100 == 99 else f"{T:.1f}"
        lines.append(f"{clock},Boiler 1,{p:.2f},{reading},{row % 977 / 7:.2f}\n")
    dialect = str.maketrans(",.", ";,") if european else {}
    pattern = "".join(lines).translate(dialect)
    with open(path, "w", encoding="utf-8") as file:
        file.write("time,source,p [bar],T [degC],flow [t/h]\n".translate(dialect))
        for _ in range(rows // PATTERN_ROWS):
            file.write(pattern)


def measure(arguments: list[str], output: Path, rows: int) -> tuple[float, float, float]:
    """Seconds on the clock and of CPU, and peak resident megabytes, of one Python process."""
    quiet = [(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    command = [sys.executable, *arguments, str(output)]
    _, status, usage = os.wait4(
        os.posix_spawn(sys.executable, command, os.environ, file_actions=quiet), 0
    )
    elapsed = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"this failed: {command}")
    with open(output, "rb") as file:
        if sum(1 for _ in file) != rows + 1:
            raise SystemExit(f"{output} does not have {rows} rows")
    output.unlink()
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return elapsed, usage.ru_utime + usage.ru_stime, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ten-million", action="store_true", help="add ten million rows")
    command = ["-m", "medium_app", "batch", "{log}", "-o"]
    cases = [
        ("batch", MILLION, False, command),
        ("batch, decimal commas", MILLION, True, command),
        ("batch", MILLION // 10, False, command),
    ]
    if parser.parse_args().ten_million:
        cases.append(("batch", 10 * MILLION, False, command))
    if importlib.util.find_spec("pandas"):
        cases.append(("pandas and arrays", MILLION, False, ["-c", PANDAS_SCRIPT, "{log}"]))

    print(machine())
    table, reference = [], 0.0
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        for name, rows, european, arguments in cases:
            write_log(log, rows, european)
            filled = [str(log) if argument == "{log}" else argument for argument in arguments]
            wall, cpu, peak = measure(filled, Path(folder, "out.csv"), rows)
            reference = reference or cpu / rows
            table.append([name, f"{rows:,}", wall, cpu, peak, cpu / rows / reference])
    header = ["", "rows", "wall s", "CPU s", "peak MB", "CPU a row / batch"]
    print_table("A plant log from (p,T)", header, table)


if __name__ == "__main__":
    main()
