"""The section of travel times, which is nearly all of a file, as legs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from laycan.solver.formats.hemmati.sections import Numbering, Section
from laycan.solver.formats.refusal import refusal
from laycan.solver.model.fields import LONGEST_HOURS

_CANNOT_SAIL = -1


def travel_table(section: Section, vessels: Numbering, ports: Numbering) -> NDArray[np.float64]:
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


def legs_of(vessel: dict[str, Any], travel: NDArray[np.float64], horizon: float) -> list[dict[str, Any]]:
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
