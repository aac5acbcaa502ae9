"""Maps how far IF97 is from IAPWS-95, and prints the table of docs/formulations.md.

python tools/map_formulation_difference.py docs/images/formulations.png
"""

import sys

import numpy as np
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure

from medium import Medium
from medium.equations.constants import Tc, Tt, pc

INDUSTRIAL, SCIENTIFIC = Medium(refine=True, errors="nan"), Medium("IAPWS95", errors="nan")
PERCENT = [-1, -0.1, -0.01, -0.001, 0.001, 0.01, 0.1, 1]
PANELS = {
    "rho": ("Density, %", PERCENT),
    "h": ("Enthalpy, kJ/kg", [-3, -1, -0.3, -0.1, 0.1, 0.3, 1, 3]),
    "cp": ("Heat capacity cp, %", PERCENT),
    "w": ("Speed of sound, %", PERCENT),
}


def main(path: str) -> None:
    T, p = np.meshgrid(np.linspace(251, 1273, 700), np.geomspace(1e3, 1e9, 600))
    industrial, scientific = INDUSTRIAL.state_pT(p, T), SCIENTIFIC.state_pT(p, T)
    # Between the two saturation lines, one formulation has liquid and the other vapour.
    compared = (industrial.status == 0) & (scientific.status == 0)
    compared &= (industrial.x == scientific.x) | (p > pc)
    only_scientific = np.where((industrial.status != 0) & (scientific.status == 0), 1, np.nan)
    line = np.linspace(Tt, Tc, 200)

    figure, differences = Figure(figsize=(10, 7.5), layout="constrained"), {}
    figure.suptitle("IF97 minus IAPWS-95 at the same p and T. Grey: only IAPWS-95 reaches")
    for axes, (name, (title, levels)) in zip(
        figure.subplots(2, 2).flat, PANELS.items(), strict=True
    ):
        ours, reference = getattr(industrial, name), getattr(scientific, name)
        difference = (ours - reference) * (1e-3 if name == "h" else 100 / reference)
        differences[title] = difference = np.where(compared, difference, np.nan)
        axes.pcolormesh(T, p / 1e6, only_scientific, cmap="Greys", vmin=0, vmax=2.5)
        norm = BoundaryNorm(levels, 256, extend="both")
        mesh = axes.pcolormesh(T, p / 1e6, difference, cmap="RdBu_r", norm=norm)
        axes.plot(line, SCIENTIFIC.psat(line) / 1e6, "k", linewidth=1)
        axes.set(title=title, xlabel="T, K", ylabel="p, MPa", yscale="log", ylim=(1e-3, 1e3))
        figure.colorbar(mesh, format="%g")
    figure.savefig(path, dpi=100)

    print("| IF97 region | " + " | ".join(differences) + " |")
    for region in (1, 2, 3, 5):
        sizes = (abs(d[compared & (industrial.region == region)]) for d in differences.values())
        print(f"| {region} |", *(f"{np.median(d):.1g} / {d.max():.2g} |" for d in sizes))
    print(f"Tsat: {1e3 * abs(INDUSTRIAL.Tsat(SCIENTIFIC.psat(line)) - line).max():.0f} mK")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "formulations.png")
