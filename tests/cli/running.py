"""Runs the command in this process, which spares each test the start-up of pint."""

import contextlib
import io
import shlex
from typing import NamedTuple

from medium_app.cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


def run(line, *more):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([*shlex.split(line), *map(str, more)])
    out.flush()
    return Outcome(code, out.buffer.getvalue().decode("utf-8", "surrogateescape"), err.getvalue())


def output_of(line, *more):
    outcome = run(line, *more)
    assert outcome.code == 0, outcome.err
    return outcome.out


def error_of(line, *more):
    """The message of a command that must fail in a line or two, and print nothing else."""
    code, out, err = run(line, *more)
    assert code != 0 and not out, (code, out, err)
    assert err.startswith("error: ") and len(err.splitlines()) <= 2, err
    return err
