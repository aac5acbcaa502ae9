"""Every intermediate value of a state, from the real equations and the real solver."""

from medium.explain.document import Column, Comparison, Line, Section, Table
from medium.explain.explanation import Explanation, explain

__all__ = ["Column", "Comparison", "Explanation", "Line", "Section", "Table", "explain"]
