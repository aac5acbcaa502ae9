"""A function's contract as lines of text, for a comment in any language."""

import textwrap

from ctypes_abi.schema import Function, Parameter

WIDTH = 92


def _paragraph(label: str, text: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=label, subsequent_indent=" " * len(label))


def contract(function: Function, parameters: tuple[Parameter, ...], optional: str) -> list[str]:
    """`optional` is the language's words for a parameter that the caller need not supply."""
    lines = _paragraph("", function.summary)
    width = max((len(p.name) for p in parameters), default=0)
    for p in parameters:
        label = f"  {'out' if p.written else 'in '}  {p.name:{width}}  "
        lines += _paragraph(label, f"{p.meaning}; {optional}" if p.optional else p.meaning)
    lines += _paragraph("Returns: ", function.returns.meaning)
    return lines + _paragraph("Source: ", function.source)
