"""Writes a copy of a workbook with new cells in one sheet.

Saving through openpyxl would lose charts, pictures and the saved values of formulas. So every
other part is copied as it is, and the new cells are spliced into the sheet's XML.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from openpyxl.utils import column_index_from_string, get_column_letter

from medium_app.batch.rows import Block, NewColumn
from medium_app.batch.workbook import MAX_COLUMNS, reading_workbook

# An element that is never closed runs to the end, so that a damaged sheet is scanned only once.
_ROW = re.compile(rb"<((?:\w+:)?)row\b([^<>]*?)(?:/>|>(.*?)(?:</\1row\s*>|\Z))", re.DOTALL)
_CELL = re.compile(rb"<((?:\w+:)?)c\b([^<>]*?)(?:/>|>(.*?)(?:</\1c\s*>|\Z))", re.DOTALL)
_PLACE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)([0-9]+)""")
_STYLE = re.compile(rb"""\ss=["'][0-9]+["']""")
_SPANS = re.compile(rb"""\sspans=["'][^"']*["']""")
_DIMENSION = re.compile(rb"""(<(?:\w+:)?dimension\s+ref=["'])[^"']*""")


def _linked(archive: zipfile.ZipFile, part: str, attribute: str, ending: str) -> str:
    """The part to which `part` links, by the end of the link's Type or the whole of its Id."""
    folder, name = posixpath.split(part)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    targets = [
        link.attrib["Target"]
        for link in links
        if link.attrib[attribute].rpartition("/")[2] == ending
    ]
    return posixpath.normpath(posixpath.join("/", folder, targets[0])).lstrip("/")


def _sheet_part(archive: zipfile.ZipFile, title: str) -> str:
    book = _linked(archive, "", "Type", "officeDocument")
    sheets = ElementTree.fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
    attributes = {sheet.get("name"): sheet.attrib for sheet in sheets}[title]
    links = [value for key, value in attributes.items() if key.endswith("}id")]
    return _linked(archive, book, "Id", links[0])


def _rows(xml: bytes) -> Iterator[tuple[int, re.Match[bytes]]]:
    """Each row's number, from 1. A row or cell that does not state its place follows the last."""
    number = 0
    for row in _ROW.finditer(xml):
        place = _PLACE.search(row[2])
        number = int(place[2]) if place else number + 1
        yield number, row


def _cells(row: re.Match[bytes]) -> Iterator[tuple[int, re.Match[bytes]]]:
    column = 0
    for cell in _CELL.finditer(row[3] or b""):
        place = _PLACE.search(cell[2])
        column = column_index_from_string(place[1].decode()) if place else column + 1
        yield column, cell


class WorkbookCopySink:
    """The new columns start after the last one that holds anything, in any row."""

    def __init__(self, file: IO[bytes], archive: zipfile.ZipFile, sheet: str) -> None:
        self._archive = archive
        with reading_workbook():
            self._part = _sheet_part(archive, sheet)
            self._xml = archive.read(self._part)
            self._width = self._last_column = self._last_row = 0
            for number, row in _rows(self._xml):
                if number <= self._last_row:
                    raise ValueError("its rows are out of order")
                self._last_row = number
                for column, cell in _cells(row):
                    self._last_column = max(self._last_column, column)
                    if cell[3]:
                        self._width = max(self._width, column)
            if not self._width:
                raise ValueError("its sheet is not in UTF-8")
        self._copy = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED)
        self._sheet: IO[bytes] | None = None
        self._rows = _rows(self._xml)
        self._next = next(self._rows, None)
        self._copied = 0

    def _open_sheet(self, added: int) -> IO[bytes]:
        if self._width + added > MAX_COLUMNS:
            raise ValueError(f"a sheet holds at most {MAX_COLUMNS:,} columns: write CSV")
        with reading_workbook():
            parts = [part for part in self._archive.namelist() if part != self._part]
        for part in dict.fromkeys(parts):
            with reading_workbook():
                content = self._archive.read(part)
            self._copy.writestr(part, content)
        sheet = self._copy.open(self._part, "w")
        corner = f"{get_column_letter(max(self._last_column, self._width + added))}{self._last_row}"
        self._copied = next(_ROW.finditer(self._xml)).start()
        sheet.write(_DIMENSION.sub(rb"\1A1:" + corner.encode(), self._xml[: self._copied]))
        return sheet

    def _new_cells(
        self, prefix: str, number: int, cells: list[tuple[str, bool]], style: str
    ) -> bytes:
        """Text is an inline string, which is never taken for a formula."""
        xml = []
        for column, (text, numeric) in enumerate(cells, self._width + 1):
            start = f'<{prefix}c r="{get_column_letter(column)}{number}"{style}'
            if text and numeric:
                xml.append(f"{start}><{prefix}v>{text}</{prefix}v></{prefix}c>")
            elif text:
                inline = f"<{prefix}is><{prefix}t>{escape(text)}</{prefix}t></{prefix}is>"
                xml.append(f'{start} t="inlineStr">{inline}</{prefix}c>')
        return "".join(xml).encode()

    def _spliced(self, number: int, cells: list[tuple[str, bool]], is_heading: bool) -> bytes:
        """The XML up to the end of this row."""
        while self._next and self._next[0] < number:
            self._next = next(self._rows, None)
        if self._next is None:
            raise ValueError("the file is not a readable xlsx workbook (a row is missing)")
        found, row = self._next
        skipped, prefix = self._xml[self._copied : row.start()], row[1]
        attributes, before, after = b' r="%d"' % number, [], []
        self._copied = row.start()
        if found == number:  # an empty row may be left out of the file
            self._copied, attributes = row.end(), _SPANS.sub(b"", row[2])
            for column, cell in _cells(row):
                if column <= self._width:
                    before.append(cell)
                elif column > self._width + len(cells):
                    after.append(cell)
        styled = _STYLE.search(before[-1][2]) if is_heading and before else None
        new = self._new_cells(prefix.decode(), number, cells, styled[0].decode() if styled else "")
        content = b"".join([*(cell[0] for cell in before), new, *(cell[0] for cell in after)])
        return b"%b<%brow%b>%b</%brow>" % (skipped, prefix, attributes, content, prefix)

    def write(self, block: Block, columns: list[NewColumn]) -> None:
        if not columns:
            return
        self._sheet = self._sheet or self._open_sheet(len(columns))
        is_heading = len(block.rows) == 1 and not any(column.numeric for column in columns)
        self._sheet.write(
            b"".join(
                self._spliced(
                    block.first + offset + 1,
                    [(texts[offset], numeric) for texts, numeric in columns],
                    is_heading,
                )
                for offset in range(len(block.rows))
            )
        )

    def finish(self) -> None:
        self._sheet = self._sheet or self._open_sheet(0)
        self._sheet.write(self._xml[self._copied :])
        self.abandon()

    def abandon(self) -> None:
        """Closes the archive, which would otherwise write to a closed file when it is collected."""
        if self._sheet:
            self._sheet.close()
        self._copy.close()
