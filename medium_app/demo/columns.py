"""Plain text tables."""

from collections.abc import Sequence


def columns(*rows: Sequence[str]) -> str:
    """The first column is set to the left, and the others to the right."""
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(
        "  ".join(("", name.ljust(first), *map(str.rjust, cells, others))).rstrip()
        for name, *cells in rows
    )
