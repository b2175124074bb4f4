"""Starting the server: what it prints and opens, and the port that it takes."""

import re
import socket
import threading
import webbrowser

import pytest
from waitress.server import BaseWSGIServer

import mrv
from mrv.web.server import listening

FIRST_LINK = r"http://127\.0\.0\.1:\d+/setup/[\w-]{43}"


@pytest.fixture
def opened(monkeypatch):
    """The addresses that `mrv serve --open` gives the browser. The server stops once there is one."""
    addresses, is_open = [], threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda address: (addresses.append(address), is_open.set()))
    monkeypatch.setattr(BaseWSGIServer, "run", lambda _server: is_open.wait(30))
    monkeypatch.setattr("signal.signal", lambda *_: None)
    return addresses


def server_on(db, port, host="127.0.0.1"):
    return listening(db, host, port, proxy=None, upload_megabytes=1)


def test_a_database_that_does_not_exist_yet_opens_at_the_first_link(cli, opened):
    assert re.findall(FIRST_LINK, cli("serve", "--port", 0, "--open").stdout) == opened != []


def test_with_users_there_is_no_link_and_the_home_page_opens(cli, opened):
    cli("user", "add", "office", "--generate")
    printed = cli("serve", "--port", 0, "--open").stdout
    assert re.findall(r"http://\S+", printed) == opened and "setup" not in printed


def test_open_cannot_know_a_proxys_address(cli):
    assert "Leave --open out" in cli("serve", "--open", "--https-proxy", "127.0.0.1", code=2).stderr


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_a_second_server_is_refused_the_port_until_the_first_stops(lite, host):
    with (
        server_on(lite, 0, host) as first,
        pytest.raises(mrv.Refusal, match="Cannot listen"),
        server_on(lite, first.port),
    ):
        pass
    with server_on(lite, first.port) as again:
        assert again.port == first.port


def test_where_windows_would_share_a_port_it_is_bound_for_exclusive_use(lite, monkeypatch):
    """Elsewhere, a harmless option stands in for the one that only Windows has."""
    exclusive = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_KEEPALIVE)
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", exclusive, raising=False)
    bind, options = socket.socket.bind, []

    def watched(self, address):
        options.append([bool(self.getsockopt(socket.SOL_SOCKET, name)) for name in (exclusive, socket.SO_REUSEADDR)])
        bind(self, address)

    monkeypatch.setattr(socket.socket, "bind", watched)
    with server_on(lite, 0):
        assert options[0] == [True, False]
