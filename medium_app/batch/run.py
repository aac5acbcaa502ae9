"""Reads a log block by block, adds the properties and writes it out."""

import codecs
import statistics
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import IO

from medium.files import atomic_write
from medium_app.batch.decimal_marks import number_readers
from medium_app.batch.delimited import Encoding, TextSink, TextSource
from medium_app.batch.layout import Choices, Layout, NoHeaderError, find_layout
from medium_app.batch.results import Calculator, Request
from medium_app.batch.rows import Block, NewColumn, Row, Sink, Source, is_blank
from medium_app.inputs import INPUT_KINDS
from medium_app.units import Unit

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_UNWRITABLE_SUFFIXES = (
    ".xls",
    ".xlsb",
    ".ods",
    ".json",
    ".parquet",
    ".html",
    ".pdf",
    ".gz",
    ".zip",
)


def _choose_way(source: Source, choices: Choices) -> tuple[str, list[Row], Layout]:
    """The first separator that shows a header, or the only sheet that has one."""
    found: dict[str, tuple[list[Row], Layout] | ValueError] = {}
    misses = []
    for way, sample in source.samples():
        try:
            found[way] = sample, find_layout(sample, choices)
        except NoHeaderError as error:
            misses.append(error)
        except ValueError as error:
            found[way] = error
        if found and isinstance(source, TextSource):
            break
    if not found:
        raise misses[0]
    if len(found) > 1:
        sheets = ", ".join(map(repr, found))
        raise ValueError(f"more than one sheet could be the log: {sheets}\nChoose with --sheet.")
    way, outcome = found.popitem()
    if isinstance(outcome, ValueError):
        raise outcome
    return way, *outcome


@contextmanager
def _open_source(path: Path, sheet: str | None, encoding: str | None) -> Iterator[Source]:
    with open(path, "rb") as file:
        start = file.peek(4)[:4]
        if start == _OLD_EXCEL:
            raise ValueError("this is an old or encrypted Excel file: save it as xlsx or CSV")
        if start == _ZIP:
            from medium_app.batch.workbook import WorkbookSource

            yield WorkbookSource(file, sheet)
        elif sheet is not None:
            raise ValueError("--sheet is for workbooks, and this is a text file")
        else:
            yield TextSource(file, encoding)


@contextmanager
def _open_sink(
    file: IO[bytes], suffix: str, source: Source, way: str, decimal: str, width: int
) -> Iterator[Sink]:
    if suffix not in _WORKBOOK_SUFFIXES:
        if isinstance(source, TextSource):
            yield TextSink(file, source.encoding, way, decimal, width)
        else:  # Excel needs the mark to read UTF-8
            separator = "\t" if suffix == ".tsv" else ";" if decimal == "," else ","
            yield TextSink(file, Encoding(mark=codecs.BOM_UTF8), separator, decimal, width)
        return

    from medium_app.batch.workbook import NewWorkbookSink, WorkbookSource
    from medium_app.batch.workbook_copy import WorkbookCopySink

    has_macros = isinstance(source, WorkbookSource) and source.has_macros
    if has_macros != (suffix == ".xlsm"):  # Excel refuses a file with the wrong one
        raise ValueError(f"the output must be named {'.xlsm' if has_macros else '.xlsx'}")
    sink = (
        WorkbookCopySink(file, source.archive, way)
        if isinstance(source, WorkbookSource)
        else NewWorkbookSink(file, decimal, width)
    )
    try:
        yield sink
    finally:
        sink.abandon()


def _write_block(block: Block, sink: Sink, layout: Layout, calculator: Calculator) -> None:
    above = min(max(layout.first_data_row - block.first, 0), len(block.rows))
    if above:
        new = dict(zip((layout.header_row, layout.units_row), calculator.headings(), strict=True))
        for at in range(above):
            cells = new.get(block.first + at, [])
            sink.write(block.part(at, at + 1), [NewColumn([cell]) for cell in cells])
    if data := block.part(above) if above < len(block.rows) else None:
        sink.write(data, calculator.columns(data))


def _usual_width(rows: list[Row]) -> int:
    return min(statistics.multimode(len(row) for row in rows if not is_blank(row)), default=0)


def _described(name: str, unit: Unit) -> str:
    if name != "p":
        return unit.label or "parts of 1"
    return f"{unit.label} " + (f"above {unit.offset:g} Pa" if unit.offset else "(absolute)")


def add_properties(
    log: Path,
    output: Path | None,
    request: Request,
    choices: Choices,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    on_progress: Callable[[float], None] = lambda share: None,
) -> list[str]:
    """Writes the log with its new columns to `output` or standard output; returns a summary."""
    suffix = output.suffix.lower() if output else ""
    if suffix in _UNWRITABLE_SUFFIXES:
        raise ValueError(f"the output is xlsx or delimited text, not {suffix}")
    # The output is opened first and so replaced last, when the log, which it may be, is closed.
    target = atomic_write(output, "wb") if output else nullcontext(sys.stdout.buffer)
    with target as file, ExitStack() as stack:
        source = stack.enter_context(_open_source(log, sheet, encoding))
        try:
            way, sample, layout = _choose_way(source, choices)
        except ValueError as error:
            if isinstance(source, TextSource) and source.code_page_assumed:
                raise ValueError(f"{error} If letters look wrong, give --encoding.") from None
            raise
        is_text = isinstance(source, TextSource)
        readers, decimal = number_readers(sample, layout, choices, way if is_text else None)
        usual_width = _usual_width(sample[layout.first_data_row :]) if is_text else None
        calculator = Calculator(request, layout, readers, usual_width)
        width = len(layout.headings) if is_text else max(map(len, sample))
        sink = stack.enter_context(_open_sink(file, suffix, source, way, decimal, width))
        for block in source.blocks(way):
            _write_block(block, sink, layout, calculator)
            on_progress(source.progress())
        sink.finish()
    inputs = [
        f"{column.name} from {column.heading!r}, in {_described(column.name, column.unit)}"
        for column in layout.inputs
    ]
    for name, value in choices.fixed.items():
        inputs.append(f"{name} is {value:.9g} {INPUT_KINDS[name].si}".rstrip() + " in every row")
    return [*([] if is_text else [f"sheet {way!r}"]), *inputs, *calculator.summary()]
