"""The Modelica package SteamMedium: a two-phase medium that calls the C library."""

from fmu_build.modelica.export import export_modelica

__all__ = ["export_modelica"]
