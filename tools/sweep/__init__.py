"""Seeded sweeps over the whole range: `python -m tools.sweep --help`."""
