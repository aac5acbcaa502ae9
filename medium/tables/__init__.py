"""Interpolation tables: small ones for chosen properties, and the file behind a fast Medium."""

from medium.tables.accuracy import Accuracy, AccuracyError, Deviation, Report
from medium.tables.generate import property_table
from medium.tables.isobar_table import PropertyTable
from medium.tables.curve_table import SaturationTable, saturation_table
from medium.tables.sources import Fluid
from medium.tables.state_range import StateRange

__all__ = [
    "Accuracy",
    "AccuracyError",
    "Deviation",
    "Fluid",
    "PropertyTable",
    "Report",
    "SaturationTable",
    "StateRange",
    "property_table",
    "saturation_table",
]
