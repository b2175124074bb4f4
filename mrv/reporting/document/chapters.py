"""One report's chapters, made ready to stand in another."""

from typing import NamedTuple

from lxml import html
from markupsafe import Markup

from mrv.reporting.document.reading import has_class, parsed


class Chapters(NamedTuple):
    main: Markup
    annexes: Markup


def chapters_of(page: str, prefix: str) -> Chapters:
    """Each chapter's heading starts with `prefix`. So does each id, which keeps references within their own part."""
    root, own = parsed(page), "".join(filter(str.isalnum, prefix))
    for element in root.iter("*"):
        if name := element.get("id"):
            element.set("id", f"{own}-{name}")
        if (link := element.get("href", "")).startswith("#"):
            element.set("href", f"#{own}-{link[1:]}")
        if element.tag == "h2":
            element.text = prefix + (element.text or "")
    main: list[str] = []
    annexes: list[str] = []
    for element in root.findall(".//main/*") or root.findall("body/*"):
        is_annex = annexes or (element.tag == "h2" and has_class(element, "annex"))
        (annexes if is_annex else main).append(html.tostring(element, encoding="unicode"))
    return Chapters(Markup("".join(main)), Markup("".join(annexes)))
