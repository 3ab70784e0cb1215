"""Time zones, between Java's names and Python's objects."""

import datetime
import re
import zoneinfo


def name_of(zone: datetime.tzinfo) -> str | None:
    """Java's name for a zone of zoneinfo, pytz or dateutil, or for a fixed offset."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if isinstance(name, str):
        return name
    offset = zone.utcoffset(None)
    if offset is not None:
        return datetime.time(tzinfo=datetime.timezone(offset)).isoformat()[8:] if offset else "UTC"
    # dateutil knows only the file that it read.
    file = re.search(r"(?:zoneinfo/|^(?!/))(.+)", getattr(zone, "_filename", ""))
    return file[1] if file else None


def named(name: str) -> datetime.tzinfo:
    """The zone that Java calls so."""
    offset = re.fullmatch(r"(?:UTC|GMT|UT)?([+-][\d:]+)", name)
    if offset:
        return datetime.timezone(
            datetime.datetime.strptime(offset[1], "%z").utcoffset() or datetime.timedelta()
        )
    return datetime.UTC if name in ("UTC", "UT") else zoneinfo.ZoneInfo(name)
