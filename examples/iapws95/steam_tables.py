"""Textbook tables of water, steam and wet steam from IAPWS-95, each in one array call.

Their ranges are those in Junglas, "Implementing the IAPWS-95 standard in MATLAB" (2008).
"""

import numpy as np

from medium import Medium, State

WATER = Medium("IAPWS95")
BAR, ZERO_CELSIUS = 1e5, 273.15


def one_phase(bars: list[float], celsius: list[float], x: int) -> State:
    """The points of a grid that are liquid (x = 0) or vapour (x = 1). The others may be ice."""
    p, T = np.meshgrid(np.multiply(bars, BAR), np.add(celsius, ZERO_CELSIUS), indexing="ij")
    wanted = WATER.replace(errors="nan").state_pT(p, T).x == x
    return WATER.state_pT(p[wanted], T[wanted])


def show(title: str, columns: dict[str, np.ndarray]) -> None:
    print(f"\n{title}\n" + "".join(f"{name:>14}" for name in columns))
    for row in zip(*columns.values(), strict=True):
        print("".join(f"{value:14.7g}" for value in row))


def place(state: State) -> dict[str, np.ndarray]:
    return {"p/bar": state.p / BAR, "t/degC": state.T - ZERO_CELSIUS}


def values(state: State, mark: str = "") -> dict[str, np.ndarray]:
    return {
        f"v{mark}/(m3/kg)": state.v,
        f"h{mark}/(kJ/kg)": state.h / 1e3,
        f"s{mark}/(kJ/kgK)": state.s / 1e3,
    }


water = one_phase([0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 150, 200], [0.01, *range(20, 361, 20)], x=0)
show("Water", place(water) | values(water))

bars = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 20, 30, 40, 60, 80, 100, 150, 200, 250, 300, 400, 500]
steam = one_phase(bars, [*range(50, 801, 50)], x=1)
show("Steam", place(steam) | values(steam))

line = WATER.saturation(T=np.linspace(273.16, 647.096, 141))
show("Wet steam", place(line.liquid) | values(line.liquid, "'") | values(line.vapour, '"'))
