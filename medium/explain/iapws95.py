"""The steps of an IAPWS-95 state."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from medium import Phase
from medium.equations import transport
from medium.equations.constants import Tc, pc, rhoc
from medium.equations.iapws95 import coefficients, helmholtz
from medium.equations.ops import exp, log
from medium.explain import correlations, iterations
from medium.explain.document import Section
from medium.explain.mixture import SIDES, compare_with_ends, mixture
from medium.explain.observation import Note, Observation
from medium.explain.potentials import PotentialSheet
from medium.explain.sheet import Sheet, unit_of

_Kind = tuple[str, Callable[..., Any], Sequence[Sequence[float]]]
"""A kind of term: the letters of its coefficients, its form, and their rows."""

SOURCE = "R6-95(2018), Eqs. (4) to (6), Tables 1 and 2"


def sections(seen: Observation) -> Iterator[Section]:
    state, tie_line = seen.state, seen.tie_line
    yield _phase(seen)
    yield from iterations.tie_line_search(seen)
    if tie_line and state.region == 4:
        at = tie_line.values
        phases = [
            _helmholtz(side, f"Saturated {side}: Helmholtz energy", at[f"rho_{side}"], at["T"])
            for side in SIDES
        ]
        yield from (_saturation(tie_line, phases), *phases, mixture(seen, tie_line))
    else:
        yield from iterations.newton(seen)
        if state.status < 0:
            return
        yield _helmholtz("potential", "Helmholtz energy", state.rho, state.T)
    yield from correlations.sections(state, 1 / helmholtz.surface(state.rho, transport.TR).p_rho)


def _phase(seen: Observation) -> Section:
    state = seen.state
    name = Phase(state.phase).name.lower().replace("_", "-")
    sheet = Sheet("region", f"Phase: {name}" if state.status == 0 else "Phase", "R6-95(2018)")
    sheet.say("One equation covers the whole fluid, so only the phase has to be settled.")
    for note in seen.notes:
        _show_decision(sheet, seen, note)
    if state.region == 4:
        sheet.say("The state is on or between the saturated phases.")
    elif state.region:
        sheet.say("The result, against the critical point and the saturation line:")
        sheet.compare("T", state.T, "T_c", Tc, "K")
        if state.medium.limits.T_sat_min <= state.T < Tc:
            boiling = state.medium.psat(state.T)
            sheet.compare("p", state.p, "p_sat", boiling, "Pa", "liquid above it, vapour below")
        else:
            sheet.compare("p", state.p, "p_c", pc, "Pa")
    return sheet.section


def _show_decision(sheet: Sheet, seen: Observation, note: Note) -> None:
    at = note.values
    if note.event == "IF97 seed":
        sheet.say(
            f"IF97 gives the first guess, in its region {at['region']:.0f}: T = {at['T']:.9g} K "
            f"and rho = {at['rho']:.9g} kg/m3. The result stands if it is clear of the dome."
        )
    elif note.event == "saturation":
        compare_with_ends(sheet, seen, note)
    elif note.event == "limit" and seen.searched:
        name, value = seen.searched
        meaning = f"the end of the range, at {at['T']:.9g} K"
        sheet.compare(name, value, f"{name}_end", at["value"], unit_of(name), meaning)
    elif note.event == "bracket":
        name, (low, high) = next(iter(at)).removesuffix("_low"), at.values()
        sheet.say(f"The solver searches {name} from {low:.9g} to {high:.9g} {unit_of(name)}.")


def _saturation(tie_line: Note, phases: Sequence[Section]) -> Section:
    sheet, at = Sheet("saturation", "Saturation: the Maxwell condition"), tie_line.values
    sheet.say(
        "The phases have equal p and equal g. The solver reads them from Chebyshev series that "
        "were fitted to that condition; the potential at their densities shows how well it holds."
    )
    T = sheet.known("T", at["T"])
    sheet.given("p_sat", at["p"], "Pa", "saturation pressure")
    for side, phase in zip(SIDES, phases, strict=True):
        sheet.given(f"rho_{side}", at[f"rho_{side}"], unit_of("rho"), "from the series")
        sheet.given(f"p_{side}", phase["p"], "Pa", "from the potential")
        h, s = (sheet.given(f"{name}_{side}", phase[name], unit_of(name)) for name in "hs")
        sheet.show(f"g_{side}", h - T * s, unit_of("g"))
    return sheet.section


def _residual_kinds(delta: Any, tau: Any) -> dict[str, _Kind]:
    """How each kind of term is typeset. The values beside them come from the equation."""

    def nonanalytic(a: Any, b: Any, B: Any, C: Any, D: Any, A: Any, beta: Any, n: Any) -> Any:
        q = (delta - 1) ** 2
        Delta = (1 - tau + A * q ** (1 / (2 * beta))) ** 2 + B * q**a
        return n * Delta**b * delta * exp(-C * q - D * (tau - 1) ** 2)

    def gaussian(d: Any, t: Any, alpha: Any, beta: Any, gamma: Any, epsilon: Any, n: Any) -> Any:
        bell = exp(-alpha * (delta - epsilon) ** 2 - beta * (tau - gamma) ** 2)
        return n * delta**d * tau**t * bell

    def exponential(c: Any, d: Any, t: Any, n: Any) -> Any:
        return n * delta**d * tau**t * exp(-(delta**c))

    return {
        "Polynomial": ("d t n", lambda d, t, n: n * delta**d * tau**t, coefficients.POLYNOMIAL),
        "Exponential": ("c d t n", exponential, coefficients.EXPONENTIAL),
        "Gaussian": ("d t alpha beta gamma epsilon n", gaussian, coefficients.GAUSSIAN),
        "Non-analytic": ("a b B C D A beta n", nonanalytic, coefficients.NONANALYTIC),
    }


def _helmholtz(key: str, title: str, density: float, temperature: float) -> Section:
    sheet = Sheet(key, title, SOURCE)
    rho, T = sheet.known("rho", density), sheet.known("T", temperature)
    sheet.critical_constants("rho", "T")
    delta = sheet.show("delta", rho / rhoc, meaning="reduced density")
    tau = sheet.show("tau", Tc / T, meaning="inverse reduced temperature")
    potential, point = PotentialSheet(sheet, delta, tau), (delta.value, tau.value)

    def show_terms(name: str, title: str, kind: _Kind, found: Sequence[Any], first: int) -> Any:
        values = [potential.unscaled(term) for term in found]
        form = sheet.terms(title, *kind, values, first=first, more=potential.slope_columns)
        return sheet.show_sum(name, sum(term.value for term in found), form)

    for i, n in enumerate(coefficients.IDEAL_LEADING, 1):
        sheet.constant(f"n{i}", n)
    leading = sum(term.value for term in helmholtz.ideal_terms(delta, tau)[:4])
    vibrations = show_terms(
        "S0",
        "Terms of the ideal-gas part",
        ("gamma n", lambda gamma, n: n * log(1 - exp(-gamma * tau)), coefficients.IDEAL),
        found=helmholtz.ideal_terms(*point)[4:],
        first=4,
    )
    shown = sheet.show("phio", leading + vibrations, meaning="ideal-gas part")
    ideal = potential.show_derivatives("o", helmholtz.ideal(*point), shown)

    sheet.say(f"Damping stops at exp({helmholtz.LEAST_EXPONENT:g}), where a term no longer counts.")
    terms, done, sums = helmholtz.residual_terms(*point), 0, []
    for number, (adjective, kind) in enumerate(_residual_kinds(delta, tau).items(), 1):
        found = terms[done : done + len(kind[-1])]
        title = f"{adjective} terms of the residual part"
        sums.append(show_terms(f"S{number}", title, kind, found, first=done + 1))
        done += len(found)
    shown = sheet.show("phir", sum(sums), meaning="residual part")
    residual = potential.show_derivatives("r", helmholtz.residual(*point), shown)
    potential.show_properties(potential.show_total(ideal, residual), coefficients.R, rho, T)
    return sheet.section
