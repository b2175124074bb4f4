"""Which documents a page may show. Their first bytes decide, never their name.

SVG and HTML are absent on purpose: they can hold scripts, which would run as this site.
"""

import re

PDF = "application/pdf"

_SIGNATURES = {
    PDF: rb"%PDF-",
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF.{4}WEBP",
    "image/bmp": rb"BM.{4}\x00{4}",
}


def showable_type(content: bytes) -> str | None:
    """The media type of a PDF or a picture, from its start. None for anything else."""
    return next((kind for kind, start in _SIGNATURES.items() if re.match(start, content, re.DOTALL)), None)
