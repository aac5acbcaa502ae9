"""Diagrams: their lines are true states, and their drawings say what they show."""

import itertools
import runpy
import subprocess
import sys

import numpy as np
import pytest

from medium import Medium
from medium.process import (
    ClosedHeater,
    OpenHeater,
    Reheat,
    Stage,
    diagram_data,
    expansion_line,
    heat_balance,
    isobar,
    overlay_curves,
    plot_diagram,
)
from tests.support import ROOT, assert_close, require_module

require_module("matplotlib")

EXACT = Medium(refine=True)
KINDS = ("hs", "Ts", "ph", "pv")
LIVE = EXACT.state_pT(160e5, 813.15)
STEPS = [Stage(40e5, 0.87), Reheat(36e5, 813.15), Stage(5e3, 0.9, baumann=1.0, exhaust_loss=2e4)]
LINE = expansion_line(LIVE, STEPS)
HEATED = [STEPS[0], ClosedHeater(), STEPS[1], Stage(5e5, 0.9), OpenHeater(), STEPS[2]]
CYCLE = heat_balance(LIVE, HEATED, mass_flow=1.0)


def test_isolines_hold_their_property():
    wanted = {"p": [1e5, 25e6], "T": [450.0, 800.0], "v": [0.1], "s": [6e3], "h": [2e6], "x": [0.9]}
    data = diagram_data("ph", isolines=wanted, points=40)
    assert [(c.name, c.value) for c in data.isolines] == [(n, v) for n in wanted for v in wanted[n]]
    for curve in data.isolines:
        # The critical point has no x, and at a seam of IF97 (p,h) may pick the other region.
        found = getattr(EXACT.state_ph(curve.y, curve.x), curve.name)[
            : -1 if curve.name == "x" else None
        ]
        assert_close(found, curve.value, rtol=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_dome_turns_at_the_critical_point(kind):
    data = diagram_data(kind, points=50)
    assert_close([data.dome.x[49], data.dome.y[49]], data.critical_point, rtol=1e-9)
    assert all(np.isfinite(c.x + c.y).all() and c.x.size > 1 for c in data.isolines)


def test_default_isolines_are_round_in_their_units():
    labels = {c.label: c.value for c in diagram_data("Mollier", units="us", points=5).isolines}
    assert_close([labels["1000 psia"], labels["1000 °F"]], [6894757.293, 810.927778], rtol=1e-9)


def test_isoline_outside_the_range_is_left_out():
    assert diagram_data("Ts", isolines={"p": [1e12], "T": [10.0], "h": [1e9]}).isolines == ()


def test_overlay_of_a_line_runs_unbroken_through_its_states():
    *paths, points = overlay_curves("hs", LINE)
    assert_close(points.y, [state.h for state in LINE.states])
    assert_close([paths[0].y[0], paths[-1].y[-1]], points.y[[0, -1]], rtol=1e-12)
    for before, after in itertools.pairwise(paths):
        assert_close([before.x[-1], before.y[-1]], [after.x[0], after.y[0]], rtol=1e-10)


def test_overlay_of_a_cycle_is_closed_and_encloses_its_work():
    simple = heat_balance(LIVE, [Stage(40e5, 1), Reheat(40e5, 813.15), Stage(5e3, 1)], mass_flow=1)
    paths = [curve for curve in overlay_curves("Ts", simple) if curve.name == "path"]
    area = sum(np.sum(np.diff(c.x) * (c.y[1:] + c.y[:-1]) / 2) for c in paths)
    assert_close(sum(c.x[-1] - c.x[0] for c in paths), 0, atol=1e-6)
    assert_close(area, simple.net_power, rtol=1e-4)
    assert [c.name for c in overlay_curves("Ts", CYCLE)].count("extraction") == 2


def test_overlay_of_many_operating_points():
    lines = expansion_line(EXACT.state_pT(160e5, [780.0, 810.0, np.nan]), STEPS)
    assert overlay_curves("hs", lines)[0].x.shape[1] == 3
    plot_diagram("hs", lines, labels=["sweep"], isolines={})
    with pytest.raises(ValueError, match="at most 1000 operating points"):
        overlay_curves("hs", expansion_line(EXACT.state_pT(160e5, np.full(1001, 800.0)), STEPS))


@pytest.mark.parametrize(
    ("kind", "units"), [("hs", "engineering"), ("Ts", "us"), ("ph", "si"), ("pv", "us")]
)
def test_drawing_shows_the_whole_cycle_and_labels_most_isolines(kind, units):
    (axes,) = plot_diagram(kind, CYCLE, units=units).axes
    (marks,) = (line for line in axes.lines if line.get_markerfacecolor() == "white")
    pixels = axes.transData.transform(marks.get_xydata())
    assert len(pixels) == len(CYCLE.streams)
    assert all(axes.bbox.contains(*pixel) for pixel in pixels)
    places = axes.transData.transform([text.get_position() for text in axes.texts])
    assert len(places) >= 2 / 3 * sum(line.get_linewidth() == 0.6 for line in axes.lines)
    assert all(axes.bbox.contains(*place) for place in places)
    assert min(np.hypot(*(a - b)) for a, b in itertools.combinations(places, 2)) > 10


def test_drawing_is_in_the_chosen_units_and_into_given_axes():
    from matplotlib.figure import Figure

    figure = Figure()
    _, axes = figure.subplots(1, 2)
    path = isobar(EXACT.state_pT(1e5, 300.0), EXACT.state_pT(1e5, 500.0))
    assert plot_diagram("Ts", path, units="us", axes=axes, y_limits=(300, 500)) is figure
    assert_close(axes.get_ylim(), [80.33, 440.33], rtol=1e-12)
    assert axes.get_ylabel().endswith("°F")
    (drawn,) = (line for line in axes.lines if line.get_linewidth() == 2)
    assert_close(drawn.get_ydata(), 1.8 * path.T - 459.67, rtol=1e-12)


@pytest.mark.parametrize(("suffix", "start"), [("PNG", b"\x89PNG"), ("pdf", b"%PDF")])
def test_file_formats(tmp_path, suffix, start):
    plot_diagram("hs", LIVE, isolines={}, path=tmp_path / f"a.{suffix}")
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


def test_titles_and_labels_stay_text(tmp_path):
    import xml.etree.ElementTree as ET

    text = r"--><script>$\broken$ & _x"
    figure = plot_diagram(
        "hs", LIVE, title=text, labels=["_" + text], isolines={}, path=tmp_path / "a.svg"
    )
    assert not [node for node in ET.parse(tmp_path / "a.svg").iter() if "script" in node.tag]
    assert len(figure.axes[0].get_legend().texts) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "hx"}, "the diagrams are hs, Ts, ph, pv"),
        ({"units": "imperial"}, "units must be"),
        ({"labels": ["a"]}, "1 labels for 0 overlays"),
        ({"path": "a.bmp"}, "ends in .png"),
        ({"x_limits": (2, 1)}, "finite and rising"),
        ({"kind": "ph", "y_limits": (0, 1e6)}, "above 0"),
        ({"isolines": {"cp": [1]}}, "isolines are of"),
        ({"isolines": {"x": [1.5]}}, "no isoline of x = 1.5"),
        ({"isolines": {"p": itertools.count(1)}}, "at most 500"),
    ],
)
def test_impossible_diagram(options, message):
    with pytest.raises(ValueError, match=message):
        plot_diagram(**{"kind": "hs", **options})


def test_only_drawing_needs_matplotlib(tmp_path):
    program = """
import sys
sys.modules["matplotlib"] = None
from medium.process import diagram_data, plot_diagram
print(diagram_data("hs", points=5).title)
plot_diagram("hs")
"""
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, cwd=tmp_path
    )
    assert done.stdout == "Mollier diagram\n"
    assert "diagrams need Matplotlib" in done.stderr


def test_example_of_the_readme_picture(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path / "a.png")])
    runpy.run_path(str(ROOT / "examples" / "mollier_line.py"))
    assert (tmp_path / "a.png").stat().st_size > 100_000
