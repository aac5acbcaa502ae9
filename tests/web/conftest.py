"""A client for the API, the real command as a server, and Chromium."""

import re
import subprocess
import sys

import pytest

from tests.support import require_module, require_tool

# The browser may talk to this computer alone.
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="session")
def client():
    require_module("flask")
    from medium_app.web.app import create_app

    return create_app().test_client()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The URL that `steam-medium serve` prints."""
    require_module("flask"), require_module("waitress")
    command = [sys.executable, "-m", "medium_app", "serve", "--port", "0"]
    elsewhere = tmp_path_factory.mktemp("serve")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=elsewhere) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def browser():
    playwright, chromium = require_module("playwright.sync_api"), require_tool("chromium")
    with playwright.sync_playwright() as driver:
        running = driver.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield running
        running.close()
