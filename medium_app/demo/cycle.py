"""The Rankine cycle co-simulated in FMPy, beside its heat balance."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from fmu_build import rankine
from fmu_build.masters import Trace, run_fmpy
from fmu_build.ssp import export_ssp
from medium_app.demo.columns import columns
from medium_app.demo.plot import save_plot

STEP_SIZES = (2 * rankine.STEP_SIZE, rankine.STEP_SIZE, rankine.STEP_SIZE / 2)
SHOWN = {
    **dict.fromkeys(rankine.ENTHALPIES, ("kJ/kg", 1e-3)),
    "heater pressure": ("bar", 1e-5),
    "steam flow": ("kg/s", 1.0),
    "extracted fraction": ("%", 100.0),
    "heat input": ("MW", 1e-6),
    "net power": ("MW", 1e-6),
    "efficiency": ("%", 100.0),
}


def _comparison(trace: Trace, time: float, power: float) -> str:
    found = rankine.plant_figures(trace, time)
    expected = rankine.balance_figures(rankine.steady_balance(power))
    rows = [
        (
            f"{name} [{unit}]",
            f"{found[name] * factor:.3f}",
            f"{expected[name] * factor:.3f}",
            f"{found[name] / expected[name] - 1:+z.4%}",
        )
        for name, (unit, factor) in SHOWN.items()
    ]
    heading = (f"At {time:g} s and {power / 1e6:g} MW", "FMUs", "heat balance", "difference")
    return columns(heading, *rows)


def _drift_table(traces: Mapping[float, Trace]) -> str:
    rows = []
    for step, trace in traces.items():
        mass, energy = (abs(series).max() for series in rankine.drift(trace))
        held = sum(trace[f"{vessel}.mass"][0] for vessel in rankine.VESSELS)
        fired = rankine.firing(trace).sum() * step
        shares = f"{mass / held:.3%}", f"{energy / fired:.3%}"
        rows.append(
            (f"step {step:g} s", f"{mass:.1f}", shares[0], f"{energy / 1e6:.1f}", shares[1])
        )
    return columns(
        ("Largest drift", "mass [kg]", "of the water", "energy [MJ]", "of the heat"), *rows
    )


def report(folder: Path) -> Iterator[str]:
    system = rankine.rankine_cycle()
    yield (
        f"2. A regenerative Rankine cycle of {len(system.parts)} FMUs, co-simulated in FMPy from a "
        "start off balance\n   and through a 20 % load drop, beside medium.process.heat_balance"
    )
    ssp = export_ssp(system, folder / "rankine.ssp")
    trace = run_fmpy(ssp, system.stop_time, system.step_size)
    yield _comparison(trace, rankine.DROP_TIME, rankine.FULL_LOAD)
    yield _comparison(trace, rankine.STOP_TIME, rankine.PART_LOAD)
    yield (
        f"  The plant loses {rankine.SUPERHEATER_LOSS / 1e5:g} bar in its superheater at full "
        "load, and the heat balance loses none."
    )
    traces = {
        step: trace if step == system.step_size else run_fmpy(ssp, system.stop_time, step)
        for step in STEP_SIZES
    }
    yield _drift_table(traces)
    save_plot(trace, traces, folder / "rankine.png")
    yield f"Saved {ssp} and {folder / 'rankine.png'}"
