"""Serving the dashboard with Waitress."""

import contextlib
import errno
import gc
import ipaddress
import logging
import os
import socket
import sys
import threading
import webbrowser
from typing import Any

from waitress.server import create_server

from epidash.model.errors import InputError, require_whole
from epidash.runtime.garbage import seldom_collected
from epidash.solver.warm_up import warm_up
from epidash.web.hosting.application import PASSWORD_VARIABLE, PREFIX_VARIABLE, create_application
from epidash.web.hosting.gateway import clean_prefix
from epidash.web.limits import MAX_REQUEST_BYTES, THREADS
from epidash.wording.messages import message, say


def exposure_warning(address: str) -> str:
    if ipaddress.ip_address(address).is_loopback or os.environ.get(PASSWORD_VARIABLE):
        return ""
    return say(
        "Warning: anyone who can reach this machine can use epidash. Set {variable} to require a password.",
        variable=PASSWORD_VARIABLE,
    )


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, UnicodeError, TypeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            other = port + 1 if 1024 <= port < 65535 else 8050
            raise InputError(
                message(
                    "port {port:literal} is taken. Stop the program that uses it, or add --port {other:literal}.",
                    port=port,
                    other=other,
                ),
                "--port",
            ) from None
        raise InputError(
            message("cannot listen on '{host}'. Use 127.0.0.1, 0.0.0.0 or an address of this machine.", host=host),
            "--host",
        ) from None


def _get_ready() -> None:
    with seldom_collected():
        warm_up()
    gc.collect()
    # The libraries' objects last as long as the process. Searching them for garbage stalls requests, and the exit.
    gc.freeze()


def serve(host: str, port: int, prefix: str | None, open_browser: bool) -> None:
    prefix = clean_prefix(os.environ.get(PREFIX_VARIABLE, "") if prefix is None else prefix)
    listener = _listen(host, require_whole(port, "--port", 0, 65535))
    bound, port = listener.getsockname()[:2]
    if warning := exposure_warning(bound):
        print(warning, file=sys.stderr)
    threading.Thread(target=_get_ready, daemon=True).start()
    # A short queue is normal while the page loads.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    limits: dict[str, Any] = {"threads": THREADS, "max_request_body_size": MAX_REQUEST_BYTES, "connection_limit": 400}
    # Only with a lookahead does Waitress go on reading during a request, and so notice that its connection has closed.
    server = create_server(create_application(prefix), sockets=[listener], channel_request_lookahead=1, **limits)
    shown = "localhost" if ipaddress.ip_address(bound).is_unspecified else f"[{host}]" if ":" in host else host
    address = f"http://{shown}:{port}{prefix}/"
    print(say("epidash is running at {address} (Ctrl+C stops it)", address=address), flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with contextlib.suppress(KeyboardInterrupt):
        server.run()
