"""Build step: the declared models as C structs, prototypes and tables."""

from fmu_build.declaration import FIRST_REFERENCE, FRAME, MAX_SIZE, Model, Role, Variable
from fmu_build.models import all_models
from medium.core.catalog import PAIR_CODES, PROPERTY_CODES
from medium.core.codegen.sources import BANNER, header

TYPES = {float: "STM_FMU_REAL", int: "STM_FMU_INTEGER", bool: "STM_FMU_BOOLEAN"}


def _functions(model: Model) -> dict[str, str]:
    """The model's C functions, by their member of stm_fmu_model."""
    if model.family:
        return {job: f"stm_{model.family}_{job}" for job in ("evaluate", "complete", "partial")}
    needs_start = any(state.start is None for state in model.having(Role.STATE).values())
    jobs = ("evaluate", "initialize") if needs_start else ("evaluate",)
    return {job: f"stm_{model.name}_{job}" for job in jobs}


def _declarations(model: Model) -> str:
    """The struct overlays the instance's values, one double for each value reference."""
    members = "".join(
        f"  double {v.c_name()}; /* {v.description} */\n"
        for reference, v in model.variables.items()
        if reference >= FIRST_REFERENCE
    )
    struct = f"stm_{model.name}"
    lines = [
        f"typedef struct {{\n  double time, frame[{FIRST_REFERENCE - 1}];\n{members}}} {struct};"
    ]
    if not model.family:
        lines += (f"int {f}(stm_fmu_context *, {struct} *);" for f in _functions(model).values())
    return "\n".join(lines)


def _row(reference: int, v: Variable) -> str:
    fields = {
        "name": f'"{v.name}"',
        "role": f"STM_FMU_{v.role.name}",
        "type": TYPES[v.type],
        "has_start": int(v.start is not None),
        "tunable": int(v.tunable),
        "stage": v.stage,
        "property": PROPERTY_CODES[v.property] if v.property else -1,
        "start": float(v.start or 0.0),
        "nominal": float(v.scale()),
        "min": "-DBL_MAX" if v.min is None else float(v.min),
        "max": "DBL_MAX" if v.max is None else float(v.max),
    }
    return f"  [{reference}] = {_initialiser(fields)},"


def _initialiser(fields: dict[str, object]) -> str:
    return "{" + ", ".join(f".{name} = {value}" for name, value in fields.items()) + "}"


def _definition(model: Model) -> str:
    name, functions = model.name, _functions(model)
    lines = [f"static const stm_fmu_variable {name}_variables[] = {{"]
    lines += [*(_row(reference, v) for reference, v in model.variables.items()), "};"]
    if not model.family:
        lines += (
            f"static int {name}_{job}(stm_fmu_context *context, double *values) "
            f"{{ return {function}(context, (stm_{name} *)values); }}"
            for job, function in functions.items()
        )
        functions = {job: f"{name}_{job}" for job in functions}
    states = list(model.having(Role.STATE))
    lines.append(f"static const unsigned {name}_states[] = {{{str(states or [0])[1:-1]}}};")
    fields = {
        "name": f'"{name}"',
        "fingerprint": f'"{model.fingerprint}"',
        "variables": f"{name}_variables",
        "count": max(model.variables) + 1,
        "states": f"{name}_states",
        "state_count": len(states),
        "status": model.references.get("status", 0),
        "pair": PAIR_CODES[model.pair] if model.pair else -1,
        **functions,
    }
    return "\n".join((*lines, f"static const stm_fmu_model {name} = {_initialiser(fields)};\n"))


def generate() -> dict[str, str]:
    models = all_models().values()
    limits = {
        **{f"AT_{v.name.upper()}": reference for reference, v in enumerate(FRAME)},
        "FIRST": FIRST_REFERENCE,
        "MAX_SIZE": MAX_SIZE,
        "MAX_VARIABLES": max(max(model.variables) + 1 for model in models),
        "MAX_STATES": max(1, *(len(model.having(Role.STATE)) for model in models)),
    }
    registry = ", ".join((*(f"&{model.name}" for model in models), "NULL"))
    files = {
        "fmu_limits.h": header(
            "fmu_limits", *(f"#define STM_FMU_{name} {value}" for name, value in limits.items())
        ),
        "fmu_models.h": header(
            "fmu_models",
            '#include "fmu_model.h"',
            *(_declarations(m) for m in models if not m.array),
        ),
        "fmu_models.c": "\n".join(
            (
                '#include <float.h>\n#include "fmu_models.h"\n#include "fmu_properties.h"\n',
                *map(_definition, models),
                f"const stm_fmu_model *const stm_fmu_models[] = {{{registry}}};\n",
            )
        ),
    }
    return {name: BANNER + text for name, text in files.items()}
