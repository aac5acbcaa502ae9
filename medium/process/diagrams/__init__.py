"""Diagrams: their lines as arrays, and their drawing in Matplotlib."""
