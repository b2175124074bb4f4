"""Times in the reader's own zone."""

from datetime import datetime

import pytest
from flask import Flask

from mrv.web.local_time import moment


def shown(at, zone):
    with Flask(__name__).test_request_context(headers={"Cookie": f"mrv_zone={zone}"}):
        return moment(at)


@pytest.mark.parametrize(
    ("zone", "at", "expected"),
    [
        ("Asia%2FShanghai", "2023-12-31T16:30:59+00:00", "2024-01-01 00:30 UTC+8"),
        ("Asia%2FCalcutta", "2024-01-15T12:00:00+00:00", "2024-01-15 17:30 UTC+5:30"),
        ("America%2FSt_Johns", "2024-01-15T01:00:00+00:00", "2024-01-14 21:30 UTC-3:30"),
        ("Europe%2FLondon", "2024-01-15T12:00:00+00:00", "2024-01-15 12:00 UTC"),
        ("Europe%2FLondon", "2024-07-15T12:00:00+00:00", "2024-07-15 13:00 UTC+1"),
    ],
)
def test_a_time_has_the_offset_that_the_zone_had_then(zone, at, expected):
    assert shown(at, zone) == expected


@pytest.mark.parametrize("zone", ["", "undefined", "Asia", "..%2F..%2Fzone", "%00"])
def test_without_a_known_zone_it_is_the_servers(zone):
    on_the_server = datetime.fromtimestamp(1_700_000_000)
    assert shown("2023-11-14T22:13:20+00:00", zone).startswith(f"{on_the_server:%Y-%m-%d %H:%M} UTC")
