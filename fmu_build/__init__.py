"""FMUs."""
