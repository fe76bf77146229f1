"""Finding places in routes, and changing routes in a way that can be undone."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.search.network.simulator.routine import below, between, chance, inlined, routine
from laycan.solver.search.network.simulator.tables import WAITS, Record, Table, record

# What moves know of a storage under the current routes. `fails_at` is infinite where it never runs out;
# `parcel` is the largest useful delivery, and `weight` the price of a unit of `breach`.
SITE = record("port product supplies", "rate parcel unmet fails_at breach weight")
# `troubled` counts the storages that run out or overflow. A storage's weight is never below
# `least_weight`, and is multiplied by `raising` each time it is found outside its limits.
FRAME = record("max_drops troubled", "opens until voyage_hours voyage_cost least_weight raising")


class Editor(NamedTuple):
    """The routes, and what moves need to know. `ships` and `holds` are as they open.

    Rows of `operations` past the fleet's are the `SPARE_ROWS`, in which moves take voyages apart.
    """

    operations: Table
    lengths: NDArray[np.int64]
    saved: Table
    saved_lengths: NDArray[np.int64]
    ships: Table
    holds: Table
    legs: Table
    sites: Table
    frame: Table


SPARE_ROWS = 2


@inlined
def save(editor: Editor, row: int) -> None:
    """Call before editing a route."""
    if row < len(editor.ships) and editor.saved_lengths[row] < 0:
        editor.saved_lengths[row] = editor.lengths[row]
        for index in range(editor.lengths[row]):
            editor.saved[row, index] = editor.operations[row, index]


@routine
def undo(editor: Editor) -> None:
    for vessel in range(len(editor.ships)):
        if editor.saved_lengths[vessel] >= 0:
            editor.lengths[vessel] = editor.saved_lengths[vessel]
            editor.saved_lengths[vessel] = -1
            for index in range(editor.lengths[vessel]):
                editor.operations[vessel, index] = editor.saved[vessel, index]


@routine
def insert(editor: Editor, row: int, position: int, storage: int, compartment: int) -> Record:
    """Returns the new operation. A route that is full loses its last one."""
    save(editor, row)
    route = editor.operations
    length = editor.lengths[row] = min(editor.lengths[row] + 1, route.shape[1])
    position = min(position, length - 1)
    for index in range(length - 1, position, -1):
        route[row, index] = route[row, index - 1]
    operation = route[row, position]
    operation.storage, operation.compartment, operation.rule = storage, compartment, WAITS
    operation.most, operation.not_before, operation.quantity = inf, 0.0, 0.0
    operation.start = route[row, position - 1].start if position else editor.frame[0].opens
    return operation


@routine
def remove(editor: Editor, row: int, first: int, last: int) -> None:
    save(editor, row)
    for index in range(last, editor.lengths[row]):
        editor.operations[row, index - (last - first)] = editor.operations[row, index]
    editor.lengths[row] -= last - first


@inlined
def site_at(editor: Editor, row: int, position: int) -> Record:
    return editor.sites[editor.operations[row, position].storage]


@routine
def voyage_start(editor: Editor, vessel: int, position: int) -> int:
    """A voyage is a run of loadings and the discharges after it. Past the route's end is the next voyage."""
    if position >= editor.lengths[vessel]:
        return int(editor.lengths[vessel])
    while position > 0 and (
        site_at(editor, vessel, position - 1).supplies or not site_at(editor, vessel, position).supplies
    ):
        position -= 1
    return position


@routine
def voyage_end(editor: Editor, vessel: int, position: int) -> int:
    length = editor.lengths[vessel]
    while position < length and site_at(editor, vessel, position).supplies:
        position += 1
    while position < length and not site_at(editor, vessel, position).supplies:
        position += 1
    return position


@routine
def position_at(editor: Editor, vessel: int, moment: float) -> int:
    """The first operation that starts no earlier, or the end of the route."""
    position = 0
    while position < editor.lengths[vessel] and editor.operations[vessel, position].start < moment:
        position += 1
    return position


@routine
def any_operation(editor: Editor) -> tuple[int, int]:
    """A vessel and a position in its route; the position is -1 where no vessel has work."""
    total = 0
    for vessel in range(len(editor.ships)):
        total += editor.lengths[vessel]
    position = below(total)
    for vessel in range(len(editor.ships)):
        if position < editor.lengths[vessel]:
            return vessel, position
        position -= editor.lengths[vessel]
    return 0, -1


@inlined
def may_call(editor: Editor, vessel: int, storage: int) -> bool:
    port = editor.sites[storage].port
    return bool(editor.legs[vessel, port, port].hours < inf)


@routine
def vessel_for(editor: Editor, storage: int) -> int:
    """Any vessel that may call there, if there is one."""
    count = len(editor.ships)
    vessel = below(count)
    for _ in range(2 * count):
        if may_call(editor, vessel, storage):
            break
        vessel = below(count)
    return vessel


@routine
def storage_near(editor: Editor, vessel: int, port: int, supplies: int, product: int) -> int:
    """A supplier or consumer (of `product`, unless that is -1), more often near `port` than far; or -1."""
    chosen, nearest = -1, inf
    spread = editor.frame[0].voyage_hours * (0.2 if chance(0.6) else 3.0)
    for storage in range(len(editor.sites)):
        site = editor.sites[storage]
        if site.supplies == supplies and product in (-1, site.product) and may_call(editor, vessel, storage):
            hours = min(editor.legs[vessel, port, site.port].hours, editor.frame[0].voyage_hours)
            distance = hours + between(0.0, spread)
            if distance < nearest:
                chosen, nearest = storage, distance
    return chosen


@routine
def target(editor: Editor) -> tuple[int, float]:
    """A storage to serve and about when: most often one that is in trouble, shortly before it is."""
    frame = editor.frame[0]
    if frame.troubled and chance(0.7):
        skip = below(frame.troubled)
        for storage in range(len(editor.sites)):
            if editor.sites[storage].fails_at < inf:
                if skip == 0:
                    lead = between(0.0, 1.5) * (
                        frame.voyage_hours if chance(0.7) else frame.until - frame.opens
                    )
                    return storage, editor.sites[storage].fails_at - lead
                skip -= 1
    return below(len(editor.sites)), between(frame.opens, frame.until)
