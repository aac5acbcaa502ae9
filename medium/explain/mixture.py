"""Wet steam: where a state lies on the tie line between its saturated phases."""

from medium.explain.document import Section
from medium.explain.observation import Note, Observation
from medium.explain.sheet import Sheet, unit_of

SIDES = ("liquid", "vapour")


def end_value(tie_line: Note, name: str, side: str) -> float:
    """v, h or s of the saturated liquid or vapour."""
    if name == "v":
        return 1 / tie_line.values[f"rho_{side}"]
    return tie_line.values[f"{name}_{side}"]


def compare_with_ends(sheet: Sheet, seen: Observation, tie_line: Note) -> None:
    if not seen.searched:
        return
    name, value = seen.searched
    where = f"at {tie_line.values['p']:.9g} Pa and {tie_line.values['T']:.9g} K"
    for side in SIDES:
        limit = end_value(tie_line, name, side)
        meaning = f"saturated {side} {where}"
        sheet.compare(name, value, f"{name}_{side}", limit, unit_of(name), meaning)


def mixture(seen: Observation, tie_line: Note) -> Section:
    sheet = Sheet("mixture", "The mixture")
    ends = {
        name: [
            sheet.given(f"{name}_{side}", end_value(tie_line, name, side), unit_of(name))
            for side in SIDES
        ]
        for name in "vhs"
    }
    state, fixing = seen.state, ""
    if "x" in seen.inputs or not 0 < state.x < 1:
        x = sheet.known("x", state.x)
    else:
        by_h = seen.pair == "ph" or (seen.all("Tsat_hs") and tie_line is seen.all("saturation")[-1])
        fixing = "v" if "rho" in seen.inputs else "h" if by_h else "s"
        liquid, vapour = ends[fixing]
        given = sheet.known(fixing, getattr(state, fixing))
        x = sheet.show_property("x", (given - liquid) / (vapour - liquid))
    for name, (liquid, vapour) in ends.items():
        if name != fixing:
            sheet.show_property(name, liquid + x * (vapour - liquid))
    if 0 < state.x < 1:
        sheet.say(
            "cv and w are those of the mixture in equilibrium. cp, the transport properties and "
            "the ionization constant are undefined here: explain x = 0 or x = 1 to see a phase's."
        )
    return sheet.section
