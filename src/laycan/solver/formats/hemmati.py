"""The benchmark text format of Hemmati, Hvattum, Fagerholt and Norstad (2014).

Eight sections, each under a `#` line as published, or a `%` line. Times are hours, counted from `START`.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
_MARKS = ("#", "%")
_MOST_PORTS = 100_000
_CANNOT_SAIL = -1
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

    def table(self, width: int) -> NDArray[np.float64]:
        """All rows at once. Only a faulty section is read line by line, to name the line."""
        with suppress(ValueError):
            if self.lines:
                table = np.loadtxt([text for _, text in self.lines], delimiter=",", comments=None, ndmin=2)
                if table.shape[1] == width and np.isfinite(table).all():
                    return table
        return np.array([numbers for _, numbers in self.rows(width)]).reshape(-1, width)

    def refuse_first(self, faulty: NDArray[np.bool_], message: str) -> None:
        if faulty.any():
            raise refusal(f"line {self.lines[faulty.argmax()][0]}", message)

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

    def indices(self, section: _Section, numbers: NDArray[np.float64]) -> NDArray[np.intp]:
        for row in np.flatnonzero(~np.isin(numbers, list(self.ids)))[:1]:
            self.id(section.lines[row][0], float(numbers[row]))
        return numbers.astype(np.intp) - 1

    def one_line_each(self, section: _Section, width: int | None) -> Iterator[tuple[int, str, list[float]]]:
        seen = set()
        for line, (number, *rest) in section.rows(width, len(self.ids)):
            if number in seen:
                raise refusal(f"line {line}", f"{self.noun} {number:g} is given twice; keep one")
            seen.add(number)
            yield line, self.id(line, number), rest


def is_hemmati(opening: str) -> bool:
    """Whether a file begins with comments, and then no word: that would be JSON or a table."""
    lines = (line.strip() for line in opening.splitlines())
    first = next((line for line in lines if line and not line.startswith(_MARKS)), "0")
    return opening.startswith(_MARKS) and not opening.startswith("%PDF") and first[0] in "-0123456789"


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
    end = max(moments, key=datetime.fromisoformat)
    horizon = (datetime.fromisoformat(end) - START) / timedelta(hours=1)
    figures = _travel(travel, vessels, ports)
    return {
        "start": _moment(0, 0),
        "end": end,
        "ports": [{"id": port} for port in ports.ids.values()],
        "legs": [leg for vessel in vessel_records for leg in _legs(vessel, figures, horizon)],
        "vessels": vessel_records,
        "cargoes": list(cargo_records.values()),
    }


def _sections(text: str) -> list[_Section]:
    groups: list[tuple[int, list[tuple[int, str]]]] = []
    for line, content in enumerate(map(str.strip, text.rstrip("\x1a").splitlines()), start=1):
        if content.startswith(_MARKS):
            groups.append((line, []))
        elif content and not groups:
            raise refusal(f"line {line}", "the file must begin with a line such as '# number of ports'")
        elif content:
            groups[-1][1].append((line, content))
    # The preamble, the closing EOF and further comment lines head nothing.
    while groups and not groups[0][1]:
        groups.pop(0)
    if len(groups) > len(_SECTIONS) + 1 or (len(groups) > len(_SECTIONS) and groups[-1][1]):
        groups = [group for group in groups if group[1]]
    elif len(groups) > len(_SECTIONS):
        groups.pop()
    if len(groups) != len(_SECTIONS):
        raise refusal(
            f"line {groups[-1][0] if groups else 1}",
            f"found {len(groups)} sections under '#' lines, but the format has: {'; '.join(_SECTIONS)}",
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


def _travel(section: _Section, vessels: _Numbering, ports: _Numbering) -> NDArray[np.float64]:
    """Hours and cost, by vessel, origin and destination."""
    rows = section.table(width=5)
    vessel = vessels.indices(section, rows[:, 0])
    origin, destination = (ports.indices(section, rows[:, column]) for column in (1, 2))
    figures, count = rows[:, 3:], len(ports.ids)
    keys = (vessel * count + origin) * count + destination
    repeated = np.ones(len(keys), dtype=bool)
    repeated[np.unique(keys, return_index=True)[1]] = False
    section.refuse_first(repeated, "this vessel and pair of ports are given twice; keep one")
    sailed = figures[:, 0] != _CANNOT_SAIL
    section.refuse_first(
        sailed & (origin == destination) & figures.any(axis=1),
        "travel from a port to itself must take no time and cost nothing",
    )
    section.refuse_first(
        sailed & (figures < 0).any(axis=1),
        "a travel time or cost cannot be negative, but for a time of -1 where the vessel cannot sail",
    )
    if (origin != destination).sum() < len(vessels.ids) * count * (count - 1):
        given = set(keys.tolist())
        wanted = ((v, a, b) for v in range(len(vessels.ids)) for a in range(count) for b in range(count))
        missing = next(k for key, k in enumerate(wanted) if key not in given and k[1] != k[2])
        message = "the section of travel times has no line for vessel {} from port {} to port {}; add it"
        raise refusal(f"line {section.heading_line}", message.format(*(index + 1 for index in missing)))
    table = np.zeros((len(vessels.ids), count, count if vessels.ids else 0, 2))
    table[vessel, origin, destination] = figures
    return table


def _legs(vessel: Record, travel: NDArray[np.float64], horizon: float) -> list[Record]:
    """The vessel's legs. Ports that it can neither enter nor leave are taken from its `allowed_ports`."""
    figures = travel[int(vessel["id"]) - 1].copy()
    ids = [str(number) for number in range(1, len(figures) + 1)]
    barred, same = figures[..., 0] == _CANNOT_SAIL, np.eye(len(ids), dtype=bool)
    allowed = ~(barred & barred.T | same).all(axis=1)
    allowed[int(vessel["open_port"]) - 1] = True
    if not allowed.all():
        vessel["allowed_ports"] = [ids[port] for port in np.flatnonzero(allowed)]
    # Any other leg that cannot be sailed outlasts the horizon.
    figures[barred] = min(horizon + 1, LONGEST_HOURS), 0
    # A leg serves both directions, so its reverse is kept only where it differs.
    kept = np.triu(~same) | (figures != figures.swapaxes(0, 1)).any(axis=2)
    kept &= np.outer(allowed, allowed)
    return [
        {"from": ids[a], "to": ids[b], "hours": hours, "cost": cost, "vessel": vessel["id"]}
        for (a, b), (hours, cost) in zip(np.argwhere(kept).tolist(), figures[kept].tolist(), strict=True)
    ]
