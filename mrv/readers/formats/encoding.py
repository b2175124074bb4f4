"""Bytes to text: by the byte-order mark, then NUL bytes for UTF-16, then strict UTF-8, then Windows' own code pages."""

import codecs
import re
from collections.abc import Callable, Iterable

from methodologies.core.problems import Problem, Refusal
from methodologies.core.text import Catalog

say = Catalog("mrv.readers", "files")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE = 4096
_EVERYDAY = re.compile("垃圾|日期|月份|[时時][间間]|[合小][计計]|[单單]位|[电電]量|用量|[净淨毛]重|柴油")


def decode(data: bytes) -> str:
    """The text of a small file whose encoding the user cannot state, without its byte-order mark."""
    candidates = _candidates(lambda: [data], None)
    found = next((codec for codec in candidates if _decodes([data], codec)), None)
    if found is None:
        raise Refusal(say("not_text", tried=" / ".join(candidates).upper()))
    return data.decode(found).lstrip("\ufeff")


def find_encoding(pieces: Callable[[], Iterable[bytes]], stated: str | None = None) -> str:
    """The codec that decodes the whole of a file, which `pieces` reads from its start. A mark beats `stated`."""
    candidates = _candidates(pieces, stated)
    found = next((codec for codec in candidates if _decodes(pieces(), codec)), None)
    if found is None:
        raise Refusal(Problem(say("undecodable", tried=" / ".join(candidates).upper()), field="encoding"))
    return found


def _candidates(pieces: Callable[[], Iterable[bytes]], stated: str | None) -> list[str]:
    start = next(iter(pieces()), b"")
    marked = next((codec for mark, codec in _MARKS.items() if start.startswith(mark)), None)
    return [marked] if marked else [_known(stated)] if stated else _likely(start[:_SAMPLE], pieces)


def _likely(head: bytes, pieces: Callable[[], Iterable[bytes]]) -> list[str]:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 16 > len(head):
        return ["utf-16-be" if even > odd else "utf-16-le"]
    if _is_western(_beyond_ascii(pieces())):
        return ["utf-8", "cp1252"]
    # Big5, which traditional Chinese Windows writes, mostly passes for GB18030 too. Everyday words tell them apart.
    legacy = max(["gb18030", "cp950"], key=lambda codec: len(_EVERYDAY.findall(head.decode(codec, "ignore"))))
    return ["utf-8", legacy]


def _beyond_ascii(pieces: Iterable[bytes]) -> bytes:
    """A sample that starts at the first byte that is not ASCII, however far into the file."""
    for piece in pieces:
        if not piece.isascii():
            return piece.lstrip(bytes(range(128)))[:_SAMPLE]
    return b""


def _is_western(sample: bytes) -> bool:
    """In Windows-1252 an accent or a sign mostly stands alone among ASCII. Chinese comes in runs of two and more."""
    if any(_EVERYDAY.search(sample.decode(codec, "ignore")) for codec in ("gb18030", "cp950")):
        return False
    runs = re.findall(rb"[\x80-\xff]+", sample)
    # No everyday Chinese character starts with a byte as high as the small letters of "ção" or "öß".
    western = [run for run in runs if len(run) == 1 or (len(run) == 2 and min(run) >= 0xDF)]
    return len(western) > len(runs) / 2 and all(len(run) < 4 for run in runs)


def _known(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise Refusal(Problem(say("unknown_encoding", encoding=encoding), field="encoding")) from None
    return codecs.lookup(encoding).name


def _decodes(pieces: Iterable[bytes], codec: str) -> bool:
    decoder = codecs.getincrementaldecoder(codec)()
    try:
        for piece in pieces:
            decoder.decode(piece)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True
