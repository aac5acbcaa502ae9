"""The critical and triple points of water (R2-83, R14-08)."""

Tc = 647.096
pc = 22.064e6
rhoc = 322.0
Tt = 273.16
pt = 611.657

p_min = 1e-100
"""The releases allow any positive pressure; far below this, derivatives of v overflow."""
