"""An explanation as an HTML fragment with MathML, for notebooks and the web page."""

import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from medium.explain.as_text import cells, quantity
from medium.explain.document import Block, Comparison, Line, Section, Table
from medium.explain.formula import as_mathml, symbol_mathml

# What the state was solved by is open; what led up to it or follows from it is a click away.
_FOLDED = re.compile(r"saturation|viscosity|conductivity|ioniz.*|dielectric|surface.*|properties")
_RAISED = str.maketrans("236", "²³⁶")


def style_sheet() -> str:
    return files(__package__).joinpath("explanation.css").read_text(encoding="utf-8")


def document_html(heading: str, sections: Sequence[Section], digits: int, terms: bool) -> str:
    parts = ['<div class="stm-explanation">']
    if heading:
        parts.append(f'<p class="stm-heading">{escape(heading)}</p>')
    for section in sections:
        is_open = len(sections) <= 2 or not _FOLDED.fullmatch(section.key)
        parts.append(
            f'<details data-key="{section.key}"{" open" * is_open}><summary>'
            f"{escape(section.title)} <small>{escape(section.source)}</small></summary>"
            '<div class="stm-blocks">'
        )
        parts += (_block(block, digits, terms) for block in section.blocks)
        parts.append("</div></details>")
    return "".join([*parts, "</div>"])


def _math(*items: str) -> str:
    return f'<math displaystyle="true">{"<mo>=</mo>".join(filter(None, items))}</math>'


def _unit(unit: str) -> str:
    return re.sub(r"(?<=[a-zK])[236]", lambda power: power[0].translate(_RAISED), unit)


def _value(value: float, unit: str, digits: int) -> str:
    text = quantity(value, _unit(unit), digits)
    return f'<span class="stm-value">{escape(text)}</span>'


def _row(kind: str, statement: str, meaning: str) -> str:
    gloss = f'<span class="stm-meaning">{escape(meaning)}</span>' if meaning else ""
    return f'<div class="stm-{kind}"><span class="stm-statement">{statement}</span>{gloss}</div>'


def _block(block: Block, digits: int, terms: bool) -> str:
    if isinstance(block, Line):
        left = _math(symbol_mathml(block.name), as_mathml(block.formula) if block.formula else "")
        kind = "line" if block.formula or block.meaning else "constant"
        right = _value(block.value, block.unit, block.digits(digits))
        return _row(kind, f"{left} = {right}", block.meaning)
    if isinstance(block, Comparison):
        left = f"{_math(symbol_mathml(block.name))} = {_value(block.value, block.unit, digits)}"
        named = f"{_math(symbol_mathml(block.limit_name))} = " if block.limit_name else ""
        right = named + _value(block.limit, block.unit, digits)
        relation = f'<b class="stm-relation">{escape(block.relation)}</b>'
        return _row("line", f"<span>{left}</span> {relation} <span>{right}</span>", block.meaning)
    if not isinstance(block, Table):
        return f"<p>{escape(block)}</p>"
    return _table(block, digits) if terms or not block.term else ""


def _table(table: Table, digits: int) -> str:
    header = "".join(
        f'<th scope="col">{_math(symbol_mathml(name))}{f" [{_unit(unit)}]" * bool(unit)}</th>'
        for name, unit, _ in table.columns
    )
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in cells(table, digits))
    term = f"<div>{_math(symbol_mathml('term'), as_mathml(table.term))}</div>" if table.term else ""
    title = escape(table.title)
    return (
        f'<details class="stm-table"{" open" * (not table.term)}>'
        f"<summary>{title} ({len(table.rows)})</summary>"
        f'<div class="stm-scroll" tabindex="0" role="group" aria-label="{title}">{term}'
        f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table></div></details>"
    )
