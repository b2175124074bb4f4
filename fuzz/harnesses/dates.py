"""A column of dates, one on each line."""

from contextlib import suppress

from fuzz.harnesses.common import AWKWARD, cells_in, words
from mrv.readers.dates import SECONDS_A_DAY, YEARS, Stamp, period_from, period_text, stamps_of, zone_offset
from mrv.readers.notes import Unreadable

SEEDS = [
    text.encode("utf-8")
    for text in (
        "2021-03-05 08:30:00+08:00",
        "2021年3月5日 下午3点20分",
        "二〇二一年十二月三十一日\n民国110年5月",
        "2021.9\n2021.1\n2021.11",
        "13/02/2021\n01/03/2021",
        "2021-01-26/2021-02-25",
        "2020年12月26日至1月25日\n12.26-1.25",
        "2021-01-25 24:00~2021-02-25 24:00",
        "Mon, 5 Mar 2021 8:00 pm\nMar-21",
        "44256.5\n20210305083000\n202103",
        "3.9\n3.1\n3.13",
    )
]
WORDS = [
    *words("年 月 日 号 十 元 至 ~ -- 时 点 分 秒 上午 pm utc+8 z t 星期一 民国 feb 2000 2099 0000 29 31 24:00"),
    *AWKWARD,
]


def check(data: bytes) -> None:
    texts = cells_in(data)
    for hint in ("", "year", "month", "date"):
        stamps = stamps_of(texts, hint)
        assert len(stamps) == len(texts)
        for stamp in stamps:
            if isinstance(stamp, Stamp):
                _check_stamp(stamp)
    for text in texts:
        zone_offset(text)
        try:
            period = period_from(text)
        except Unreadable:
            continue
        assert period.start <= period.end
        assert period_from(period_text(period)) == period


def _check_stamp(stamp: Stamp) -> None:
    assert stamp.clock is None or 0 <= stamp.clock <= SECONDS_A_DAY
    with suppress(Unreadable):
        period = stamp.within(Stamp(2021, 2)).period
        assert period.start <= period.end
        assert period.start.year in YEARS and period.end.year in YEARS
