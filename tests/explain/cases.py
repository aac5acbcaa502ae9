"""States that between them take every path of the solvers."""

from medium import Medium
from medium.core.catalog import PAIRS

POINTS = {
    "liquid": {"p": 3e6, "T": 300.0},
    "cold liquid": {"p": 1e5, "T": 275.0},
    "2a": {"p": 3500.0, "T": 700.0},
    "2b": {"p": 16e6, "T": 813.15},
    "2c": {"p": 40e6, "T": 760.0},
    "thin": {"p": 100.0, "T": 400.0},
    "3a": {"p": 50e6, "T": 650.0},
    "3b": {"p": 25e6, "T": 665.0},
    "3 beside the dome": {"p": 21e6, "T": 640.0},
    "by the seam of 2 and 3": {"p": 40e6, "T": 720.0},
    "near-critical": {"p": 22.1e6, "T": 647.2},
    "5": {"p": 30e6, "T": 1200.0},
    "wet": {"p": 1e4, "x": 0.9},
    "wet and heavy": {"p": 1e6, "x": 0.1},
    "wet in 3": {"p": 20e6, "x": 0.4},
    "boiling": {"p": 1e5, "x": 0.0},
    "dry": {"T": 640.0, "x": 1.0},
    "all but critical": {"T": 647.09595, "x": 0.5},
}


def states(medium, point):
    """The point, solved from each pair that can fix it."""
    exact = Medium(medium.formulation, refine=True).state(**POINTS[point])
    for names in PAIRS.values():
        wet = exact.region == 4
        if (wet and names != ("p", "T")) or (not wet and "x" not in names):
            yield medium.state(**{name: getattr(exact, name) for name in names})
