"""Packs the Rankine cycle as an SSP file, and runs it in FMPy and in libcosim.

fmu_build/rankine.py has the wiring. This needs the extras `demo` and `cosim`.
"""

from fmu_build import rankine
from fmu_build.masters import run_fmpy, run_libcosim
from fmu_build.ssp import export_ssp

system = rankine.rankine_cycle()
ssp = export_ssp(system, "rankine.ssp")
traces = [run(ssp, system.stop_time, system.step_size) for run in (run_fmpy, run_libcosim)]

for time, power in ((rankine.DROP_TIME, rankine.FULL_LOAD), (rankine.STOP_TIME, rankine.PART_LOAD)):
    columns = [rankine.plant_figures(trace, time) for trace in traces]
    columns.append(rankine.balance_figures(rankine.steady_balance(power)))
    print(f"\n{f'SI units, at {time:g} s':20}{'FMPy':>14}{'libcosim':>14}{'heat balance':>14}")
    for name in columns[0]:
        print(f"{name:20}" + "".join(f"{column[name]:14.7g}" for column in columns))
