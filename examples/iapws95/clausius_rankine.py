"""The ideal Clausius-Rankine cycle from 773 K and 60 bar to 0.1 bar, in 400 points of IAPWS-95.

The case is from Junglas, "Implementing the IAPWS-95 standard in MATLAB" (2008). The area inside
the cycle on the T-s plane must be its net work, which checks all the points at once.
"""

import numpy as np

from medium import Medium

P_HIGH, T_HIGH, P_LOW, POINTS_A_SIDE = 60e5, 773.0, 0.1e5, 100

water = Medium("IAPWS95")
steam, condensate = water.state_pT(P_HIGH, T_HIGH), water.state_px(P_LOW, 0)
exhaust, feed = water.state_ps(P_LOW, steam.s), water.state_ps(P_HIGH, condensate.s)

# Pump, boiler, turbine and condenser each hold p or s, so one call solves the whole cycle.
corners = [condensate, feed, steam, exhaust, condensate]
along = np.linspace(0, 4, 4 * POINTS_A_SIDE, endpoint=False)
cycle = water.state_ps(
    np.exp(np.interp(along, range(5), np.log([corner.p for corner in corners]))),
    np.interp(along, range(5), [corner.s for corner in corners]),
)

work = (steam.h - exhaust.h) - (feed.h - condensate.h)
area = np.sum((cycle.T + np.roll(cycle.T, -1)) / 2 * (np.roll(cycle.s, -1) - cycle.s))
print(f"points            {cycle.T.size}")
print(f"exhaust x         {exhaust.x:.4f}")
print(f"net work          {work / 1e3:.2f} kJ/kg")
print(f"area in T-s       {area / 1e3:.2f} kJ/kg")
print(f"efficiency        {work / (steam.h - feed.h):.4f}")
