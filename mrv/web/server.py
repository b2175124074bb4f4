"""Running the application on waitress."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from waitress.server import create_server

from methodologies.core.problems import Refusal
from mrv.store.database import Database
from mrv.web.app import create_app
from mrv.web.wording import say
from mrv.web.workers.pool import MOST_WAITING, MOST_WORKERS, POOL

#: Fewer than the connections that the database's pool gives. Seven are left whatever files are being read.
_THREADS = 7 + MOST_WORKERS + MOST_WAITING


@contextmanager
def listening(db: Database, host: str, port: int, *, proxy: str | None, upload_megabytes: int) -> Iterator[Any]:
    """A server that has its port, and serves once it is `run`. `proxy` is the address of an HTTPS proxy."""
    app = create_app(db, https=bool(proxy), upload_megabytes=upload_megabytes)
    # Up to twice the limit, it is the application that refuses an upload, with a page that says why.
    settings: dict[str, Any] = {"threads": _THREADS, "max_request_body_size": 2 * upload_megabytes * 2**20}
    if proxy:
        settings |= {"url_scheme": "https", "trusted_proxy": proxy, "trusted_proxy_headers": {"x-forwarded-for"}}
    try:
        server = create_server(app, host=host, port=port, ident="waste-mrv", **settings)
    except (OSError, ValueError) as error:
        raise Refusal(say("server.cannot_listen", host=host, port=port, detail=error)) from error
    try:
        POOL.warm()
        yield server
    finally:
        server.close()
        POOL.stop()
        app.extensions["mrv"].staging.close()


def port_of(server: Any) -> int:
    """A name such as localhost may give a server with several sockets."""
    return int(server.effective_listen[0][1] if hasattr(server, "effective_listen") else server.effective_port)
