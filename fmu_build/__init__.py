"""FMUs of Steam Medium: the native models, and users' own components in Python."""

from fmu_build.export import export_fmu

__all__ = ["export_fmu"]
