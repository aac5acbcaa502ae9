"""The co-simulated cycle over time."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fmu_build import rankine
from fmu_build.masters import Trace
from medium.files import atomic_write

START_UP_STEPS = 4
"""FMPy starts with every input at 0, and takes this long to pass real values round."""

PANELS = {
    "Net power [MW]": (1e-6, 0.0, {"plant": "net_power.y", "demand": "load.y"}),
    "Pressure [bar]": (1e-5, 0.0, {"drum": "drum.p", "live steam": "superheater.p"}),
    "Live steam temperature [°C]": (1.0, -273.15, {"plant": "superheater.T"}),
    "Flow [kg/s]": (
        1.0,
        0.0,
        {
            "live steam": "hp_turbine.mass_flow",
            "feedwater": "feed_pump.mass_flow",
            "extraction": "hp_turbine.extraction_flow",
            "bypass": "bypass.mass_flow",
        },
    ),
    "Heater pressure [bar]": (1e-5, 0.0, {"plant": "deaerator.p"}),
    "Level [% of volume]": (100.0, 0.0, {"drum": "drum.level", "deaerator": "deaerator.level"}),
}
LEGEND_ABOVE = ("Net power [MW]", "Flow [kg/s]", "Heater pressure [bar]")


def _mark_balance(axes: Axes, figure: str, factor: float) -> None:
    powers = (rankine.FULL_LOAD, rankine.PART_LOAD)
    values = [factor * rankine.balance_figures(rankine.steady_balance(P))[figure] for P in powers]
    starts, ends = (0, rankine.DROP_TIME), (rankine.DROP_TIME, rankine.STOP_TIME)
    axes.hlines(values, starts, ends, "black", "dotted", label="heat balance", zorder=3)


def save_plot(trace: Trace, by_step: Mapping[float, Trace], path: Path) -> None:
    figure = Figure(figsize=(13, 8.5), layout="constrained")
    figure.suptitle(
        "A regenerative Rankine cycle from FMUs: it settles, then sheds 20 % of its load"
    )
    titles = (*PANELS, "Efficiency [%]", "Mass drift [kg]", "Energy drift [MJ]")
    panels = dict(zip(titles, figure.subplots(3, 3, sharex=True).flat, strict=True))
    shown = {name: values[START_UP_STEPS:] for name, values in trace.items()}
    for title, (factor, offset, curves) in PANELS.items():
        for label, name in curves.items():
            panels[title].plot(shown["time"], factor * shown[name] + offset, label=label)
    efficiency = 100 * shown["net_power.y"] / rankine.firing(shown)
    panels["Efficiency [%]"].plot(shown["time"], efficiency, label="net power / firing")
    _mark_balance(panels["Efficiency [%]"], "efficiency", 100.0)
    _mark_balance(panels["Flow [kg/s]"], "steam flow", 1.0)
    _mark_balance(panels["Heater pressure [bar]"], "heater pressure", 1e-5)
    for step, run in by_step.items():
        drift, label = rankine.drift(run), f"step {step:g} s"
        panels["Mass drift [kg]"].plot(run["time"], drift.mass, label=label)
        panels["Energy drift [MJ]"].plot(run["time"], drift.energy / 1e6, label=label)
    for title, axes in panels.items():
        axes.set_title(title, loc="left", fontsize=11)
        axes.grid(alpha=0.3)
        labels = axes.get_legend_handles_labels()[1]
        if len(labels) > 1:
            place = "upper right" if title in LEGEND_ABOVE else "lower right"
            axes.legend(fontsize=8, loc=place, ncols=1 + (len(labels) > 2))
    figure.supxlabel("Time [s]", fontsize=11)
    with atomic_write(path, "wb") as file:
        figure.savefig(file, format="png", dpi=110)
