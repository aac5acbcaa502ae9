"""`steam-medium serve`: the web page and its JSON API."""

import sys
from typing import Annotated

import typer


def command(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 8097,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The default serves this computer alone.")
    ] = "127.0.0.1",
    browse: Annotated[bool, typer.Option("--open", help="Open the page in a browser.")] = False,
) -> None:
    """Serve a calculator with charts and explanations, and a JSON API."""
    try:
        from medium_app.web import server
    except ModuleNotFoundError as error:
        advice = "install steam-medium with its extra 'serve'"
        raise ImportError(f"serve needs {error.name}: {advice}") from None

    if not host.strip():  # to a socket, that means every interface
        raise ValueError("--host is empty: give an address such as 127.0.0.1")
    running = server.listen(host, port)
    url, is_private = server.address(running)
    if not is_private:
        print("warning: anyone who can reach this computer can use the page", file=sys.stderr)
    print(f"Steam Medium is at {url} (Ctrl-C stops it)", flush=True)
    if browse:
        import threading
        import webbrowser

        # A browser in the terminal would not return until the page has been served.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    running.run()
