"""Steam properties for a pandas table, an xarray grid and a Dask array."""

import dask.array as da
import numpy as np
import pandas as pd
import xarray as xr

from medium import Medium

water = Medium()

# pandas: results keep the index, and a gap in the log stays a gap.
log = pd.DataFrame(
    {"p_bar": [80.0, 79.2, None, 81.1], "T_C": [480.0, 478.5, 479.0, 482.3]},
    index=pd.date_range("2025-03-01 06:00", periods=4, freq="15min"),
)
steam = water.state_pT(log["p_bar"] * 1e5, log["T_C"] + 273.15)
log = log.assign(**steam.to_dict("h", "s", "rho"))
print(log, end="\n\n")

# xarray: inputs broadcast by the names of their dimensions.
pressures, temperatures = np.linspace(1e6, 2e7, 200), np.linspace(650.0, 850.0, 500)
p, T = xr.DataArray(pressures, {"p": pressures}), xr.DataArray(temperatures, {"T": temperatures})
density = water.rho_pT(p, T)
print(f"density at 8 MPa and 750 K: {density.sel(p=8e6, T=750, method='nearest'):.1f} kg/m3")

# Dask: one block at a time, so the whole result need never be in memory. Without a dtype, Dask
# would try the function on zeros, which are out of range.
p_blocks = da.from_array(pressures[:, None], chunks=50)
T_blocks = da.from_array(temperatures[None, :], chunks=250)
mean_density = da.map_blocks(water.rho_pT, p_blocks, T_blocks, dtype=float).mean().compute()
print(f"mean density of the grid: {mean_density:.1f} kg/m3")
