"""Installs the project as users do, and runs the demo away from the checkout.

Slow, and so named to stay out of the default run: `make install-test`.
"""

import subprocess
import sys

import pytest

from tests.support import ROOT, require_module, require_tool


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def wheel_from_sdist(folder):
    require_module("build")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT)  # the sdist, and from it the wheel
    (wheel,) = folder.glob("*-abi3-*.whl")
    return f"{wheel}[demo]"


def git_url(_):
    require_tool("git")
    # Older versions of pip take a URL with no host for a path.
    return "steam-medium[demo] @ git+" + ROOT.as_uri().replace("://", "://localhost", 1)


@pytest.mark.parametrize("source", [wheel_from_sdist, git_url])
def test_the_demo_runs_from_an_installation(source, tmp_path):
    scripts = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "venv", scripts.parent)
    run(scripts / "pip", "install", "--quiet", "--no-compile", source(tmp_path), cwd=tmp_path)

    no_compiler = {"cwd": tmp_path, "env": {"PATH": str(scripts), "HOME": str(tmp_path)}}
    printed = run(scripts / "steam-medium", "demo", "-o", "out", **no_compiler)
    assert "36.91" in printed  # the efficiency of the textbook cycle, in per cent
    assert list((tmp_path / "out").glob("*.png"))
    (package,) = scripts.parent.glob("lib/*/site-packages/medium")
    assert (package / "py.typed").exists() and (package / "_core.pyi").exists()
    run(scripts / "steam-medium", "config", "--export", "sdk", **no_compiler)
    assert (tmp_path / "sdk" / "include" / "steammedium.h").exists()
