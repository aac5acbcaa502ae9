"""One module for each subcommand, named after it with an underscore for a hyphen.

A module defines `command`: a Typer-annotated function, or a `typer.Typer` group. `--help` imports
them all, so each imports NumPy, pint, `medium` and anything else that is slow inside its function.
"""
