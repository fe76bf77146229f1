"""Moves on single operations: the fine work that stowing a whole voyage is too coarse for."""

from math import inf

from laycan.solver.search.network.auto.editing import (
    Editor,
    insert,
    position_at,
    remove,
    save,
    site_at,
    storage_near,
    target,
    vessel_for,
    voyage_end,
    voyage_start,
)
from laycan.solver.search.network.simulator.routine import below, between, chance, routine
from laycan.solver.search.network.simulator.tables import BEYOND_NEED, JUST_IN_TIME, LIFTS, WAITS


@routine
def add_operation(editor: Editor) -> bool:
    """A discharge of what a compartment holds anyway, or a loading that relieves a supplier or tops up."""
    storage, moment = target(editor)
    vessel, site = vessel_for(editor, storage), editor.sites[storage]
    position = position_at(editor, vessel, moment) if chance(0.6) else below(editor.lengths[vessel] + 1)
    count = editor.ships[vessel].holds
    compartment = below(count)
    for _ in range(0 if site.supplies else count):
        if _product_at(editor, vessel, position, compartment) != site.product:
            compartment = (compartment + 1) % count
    if not site.supplies and _product_at(editor, vessel, position, compartment) != site.product:
        return False
    rule = WAITS if chance(0.6) else 0
    if chance(0.7 if site.supplies else 0.2):
        rule |= LIFTS if site.supplies else BEYOND_NEED
    insert(editor, vessel, position, storage, compartment).rule = rule
    return True


@routine
def remove_operation(editor: Editor, vessel: int, position: int) -> bool:
    remove(editor, vessel, position, position + 1)
    return True


@routine
def shift_operation(editor: Editor, vessel: int, position: int) -> bool:
    """A few places along its route."""
    step = 1 if chance(0.5) else -1
    distance = 1 if chance(0.6) else 2 + below(4)
    if not 0 <= position + step * distance < editor.lengths[vessel]:
        return False
    save(editor, vessel)
    route, spare = editor.operations, len(editor.ships)
    route[spare, 0] = route[vessel, position]
    for _ in range(distance):
        route[vessel, position] = route[vessel, position + step]
        position += step
    route[vessel, position] = route[spare, 0]
    return True


@routine
def change_storage(editor: Editor, vessel: int, position: int) -> bool:
    """To another of the same product and role. The rest of the call may follow to the new port."""
    site = site_at(editor, vessel, position)
    storage = storage_near(editor, vessel, site.port, site.supplies, site.product)
    if storage < 0 or storage == editor.operations[vessel, position].storage:
        return False
    save(editor, vessel)
    first, last = position, position + 1
    if chance(0.6):
        while first > 0 and site_at(editor, vessel, first - 1).port == site.port:
            first -= 1
        while last < editor.lengths[vessel] and site_at(editor, vessel, last).port == site.port:
            last += 1
    for index in range(first, last):
        old = site_at(editor, vessel, index)
        for candidate in range(len(editor.sites)):
            new = editor.sites[candidate]
            if (
                new.port == editor.sites[storage].port
                and new.product == old.product
                and new.supplies == old.supplies
            ):
                editor.operations[vessel, index].storage = candidate
    editor.operations[vessel, position].storage = storage
    return True


@routine
def swap_compartments(editor: Editor, vessel: int, position: int) -> bool:
    """In one operation, a run of them, or the rest of the route."""
    count = editor.ships[vessel].holds
    if count == 1:
        return False
    save(editor, vessel)
    one = editor.operations[vessel, position].compartment
    other = (one + 1 + below(count - 1)) % count
    last = position + 1
    if chance(0.75):
        position = voyage_start(editor, vessel, position)
        last = voyage_end(editor, vessel, position) if chance(0.7) else editor.lengths[vessel]
    for index in range(position, last):
        operation = editor.operations[vessel, index]
        if operation.compartment in (one, other):
            operation.compartment = one + other - operation.compartment
    return True


@routine
def change_rule(editor: Editor, vessel: int, position: int) -> bool:
    save(editor, vessel)
    operation = editor.operations[vessel, position]
    loads = site_at(editor, vessel, position).supplies
    if loads and chance(0.4):
        operation.rule ^= JUST_IN_TIME
    elif chance(0.65):
        operation.rule ^= WAITS
    elif loads and chance(0.7):
        operation.rule ^= LIFTS
    else:
        operation.rule ^= BEYOND_NEED
    if chance(0.3):
        operation.most = inf
    return True


@routine
def resize(editor: Editor, vessel: int, position: int) -> bool:
    save(editor, vessel)
    operation = editor.operations[vessel, position]
    if operation.most < inf and chance(0.25):
        operation.most = inf
        return True
    change = editor.holds[vessel, operation.compartment].capacity * between(0.0, 0.8) ** 3
    storage, _ = target(editor)
    if editor.sites[storage].breach > 0 and chance(0.5):
        change = editor.sites[storage].breach
    if operation.most < inf and chance(0.5):
        operation.most = operation.quantity + change
        operation.rule |= WAITS
    else:
        operation.most = abs(operation.quantity - change)
    return True


@routine
def delay(editor: Editor, vessel: int, position: int) -> bool:
    """Holds it back, so that another vessel goes first; or stops doing so."""
    save(editor, vessel)
    operation = editor.operations[vessel, position]
    later = operation.start + editor.frame[0].voyage_hours * between(0.0, 1.0) ** 2
    operation.not_before = 0.0 if operation.not_before > 0 else later
    return True


@routine
def _product_at(editor: Editor, vessel: int, position: int, compartment: int) -> int:
    """The product that was last put in the compartment before `position`."""
    for index in range(position - 1, -1, -1):
        if editor.operations[vessel, index].compartment == compartment:
            return int(site_at(editor, vessel, index).product)
    return int(editor.holds[vessel, compartment].product)
