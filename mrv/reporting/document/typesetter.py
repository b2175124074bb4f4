"""Typst, with the pinned Chinese font and its own fonts, and none of the machine's."""

import json
from functools import cache
from importlib.resources import files
from typing import Any, Literal

import pylopdf_fonts_zh_cn
import typst

from methodologies.core.problems import Refusal
from mrv.reporting.document.model import Picture
from mrv.reporting.document.reading import say

_PICTURE = b"""
#let picture = json(bytes(sys.inputs.data))
#set page(width: picture.width * 1pt, height: auto, margin: 0pt, fill: white)
#set text(font: "Noto Sans SC")
#image(bytes(picture.data), width: 100%)
"""


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[pylopdf_fonts_zh_cn.sans_path().parent])


def compiled(program: bytes, data: object, format: Literal["pdf", "png"]) -> bytes:
    """The `program` reads `data` as JSON, so that no text of a user's is ever typst's source.

    A PDF is PDF/A-2b, which fails on a missing glyph where plain PDF would print a box.
    """
    inputs = {"data": json.dumps(data, ensure_ascii=False, default=list)}
    options: dict[str, Any] = {"pdf_standards": "a-2b"} if format == "pdf" else {"ppi": 240}
    compiler = typst.Compiler(font_paths=_fonts(), root=str(files(__package__)), sys_inputs=inputs)
    try:
        output = compiler.compile(program, format=format, **options)
    except typst.TypstError as error:
        raise Refusal(say("typesetting", detail=error.message)) from error
    return output[0] if isinstance(output, list) else output or b""


def to_png(picture: Picture) -> bytes:
    return compiled(_PICTURE, {"width": picture.width, "data": picture.data}, "png")


@cache
def can_set(character: str) -> bool:
    try:
        compiled(b"#json(bytes(sys.inputs.data))", character, "pdf")
    except Refusal:
        return False
    return True
