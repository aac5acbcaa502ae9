"""The routes: which kernels run, in which order, for each pair and subregion."""

from enum import Enum
from functools import partial
from typing import NamedTuple

from medium.core.codegen.kernel import Kernel
from medium.core.routing import steps
from medium.equations.if97 import BACKWARD, basic


class When(Enum):
    """The condition in C under which a stage runs."""

    ALWAYS = "true"
    FOR_T = "need >= IF97_NEED_T"
    FOR_STATE = "need >= IF97_NEED_STATE"
    REFINING = "need == IF97_NEED_EXACT"


class Stage(NamedTuple):
    """Kernels read and write the values of a point by their names."""

    kernel: str
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    when: When


class Route(NamedTuple):
    region: int
    stages: tuple[Stage, ...]
    dense: bool = False
    """Wet steam above 623.15 K."""
    from_tie: bool = False
    """It starts from the table of tie lines."""


GIBBS = {1: basic.region1, 2: basic.region2}
SUBREGIONS = ("1", "2a", "2b", "2c", "3a", "3b")


def _step_kernels() -> list[Kernel]:
    found = [Kernel("step4_hs", steps.tie, True), Kernel("step4_dense_hs", steps.dense_tie, True)]
    for region, equation in GIBBS.items():
        found.append(Kernel(f"step{region}_hs", partial(steps.gibbs_hs, equation), True))
        for z in "hs":
            step = partial(steps.along_isobar, equation, z)
            found.append(Kernel(f"step{region}_p{z}", step, True, names=("p", z, "T")))
    for pair in ("ph", "ps", "hs"):
        step3 = partial(steps.helmholtz, pair)
        found.append(Kernel(f"step3_{pair}", step3, True, names=(*pair, "v", "T")))
    return found


STEP_KERNELS = {kernel.name: kernel for kernel in _step_kernels()}


def _backward(name: str, when: When = When.ALWAYS) -> Stage:
    return Stage(name, BACKWARD[name].inputs, (BACKWARD[name].output.name,), when)


def _newton(name: str, when: When = When.REFINING) -> tuple[Stage, ...]:
    kernel = STEP_KERNELS[name]
    return 2 * (Stage(name, kernel.inputs, tuple(kernel.outputs), when),)


def _single_phase(pair: str, name: str) -> Route:
    """From (h,s), "2cb" takes p from subregion 2c and then T from 2b."""
    region = int(name[0])
    if pair == "hs":
        of_p, of_T = name[:2], name[0] + name[1:][-1:]
        stages = [_backward(f"p{of_p}_hs"), _backward(f"T{of_T}_ph", When.FOR_T)]
    else:
        stages = [_backward(f"T{name}_{pair}")]
    if region == 3:
        stages.append(_backward(f"v{name}_p{pair[1]}", When.FOR_STATE))
    return Route(region, (*stages, *_newton(f"step{region}_{pair}")))


TSAT = Stage("Tsat", ("p",), ("T",), When.ALWAYS)
PSAT = Stage("psat", ("T",), ("p",), When.ALWAYS)
WET_ON_ISOBAR = {"wet": Route(4, (TSAT,)), "dense": Route(4, (TSAT,), dense=True)}
ONLY_HS = {
    "2cb": _single_phase("hs", "2cb"),
    "wet": Route(4, (*_newton("step4_hs", When.ALWAYS), PSAT), from_tie=True),
    "exhaust": Route(4, (_backward("Tsat_hs"), *_newton("step4_hs"), PSAT)),
    "dense": Route(4, (*_newton("step4_dense_hs", When.ALWAYS), PSAT), dense=True, from_tie=True),
}

ROUTES: dict[str, dict[str, Route]] = {
    **{
        pair: {name: _single_phase(pair, name) for name in SUBREGIONS}
        | (ONLY_HS if pair == "hs" else WET_ON_ISOBAR)
        for pair in ("ph", "ps", "hs")
    },
    "pT": {"1": Route(1, ()), "2": Route(2, ())},
}
