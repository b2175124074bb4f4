"""Following every link of the site, and what must hold for each page."""

import re
from urllib.parse import parse_qs, urljoin, urlsplit

from tests.web.support import PROJECT


def crawl(visitor, *start, avoiding="^$"):
    """One page of each kind that links lead to. A kind is an address without its numbers."""
    waiting, kinds = list(start), set()
    while waiting:
        address = urlsplit(waiting.pop(0))
        kind = re.sub(r"(?<=/)([RSI]?)[\d-]+|\.\w+", r"\1", address.path), *sorted(parse_qs(address.query))
        if kind not in kinds and not re.search(f"report|bundle|lang=|{avoiding}", address.geturl()):
            kinds.add(kind)
            page = visitor.open(address._replace(fragment="").geturl())
            assert page.status == 200, f"{address.geturl()}: {page.status}"
            if page.response.mimetype == "text/html":
                yield page
                links = [urljoin(page.path, link) for link in page.tree.xpath("//a/@href") if link[:1] != "#"]
                waiting += [link for link in links if PROJECT not in link]


def check(page, language):
    tree = page.tree
    assert not tree.xpath("//marked | //style | //@style | //script[not(@src)] | //@*[starts-with(name(), 'on')]"), (
        page.path
    )
    assert all(address.startswith("/static/") for address in tree.xpath("//@src | //link/@href")), page.path
    ids = tree.xpath("//@id")
    assert len(ids) == len(set(ids)), page.path
    controls = "//*[self::select or self::textarea or self::input[not(@type = 'hidden')]]"
    assert not tree.xpath(f"{controls}[not(ancestor::label or @id = //label/@for)]"), page.path
    assert not re.search(r"\bNone\b(?!\.| of)|`mrv |&lt;", page.text), page.path
    if language == "zh":
        assert not re.search(r"\b(the|and|year)\b", page.text), page.path
