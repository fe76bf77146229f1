"""The benchmark text format of Hemmati, Hvattum, Fagerholt and Norstad (2014).

Eight sections, each under a `%` line. Times are hours, which we count from `START`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from laycan.solver.formats.refusal import quoted, refusal
from laycan.solver.model.fields import LONGEST_HOURS

START = datetime(2027, 1, 1, tzinfo=UTC)
_SECTIONS = (
    "number of ports",
    "number of vessels",
    "vessels",
    "number of cargoes",
    "cargoes of each vessel",
    "cargoes",
    "travel times and costs",
    "port times and costs",
)
_MOST_PORTS = 100_000
_HANDLING = ("load_hours", "load_cost", "discharge_hours", "discharge_cost")
Record = dict[str, Any]


@dataclass(frozen=True)
class _Section:
    title: str
    heading_line: int
    lines: list[tuple[int, str]]

    def rows(self, width: int | None, count: int | None = None) -> Iterator[tuple[int, list[float]]]:
        if count is not None and len(self.lines) != count:
            message = f"the section of {self.title} has {len(self.lines)} lines, but needs {count}"
            raise refusal(f"line {self.heading_line}", message)
        for line, text in self.lines:
            numbers = _numbers(line, text)
            if width is not None and len(numbers) != width:
                message = f"has {len(numbers)} numbers, but a line of {self.title} has {width}"
                raise refusal(f"line {line}", message)
            yield line, numbers

    def count(self, most: int) -> int:
        [(line, [number])] = self.rows(width=1, count=1)
        if not (number.is_integer() and 0 <= number <= most):
            raise refusal(f"line {line}", f"the {self.title} must be a whole number from 0 to {most}")
        return int(number)


class _Numbering:
    """The file's ports, vessels or cargoes, which it numbers from 1."""

    def __init__(self, noun: str, count: int) -> None:
        self.noun = noun
        self.ids: dict[float, str] = {number: str(number) for number in range(1, count + 1)}

    def id(self, line: int, number: float) -> str:
        if number not in self.ids:
            message = f"there is no {self.noun} {number:g}; they are numbered from 1 to {len(self.ids)}"
            raise refusal(f"line {line}", message)
        return self.ids[number]

    def one_line_each(self, section: _Section, width: int | None) -> Iterator[tuple[int, str, list[float]]]:
        seen = set()
        for line, (number, *rest) in section.rows(width, len(self.ids)):
            if number in seen:
                raise refusal(f"line {line}", f"{self.noun} {number:g} is given twice; keep one")
            seen.add(number)
            yield line, self.id(line, number), rest


def is_hemmati(text: str) -> bool:
    return text[:1000].lstrip().startswith("%")


def parse_hemmati(text: str) -> Record:
    """The scenario as JSON data. Its `profit` is minus the file's objective."""
    port_count, vessel_count, fleet, cargo_count, compatible, calls, travel, handling = _sections(text)
    ports = _Numbering("port", port_count.count(_MOST_PORTS))
    vessels = _Numbering("vessel", vessel_count.count(len(text)))
    cargoes = _Numbering("cargo", cargo_count.count(len(text)))
    vessel_records = _vessels(fleet, vessels, ports)
    cargo_records = _cargoes(calls, cargoes, ports)
    _allow_vessels(compatible, vessels, cargoes, cargo_records)
    _add_handling(handling, vessels, cargoes, cargo_records)
    moments = [_moment(0, 1), *(vessel["open_at"] for vessel in vessel_records)]
    moments += [
        cargo[w]["to"] for cargo in cargo_records.values() for w in ("load_window", "discharge_window")
    ]
    return {
        "start": _moment(0, 0),
        "end": max(moments, key=datetime.fromisoformat),
        "ports": [{"id": port} for port in ports.ids.values()],
        "legs": _legs(travel, vessels, ports),
        "vessels": vessel_records,
        "cargoes": list(cargo_records.values()),
    }


def _sections(text: str) -> list[_Section]:
    groups: list[tuple[int, list[tuple[int, str]]]] = []
    for line, content in enumerate(map(str.strip, text.rstrip("\x1a").splitlines()), start=1):
        if content.startswith("%"):
            groups.append((line, []))
        elif content and not groups:
            raise refusal(f"line {line}", "the file must begin with a line such as '% number of nodes'")
        elif content:
            groups[-1][1].append((line, content))
    # The closing '% EOF' and further comment lines head nothing.
    if len(groups) > len(_SECTIONS) + 1 or (len(groups) > len(_SECTIONS) and groups[-1][1]):
        groups = [group for group in groups if group[1]]
    elif len(groups) > len(_SECTIONS):
        groups.pop()
    if len(groups) != len(_SECTIONS):
        raise refusal(
            f"line {groups[-1][0] if groups else 1}",
            f"found {len(groups)} sections under '%' lines, but the format has: {'; '.join(_SECTIONS)}",
        )
    return [_Section(title, *group) for title, group in zip(_SECTIONS, groups, strict=True)]


def _numbers(line: int, text: str) -> list[float]:
    try:
        numbers = [float(field) for field in text.rstrip(",").split(",")]
        if math.isfinite(sum(numbers)):
            return numbers
    except ValueError:
        pass
    raise refusal(f"line {line}", f"{quoted(text)} must be numbers with commas between them")


def _moment(line: int, hours: float) -> str:
    if not 0 <= hours <= LONGEST_HOURS:
        raise refusal(f"line {line}", f"the time {hours:g} must lie between 0 and {LONGEST_HOURS} hours")
    return (START + timedelta(hours=hours)).isoformat().replace("+00:00", "Z")


def _window(line: int, opens: float, closes: float) -> Record:
    if closes < opens:
        raise refusal(f"line {line}", f"a window closes at {closes:g}, before it opens at {opens:g}")
    return {"from": _moment(line, opens), "to": _moment(line, closes)}


def _amount(line: int, name: str, number: float) -> float:
    if number < 0:
        raise refusal(f"line {line}", f"the {name} is {number:g}, but cannot be negative")
    return number


def _vessels(section: _Section, vessels: _Numbering, ports: _Numbering) -> list[Record]:
    return [
        {
            "id": vessel,
            "capacity": _amount(line, "capacity", capacity),
            "open_port": ports.id(line, home),
            "open_at": _moment(line, opens),
        }
        for line, vessel, (home, opens, capacity) in vessels.one_line_each(section, width=4)
    ]


def _cargoes(section: _Section, cargoes: _Numbering, ports: _Numbering) -> dict[str, Record]:
    return {
        cargo: {
            "id": cargo,
            "kind": "contract",
            "load_port": ports.id(line, origin),
            "discharge_port": ports.id(line, destination),
            "quantity": _amount(line, "size", size),
            "load_window": _window(line, *bounds[:2]),
            "discharge_window": _window(line, *bounds[2:]),
            "relet_cost": _amount(line, "cost of not transporting", relet),
            "allowed_vessels": [],
            "handling": [],
        }
        for line, cargo, (origin, destination, size, relet, *bounds) in cargoes.one_line_each(
            section, width=9
        )
    }


def _allow_vessels(
    section: _Section, vessels: _Numbering, cargoes: _Numbering, records: dict[str, Record]
) -> None:
    for line, vessel, numbers in vessels.one_line_each(section, width=None):
        for number in dict.fromkeys(numbers):
            records[cargoes.id(line, number)]["allowed_vessels"].append(vessel)


def _add_handling(
    section: _Section, vessels: _Numbering, cargoes: _Numbering, records: dict[str, Record]
) -> None:
    seen = set()
    for line, (vessel_number, cargo_number, *figures) in section.rows(6, len(vessels.ids) * len(records)):
        vessel, cargo = vessels.id(line, vessel_number), cargoes.id(line, cargo_number)
        if (vessel, cargo) in seen:
            raise refusal(f"line {line}", f"vessel {vessel} and cargo {cargo} are given twice; keep one")
        seen.add((vessel, cargo))
        if vessel in records[cargo]["allowed_vessels"]:
            _amount(line, f"port time or cost of a cargo that vessel {vessel} may carry", min(figures))
            records[cargo]["handling"].append(
                {"vessel": vessel, **dict(zip(_HANDLING, figures, strict=True))}
            )


def _legs(section: _Section, vessels: _Numbering, ports: _Numbering) -> list[Record]:
    table: dict[tuple[str, str, str], tuple[float, float]] = {}
    for line, (vessel, origin, destination, hours, cost) in section.rows(width=5):
        key = (vessels.id(line, vessel), ports.id(line, origin), ports.id(line, destination))
        if key in table:
            raise refusal(f"line {line}", "this vessel and pair of ports are given twice; keep one")
        if origin == destination and (hours or cost):
            raise refusal(f"line {line}", "travel from a port to itself must take no time and cost nothing")
        table[key] = (_amount(line, "travel time", hours), _amount(line, "travel cost", cost))
    if (missing := _first_missing(table, vessels, ports)) is not None:
        message = "the section of travel times has no line for vessel {} from port {} to port {}; add it"
        raise refusal(f"line {section.heading_line}", message.format(*missing))
    # A leg serves both directions, so its reverse is kept only where it differs.
    return [
        {"from": origin, "to": destination, "hours": figures[0], "cost": figures[1], "vessel": vessel}
        for (vessel, origin, destination), figures in table.items()
        if origin < destination or figures != table[vessel, destination, origin]
    ]


def _first_missing(
    table: dict[tuple[str, str, str], tuple[float, float]], vessels: _Numbering, ports: _Numbering
) -> tuple[str, str, str] | None:
    ids = ports.ids.values()
    wanted = ((vessel, a, b) for vessel in vessels.ids.values() for a in ids for b in ids if a != b)
    return next((key for key in wanted if key not in table), None)
