"""Saturation, compressed-water and superheated-steam tables, as text, CSV or HTML."""

import csv
import html
import io
import itertools
import math
from typing import NamedTuple

from medium import Medium, RangeError, State
from medium.equations import constants
from medium_app import display
from medium_app.display import UnitSystem
from medium_app.units import Kind, Unit, parse_series

MAX_ROWS = 100_000

# The rows of each table by default, in metric and in US units.
_GRIDS = {
    ("saturation", "T"): ("0.01, 5:370:5, 373.946 degC", "32.018, 40:700:10, 705.1028 degF"),
    ("saturation", "p"): (
        "0.01:0.1:0.01, 0.2:1:0.1, 1.5:5:0.5, 6:20:1, 25:50:5, 60:220:10, 220.64 bar",
        "0.1, 0.2, 0.5, 1:10:1, 14.696, 20:100:10, 150:500:50, 600:3200:100 psia",
    ),
    ("compressed", "T"): ("0.01, 20:360:20 degC", "32.018, 50:700:50 degF"),
    ("compressed", "p"): (
        "1, 10, 25, 50:200:50, 300, 500, 1000 bar",
        "14.696, 100, 500:3000:500, 5000, 10000 psia",
    ),
    ("superheated", "T"): ("50:800:50 degC", "200:1400:100 degF"),
    ("superheated", "p"): (
        "0.1, 0.5, 1, 2, 5, 10:200:10, 250, 300, 400 bar",
        "1, 5, 14.696, 50, 100:1000:100, 1500:3000:500, 4000, 5000 psia",
    ),
}
_FROM_ARBITRARY_ZERO = ("T", "h", "s", "u", "g", "f")
_TITLES = {
    "saturation": "Saturated water and steam",
    "compressed": "Compressed water",
    "superheated": "Superheated steam",
}


class Section(NamedTuple):
    """Rows of SI values, each with a remark. In a single-phase table they share a pressure."""

    p: float | None
    rows: list[tuple[list[float], str]]


class SteamTable(NamedTuple):
    title: str
    columns: list[tuple[str, Unit]]
    sections: list[Section]
    pressure_unit: Unit


def default_grid(table: str, name: str, system: UnitSystem) -> list[float]:
    kind = Kind.PRESSURE if name == "p" else Kind.TEMPERATURE
    return parse_series(_GRIDS[table, name][system == UnitSystem.US], kind)


def _values(state: State, properties: list[tuple[str, Unit]]) -> list[float]:
    return [float(getattr(state, name)) for name, _ in properties]


def _split(
    chosen: list[tuple[str, Unit]], system: UnitSystem
) -> tuple[dict[str, Unit], list[tuple[str, Unit]]]:
    """The units of p and T, which every table has, and the other properties."""
    axes = {name: dict(chosen).get(name) or display.unit_of(name, system) for name in ("p", "T")}
    return axes, [(name, unit) for name, unit in chosen if name not in (*axes, "phase")]


def saturation_table(
    medium: Medium,
    by: str,
    points: list[float] | None,
    chosen: list[tuple[str, Unit]],
    system: UnitSystem,
) -> SteamTable:
    """A row for each pressure or temperature. Default rows outside the range are left out."""
    axes, properties = _split(chosen, system)
    leading = [(name, axes[name]) for name in (by, "T" if by == "p" else "p")]
    columns = list(leading)
    for name, unit in properties:
        sides = ("liquid", "evaporation", "vapour") if name == "h" else ("liquid", "vapour")
        columns += [(f"{name}_{side}", unit) for side in sides]
    rows = []
    for point in points or default_grid("saturation", by, system):
        try:
            line = medium.saturation(**{by: point})
        except RangeError:
            if points:
                raise
            continue
        row = _values(line.liquid, leading)
        phases = _values(line.liquid, properties), _values(line.vapour, properties)
        for (name, _), liquid, vapour in zip(properties, *phases, strict=True):
            row += [liquid, vapour - liquid, vapour] if name == "h" else [liquid, vapour]
        rows.append((row, ""))
    return SteamTable(_TITLES["saturation"], columns, [Section(None, rows)], axes["p"])


def _isobar(
    medium: Medium, steam: bool, p: float, temperatures: list[float], strict: bool
) -> list[tuple[State, str]]:
    """The states on one side of saturation or, above the critical pressure, of its temperature."""
    states, boundary = [], constants.Tc
    if p < constants.pc:
        saturated = medium.replace(errors="nan").state_px(p, float(steam))
        boundary = float(saturated.T) if saturated.status == 0 else -math.inf
        if saturated.status == 0:
            states.append((saturated, "saturated"))
        elif p > constants.pt:  # beyond a table's range, so the side is unknown
            if strict:
                medium.state_px(p, 0.0)
            return []
    for T in temperatures:
        if (boundary < T) == steam:
            try:
                states.append((medium.state_pT(p, T), ""))
            except RangeError:
                if strict:
                    raise
    return sorted(states, key=lambda entry: float(entry[0].T))


def single_phase_table(
    medium: Medium,
    table: str,
    pressures: list[float] | None,
    temperatures: list[float] | None,
    chosen: list[tuple[str, Unit]],
    system: UnitSystem,
) -> SteamTable:
    """A section for each pressure. A state out of range is an error only if it was asked for."""
    axes, properties = _split(chosen, system)
    columns = [("T", axes["T"]), *properties]
    isobars = pressures or default_grid(table, "p", system)
    isotherms = temperatures or default_grid(table, "T", system)
    if len(isobars) * len(isotherms) > MAX_ROWS:
        raise ValueError(f"a table may have at most {MAX_ROWS:,} rows")
    steam, sections = table == "superheated", []
    for p in isobars:
        states = _isobar(medium, steam, p, isotherms, strict=bool(temperatures))
        if pressures and not states:
            _isobar(medium, steam, p, isotherms, strict=True)
            where = display.format_quantity(p, "p", system)
            raise ValueError(
                f"there is no {_TITLES[table].lower()} at {where} and these temperatures"
            )
        if states:
            sections.append(Section(p, [(_values(state, columns), note) for state, note in states]))
    return SteamTable(_TITLES[table], columns, sections, axes["p"])


def _shown(table: SteamTable, values: list[float]) -> list[float]:
    """In the columns' units. Rounding keeps 0 °C from being 5.7e-14 °C."""
    return [
        round(unit.from_si(value), 10) if unit.offset else unit.from_si(value)
        for (_, unit), value in zip(table.columns, values, strict=True)
    ]


def _printed(table: SteamTable, digits: int) -> list[list[tuple[list[str], str]]]:
    """Each section's rows, set as in a book.

    The first column is the round number that was asked for. An energy or an entropy counts from an
    arbitrary zero, so it keeps the decimals of its largest value and not its significant digits.
    """
    shown = [[(_shown(table, row), note) for row, note in rows] for _, rows in table.sections]
    symbols = [name.partition("_")[0] for name, _ in table.columns]
    largest = {symbol: 1.0 for symbol in symbols if symbol in _FROM_ARBITRARY_ZERO}
    for row, _ in itertools.chain(*shown):
        for symbol, value in zip(symbols, row, strict=True):
            if symbol in largest and math.isfinite(value):
                largest[symbol] = max(largest[symbol], abs(value))

    def cell(symbol: str, value: float) -> str:
        if symbol == "region" or not abs(value) < 10 ** (digits - 1):
            return display.format_number(value, digits)
        if symbol in largest:
            return f"{value:z.{max(digits - len(str(int(largest[symbol]))), 0)}f}"
        return f"{value:#.{digits}g}".removesuffix(".")

    def cells(row: list[float], note: str) -> list[str]:
        first = display.format_number(row[0], digits if note else max(digits, 7))
        return [first, *map(cell, symbols[1:], row[1:])]

    return [[(cells(row, note), note) for row, note in rows] for rows in shown]


def _caption(table: SteamTable, p: float) -> str:
    unit = table.pressure_unit
    return f"p = {display.format_number(unit.from_si(p))} {unit.label}"


def as_text(table: SteamTable, source: str, digits: int) -> str:
    names = [name.replace("_evaporation", "_evap") for name, _ in table.columns]
    head = [(names, ""), ([unit.label for _, unit in table.columns], "")]
    bodies = _printed(table, digits)
    every = [cells for body in (head, *bodies) for cells, _ in body]
    widths = [max(map(len, column)) for column in zip(*every, strict=True)]
    lines = [f"{table.title} ({source})"]
    for section, body in zip(table.sections, bodies, strict=True):
        lines += [""] if section.p is None else ["", _caption(table, section.p)]
        for cells, note in head + body:
            lines.append("  ".join([*map(str.rjust, cells, widths), note]).rstrip())
    return "\n".join(lines) + "\n"


def as_csv(table: SteamTable, source: str, digits: int) -> str:
    """One header and one row for each state, which `batch` can read. It names no source."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    by_isobar = any(section.p is not None for section in table.sections)
    columns = [("p", table.pressure_unit)] * by_isobar + table.columns
    headings = [f"{name} [{unit.label}]" if unit.label else name for name, unit in columns]
    writer.writerow([*map(display.to_ascii, headings), *["note"] * by_isobar])
    flat = table._replace(columns=columns)
    for p, rows in table.sections:
        for values, note in rows:
            cells = [
                "" if math.isnan(value) else display.format_number(value, digits)
                for value in _shown(flat, values if p is None else [p, *values])
            ]
            writer.writerow(cells + [note] * by_isobar)
    return text.getvalue()


_STYLE = """\
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif; }
main { display: flex; flex-wrap: wrap; gap: 1.5rem 2.5rem; align-items: flex-start; }
body { margin: 1rem; }
table { border-spacing: 0; font-variant-numeric: tabular-nums; break-inside: avoid; }
caption { font-weight: 600; text-align: left; }
th, td { padding: .1rem .6rem; text-align: right; white-space: nowrap; }
thead th { position: sticky; top: 0; background: Canvas; box-shadow: 0 1px GrayText; }
th small { display: block; font-weight: normal; }
tbody tr:nth-child(even) { background: #8882; }
.saturated { font-style: italic; }"""


def as_html(table: SteamTable, source: str, digits: int) -> str:
    """A page that stands alone."""
    head = ""
    for name, unit in table.columns:
        symbol, _, side = name.rpartition("_")
        is_sided = side in ("liquid", "vapour", "evaporation")
        label = f"{symbol}<sub>{side}</sub>" if is_sided else name
        head += f'<th scope="col">{label}<small>{html.escape(unit.label)}</small></th>'
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{table.title}</title>\n<style>\n{_STYLE}\n</style>",
        f"<h1>{table.title}</h1>\n<p>{html.escape(source)}</p>\n<main>",
    ]
    for (p, _), rows in zip(table.sections, _printed(table, digits), strict=True):
        caption = "" if p is None else f"<caption>{html.escape(_caption(table, p))}</caption>"
        lines.append(f"<table>{caption}\n<thead><tr>{head}</tr></thead>\n<tbody>")
        for (first, *others), note in rows:
            start = f'<tr class="{note}"><th scope="row">sat. ' if note else '<tr><th scope="row">'
            lines.append(
                f"{start}{first}</th>{''.join(f'<td>{cell}</td>' for cell in others)}</tr>"
            )
        lines.append("</tbody></table>")
    return "\n".join([*lines, "</main>\n</html>\n"])
