"""Formulas as trees, and their two notations: Python-like text and MathML."""

import re
from html import escape
from typing import Any, NamedTuple


class Formula(NamedTuple):
    """An operator or function with its operands; or "name" or "number" with that one item."""

    operation: str
    operands: tuple[Any, ...]


_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_RANKS = {"+": _SUM, "-": _SUM, "neg": _SUM, "*": _PRODUCT, "/": _PRODUCT, "**": _POWER}

_GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "Gamma": "Γ",
    "delta": "δ",
    "Delta": "Δ",
    "epsilon": "ε",
    "theta": "θ",
    "eta": "η",
    "kappa": "κ",
    "lambda": "λ",
    "mu": "μ",
    "nu": "ν",
    "xi": "ξ",
    "pi": "π",
    "rho": "ρ",
    "sigma": "σ",
    "tau": "τ",
    "phi": "φ",
    "chi": "χ",
    "psi": "ψ",
}
_GREEK_WORD = re.compile("|".join(_GREEK))
_SPELLED_OUT = {"cp": "c_p", "cv": "c_v", "pKw": "pK_w", "prandtl": "Pr", "Delta_chi": "Deltachi"}
_PRIMES = {"liquid": "′", "vapour": "″"}
_FUNCTIONS = {"log": "ln", "atan": "arctan"}


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    text = repr(float(value)).removesuffix(".0")
    return re.sub(r"e\+?(-?)0*", r"e\1", text)


def rounded(value: float, digits: int) -> str:
    """With at most `digits` significant digits; "n/a" for what is undefined."""
    return "n/a" if value != value else exact(float(f"{value + 0.0:.{digits}g}"))


def _negated(formula: Formula) -> Formula | None:
    """The formula without its leading minus sign, if it has one."""
    operation, operands = formula
    if operation == "neg":
        negated: Formula = operands[0]
        return negated
    if operation == "number" and operands[0] < 0:
        return Formula("number", (-operands[0],))
    if operation in ("*", "/") and (first := _negated(operands[0])):
        return Formula(operation, (first, operands[1]))
    return None


def _signed(formula: Formula) -> Formula:
    """With minus signs in front of products, and a + -b as a - b."""
    if positive := _negated(formula):
        return Formula("neg", (positive,))
    if formula.operation == "+" and (second := _negated(formula.operands[1])):
        return Formula("-", (formula.operands[0], second))
    if formula.operation == "+" and formula.operands[1].operation in ("+", "-"):
        first, (operation, (second, third)) = formula.operands
        return _signed(Formula(operation, (Formula("+", (first, second)), third)))
    return formula


def _rank(formula: Formula) -> int:
    return _RANKS.get(_signed(formula).operation, _ATOM)


def as_text(formula: Formula, least: int = _SUM) -> str:
    """Python's notation, in brackets if it binds less tightly than `least`."""
    operation, operands = _signed(formula)
    if _rank(formula) < least:
        return f"({as_text(formula)})"
    first, last = operands[0], operands[-1]
    match operation:
        case "name":
            return str(first)
        case "number":
            return exact(first)
        case "neg":
            return f"-{as_text(first, _PRODUCT)}"
        case "+" | "-":
            return f"{as_text(first)} {operation} {as_text(last, _PRODUCT)}"
        case "*":
            return f"{as_text(first, _PRODUCT)}*{as_text(last, _PRODUCT)}"
        case "/":
            return f"{as_text(first, _PRODUCT)}/{as_text(last, _POWER)}"
        case "**":
            return f"{as_text(first, _ATOM)}**{as_text(last, _ATOM)}"
    return f"{operation}({as_text(first)})"


def _identifier(word: str) -> str:
    if _GREEK_WORD.sub("", word) in ("", "d"):
        letters = _GREEK_WORD.sub(lambda found: _GREEK[found[0]], word)
        return f"<mrow>{''.join(f'<mi>{letter}</mi>' for letter in letters)}</mrow>"
    return f"<mn>{word}</mn>" if word.isdigit() else f"<mi>{escape(word)}</mi>"


def symbol_mathml(name: str) -> str:
    """A name such as gammar_pitau, h_liquid, mu0 or drho_dp as the releases would print it."""
    if slope := re.fullmatch(r"d([a-z]+)_d([a-z]+)(_TR)?", name):
        of, by = (f"<mrow><mo>∂</mo>{_identifier(word)}</mrow>" for word in slope.group(1, 2))
        held = symbol_mathml("T_R" if slope[3] else "T")
        return f"<msub>{_bracketed(f'<mfrac>{of}{by}</mfrac>')}{held}</msub>"
    base, *rest = _SPELLED_OUT.get(name, name).split("_")
    if rest and rest[0] in _PRIMES:
        return f"<mrow>{_identifier(base)}<mtext>{_PRIMES[rest[0]]}</mtext></mrow>"
    above = ""
    if rest == ["star"]:
        above, rest = "<mo>∗</mo>", []
    if part := re.fullmatch(r"(gamma|phi)([or])", base):
        base, above = part[1], f'<mi mathvariant="normal">{part[2]}</mi>'
    elif numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+)", base):
        base, rest = numbered[1], [numbered[2], *rest]
    below = "<mo>,</mo>".join(map(_identifier, rest))
    tag = f"m{'sub' * bool(below)}{'sup' * bool(above)}"
    scripts = (f"<mrow>{below}</mrow>" if below else "") + above
    return f"<{tag}>{_identifier(base)}{scripts}</{tag}>" if scripts else _identifier(base)


def _bracketed(markup: str, left: str = "(", right: str = ")") -> str:
    # Only a tall content stretches its brackets: without a math font they would look ragged.
    fixed = "" if "<mfrac" in markup else ' stretchy="false"'
    return f"<mrow><mo{fixed}>{left}</mo>{markup}<mo{fixed}>{right}</mo></mrow>"


def _number_mathml(value: float) -> str:
    digits, _, exponent = rounded(value, 15).partition("e")
    if not exponent:
        return f"<mn>{digits}</mn>"
    power = f"<msup><mn>10</mn><mn>{exponent.replace('-', '−')}</mn></msup>"
    return power if digits == "1" else f"<mrow><mn>{digits}</mn><mo>×</mo>{power}</mrow>"


def as_mathml(formula: Formula, least: int = _SUM) -> str:
    """One MathML element, without the <math> around it."""
    operation, operands = _signed(formula)
    if _rank(formula) < least:
        return _bracketed(as_mathml(formula))
    first, last = operands[0], operands[-1]
    match operation:
        case "name":
            return symbol_mathml(first)
        case "number":
            return _number_mathml(first)
        case "neg":
            return f"<mrow><mo>−</mo>{as_mathml(first, _PRODUCT)}</mrow>"
        case "+" | "-":
            sign = operation.replace("-", "−")
            return f"<mrow>{as_mathml(first)}<mo>{sign}</mo>{as_mathml(last, _PRODUCT)}</mrow>"
        case "*":
            right = as_mathml(last, _PRODUCT)
            numeric = re.match(r"(<mrow>|<msup>)*<mn>", right)
            times = "<mo>⋅</mo>" if numeric else '<mspace width="0.17em"></mspace>'
            return f"<mrow>{as_mathml(first, _PRODUCT)}{times}{right}</mrow>"
        case "/":
            return f"<mfrac>{as_mathml(first)}{as_mathml(last)}</mfrac>"
        case "**":
            base = as_mathml(first, _ATOM)
            base = _bracketed(base) if base.startswith(("<msup", "<msubsup")) else base
            return f"<msup>{base}{as_mathml(last)}</msup>"
        case "sqrt":
            return f"<msqrt>{as_mathml(first)}</msqrt>"
        case "abs":
            return _bracketed(as_mathml(first), "|", "|")
        case "sum":
            return f"<mrow><mo>∑</mo>{as_mathml(first, _PRODUCT)}</mrow>"
    function = _FUNCTIONS.get(operation, operation)
    return f"<mrow><mi>{function}</mi>{_bracketed(as_mathml(first))}</mrow>"
