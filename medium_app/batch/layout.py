"""Finds a log's header, its units row and its input columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from medium.core.catalog import PAIRS
from medium_app.batch import headers, numbers
from medium_app.batch.rows import Row, cell_at, is_blank, text_of
from medium_app.inputs import INPUT_KINDS, find_pair
from medium_app.units import STANDARD_ATMOSPHERE, Unit, parse_unit

HEADER_ROWS = 100
HEADER_CELLS = 6000
ROWS_DOWN_TO_UNITS = 3


@dataclass(frozen=True)
class Choices:
    """What the user says about the log. `columns`, `units` and `fixed` are keyed by input."""

    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    pair: str | None = None
    decimal: str | None = None
    atmosphere: float = STANDARD_ATMOSPHERE
    fixed: dict[str, float] = field(default_factory=dict)
    """An input that has no column, in SI."""

    @property
    def column_count(self) -> int:
        return 2 - len(self.fixed)

    @property
    def possible_inputs(self) -> list[str]:
        """Those for which a column may be sought."""
        pairs = [PAIRS[self.pair]] if self.pair else PAIRS.values()
        names = {name for pair in pairs if set(self.fixed) <= set(pair) for name in pair}
        return [name for name in INPUT_KINDS if name in names and name not in self.fixed]


class InputColumn(NamedTuple):
    name: str
    position: int
    heading: str
    unit: Unit


class Layout(NamedTuple):
    """Rows are counted from 0. A log whose columns are chosen by number may have no header."""

    header_row: int | None
    units_row: int | None
    first_data_row: int
    headings: list[str]
    inputs: list[InputColumn]


class NoHeaderError(ValueError):
    """Read this way, the file has no row that names the inputs."""


def _column_number(choice: str) -> int | None:
    return int(choice[1:]) - 1 if re.fullmatch(r"#[1-9][0-9]{0,5}", choice) else None


def _listed(headings: list[str], positions: list[int]) -> str:
    shown = [f"{headings[at][:40]!r} (#{at + 1})" for at in positions[:8]]
    return ", ".join(shown) + (", ..." if len(positions) > 8 else "")


def _chosen(choice: str, name: str, headings: list[str], atmosphere: float) -> list[int]:
    """The columns that a flag may mean: by number, by whole heading, or by name without unit."""
    if (number := _column_number(choice)) is not None:
        return [number] if number < len(headings) else []
    wanted, kind = headers.fold(choice), INPUT_KINDS[name]
    near = {at: text for at, text in enumerate(headings) if text and wanted in headers.fold(text)}
    return (
        [at for at, text in near.items() if text == choice]
        or [at for at, text in near.items() if headers.fold(text) == wanted]
        or [
            at
            for at, text in near.items()
            if wanted
            in (
                headers.fold(
                    headers.split_heading(text[: headers.MAX_HEADING], kind, atmosphere)[0]
                ),
                headers.fold(re.split(r"[\[(]", text)[0]),
            )
        ]
    )


def _candidates(headings: list[str], below: list[str], choices: Choices) -> dict[str, list[int]]:
    """For each input that the header may hold, the columns that may be it."""
    found = {
        name: _chosen(choice, name, headings, choices.atmosphere)
        for name, choice in choices.columns.items()
    }
    taken = {at for positions in found.values() for at in positions}
    for name in choices.possible_inputs:
        if name not in found and len(choices.columns) < choices.column_count:
            found[name] = [
                at
                for at, text in enumerate(headings)
                if at not in taken
                and not numbers.is_number(text)
                and headers.may_be(text, below[at], name, choices.atmosphere)
            ]
    return {name: positions for name, positions in found.items() if positions}


def _texts(row: Row, width: int | None = None) -> list[str]:
    return [text_of(cell_at(row, at)) for at in range(len(row) if width is None else width)]


def _find_units_row(sample: list[Row], header: int, atmosphere: float) -> int | None:
    """The first row under the header that has an input's unit, before any row of numbers."""
    filled = (at for at in range(header + 1, len(sample)) if not is_blank(sample[at]))
    kinds = [kind for name, kind in INPUT_KINDS.items() if name != "x"]
    for _, at in zip(range(ROWS_DOWN_TO_UNITS), filled, strict=False):
        texts = _texts(sample[at])
        if sum(numbers.is_number(text) for text in texts if text != "1") > 0:
            break
        if any(headers.unit_in(text, kind, atmosphere) for text in set(texts) for kind in kinds):
            return at
    return None


def _is_stray(below: list[str], headings: list[str], choices: Choices) -> bool:
    """Whether a would-be units row is a row with no readings, in which "C" or the like stands.

    It is if the header gives the inputs their units, and the row gives them none.
    """
    atmosphere = choices.atmosphere
    with_units = [
        (name, at)
        for name, positions in _candidates(headings, [""] * len(headings), choices).items()
        for at in positions
        if headers.read_heading(headings[at], "", name, atmosphere).unit
    ]
    return len(dict(with_units)) >= choices.column_count and not any(
        headers.unit_in(below[at], INPUT_KINDS[name], atmosphere) for name, at in with_units
    )


def _find_header(sample: list[Row], choices: Choices) -> tuple[int, int | None, list[str]]:
    """The header, the units row and its cells. Of rows that name the inputs, the fullest wins."""
    words = [
        sum(bool(text_of(cell)) and not numbers.is_number(cell) for cell in row)
        for row in sample[:HEADER_ROWS]
    ]
    # An unnamed column, such as an index, can make a row of data fuller than its header.
    has_numbers = [any(map(numbers.is_number, row)) for row in sample[:HEADER_ROWS]]
    is_comment = [text_of(cell_at(row, 0)).startswith("# ") for row in sample[:HEADER_ROWS]]
    order = sorted(range(len(words)), key=lambda at: (has_numbers[at], -words[at], is_comment[at]))
    examined, needed = 0, choices.column_count
    # A row of one cell is a title, unless the log has only one column.
    narrowest = 2 if any(any(map(text_of, row[1:])) for row in sample) else needed
    for at in order:
        if examined > HEADER_CELLS:  # the likeliest rows of a wide file have had their turn
            break
        examined += len(sample[at])
        if len(sample[at]) < narrowest or (
            has_numbers[at] and words[at] < 2 and not choices.columns
        ):
            continue
        headings = _texts(sample[at])
        units_row = _find_units_row(sample, at, choices.atmosphere)
        below = _texts([] if units_row is None else sample[units_row], len(headings))
        if units_row is not None and _is_stray(below, headings, choices):
            units_row, below = None, [""] * len(headings)
        found = _candidates(headings, below, choices)
        columns = {column for positions in found.values() for column in positions}
        if min(len(found), len(columns)) >= needed and set(choices.columns) <= set(found):
            return at, units_row, below
    if not any(words) and not any(has_numbers):
        raise NoHeaderError("there are no rows")
    headings = _texts(sample[order[0]])
    seen = _listed(headings, [at for at, text in enumerate(headings) if text])
    absent = [
        repr(choice)
        for name, choice in choices.columns.items()
        if not _chosen(choice, name, headings, choices.atmosphere)
    ]
    sought = " or ".join(choices.possible_inputs) if choices.fixed else "two inputs"
    problem = f"no column {' or '.join(absent)}" if absent else f"no header that names {sought}"
    raise NoHeaderError(
        f"found {problem}; row {order[0] + 1} has {seen}\n"
        "Name the columns like 'p [bar]' and 'T [degC]', or choose them with --p, --T and the like."
        + ("" if choices.fixed else " Give an input that has no column with --fixed.")
    )


def _in_order(names: Iterable[str], choices: Choices) -> list[str]:
    pair = PAIRS[find_pair([*names, *choices.fixed])]
    return [name for name in pair if name not in choices.fixed]


def _pick(headings: list[str], below: list[str], choices: Choices) -> dict[str, int]:
    """The one column of each input."""
    found, needed = _candidates(headings, below, choices), choices.column_count
    for name in [name for name in found if name not in choices.columns]:
        strong = [
            at
            for at in found[name]
            if not headers.read_heading(headings[at], below[at], name, choices.atmosphere).weak
        ]
        if strong:
            found[name] = strong
        elif len(found) > needed and name not in choices.units:
            del found[name]
    named = {*choices.columns, *choices.units}
    if len(named) == needed and named <= set(found):
        found = {name: found[name] for name in found if name in named}
    if len(found) > needed:
        fixed = set(choices.fixed)
        example = next(
            pair for pair, names in PAIRS.items() if fixed <= set(names) <= {*found, *fixed}
        )
        count, role = ("one", "the other input") if fixed else ("two", "the inputs")
        raise ValueError(
            f"any {count} of {', '.join(found)} could be {role}: "
            f"{_listed(headings, sorted({at for each in found.values() for at in each}))}\n"
            f"Choose with --pair, for example --pair {example}."
        )
    for name, positions in found.items():
        if len(positions) > 1:
            raise ValueError(
                f"more than one column could be {name}: {_listed(headings, positions)}\n"
                f"Choose with --{name}, by heading or number: --{name} '#{positions[0] + 1}'."
            )
    return {name: found[name][0] for name in _in_order(found, choices)}


def _unit(name: str, heading: str, below: str, choices: Choices) -> Unit:
    kind = INPUT_KINDS[name]
    if name in choices.units:
        return parse_unit(choices.units[name], kind, choices.atmosphere)
    unit, _, says_gauge, has_factor = headers.read_heading(heading, below, name, choices.atmosphere)
    unit_below = headers.unit_in(below, kind, choices.atmosphere)
    column = f"the column {heading[:60]!r}"
    if unit is None:
        if name == "x":
            return Unit("")
        problem = f"{column} has no known unit of {kind.noun}" + (
            f" ({below[:40]!r})" * bool(below)
        )
    elif below and not (unit_below and unit_below.equals(unit)) and below != "-":
        problem = f"{column} is in {unit.label}, but the units row says {below[:40]!r}"
    elif says_gauge and not unit.offset:
        problem = f"{column} may not be an absolute pressure, but {unit.label} is read as one"
    elif has_factor:
        problem = f"{column} seems to have a factor, so it may not be in {unit.label}"
    else:
        return unit
    raise ValueError(f"{problem}\nGive the unit with --{name}-unit: {kind.examples}.")


def _layout_by_numbers(sample: list[Row], choices: Choices) -> Layout | None:
    """The layout of a log with no header, if its columns are chosen by number and it has none."""
    numbered = {name: _column_number(choice) for name, choice in choices.columns.items()}
    positions = {name: at for name, at in numbered.items() if at is not None}
    first = next((at for at, row in enumerate(sample) if not is_blank(row)), None)
    if len(positions) < choices.column_count or first is None:
        return None
    if not any(numbers.is_number(cell_at(sample[first], at)) for at in positions.values()):
        return None
    width = max(map(len, sample))
    if max(positions.values()) >= width:
        return None
    inputs = [
        InputColumn(name, positions[name], choice, _unit(name, choice, "", choices))
        for name in _in_order(positions, choices)
        for choice in [choices.columns[name]]
    ]
    return Layout(None, None, first, [""] * width, inputs)


def find_layout(sample: list[Row], choices: Choices) -> Layout:
    """Raises ValueError rather than guess between two columns, pairs or units."""
    layout = _layout_by_numbers(sample, choices)
    if layout is None:
        header, units_row, below = _find_header(sample, choices)
        headings = _texts(sample[header])
        inputs = [
            InputColumn(name, at, headings[at], _unit(name, headings[at], below[at], choices))
            for name, at in _pick(headings, below, choices).items()
        ]
        layout = Layout(header, units_row, (units_row or header) + 1, headings, inputs)
    if len({column.position for column in layout.inputs}) < len(layout.inputs):
        raise ValueError(f"the column {layout.inputs[0].heading!r} cannot be both inputs")
    names = [column.name for column in layout.inputs]
    for name in choices.units:
        if name not in names:
            given = " and ".join([*names, *(f"a fixed {name}" for name in choices.fixed)])
            raise ValueError(f"--{name}-unit is given, but the inputs are {given}")
    return layout
