"""Interpolation tables: small ones for chosen properties, and the file behind a fast Medium."""

from medium.tables.accuracy import Accuracy, AccuracyError, Deviation, Report
from medium.tables.build import build_table
from medium.tables.curve_table import SaturationTable, saturation_table
from medium.tables.generate import property_table
from medium.tables.isobar_table import PropertyTable
from medium.tables.sources import Fluid
from medium.tables.state_range import StateRange
from medium.tables.table_file import Findings, TableError, TableFile, Tolerances
from medium.tables.table_medium import TableMedium

__all__ = [
    "Accuracy",
    "AccuracyError",
    "Deviation",
    "Findings",
    "Fluid",
    "PropertyTable",
    "Report",
    "SaturationTable",
    "StateRange",
    "TableError",
    "TableFile",
    "TableMedium",
    "Tolerances",
    "build_table",
    "property_table",
    "saturation_table",
]
