"""What a template leaves to us: numbers for headings, tables and figures, the contents, chemical subscripts,
and the widths of columns.

They are written into the HTML itself, so every format shows the same ones.
"""

from collections import Counter
from itertools import islice, pairwise
from string import ascii_uppercase

from lxml import etree, html

from mrv.reporting.document.lettering import scripted
from mrv.reporting.document.reading import Element, has_class, parsed, read_table, say, words

_PROSE = "//body//text()[not(ancestor::math | ancestor::svg | ancestor::code | ancestor::bdi | ancestor::style)]"


def finished(page: str) -> str:
    root = parsed(page)
    letters = _open_parts(root)
    numbers = _heading_numbers(root, letters) | _caption_numbers(root)
    for element, number in numbers.items():
        if not number:
            continue
        label = etree.Element("span", {"class": "label"})
        label.text, label.tail, element.text = number, "\u2002" + (element.text or "").lstrip(), None
        element.insert(0, label)
    _fill_references(root, numbers)
    for nav in root.iter("nav"):
        _fill_contents(nav, [element for element in numbers if element.tag in ("h2", "h3")])
    _set_formulas(root)
    for table in root.iter("table"):
        _lay_out(table)
    return f"<!DOCTYPE html>\n{html.tostring(root, encoding='unicode')}\n"


def _open_parts(root: Element) -> dict[Element, str]:
    """Each part's heading, with the letter that is its ``title``. The chapters within a part become its sections."""
    letters = {}
    for part in [section for section in root.iter("section") if has_class(section, "part")]:
        for position, heading in enumerate(list(part.iter("h2"))):
            following = heading.getnext()
            if position == 0:
                letters[heading] = part.get("title", "")
            else:
                heading.tag = "bare" if following is not None and following.tag == "h3" else "h3"
        etree.strip_elements(part, "bare", with_tail=False)
        part.tag = "opened"
    etree.strip_tags(root, "opened")
    return letters


def _heading_numbers(root: Element, letters: dict[Element, str]) -> dict[Element, str]:
    """Chapters count 1, 2, 3 and annexes A, B, C. Where parts have the `letters`, annexes count 1, 2, 3."""
    numbers, counts, chapter = {}, Counter[str](), ""
    for heading in root.iter("h2", "h3"):
        if heading.tag == "h3":
            counts[chapter] += 1
            numbers[heading] = f"{chapter}.{counts[chapter]}" if chapter else str(counts[chapter])
        elif heading in letters:
            numbers[heading] = chapter = letters[heading]
            counts[chapter] = 0
        elif has_class(heading, "annex"):
            chapter = str(counts["annex"] + 1) if letters else ascii_uppercase[counts["annex"] % 26]
            counts["annex"] += 1
            numbers[heading] = str(say("annex", letter=chapter))
        elif letters:
            numbers[heading] = chapter = ""
        else:
            counts["chapter"] += 1
            numbers[heading] = chapter = str(counts["chapter"])
    return numbers


def _caption_numbers(root: Element) -> dict[Element, str]:
    tables = {caption: str(say("table", number=n)) for n, caption in enumerate(root.iter("caption"), 1)}
    return tables | {caption: str(say("figure", number=n)) for n, caption in enumerate(root.iter("figcaption"), 1)}


def _fill_references(root: Element, numbers: dict[Element, str]) -> None:
    """An empty link to a heading or a caption gets its number."""
    by_link = {f"#{element.get('id')}": number for element, number in numbers.items()}
    for link in root.iter("a"):
        if not link.text and not len(link):
            link.text = by_link.get(link.get("href", ""))


def _fill_contents(nav: Element, headings: list[Element]) -> None:
    entries = etree.SubElement(nav, "ol")
    for position, heading in enumerate(headings, 1):
        heading.set("id", heading.get("id") or f"section-{position}")
        entry = etree.SubElement(entries, "li", {"class": "chapter" if heading.tag == "h2" else "part"})
        etree.SubElement(entry, "a", href=f"#{heading.get('id')}").text = words(heading)


def _lay_out(table: Element) -> None:
    """A browser would squeeze a column of Chinese to one character, and part a short table or its lead-in."""
    layout, columns = read_table(table), etree.Element("colgroup")
    for width in layout.widths:
        etree.SubElement(columns, "col", width=f"{width:.1%}")
    table.insert(1 if layout.caption else 0, columns)
    if layout.whole:
        _add_class(table, "together")
    before = list(islice(table.itersiblings(preceding=True), 2))
    if [element.tag for element in before] in (["p", "h2"], ["p", "h3"]) and not before[0].get("class"):
        _add_class(before[0], "lead")


def _add_class(element: Element, name: str) -> None:
    element.set("class", " ".join(dict.fromkeys([*element.get("class", "").split(), name])))


def _set_formulas(root: Element) -> None:
    """CO2 gets its subscript and m3 its superscript, so that neither wording nor units need markup."""
    for node in root.xpath(_PROSE):  # type: ignore[union-attr]
        _set_formulas_in(node)  # type: ignore[arg-type]


def _set_formulas_in(node: etree._ElementUnicodeResult) -> None:
    holder = node.getparent()
    parent = holder.getparent() if holder is not None and node.is_tail else holder
    if holder is None or parent is None:
        return
    position = parent.index(holder) + 1 if node.is_tail else 0
    pieces = scripted(str(node))
    setattr(holder, "tail" if node.is_tail else "text", pieces[0][0])
    for offset, ((_, tag, digit), (following, _, _)) in enumerate(pairwise(pieces)):
        script = etree.Element(tag)
        script.text, script.tail = digit, following
        parent.insert(position + offset, script)
