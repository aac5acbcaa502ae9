"""Turbines and cycles described in TOML files, and the reports on them."""
