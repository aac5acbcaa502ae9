"""An explanation's sections as plain data. What is undefined is None."""

import math
from typing import Any

from medium.explain.document import Block, Comparison, Line, Section, Table
from medium.explain.formula import as_text

VERSION = 1


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def section_record(section: Section, terms: bool) -> dict[str, Any]:
    kept = (b for b in section.blocks if terms or not (isinstance(b, Table) and b.term))
    return {
        "key": section.key,
        "title": section.title,
        "source": section.source,
        "blocks": list(map(_block, kept)),
    }


def _block(block: Block) -> dict[str, Any]:
    if isinstance(block, Line):
        return {
            "type": "line",
            "name": block.name,
            "formula": as_text(block.formula) if block.formula else None,
            "value": finite(block.value),
            "unit": block.unit,
            "meaning": block.meaning,
        }
    if isinstance(block, Comparison):
        numbers = {"value": finite(block.value), "limit": finite(block.limit)}
        return {"type": "comparison", **block._asdict(), **numbers}
    if isinstance(block, Table):
        return {
            "type": "table",
            "title": block.title,
            "term": as_text(block.term) if block.term else None,
            "columns": [{"name": column.name, "unit": column.unit} for column in block.columns],
            "rows": [list(map(finite, row)) for row in block.rows],
        }
    return {"type": "text", "text": block}
