"""Moves on single operations: the fine work that stowing a whole voyage is too coarse for."""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.network.auto.places import (
    position_at,
    storage_near,
    target,
    vessel_near,
    voyage_end,
    voyage_start,
)
from laycan.solver.search.network.auto.route_editor import Editor, insert, remove, save, site_at
from laycan.solver.search.network.simulator.rows import (
    BEYOND_NEED,
    EXACT,
    JUST_IN_TIME,
    LIFTS,
    OTHERWISE_SPLIT,
    PASSES,
    TOKEN,
    WAITS,
)


@subroutine
def add_operation(editor: Editor) -> bool:
    """A discharge of what a compartment holds anyway, or a loading that relieves a supplier or tops up."""
    storage, moment = target(editor)
    vessel, site = vessel_near(editor, storage, moment, False), editor.sites[storage]
    position = (
        position_at(editor, vessel, moment)
        if chance(editor, 0.6)
        else below(editor, editor.lengths[vessel] + 1)
    )
    count = editor.ships[vessel].holds
    compartment = below(editor, count)
    for _ in range(0 if site.supplies else count):
        if _product_at(editor, vessel, position, compartment) != site.product:
            compartment = (compartment + 1) % count
    is_short_cut = _is_a_short_cut(editor, vessel, position, site.port)
    has_nothing = not site.supplies and _product_at(editor, vessel, position, compartment) != site.product
    if has_nothing and not is_short_cut:
        return False
    rule = WAITS if chance(editor, 0.6) else 0
    if chance(editor, 0.7 if site.supplies else 0.2):
        rule |= LIFTS if site.supplies else BEYOND_NEED
    most = inf
    if is_short_cut and (has_nothing or chance(editor, 0.5)):
        token = TOKEN * editor.holds[vessel, compartment].capacity
        rule, most = (LIFTS | BEYOND_NEED, token) if site.supplies else (PASSES, 0.0)
    operation = insert(editor, vessel, position, storage, compartment)
    operation.rule, operation.most = rule, most
    return True


@subroutine
def _is_a_short_cut(editor: Editor, vessel: int, position: int, port: int) -> bool:
    """Whether a call there, though it moved next to nothing, would beat the direct leg to `position`."""
    if position == editor.lengths[vessel]:
        return False
    origin = site_at(editor, vessel, position - 1).port if position else editor.ships[vessel].port
    legs, destination = editor.legs[vessel], site_at(editor, vessel, position).port
    first, second, direct = legs[origin, port], legs[port, destination], legs[origin, destination]
    return bool(first.cost + second.cost < direct.cost or first.hours + second.hours < direct.hours)


@subroutine
def remove_operation(editor: Editor, vessel: int, position: int) -> bool:
    remove(editor, vessel, position, position + 1)
    return True


@subroutine
def shift_operation(editor: Editor, vessel: int, position: int) -> bool:
    """A few places along its route."""
    step = 1 if chance(editor, 0.5) else -1
    distance = 1 if chance(editor, 0.6) else 2 + below(editor, 4)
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


@subroutine
def change_storage(editor: Editor, vessel: int, position: int) -> bool:
    """To another of the same product and role. The rest of the call may follow to the new port."""
    site = site_at(editor, vessel, position)
    if site.product < 0:
        return False
    storage = storage_near(editor, vessel, site.port, site.supplies, site.product)
    if storage < 0 or storage == editor.operations[vessel, position].storage:
        return False
    save(editor, vessel)
    first, last = position, position + 1
    if chance(editor, 0.6):
        while first > 0 and site_at(editor, vessel, first - 1).port == site.port:
            first -= 1
        while last < editor.lengths[vessel] and site_at(editor, vessel, last).port == site.port:
            last += 1
    for index in range(first, last):
        old = site_at(editor, vessel, index)
        for candidate in editor.network:
            new = editor.sites[candidate]
            if (
                new.port == editor.sites[storage].port
                and new.product == old.product
                and new.supplies == old.supplies
            ):
                editor.operations[vessel, index].storage = candidate
    editor.operations[vessel, position].storage = storage
    return True


@subroutine
def swap_compartments(editor: Editor, vessel: int, position: int) -> bool:
    """In one operation, a run of them, or the rest of the route."""
    count = editor.ships[vessel].holds
    if count == 1:
        return False
    save(editor, vessel)
    one = editor.operations[vessel, position].compartment
    if one < 0:
        editor.operations[vessel, position].first_hold = below(editor, count + 1) - 1
        return True
    other = (one + 1 + below(editor, count - 1)) % count
    last = position + 1
    if chance(editor, 0.75):
        position = voyage_start(editor, vessel, position)
        last = voyage_end(editor, vessel, position) if chance(editor, 0.7) else editor.lengths[vessel]
    for index in range(position, last):
        operation = editor.operations[vessel, index]
        if (operation.compartment == one) != (operation.compartment == other):
            operation.compartment = one + other - operation.compartment
    return True


@subroutine
def change_rule(editor: Editor, vessel: int, position: int) -> bool:
    save(editor, vessel)
    operation = editor.operations[vessel, position]
    loads = site_at(editor, vessel, position).supplies
    if editor.ships[vessel].last_window > editor.ships[vessel].first_window and chance(editor, 0.2):
        operation.rule ^= OTHERWISE_SPLIT
    elif loads and chance(editor, 0.4):
        operation.rule ^= JUST_IN_TIME
    elif chance(editor, 0.65):
        operation.rule ^= WAITS
    elif loads and chance(editor, 0.7):
        operation.rule ^= LIFTS
    else:
        operation.rule ^= BEYOND_NEED
    if chance(editor, 0.3):
        operation.most, operation.rule = inf, operation.rule & ~EXACT
    return True


@subroutine
def resize(editor: Editor, vessel: int, position: int) -> bool:
    save(editor, vessel)
    operation = editor.operations[vessel, position]
    if operation.most < inf and chance(editor, 0.25):
        operation.most, operation.rule = inf, operation.rule & ~EXACT
        return True
    if operation.job >= 0:
        job = editor.jobs[operation.job]
        storage = job.source if chance(editor, 0.5) else job.sink
        capacity = min(job.most, editor.ships[vessel].capacity)
        if job.least == job.most or not site_at(editor, vessel, position).supplies:
            return False
        operation.rule |= EXACT
    else:
        storage, capacity = target(editor)[0], editor.holds[vessel, operation.compartment].capacity
    change = capacity * between(editor, 0.0, 0.8) ** 3
    if storage < editor.frame.storages and editor.troubles[storage].breach > 0 and chance(editor, 0.5):
        change = editor.troubles[storage].breach
    if (operation.most < inf or operation.job >= 0) and chance(editor, 0.5):
        operation.most = operation.quantity + change
        operation.rule |= WAITS
    else:
        operation.most = abs(operation.quantity - change)
    return True


@subroutine
def delay(editor: Editor, vessel: int, position: int) -> bool:
    """Holds it back, so that another vessel goes first; or stops doing so."""
    save(editor, vessel)
    operation = editor.operations[vessel, position]
    later = operation.start + editor.frame.voyage_hours * between(editor, 0.0, 1.0) ** 2
    operation.not_before = 0.0 if operation.not_before > 0 else later
    return True


@subroutine
def change_pace(editor: Editor, vessel: int, position: int) -> bool:
    """Makes the passage to it, and perhaps some before, faster, slower or as fast as pays by itself."""
    save(editor, vessel)
    hire, haste = editor.ships[vessel].hire, 0.0
    if chance(editor, 0.5):
        haste = editor.frame.voyage_cost / editor.frame.voyage_hours * 10.0 ** between(editor, -1.0, 1.5)
    elif chance(editor, 0.5):
        # Below 0, it does not hurry for a storage either.
        haste = -min(between(editor, 0.0, 2 * hire), hire) - 1e-9
    for index in range(position, -1, -1):
        editor.operations[vessel, index].haste = haste
        is_arrival = index and site_at(editor, vessel, index - 1).port != site_at(editor, vessel, index).port
        if is_arrival and chance(editor, 0.5):
            break
    return True


@subroutine
def _product_at(editor: Editor, vessel: int, position: int, compartment: int) -> int:
    """The product that was last put in the compartment before `position`."""
    for index in range(position - 1, -1, -1):
        if editor.operations[vessel, index].compartment == compartment:
            return int(site_at(editor, vessel, index).product)
    return int(editor.holds[vessel, compartment].product)
