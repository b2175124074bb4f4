"""Running the application on waitress."""

import socket
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from waitress.server import create_server

from methodologies.core.problems import Refusal
from mrv.store.database import Database
from mrv.web.app import create_app
from mrv.web.wording import say
from mrv.web.workers.pool import MOST_WAITING, MOST_WORKERS, POOL

#: Fewer than the connections that the database's pool gives. Seven are left whatever files are being read.
_THREADS = 7 + MOST_WORKERS + MOST_WAITING


@dataclass(frozen=True)
class Server:
    """It has its `port`, and serves once it is `run`. `setup_path` leads to the form for the first administrator."""

    port: int
    setup_path: str
    run: Callable[[], None]


@contextmanager
def listening(db: Database, host: str, port: int, *, proxy: str | None, upload_megabytes: int) -> Iterator[Server]:
    """`proxy` is the address of an HTTPS proxy."""
    with ExitStack() as cleanup:
        try:
            sockets = [cleanup.enter_context(each) for each in _bound_sockets(host, port)]
        except (OSError, ValueError) as error:
            raise Refusal(say("server.cannot_listen", host=host, port=port, detail=error)) from error
        db.ensure_current()
        app = create_app(db, https=bool(proxy), upload_megabytes=upload_megabytes)
        site = app.extensions["mrv"]
        cleanup.callback(site.staging.close)
        cleanup.callback(POOL.stop)
        POOL.warm()
        # Up to twice the limit, it is the application that refuses an upload, with a page that says why.
        settings: dict[str, Any] = {"threads": _THREADS, "max_request_body_size": 2 * upload_megabytes * 2**20}
        if proxy:
            settings |= {"url_scheme": "https", "trusted_proxy": proxy, "trusted_proxy_headers": {"x-forwarded-for"}}
        waitress = create_server(app, sockets=sockets, ident="waste-mrv", **settings)
        cleanup.callback(waitress.close)
        setup_path = app.url_map.bind("").build("joining.setup_page", {"secret": site.setup_secret})
        yield Server(sockets[0].getsockname()[1], setup_path, waitress.run)


def _bound_sockets(host: str, port: int) -> Iterator[socket.socket]:
    """One for each address of the host, all on one port. A name such as localhost may have two.

    Waitress would bind with SO_REUSEADDR, with which Windows lets a second server take a port that is in use.
    """
    found = socket.getaddrinfo(None if host == "*" else host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    for family, address in dict.fromkeys((family, address) for family, _, _, _, address in found):
        listener = socket.socket(family, socket.SOCK_STREAM)
        try:
            # Only Windows has the first. Elsewhere the second just lets a restarted server have its port at once.
            listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
            if family == socket.AF_INET6:
                listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
            listener.bind((address[0], port, *address[2:]))
            listener.listen()
        except OSError:
            listener.close()
            raise
        port = listener.getsockname()[1]
        yield listener
