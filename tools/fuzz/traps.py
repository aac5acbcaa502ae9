"""Valid inputs from a Fortran program that traps floating-point exceptions."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ctypes_abi import sdk
from medium import Medium
from medium.core import catalog
from medium.core.enums import Flag, Formulation
from medium.equations.constants import Tc, pc, rhoc
from tools.fuzz.build import PROGRAMS, Build, Finding, run
from tools.sweep import samples

FORTRAN = ("gfortran", "-O1", "-g", "-ffpe-trap=invalid,zero,overflow", "-ffpe-summary=none")


def program(folder: Path, compiler: str | None) -> Path:
    """Linked to the core as `compiler` builds it, or for None as it is installed."""
    build = Build(folder, (), kernels=True, compiler=compiler or "cc")
    objects = build.compile([PROGRAMS / "traps_support.c"])
    objects += build.library if compiler else [sdk.STATIC_LIBRARY]
    run(*FORTRAN, sdk.FORTRAN_MODULE, PROGRAMS / "traps.f90", *objects, "-o", "traps", cwd=folder)
    return folder / "traps"


def states(formulation: str, seed: int, count: int) -> samples.Array:
    """Rows of p to x: `count` from each of the sweep's sets, and as many beyond the range."""
    water, rng = Medium(formulation, refine=True, errors="nan"), np.random.default_rng(seed)
    beyond = Medium(formulation, refine=True, errors="extrapolate")
    sets = samples.WHOLE[formulation] | samples.DENSE[formulation]
    found = samples.join(
        *(draw(water, rng, count) for draw in sets.values()),
        samples.solve(water, "Trho", np.full(13, Tc), rhoc),
        samples.solve(water, "pT", np.full(13, pc), Tc),
        samples.solve(water, "Tx", Tc, np.repeat([0, 0.5, 1], 13)),
        samples.solve(beyond, "ph", rng.uniform(-1e7, 2e8, count), rng.uniform(-1e6, 9e6, count)),
    )
    found |= {"g": found["h"], "f": found["u"]}  # no pair has these
    rows = np.column_stack([found[name] for name in catalog.DIFFERENTIABLE])
    return rows[np.isfinite(rows).all(axis=1)]


def _media(tables: Sequence[Path]) -> Iterator[tuple[Formulation, object, int]]:
    for flags in (0, Flag.EXTRAPOLATE.value):
        yield Formulation.IF97, Formulation.IF97.value, flags
        yield Formulation.IF97, Formulation.IF97.value, flags | Flag.REFINE.value
        for source in (Formulation.IAPWS95.value, *tables):
            yield Formulation.IAPWS95, source, flags


def _require_armed(traps: Path) -> None:
    """A signalling NaN must trap, or silence would prove nothing."""
    path = traps.with_name("signalling")
    np.full(len(catalog.DIFFERENTIABLE), 0x7FF0_0000_0000_0001, np.uint64).tofile(path)
    try:
        run(traps, Formulation.IF97.value, 0, path)
    except Finding as finding:
        if "trap in pair" in str(finding):
            return
    raise Finding(f"{traps} does not trap")


def check(traps: Path, tables: Sequence[Path], seed: int, count: int) -> str:
    _require_armed(traps)
    files = {formulation: traps.with_name(formulation.name) for formulation in Formulation}
    for formulation, path in files.items():
        states(formulation.name, seed, count).tofile(path)
    total = 0
    for formulation, source, flags in _media(tables):
        solved, refused = map(int, run(traps, source, flags, files[formulation]).split())
        if solved < refused / 2:
            raise Finding(f"{source} solved only {solved} states, and refused {refused}")
        total += solved
    return f"{total} states, with no trap"
