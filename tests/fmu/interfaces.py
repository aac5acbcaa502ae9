"""`python -m tests.fmu.interfaces` pins new variables. It never removes or changes a line."""

from pathlib import Path

from fmu_build.models import all_models

PINNED = Path(__file__).parent / "data" / "interfaces.txt"


def current():
    return [
        f"{name} {reference} {v.name} {'output' if v.is_output else v.role.name.lower()} "
        f"{v.type.__name__} {v.unit}".strip()
        for name, model in all_models().items()
        for reference, v in model.variables.items()
    ]


if __name__ == "__main__":
    pinned = PINNED.read_text().splitlines()
    PINNED.write_text("".join(f"{line}\n" for line in dict.fromkeys(pinned + current())))
