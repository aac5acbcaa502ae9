"""The routes of IF97 and their maps, as C."""

from medium.core.routing import maps
from medium.core.routing.routes import ROUTES, STEP_KERNELS, Route, Stage

RUNS_PER_ROW = 16
LAST_CELL = 2**15 - 1
NUMBER_OF_LIQUID_OR_WET = 15

KERNELS = list(STEP_KERNELS.values())
ARRAYS = {"liquid_line": maps.liquid_line().ravel()}


def _row_from_bits(name: str, rows: maps.Octaves) -> dict[str, int]:
    return {
        f"MAP_{name}_SHIFT": 53 - rows.rows_per_octave.bit_length(),
        f"MAP_{name}_OFFSET": (1023 + rows.first_octave) * rows.rows_per_octave - rows.first_row,
    }


CONSTANTS = {
    "MAP_RUNS": RUNS_PER_ROW,
    **_row_from_bits("COARSE", maps.COARSE),
    **_row_from_bits("FINE", maps.FINE),
    "MAP_SHEAR": maps.SHEAR,
    "MAP_S_ROW_WIDTH": maps.S_ROWS.width,
    "MAP_FIRST_S_ROW": maps.S_ROWS.first,
    "ROUTE_COUNT": 1 + max(map(len, ROUTES.values())),
    "ROUTE_HS_LIQUID": 1 + list(ROUTES["hs"]).index("1"),
    "ROUTE_HS_WET": 1 + list(ROUTES["hs"]).index("wet"),
    "ROUTE_LIQUID_OR_WET": NUMBER_OF_LIQUID_OR_WET,
}


def _scalar_call(stage: Stage) -> str:
    call = f"stm_k_{stage.kernel}({', '.join(f'at->{name}' for name in stage.inputs)})"
    if stage.kernel not in STEP_KERNELS:
        return f"at->{stage.outputs[0]} = {call};"
    stores = " ".join(f"at->{name} = r.{name};" for name in stage.outputs)
    return f"const {STEP_KERNELS[stage.kernel].struct} r = {call}; {stores}"


def _lane_call(stage: Stage) -> str:
    columns = ", ".join(f"at->{name}" for name in (*stage.inputs, *stage.outputs))
    return f"lanes->{stage.kernel}(n, {columns});"


def _functions(name: str, route: Route) -> str:
    scalar, lanes = (
        "".join(f"  if ({stage.when.value}) {{ {call(stage)} }}\n" for stage in route.stages)
        for call in (_scalar_call, _lane_call)
    )
    return (
        f"static void one_{name}(if97_values *at, if97_need need) {{\n"
        f"  (void)at, (void)need;\n{scalar}}}\n"
        f"static void many_{name}(const stm_lane_table *lanes, size_t n, if97_block *at, "
        f"if97_need need) {{\n  (void)lanes, (void)n, (void)at, (void)need;\n{lanes}}}\n"
    )


def _row(runs: list[tuple[tuple[int, int], str]], numbers: dict[str, int]) -> str:
    """The gaps before and after the runs become runs of route 0."""
    if 2 * len(runs) >= RUNS_PER_ROW or any(not 0 <= a <= z < LAST_CELL for (a, z), _ in runs):
        raise ValueError(f"the runs {runs} do not fit a row")
    cells = [end for (first, last), name in runs for end in ((first, 0), (last + 1, numbers[name]))]
    cells += [(LAST_CELL, 0)] * (RUNS_PER_ROW - len(cells))
    columns = (",".join(map(str, column)) for column in zip(*cells, strict=True))
    return "{{" + "},{".join(columns) + "}},\n"


def _map(pair: str) -> str:
    routes, rows, cells = ROUTES[pair], maps.route_map(pair), maps.AXES[pair][1]
    numbers = {name: k for k, name in enumerate(routes, 1)}
    numbers[maps.LIQUID_OR_WET] = NUMBER_OF_LIQUID_OR_WET
    entries = ", ".join(
        f"{{{r.region}, {r.dense:d}, {r.from_tie:d}, one_{pair}_{name}, many_{pair}_{name}}}"
        for name, r in routes.items()
    )
    table = "".join(_row(row, numbers) for row in rows)
    return (
        "".join(_functions(f"{pair}_{name}", route) for name, route in routes.items())
        + f"static const if97_row ROWS_{pair}[] = {{\n{table}}};\n"
        + f"#define MAP_{pair} {{ROWS_{pair}, {len(rows)}, {cells.width!r} * IF97_ROUNDER, "
        + f"{cells.first}, {{{{0}}, {entries}}}}}\n"
    )


def generate() -> dict[str, str]:
    includes = ("if97_routes.h", "kernels_if97_backward.h")
    table = ", ".join(f"[STM_PAIR_{pair.upper()}] = MAP_{pair}" for pair in ROUTES)
    return {
        "if97_maps.c": "".join(f'#include "{name}"\n' for name in includes)
        + "".join(map(_map, ROUTES))
        + f"const if97_map stm_if97_maps[] = {{{table}}};\n"
    }
