"""The native models. Each module here lists one family in MODELS; its C is in ../src."""

import importlib
import pkgutil
from functools import cache

from fmu_build.declaration import Model


@cache
def all_models() -> dict[str, Model]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    modules = (importlib.import_module(f"{__name__}.{name}") for name in names)
    return {model.name: model for module in modules for model in getattr(module, "MODELS", ())}


def find_model(name: str) -> Model:
    """In any letter case."""
    for model in all_models().values():
        if model.name.lower() == name.lower():
            return model
    raise ValueError(f"there is no model {name!r}; choose from {', '.join(all_models())}")
