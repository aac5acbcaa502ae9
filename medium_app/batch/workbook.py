"""Reads xlsx workbooks, and writes a new one from delimited text."""

import datetime
import itertools
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell

from medium_app.batch.rows import BLOCK_ROWS, SAMPLE_ROWS, Block, Cell, NewColumn, Row

MAX_UNPACKED_BYTES = 1 << 29
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELLS = 50_000_000
MAX_CELL_CHARACTERS = 32_767

_NOT_IN_XML = re.compile(
    "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
)


@contextmanager
def reading_workbook() -> Iterator[None]:
    """Turns the many ways in which a damaged workbook fails into one."""
    faults = (zipfile.BadZipFile, zlib.error, EOFError, SyntaxError, RuntimeError, OSError)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about parts that openpyxl skips; they are copied
            yield
    except (*faults, LookupError, TypeError, AttributeError, ValueError, OverflowError) as error:
        cause = str(error).partition("\n")[0][:80]
        raise ValueError(f"the file is not a readable xlsx workbook ({cause})") from None


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # A cell shown as 85% holds 0.85. A quoted or escaped % is only a label.
        if "%" in cell.number_format and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
            text = f"{value * 100:.15g}"
            return text + ("0%" if text[-4:-3] == "." else "%")  # 85.125 could be thousands
        return value
    return value.isoformat(" ") if isinstance(value, datetime.datetime) else str(value)


class WorkbookSource:
    """A formula is read as the value that was saved with it."""

    def __init__(self, file: IO[bytes], sheet: str | None) -> None:
        with reading_workbook():
            self.archive = zipfile.ZipFile(file)
        if sum(part.file_size for part in self.archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = f"{MAX_UNPACKED_BYTES >> 20} MB"
            raise ValueError(f"the workbook unpacks to more than {limit}: save the log as CSV")
        with reading_workbook():
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            self.has_macros = b"macroEnabled.main" in self.archive.read("[Content_Types].xml")
        self._sheets: dict[str, Any] = {each.title: each for each in book.worksheets}
        self._names = [name for name in self._sheets if (sheet or name).lower() == name.lower()]
        if not self._sheets:
            raise ValueError("the workbook has no worksheet")
        if not self._names:
            raise ValueError(
                f"there is no sheet {sheet!r}, only {', '.join(map(repr, self._sheets))}"
            )
        self._heights = {name: each.max_row or 0 for name, each in self._sheets.items()}
        self._share = 0.0

    def _rows(self, name: str) -> Iterator[Row]:
        """Down to the last row that holds anything; formatting often goes on far below it."""
        sheet = self._sheets[name]
        sheet.reset_dimensions()  # some programs state the size wrongly
        blanks = count = 0
        for cells in itertools.islice(sheet.iter_rows(), MAX_ROWS):
            if (count := count + len(cells)) > MAX_CELLS:
                raise ValueError(f"a sheet spans more than {MAX_CELLS:,} cells")
            row = [_cell(cell) for cell in cells]
            while row and row[-1] == "":
                row.pop()
            if row:
                yield from ([] for _ in range(blanks))
                yield row
            blanks = 0 if row else blanks + 1

    def samples(self) -> Iterator[tuple[str, list[Row]]]:
        for name in self._names:
            with reading_workbook():
                sample = list(itertools.islice(self._rows(name), SAMPLE_ROWS))
            yield name, sample

    def blocks(self, way: str) -> Iterator[Block]:
        rows = self._rows(way)
        for first in range(0, MAX_ROWS, BLOCK_ROWS):
            with reading_workbook():
                block = Block(first, list(itertools.islice(rows, BLOCK_ROWS)), [])
            if not block.rows:
                break
            self._share = first / max(self._heights[way], first + 1)
            yield block

    def progress(self) -> float:
        return self._share


class NewWorkbookSink:
    """Plain numbers become numbers. All else stays text, even if it looks like a formula."""

    def __init__(self, file: IO[bytes], decimal: str, width: int) -> None:
        self._file, self._width = file, width
        self._book = openpyxl.Workbook(write_only=True)
        self._sheet = self._book.create_sheet("Log")
        # Not 007 or +49, and below, no more digits than a cell keeps.
        self._is_number = re.compile(rf"-?(0|[1-9][0-9]*)([{decimal}][0-9]+)?([eE][+-][0-9]{{2}})?")

    def _text(self, text: str, row: int) -> Any:
        text = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
        if len(text) > MAX_CELL_CHARACTERS:
            raise ValueError(f"row {row + 1} has a cell that is too long for xlsx: write CSV")
        if not text:
            return None
        cell = WriteOnlyCell(self._sheet, text)
        cell.data_type = "s"
        if text[0] in "=+-@":
            cell.quotePrefix = True  # so that it also stays text when someone edits the cell
        return cell

    def _passed(self, text: str, row: int) -> Any:
        found = self._is_number.fullmatch(text)
        if found and len(found[1]) <= 15 and len(found[2] or "") <= 20:
            return float(text.replace(",", "."))
        return self._text(text, row)

    def write(self, block: Block, columns: list[NewColumn]) -> None:
        for offset, row in enumerate(block.rows):
            number = block.first + offset
            cells = [self._passed(str(cell), number) for cell in row]
            cells += [None] * (self._width - len(cells))
            cells[self._width : self._width] = [
                float(texts[offset])
                if numeric and texts[offset]
                else self._text(texts[offset], number)
                for texts, numeric in columns
            ]
            if number >= MAX_ROWS or len(cells) > MAX_COLUMNS:
                size = f"{MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns"
                raise ValueError(f"a sheet holds at most {size}: write CSV")
            self._sheet.append(cells)

    def finish(self) -> None:
        self._book.save(self._file)

    def abandon(self) -> None:
        """Ends openpyxl's half-written sheet, which would complain when it is collected."""
        if not self._sheet.closed:
            self._sheet.close()
