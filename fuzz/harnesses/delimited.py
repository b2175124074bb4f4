"""Text tables, from their bytes to their records."""

from fuzz.harnesses.common import TABLE_WORDS, TABLES, check_file

SEEDS = [
    *(table.encode("utf-8") for table in TABLES),
    ("sep=;\r\n" + TABLES[0].replace(",", ";").replace(".", ",")).encode("gb18030"),
    TABLES[2].replace(",", "\t").encode("utf-16"),
    TABLES[5].replace("生活垃圾", '"生活\n垃圾"').encode("utf-8-sig"),
]
WORDS = [*TABLE_WORDS, ",,", ";", "|", '""', "\r\n", "\n\n"]


def check(data: bytes) -> None:
    check_file(data)
