"""Attempts to break the C code: see docs/testing.md."""
