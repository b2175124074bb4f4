"""Timing a page of a running `mrv serve`, on this machine's loopback address."""

import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from benchmarks.timing import Cost

PASSWORD = "a benchmark's own password"


@contextmanager
def project_page(database: Path, project: str) -> Iterator[Callable[[], Cost]]:
    """Serve the database, sign in as the project's owner, and give a way to time one load of its page."""
    for args in (["add", "owner", "--password-stdin"], ["grant", "owner", project, "owner"]):
        subprocess.run(_mrv(database, "user", *args), input=PASSWORD, text=True, check=True, capture_output=True)
    with pages(database) as load:
        yield partial(load, f"projects/{project}")


@contextmanager
def pages(database: Path) -> Iterator[Callable[[str], Cost]]:
    """Serve the database, sign in as its user "owner", and give a way to time one load of any page."""
    with subprocess.Popen(_mrv(database, "serve", "--port", "0"), stdout=subprocess.PIPE, encoding="latin-1") as server:
        try:
            site = _first(r"http://127\.0\.0\.1:\d+/", server.stdout.readline() if server.stdout else "")
            browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
            token = _first(r'name="csrf_token"[^>]*value="([^"]+)', browser.open(f"{site}login").read().decode())
            browser.open(
                f"{site}login", urlencode({"name": "owner", "password": PASSWORD, "csrf_token": token}).encode()
            )

            def load(path: str) -> Cost:
                started = time.perf_counter()
                with browser.open(page := site + path) as response:
                    if response.url != page or not response.read():
                        raise RuntimeError(f"{page} gave {response.url}")
                return Cost(time.perf_counter() - started)

            yield load
        finally:
            server.terminate()


def _mrv(database: Path, *args: str) -> list[str]:
    return [sys.executable, "-m", "mrv", "--db", str(database), "--user", "benchmark", "--lang", "en", *args]


def _first(pattern: str, text: str) -> str:
    return str(re.findall(pattern, text)[0])
