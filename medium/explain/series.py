"""The sums of n x^I y^J that make up IF97: their reduced variables and their terms."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from medium.core.catalog import PROPERTIES
from medium.equations.series import Series, Variable
from medium.explain.sheet import Sheet, unit_of
from medium.explain.tracing import Traced

Reduced = dict[Variable | None, tuple[Any, Any]]
"""For each variable: the reduced quantity, and the base of its powers."""

_LETTERS = {"p": "pi", "T": "theta", "rho": "delta", "h": "eta", "s": "sigma"}


def reduce_inputs(sheet: Sheet, equations: Sequence[Series], inputs: Mapping[str, Any]) -> Reduced:
    """Shows each reducing constant and reduced quantity once."""
    variables = [variable for series in equations for variable in (series.x, series.y) if variable]
    variables.sort(key=lambda variable: list(inputs).index(variable.name))
    stars: dict[tuple[str, float], Any] = {}
    reduced: Reduced = {None: (1, 1)}
    for variable in variables:
        name, z = variable.name, inputs[variable.name]
        own = list(dict.fromkeys(other.star for other in variables if other.name == name))
        number = str(own.index(variable.star) + 1) if len(own) > 1 else ""
        is_new = (name, variable.star) not in stars
        if is_new:
            stars[name, variable.star] = sheet.given(
                f"{name}{number}_star", variable.star, unit_of(name)
            )
        traced = replace(variable, star=stars[name, variable.star])
        ratio = (replace(traced, form="ratio") if traced.form == "log" else traced).reduced(z)
        if is_new:
            inverse = name == "T" and variable.form == "inverse"
            meaning = (
                f"{'inverse ' * (variable.form == 'inverse')}reduced {PROPERTIES[name].meaning}"
            )
            letter = "tau" if inverse else _LETTERS[name]
            sheet.show(letter + number, ratio, "", meaning.replace("specific ", ""))
        reduced[variable] = ratio, traced(z)
    return reduced


def tabulate(
    sheet: Sheet,
    series: Series,
    reduced: Reduced,
    values: Sequence[Sequence[float]],
    title: str = "Terms",
    **layout: Any,
) -> Traced:
    """The table of a series, with the exponents of only the variables that it has."""
    x, y = reduced[series.x][1], reduced[series.y][1]
    if series.x and series.y:
        return sheet.terms(
            title, "I J n", lambda I, J, n: n * x**I * y**J, series.terms, values, **layout
        )
    letter, base = ("I", x) if series.x else ("J", y)
    rows = [(I if series.x else J, n) for I, J, n in series.terms]
    return sheet.terms(title, f"{letter} n", lambda e, n: n * base**e, rows, values, **layout)


def show_series(sheet: Sheet, series: Series, values: Sequence[float]) -> None:
    """A backward or boundary equation, from its inputs to its result."""
    given = dict(zip(series.inputs, values, strict=False))
    inputs = {name: sheet.known(name, value) for name, value in given.items()}
    reduced = reduce_inputs(sheet, [series], inputs)
    terms = [(term,) for term in series.term_values(*given.values())]
    term = tabulate(sheet, series, reduced, terms)
    total = sheet.show_sum("S", series.scaled_derivative(tuple(given.values()), 0, 0), term)
    name = series.output.name
    star = sheet.given(f"{name}_star", series.output.star, unit_of(name))
    sheet.show_property(name, replace(series.output, star=star)(total))
