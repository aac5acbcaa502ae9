"""Adds properties to a plant log. `run.add_properties` leads through the other modules."""
