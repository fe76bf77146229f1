"""Time zones from the `tzdata` package, so that a scenario means the same on every machine.

`ZoneInfo(name)` would prefer the operating system's files, which may be older.
"""

from functools import cache
from importlib import resources
from zoneinfo import ZoneInfo


@cache
def zone_names() -> frozenset[str]:
    return frozenset(resources.files("tzdata").joinpath("zones").read_text().split())


@cache
def named_zone(name: str) -> ZoneInfo:
    if name not in zone_names():
        raise ValueError(f"{name!r} is not an IANA time zone; use a name like Europe/Oslo")
    with resources.files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as file:
        return ZoneInfo.from_file(file, key=name)
