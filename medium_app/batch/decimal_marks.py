"""Settles the decimal mark of a log's input columns, or names the doubt."""

import re

from medium_app.batch import numbers
from medium_app.batch.layout import Choices, Layout
from medium_app.batch.rows import Cell, Row, cell_at, is_blank, text_of
from medium_app.inputs import INPUT_KINDS


def _refuse_split_numbers(data: list[Row]) -> None:
    """With no header, rows such as 30,5 may be two columns or one."""
    lines = [",".join(map(text_of, row)) for row in data if not is_blank(row)]
    split = [line for line in lines if re.fullmatch(r"[+-]?[\d.]+,\d+", line)]
    if split and all(line in split or "," not in line for line in lines):
        raise ValueError(
            f"{split[0]} could be two columns, or one number with a decimal comma\n"
            "Add a header, or give --decimal point for two columns."
        )


def number_readers(
    sample: list[Row], layout: Layout, choices: Choices, separator: str | None
) -> tuple[list[numbers.NumberReader], str]:
    """A reader for each input column, and the decimal mark for the new cells."""
    data = sample[layout.first_data_row :]
    if choices.fixed and layout.header_row is None and separator == "," and choices.decimal != ".":
        _refuse_split_numbers(data)
    columns: list[list[Cell]] = [
        [cell_at(row, column.position) for row in data] for column in layout.inputs
    ]
    shown = [
        numbers.marks_shown(cells)
        or numbers.marks_by_size(cells, INPUT_KINDS[column.name], column.unit)
        for column, cells in zip(layout.inputs, columns, strict=True)
    ]
    in_inputs = set[str]().union(*shown)
    elsewhere = (
        {"."}
        if separator == ","
        else numbers.marks_shown(cell for row in data for cell in row if numbers.is_number(cell))
    )
    readers = []
    for column, cells, own in zip(layout.inputs, columns, shown, strict=True):
        marks = {choices.decimal} if choices.decimal else own or in_inputs
        doubtful = numbers.doubtful(cells)
        # The other columns may be dates or codes: they can confirm a decimal mark, but are not
        # trusted to make a number a thousand times larger.
        if not marks and (separator == "," or doubtful) and len(elsewhere) == 1:
            marks = elsewhere if all(text[-4] in elsewhere for text in doubtful) else marks
        if doubtful and not marks:
            text = doubtful[0]
            row = next(at for at, cell in enumerate(cells) if numbers.doubtful([cell]))
            raise ValueError(
                f"{text} in row {layout.first_data_row + row + 1} of {column.heading!r} could be "
                f"{text.replace(',', '.')} or {re.sub('[.,]', '', text)}\n"
                "Give the decimal mark with --decimal point or --decimal comma."
            )
        kind = INPUT_KINDS[column.name]
        readers.append(
            numbers.NumberReader(column.name, kind, column.unit, marks, bool(choices.decimal))
        )
    settled = [*filter(None, (reader.mark for reader in readers)), *elsewhere][:1]
    if len(elsewhere) == 2 and not any(reader.mark for reader in readers):
        settled = []
    return readers, settled[0] if settled else "," if separator == ";" else "."
