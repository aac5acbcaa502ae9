"""Runs the application in Waitress."""

import ipaddress
import logging
import socket
from typing import Any

from waitress.server import create_server

from medium_app.web.app import create_app

MAX_HEADER_BYTES = 32768
"""With room for the cookies that other local servers have left for this host."""
MAX_BODY_BYTES = 1024


def listen(host: str, port: int) -> Any:
    """A server that is bound, and waits for its `run`. Port 0 takes any free one."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        reason = (error.strerror or str(error)).partition(" (")[0].lower()
        raise ValueError(f"cannot listen on {host}, port {port}: {reason}") from None
    # A page asks for several things at once; a short queue is nothing to warn about.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return create_server(
        create_app(),
        sockets=[listener],
        ident="steam-medium",
        max_request_header_size=MAX_HEADER_BYTES,
        max_request_body_size=MAX_BODY_BYTES,
    )


def address(server: Any) -> tuple[str, bool]:
    """The page's URL, and whether only this computer can reach it."""
    host = ipaddress.ip_address(server.effective_host)
    name = "localhost" if host.is_unspecified else f"[{host}]" if host.version == 6 else host
    return f"http://{name}:{server.effective_port}/", host.is_loopback
