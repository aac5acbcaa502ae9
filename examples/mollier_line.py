"""Draws a reheat turbine's expansion line in the Mollier diagram: the picture in the README.

python examples/mollier_line.py docs/images/mollier.png
"""

import sys

from medium import Medium
from medium.process import Reheat, Stage, Throttle, expansion_line, off_design, plot_diagram

design = expansion_line(
    Medium(refine=True).state_pT(160e5, 813.15),
    [
        Throttle(p_out=152e5),
        Stage(p_out=40e5, efficiency=0.87),
        Reheat(p_out=36e5, T_out=813.15),
        Stage(p_out=5e5, efficiency=0.90),
        Stage(p_out=5e3, efficiency=0.90, baumann=1.0, exhaust_loss=25e3),
    ],
    mass_flow=100.0,
)
half = off_design(design, 50.0, p_in=160e5)

plot_diagram(
    "hs",
    design,
    half,
    labels=[f"{line.mass_flow:.0f} kg/s: {line.power / 1e6:.1f} MW" for line in (design, half)],
    title="A reheat turbine at full flow, and throttled to half",
    path=sys.argv[1] if len(sys.argv) > 1 else "mollier.png",
)
