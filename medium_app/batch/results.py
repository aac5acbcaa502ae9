"""Computes the new cells of a log, and keeps count of the rows that have none."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from medium import Medium, Phase, Status
from medium_app import display, inputs
from medium_app.batch.headers import fold
from medium_app.batch.layout import Layout
from medium_app.batch.numbers import NumberReader
from medium_app.batch.rows import Block, NewColumn, Row, is_blank, text_of
from medium_app.units import Unit

USUAL_PROPERTIES = ("p", "T", "h", "s", "rho", "x", "phase")


@dataclass(frozen=True)
class Request:
    """What to compute. With no `properties`, the usual ones that are not inputs."""

    medium: Medium
    properties: list[tuple[str, Unit]] = field(default_factory=list)
    system: display.UnitSystem = display.UnitSystem.ENGINEERING
    digits: int = 9
    phase: str | None = None
    root: str | None = None
    fixed: dict[str, float] = field(default_factory=dict)


class Calculator:
    """A row with more cells than the header is refused, since they may be shifted.

    Empty ones up to `usual_width` are no sign of that. It is None for a workbook: nothing shifts.
    """

    def __init__(
        self, request: Request, layout: Layout, readers: list[NumberReader], usual_width: int | None
    ) -> None:
        self._request, self._layout, self._readers = request, layout, readers
        self._usual_width = usual_width
        self._medium = request.medium.replace(errors="nan")
        given = [*(column.name for column in layout.inputs), *request.fixed]
        # A phase or root that does not fit the pair is refused before anything is written.
        inputs.solve(self._medium, dict.fromkeys(given, np.nan), request.phase, request.root)
        self._properties = request.properties or [
            (name, display.unit_of(name, request.system))
            for name in USUAL_PROPERTIES
            if name not in given
        ]
        self._phases = {int(phase): display.phase_name(phase) for phase in Phase}
        self.row_count = 0
        self.failures = Counter[str]()
        self.first_failures: dict[str, int] = {}

    def headings(self) -> tuple[list[str], list[str]]:
        """The new cells of the header, each with a name of its own, and of the units row."""
        taken = {fold(heading) for heading in self._layout.headings}
        names, labels = [], []
        for name, unit in [*self._properties, ("reason", Unit(""))]:
            label = display.to_ascii(unit.label)
            tail = f" [{label}]" if label and self._layout.units_row is None else ""
            suffixes = ["", "_calc", *(f"_calc{count}" for count in range(2, len(taken) + 2))]
            spellings = (f"{name}{suffix}{tail}" for suffix in suffixes)
            names.append(next(text for text in spellings if fold(text) not in taken))
            labels.append(label)
            taken.add(fold(names[-1]))
        return names, labels

    def _read(self, rows: list[Row]) -> tuple[dict[str, Any], dict[int, str]]:
        """The inputs in SI, and the reason for each row that has none."""
        values, reasons = {}, dict[int, str]()
        for column, reader in zip(self._layout.inputs, self._readers, strict=True):
            at = column.position
            cells = [row[at] if at < len(row) else "" for row in rows]
            values[column.name], faults = reader.read(cells)
            for at, fault in faults.items():
                reasons[at] = f"{reasons[at]} and {fault}" if at in reasons else fault
        for at in reasons:
            if is_blank(rows[at]):
                reasons[at] = "the row is empty"
        width = len(self._layout.headings)
        if self._usual_width is not None and max(map(len, rows)) > width:
            widest = max(width, self._usual_width)
            for at, row in enumerate(rows):
                if any(map(text_of, row[width:])) or (len(row) > widest and not is_blank(row)):
                    reasons[at] = "the row has more cells than the header"
        for array in values.values():
            array[list(reasons)] = np.nan
        return values | self._request.fixed, reasons

    def columns(self, block: Block) -> list[NewColumn]:
        values, reasons = self._read(block.rows)
        state = inputs.solve(self._medium, values, self._request.phase, self._request.root)
        statuses = np.asarray(state.status)
        failed = statuses < 0
        for at in np.flatnonzero(failed).tolist():
            if at not in reasons:
                reasons[at] = Status(statuses[at]).message
        self.row_count += len(block.rows)
        self.failures.update(reasons.values())
        for at in sorted(reasons):
            self.first_failures.setdefault(reasons[at], block.first + at + 1)

        columns, undefined = [], dict[int, list[str]]()
        template = f"%.{self._request.digits}g " * len(block.rows)
        for name, unit in self._properties:
            found = np.asarray(getattr(state, name))
            if name == "phase":
                cells = [self._phases[code] for code in found.tolist()]
            else:
                cells = (template % tuple((unit.from_si(found) + 0.0).tolist())).split()
            for at in np.flatnonzero(failed | ~np.isfinite(found)).tolist():
                cells[at] = ""
                if at not in reasons:
                    undefined.setdefault(at, []).append(name)
            columns.append(NewColumn(cells, numeric=name != "phase"))
        notes = [""] * len(block.rows)
        for at, names in undefined.items():
            notes[at] = f"undefined in this state: {' '.join(names)}"
        for at, reason in reasons.items():
            notes[at] = reason
        return [*columns, NewColumn(notes)]

    def summary(self) -> list[str]:
        failed = self.failures.total()
        lines = [
            f"{self.row_count:,} {'row' if self.row_count == 1 else 'rows'}: "
            f"{self.row_count - failed:,} computed, {failed:,} without results"
        ]
        for reason, count in self.failures.most_common():
            lines.append(f"  {count:,} x {reason} (first in row {self.first_failures[reason]})")
        if failed and failed == self.row_count:
            lines.append("No row has results: check the columns and units above.")
        return lines
