"""Traces the Python equations and writes them as C."""
