"""IAPWS-95, the formulation for general and scientific use (R6-95(2018))."""
