"""Draws the chart of docs/performance.md: chart.py IF97.json SCALING.json OUT.png"""

import json
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

SERIES = (
    ("seuif97", "#555555", "s", True),
    ("scalar call", "#d55e00", "o", True),
    ("scalar call, refined", "#d55e00", "o", False),
    ("array", "#0072b2", "D", True),
    ("array, refined", "#0072b2", "D", False),
)


def main(cells_file: str, scaling_file: str, output: str) -> None:
    cells, scaling = (json.loads(Path(name).read_text()) for name in (cells_file, scaling_file))
    figure = Figure(figsize=(11, 5.2), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(2, 1))

    names = sorted(cells)
    for times, (label, colour, marker, filled) in zip(
        np.transpose([cells[name] for name in names]), SERIES, strict=True
    ):
        face = colour if filled else "white"
        left.plot(times, range(len(names)), marker, color=colour, mfc=face, label=label)
    labels = [
        f"T({name[0]},{name[1]}), {name[3:] if len(name) > 4 else 'region ' + name[3:]}"
        for name in names
    ]
    left.set(xscale="log", xlabel="ns a point", title="Beside the fastest peer")
    left.set_yticks(range(len(names)), labels)
    left.invert_yaxis()
    left.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    figure.legend(loc="outside lower center", ncols=len(SERIES), frameon=False)

    for name, (_, colour, marker, filled) in zip(("backward", "refined"), SERIES[3:], strict=True):
        face = colour if filled else "white"
        right.plot(scaling["sizes"], scaling[name], marker=marker, color=colour, mfc=face)
    right.set(xscale="log", xlabel="points in the array", ylabel="ns a point")
    right.set(
        title="Shuffled T(p,h),\ninto an existing array", ylim=(0, 1.3 * max(scaling["refined"]))
    )
    for axes in (left, right):
        axes.grid(color="0.9")
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
