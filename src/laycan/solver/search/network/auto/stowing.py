"""Taking a voyage out of a route as a list of stops, and stowing such a list on any vessel.

A stop is an operation in a spare row whose `quantity` is what it asks for. Compartments and loadings are
chosen afresh each time, with some chance in them, so moves need think only of who is served. A job's
operations are stops as they stand.
"""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.network.auto.places import (
    may_call,
    storage_near,
    voyage_end,
)
from laycan.solver.search.network.auto.route_editor import Editor, insert, insert_copy, remove, site_at
from laycan.solver.search.network.simulator.rows import BEYOND_NEED, JUST_IN_TIME, TRACE, WAITS, Operation


@subroutine
def lift(editor: Editor, vessel: int, first: int, row: int) -> None:
    """Removes the voyage that starts at `first`, and adds its stops to those in the spare `row`."""
    last = voyage_end(editor, vessel, first)
    for index in range(first, last):
        operation = editor.operations[vessel, index]
        if operation.job >= 0:
            insert_copy(editor, row, editor.lengths[row], operation)
        else:
            stop = add_stop(editor, row, editor.lengths[row], operation.storage, operation.quantity)
            stop.rule, stop.haste = operation.rule, operation.haste
    remove(editor, vessel, first, last)


@subroutine
def add_stop(editor: Editor, row: int, position: int, storage: int, quantity: float) -> Operation:
    """A voyage has one stop per storage and one call per port, so `position` holds only for a new port."""
    site = editor.sites[storage]
    same_call = -1
    for index in range(editor.lengths[row]):
        if editor.operations[row, index].storage == storage:
            merged: Operation = editor.operations[row, index]
            merged.quantity += quantity
            return merged
        if (
            site_at(editor, row, index).port == site.port
            and site_at(editor, row, index).supplies == site.supplies
        ):
            same_call = index
    if same_call >= 0:
        position = same_call + 1
    while 0 < position < editor.lengths[row] and same_call < 0:
        if site_at(editor, row, position - 1).port != site_at(editor, row, position).port:
            break
        position += 1
    stop = insert(editor, row, position, storage, 0)
    stop.quantity = quantity
    return stop


@subroutine
def add_new_stop(editor: Editor, row: int, storage: int) -> None:
    site = editor.sites[storage]
    quantity = site.parcel * (1.0 if chance(editor, 0.6) else between(editor, 0.1, 1.0))
    if site.unmet > 0 and chance(editor, 0.5):
        quantity = min(site.unmet, site.parcel)
    stop = add_stop(editor, row, below(editor, editor.lengths[row] + 1), storage, quantity)
    stop.rule = WAITS if chance(editor, 0.6) else 0
    if chance(editor, 0.03):
        stop.rule |= BEYOND_NEED


@subroutine
def stow(editor: Editor, vessel: int, position: int, row: int) -> int:
    """Writes the stops in `row` as a voyage at `position`, and empties the row. Returns the voyage's end."""
    _drop_surplus_calls(editor, vessel, row)
    _assign_compartments(editor, vessel, position, row)
    loaded = _write_job_loadings(
        editor, vessel, position, _write_loadings(editor, vessel, position, row), row
    )
    end = _write_discharges(editor, vessel, loaded, row)
    editor.lengths[row] = 0
    return end


@subroutine
def _drop_surplus_calls(editor: Editor, vessel: int, row: int) -> None:
    """Leaves out the ports that the vessel may not call at, or that would be a drop too many."""
    drops, port = 0, -1
    for index in range(editor.lengths[row]):
        stop, site = editor.operations[row, index], site_at(editor, row, index)
        if site.supplies:
            continue
        allowed = may_call(editor, vessel, stop.storage)
        if allowed and site.port != port:
            drops, port = drops + 1, site.port
        if not allowed or drops > editor.frame.max_drops:
            stop.quantity = 0.0
        elif stop.quantity < site.parcel and chance(editor, 0.15):
            stop.quantity = site.parcel


@subroutine
def _asked(editor: Editor, row: int, product: int) -> float:
    asked = 0.0
    for index in range(editor.lengths[row]):
        site = site_at(editor, row, index)
        if site.product == product and not site.supplies:
            asked += editor.operations[row, index].quantity
    return asked


@subroutine
def _offered(editor: Editor, vessel: int, product: int) -> float:
    offered = 0.0
    for compartment in range(editor.ships[vessel].holds):
        if editor.plan[compartment].product == product:
            offered += editor.holds[vessel, compartment].capacity
    return offered


@subroutine
def _assign_compartments(editor: Editor, vessel: int, position: int, row: int) -> None:
    """Notes each compartment's product in the `plan`. Jobs ask for compartments as a product does."""
    count = editor.ships[vessel].holds
    for compartment in range(count):
        left = _product_left(editor, vessel, position, compartment)
        editor.plan[compartment].product = left if left >= 0 and chance(editor, 0.8) else -1
    offset, step = below(editor, count), 1 if chance(editor, 0.5) else count - 1
    for turn in range(count):
        plan = editor.plan[(offset + turn * step) % count]
        keenest, choice = 0.0, plan.product
        for index in range(editor.lengths[row] if plan.product < 0 else 0):
            product = site_at(editor, row, index).product
            offered = _offered(editor, vessel, product)
            # A product that has no compartment yet comes before one that would like another.
            keenness = (
                (_asked(editor, row, product) - offered)
                * between(editor, 0.5, 1.0)
                * (1.0 if offered else 1e9)
            )
            if keenness > max(keenest, TRACE) and (product >= 0 or count > 1):
                keenest, choice = keenness, product
        plan.product = choice


@subroutine
def _product_left(editor: Editor, vessel: int, position: int, compartment: int) -> int:
    """What the compartment still holds before `position`, going by the last quantities; -1 if nothing."""
    product, quantity = editor.holds[vessel, compartment].product, editor.holds[vessel, compartment].quantity
    for index in range(position):
        operation, site = editor.operations[vessel, index], site_at(editor, vessel, index)
        if operation.compartment == compartment:
            product = site.product
            quantity = (
                quantity + operation.quantity if site.supplies else max(quantity - operation.quantity, 0.0)
            )
    return int(product) if quantity > 100 * TRACE else -1


@subroutine
def _write_loadings(editor: Editor, vessel: int, position: int, row: int) -> int:
    port = site_at(editor, vessel, position - 1).port if position else editor.ships[vessel].port
    count, end = editor.ships[vessel].holds, position
    offset, unhurried = below(editor, count), JUST_IN_TIME if chance(editor, 0.15) else 0
    for turn in range(count):
        compartment = (offset + turn) % count
        plan = editor.plan[compartment]
        plan.quantity = editor.holds[vessel, compartment].capacity
        if plan.product < 0 or _asked(editor, row, plan.product) == 0:
            continue
        source, rule, haste = -1, WAITS if chance(editor, 0.6) else 0, 0.0
        for index in range(editor.lengths[row]):
            stop, site = editor.operations[row, index], site_at(editor, row, index)
            if site.supplies and site.product == plan.product and may_call(editor, vessel, stop.storage):
                if chance(editor, 0.85):
                    source, rule = stop.storage, stop.rule
                haste = stop.haste
        if source < 0:
            source = storage_near(editor, vessel, port, 1, plan.product)
        if source >= 0:
            port, place = editor.sites[source].port, end
            for index in range(position, end):
                place = index + 1 if site_at(editor, vessel, index).port == port else place
            loading = insert(editor, vessel, place, source, compartment)
            loading.rule, loading.haste = rule | unhurried, haste
            end = min(end + 1, editor.lengths[vessel])
    return end


@subroutine
def _write_job_loadings(editor: Editor, vessel: int, first: int, end: int, row: int) -> int:
    """In their order, and all before the network's loadings or all after. Returns the loadings' end."""
    place = -1
    for index in range(editor.lengths[row]):
        if editor.operations[row, index].job >= 0 and site_at(editor, row, index).supplies:
            place = place if place >= 0 else first if chance(editor, 0.5) else end
            insert_copy(editor, vessel, place, editor.operations[row, index])
            place, end = min(place + 1, editor.lengths[vessel]), min(end + 1, editor.lengths[vessel])
    return end


@subroutine
def _write_discharges(editor: Editor, vessel: int, position: int, row: int) -> int:
    """Each stop draws its share from its product's compartments in turn."""
    count, first = editor.ships[vessel].holds, position
    offset = below(editor, count)
    for index in range(editor.lengths[row]):
        stop, site = editor.operations[row, index], site_at(editor, row, index)
        if stop.job >= 0 and not site.supplies:
            insert_copy(editor, vessel, position, stop)
            position = min(position + 1, editor.lengths[vessel])
        if site.supplies or stop.quantity == 0 or stop.job >= 0:
            continue
        offered = _offered(editor, vessel, site.product)
        share = stop.quantity * min(1.0, offered / _asked(editor, row, site.product))
        while share > TRACE:
            compartment = _compartment_for(editor, vessel, site.product, share, offset)
            if compartment < 0:
                break
            plan = editor.plan[compartment]
            discharge = insert(editor, vessel, position, stop.storage, compartment)
            discharge.rule, discharge.haste = stop.rule, stop.haste
            discharge.most = discharge.quantity = min(share, plan.quantity)
            plan.quantity -= discharge.quantity
            # A remainder is seldom worth a second set-up.
            share = (
                share - discharge.quantity if share > discharge.quantity * between(editor, 1.0, 1.5) else 0.0
            )
            position = min(position + 1, editor.lengths[vessel])
    _loosen(editor, vessel, first, position)
    return position


@subroutine
def _compartment_for(editor: Editor, vessel: int, product: int, share: float, offset: int) -> int:
    """One that can give the whole share, or else the fullest; -1 where the product is all spoken for."""
    count, chosen, most = editor.ships[vessel].holds, -1, TRACE
    for turn in range(count):
        plan = editor.plan[(offset + turn) % count]
        if plan.product == product and min(plan.quantity, share) > most:
            chosen, most = (offset + turn) % count, min(plan.quantity, share)
    return chosen


@subroutine
def _loosen(editor: Editor, vessel: int, first: int, last: int) -> None:
    """Mostly lets a compartment's last discharge take all it can, so that it adapts to later moves."""
    for index in range(first, last):
        discharge, is_last = editor.operations[vessel, index], True
        for later in range(index + 1, last):
            is_last = is_last and editor.operations[vessel, later].compartment != discharge.compartment
        if chance(editor, 0.85 if is_last else 0.4):
            discharge.most = inf
