"""The benchmark text format of Hemmati, Hvattum, Fagerholt and Norstad (2014).

Eight sections, each under a `#` line as published, or a `%` line. Times are hours, counted from `START`.
"""

from datetime import UTC, datetime, timedelta
from typing import Any

from laycan.solver.formats.hemmati.sections import Numbering, Section, is_hemmati, sections_of
from laycan.solver.formats.hemmati.travel import legs_of, travel_table
from laycan.solver.formats.refusal import refusal
from laycan.solver.model.fields import LONGEST_HOURS

__all__ = ["START", "is_hemmati", "parse_hemmati"]

START = datetime(2027, 1, 1, tzinfo=UTC)
_MOST_PORTS = 100_000
_HANDLING = ("load_hours", "load_cost", "discharge_hours", "discharge_cost")
Record = dict[str, Any]


def parse_hemmati(text: str) -> Record:
    """The scenario as JSON data. Its `profit` is minus the file's objective."""
    port_count, vessel_count, fleet, cargo_count, compatible, calls, travel, handling = sections_of(text)
    ports = Numbering("port", port_count.count(_MOST_PORTS))
    vessels = Numbering("vessel", vessel_count.count(len(text)))
    cargoes = Numbering("cargo", cargo_count.count(len(text)))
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
    figures = travel_table(travel, vessels, ports)
    return {
        "start": _moment(0, 0),
        "end": end,
        "ports": [{"id": port} for port in ports.ids.values()],
        "legs": [leg for vessel in vessel_records for leg in legs_of(vessel, figures, horizon)],
        "vessels": vessel_records,
        "cargoes": list(cargo_records.values()),
    }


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


def _vessels(section: Section, vessels: Numbering, ports: Numbering) -> list[Record]:
    return [
        {
            "id": vessel,
            "capacity": _amount(line, "capacity", capacity),
            "open_port": ports.id(line, home),
            "open_at": _moment(line, opens),
        }
        for line, vessel, (home, opens, capacity) in vessels.one_line_each(section, width=4)
    ]


def _cargoes(section: Section, cargoes: Numbering, ports: Numbering) -> dict[str, Record]:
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
    section: Section, vessels: Numbering, cargoes: Numbering, records: dict[str, Record]
) -> None:
    for line, vessel, numbers in vessels.one_line_each(section, width=None):
        for number in dict.fromkeys(numbers):
            records[cargoes.id(line, number)]["allowed_vessels"].append(vessel)


def _add_handling(
    section: Section, vessels: Numbering, cargoes: Numbering, records: dict[str, Record]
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
