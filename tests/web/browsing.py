"""`mrv serve` as a process, and a person in front of real Chromium."""

import re
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect


@contextmanager
def serving(database, *options, first_link=False):
    """Yields the address that it prints, or else the link for the first administrator."""
    command = [sys.executable, "-m", "mrv", "--db", database, "--lang", "en", "serve", "--port", "0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            line = next(line for line in server.stdout if not first_link or b"/setup/" in line)
            yield re.search(rb"http://127\.0\.0\.1:\d+/\S*", line)[0].decode()
        finally:
            server.terminate()


class Visitor:
    """In a window of 1366×768, which no page may outgrow sideways. `complaints` are the console's."""

    def __init__(self, browser, **options):
        self.page = browser.new_context(viewport={"width": 1366, "height": 768}, **options).new_page()
        self.complaints = []
        self.page.on("pageerror", self.complaints.append)
        self.page.on("console", lambda line: "status of 422" in line.text or self.complaints.append(line.text))

    def fill(self, values):
        for label, value in values.items():
            field = self.page.get_by_label(label, exact=True).first
            field.select_option(label=value[0]) if isinstance(value, list) else field.fill(value)

    def click(self, role, name):
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def go(self, name):
        self.page.locator(".side").get_by_role("link", name=name).click()

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text, timeout=30_000)
        assert self.page.locator("html").evaluate("html => html.scrollWidth <= html.clientWidth")


class Person(Visitor):
    """At the `address` of a link, they choose their name and password. Anywhere else they sign in."""

    def __init__(self, browser, address, name, password, **options):
        super().__init__(browser, **options)
        self.page.goto(address)
        self.page.locator("#name").focus()
        is_new = "/setup/" in address or "/invitations/" in address
        for text, key in [(name, "Tab"), *[(password, "Tab")] * is_new, (password, "Enter")]:
            self.page.keyboard.type(text)
            self.page.keyboard.press(key)
        self.page.wait_for_url(lambda url: url != address if is_new else url == address)
