"""Stored times, which are in UTC, as the reader's clock shows them."""

from datetime import datetime, timedelta
from functools import cache
from urllib.parse import unquote
from zoneinfo import ZoneInfo, available_timezones

from flask import request

#: ``static/zone.js`` keeps the name of the browser's time zone in this cookie.
ZONE_COOKIE = "mrv_zone"

_zone_names = cache(available_timezones)


def moment(at: str) -> str:
    """Such as ``2024-03-01 17:05 UTC+8``. If the browser has not named its zone, the server's own is used."""
    name = unquote(request.cookies.get(ZONE_COOKIE, ""))
    zone = ZoneInfo(name) if name in _zone_names() else None
    local = datetime.fromisoformat(at).astimezone(zone)
    return f"{local:%Y-%m-%d %H:%M} {_offset_name(local.utcoffset())}"


def _offset_name(offset: timedelta | None) -> str:
    if not offset:
        return "UTC"
    sign = "+" if offset > timedelta(0) else "-"
    hours, minutes = divmod(abs(offset) // timedelta(minutes=1), 60)
    return f"UTC{sign}{hours}:{minutes:02}" if minutes else f"UTC{sign}{hours}"
