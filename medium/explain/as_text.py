"""An explanation as plain ASCII text, whose formulas read as Python."""

import textwrap
from collections.abc import Iterator, Sequence

from medium.explain.document import Block, Comparison, Line, Section, Table
from medium.explain.formula import as_text, exact, rounded

WIDTH = 100
_MEANING_COLUMN = 46


def quantity(value: float, unit: str, digits: int) -> str:
    return f"{rounded(value, digits)} {unit if value == value else ''}".rstrip()


def cells(table: Table, digits: int) -> list[list[str]]:
    return [
        [
            exact(value) if column.exact else rounded(value, digits)
            for column, value in zip(table.columns, row, strict=True)
        ]
        for row in table.rows
    ]


def document_text(heading: str, sections: Sequence[Section], digits: int, terms: bool) -> str:
    lines = [heading]
    for section in sections:
        title = f"{section.title} [{section.key}]"
        lines += ["", title, "-" * len(title), *filter(None, [section.source])]
        for block in section.blocks:
            lines += (f"  {line}".rstrip() for line in _block(block, digits, terms))
    return "\n".join(lines)


def _block(block: Block, digits: int, terms: bool) -> Iterator[str]:
    if isinstance(block, Line):
        formula = [as_text(block.formula)] if block.formula else []
        value = quantity(block.value, block.unit, block.digits(digits))
        whole = " = ".join([block.name, *formula, value])
        if len(whole) <= WIDTH - 2:
            yield from _with_meaning(whole, block.meaning)
        else:
            indent = " " * len(block.name)
            yield from _wrapped(f"{block.name} = {formula[0]}", f"{indent}   ")
            yield from _with_meaning(f"{indent} = {value}", block.meaning)
    elif isinstance(block, Comparison):
        limit = [block.limit_name] * bool(block.limit_name)
        limit.append(quantity(block.limit, block.unit, digits))
        left = f"{block.name} = {quantity(block.value, block.unit, digits)}"
        yield from _with_meaning(f"{left}  {block.relation}  {' = '.join(limit)}", block.meaning)
    elif not isinstance(block, Table):
        yield from _wrapped(block)
    elif terms or not block.term:
        yield from _table(block, digits)


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, WIDTH - 2, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _with_meaning(text: str, meaning: str) -> list[str]:
    joined = f"{text:<{_MEANING_COLUMN - 2}}  {meaning}".rstrip()
    if len(joined) <= WIDTH - 2:
        return [joined]
    return [text, " " * min(_MEANING_COLUMN, max(WIDTH - 2 - len(meaning), 4)) + meaning]


def _table(table: Table, digits: int) -> Iterator[str]:
    yield ""
    yield from _wrapped(table.title + (f": {as_text(table.term)}" if table.term else ""), "    ")
    header = [name + f" [{unit}]" * bool(unit) for name, unit, _ in table.columns]
    rows = [header, *cells(table, digits)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
    yield ""
