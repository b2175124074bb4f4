"""`mrv layout`."""

from collections.abc import Iterable
from pathlib import Path

import click

from methodologies.core.text import Catalog, Text, joined
from mrv.cli.framework import PATH, database, group, json_option, project_argument
from mrv.cli.framework import say as shared
from mrv.cli.terminal import echo, echo_json, echo_table

say = Catalog("mrv.cli", "layouts")

layout = group("layout", say)


@layout.verb("list")
@project_argument
@json_option
def list_(project: str, as_json: bool) -> None:
    from mrv.ingest.layouts import list_layouts

    layouts = list_layouts(database(), project)
    if as_json:
        echo_json({"project": project, "layouts": [each.as_dict() for each in layouts]})
    elif not layouts:
        echo(say("none"))
    else:
        header = [
            shared("column.ref"),
            say("column.file"),
            say("column.means"),
            shared("column.user"),
            shared("column.time"),
        ]
        rows = [
            [each.name, each.layout.file, _in_words(each.means), each.event.user, each.event.at] for each in layouts
        ]
        echo_table(header, rows)


def _in_words(meanings: Iterable[str]) -> Text:
    """English keeps the names that a layout file has."""
    from mrv.readers.vocabulary.labels import meaning_label

    return joined(Text(name, meaning_label(name).zh) for name in meanings)


@layout.verb("show")
@project_argument
@click.argument("ref")
@click.option("-o", "--output", type=PATH, metavar="FILE")
def show(project: str, ref: str, output: Path | None) -> None:
    from mrv.ingest.layouts import find_layout, layout_of_import, list_layouts
    from mrv.output import write_bytes
    from mrv.readers.layout.toml_text import layout_text

    db, is_import = database(), ref.strip().upper().startswith("I")
    found = layout_of_import(db, project, ref) if is_import else find_layout(list_layouts(db, project), ref).layout
    if output:
        write_bytes(output, layout_text(found).encode("utf-8"))
        echo(shared("written", file=output))
    else:
        for line in layout_text(found).splitlines():
            echo(line)


@layout.verb("remove")
@project_argument
@click.argument("ref")
def remove(project: str, ref: str) -> None:
    from mrv.ingest.layouts import remove_layout

    echo(say("removed", name=remove_layout(database(), project, ref)))
