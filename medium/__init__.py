"""Water and steam properties."""
