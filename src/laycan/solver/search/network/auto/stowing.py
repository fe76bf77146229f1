"""Taking a voyage out of a route as a list of stops, and stowing such a list on any vessel.

A stop is an operation in a spare row whose `quantity` is what it asks for. Compartments and loadings are
chosen afresh each time, with some chance in them, so moves need think only of who is served.
"""

from math import inf

from laycan.solver.search.network.auto.editing import (
    Editor,
    insert,
    may_call,
    remove,
    site_at,
    storage_near,
    voyage_end,
)
from laycan.solver.search.network.simulator.routine import below, between, chance, routine
from laycan.solver.search.network.simulator.tables import BEYOND_NEED, JUST_IN_TIME, TRACE, WAITS, Record


@routine
def lift(editor: Editor, vessel: int, first: int, row: int) -> None:
    """Removes the voyage that starts at `first`, and adds its stops to those in the spare `row`."""
    last = voyage_end(editor, vessel, first)
    for index in range(first, last):
        operation = editor.operations[vessel, index]
        add_stop(
            editor, row, editor.lengths[row], operation.storage, operation.quantity
        ).rule = operation.rule
    remove(editor, vessel, first, last)


@routine
def add_stop(editor: Editor, row: int, position: int, storage: int, quantity: float) -> Record:
    """A voyage has one stop per storage and one call per port, so `position` holds only for a new port."""
    site = editor.sites[storage]
    same_call = -1
    for index in range(editor.lengths[row]):
        if editor.operations[row, index].storage == storage:
            editor.operations[row, index].quantity += quantity
            return editor.operations[row, index]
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


@routine
def add_new_stop(editor: Editor, row: int, storage: int) -> None:
    site = editor.sites[storage]
    quantity = site.parcel * (1.0 if chance(0.6) else between(0.1, 1.0))
    if site.unmet > 0 and chance(0.5):
        quantity = min(site.unmet, site.parcel)
    stop = add_stop(editor, row, below(editor.lengths[row] + 1), storage, quantity)
    stop.rule = WAITS if chance(0.6) else 0
    if chance(0.03):
        stop.rule |= BEYOND_NEED


@routine
def stow(editor: Editor, vessel: int, position: int, row: int) -> int:
    """Writes the stops in `row` as a voyage at `position`, and empties the row. Returns the voyage's end."""
    _drop_surplus_calls(editor, vessel, row)
    _assign_compartments(editor, vessel, position, row)
    loaded = _write_loadings(editor, vessel, position, row)
    end = _write_discharges(editor, vessel, loaded, row)
    editor.lengths[row] = 0
    return end


@routine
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
        if not allowed or drops > editor.frame[0].max_drops:
            stop.quantity = 0.0
        elif stop.quantity < site.parcel and chance(0.15):
            stop.quantity = site.parcel


@routine
def _asked(editor: Editor, row: int, product: int) -> float:
    asked = 0.0
    for index in range(editor.lengths[row]):
        site = site_at(editor, row, index)
        if site.product == product and not site.supplies:
            asked += editor.operations[row, index].quantity
    return asked


@routine
def _offered(editor: Editor, vessel: int, product: int) -> float:
    offered = 0.0
    for compartment in range(editor.ships[vessel].holds):
        if editor.holds[-1, compartment].product == product:
            offered += editor.holds[vessel, compartment].capacity
    return offered


@routine
def _assign_compartments(editor: Editor, vessel: int, position: int, row: int) -> None:
    """Notes each compartment's product in the last row of `holds`, which belongs to no vessel."""
    count = editor.ships[vessel].holds
    for compartment in range(count):
        left = _product_left(editor, vessel, position, compartment)
        editor.holds[-1, compartment].product = left if left >= 0 and chance(0.8) else -1
    offset, step = below(count), 1 if chance(0.5) else count - 1
    for turn in range(count):
        plan = editor.holds[-1, (offset + turn * step) % count]
        keenest, choice = 0.0, plan.product
        for index in range(editor.lengths[row] if plan.product < 0 else 0):
            product = site_at(editor, row, index).product
            offered = _offered(editor, vessel, product)
            # A product that has no compartment yet comes before one that would like another.
            keenness = (
                (_asked(editor, row, product) - offered) * between(0.5, 1.0) * (1.0 if offered else 1e9)
            )
            if keenness > max(keenest, TRACE):
                keenest, choice = keenness, product
        plan.product = choice


@routine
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


@routine
def _write_loadings(editor: Editor, vessel: int, position: int, row: int) -> int:
    port = site_at(editor, vessel, position - 1).port if position else editor.ships[vessel].port
    count, end = editor.ships[vessel].holds, position
    offset, unhurried = below(count), JUST_IN_TIME if chance(0.15) else 0
    for turn in range(count):
        compartment = (offset + turn) % count
        plan = editor.holds[-1, compartment]
        plan.quantity = editor.holds[vessel, compartment].capacity
        if plan.product < 0 or _asked(editor, row, plan.product) == 0:
            continue
        source, rule = -1, WAITS if chance(0.6) else 0
        for index in range(editor.lengths[row]):
            stop, site = editor.operations[row, index], site_at(editor, row, index)
            if site.supplies and site.product == plan.product and may_call(editor, vessel, stop.storage):
                source, rule = (stop.storage, stop.rule) if chance(0.85) else (source, rule)
        if source < 0:
            source = storage_near(editor, vessel, port, 1, plan.product)
        if source >= 0:
            port, place = editor.sites[source].port, end
            for index in range(position, end):
                place = index + 1 if site_at(editor, vessel, index).port == port else place
            loading = insert(editor, vessel, place, source, compartment)
            loading.rule = rule | unhurried
            end = min(end + 1, editor.lengths[vessel])
    return end


@routine
def _write_discharges(editor: Editor, vessel: int, position: int, row: int) -> int:
    """Each stop draws its share from its product's compartments in turn."""
    count, first = editor.ships[vessel].holds, position
    offset = below(count)
    for index in range(editor.lengths[row]):
        stop, site = editor.operations[row, index], site_at(editor, row, index)
        if site.supplies or stop.quantity == 0:
            continue
        offered = _offered(editor, vessel, site.product)
        share = stop.quantity * min(1.0, offered / _asked(editor, row, site.product))
        while share > TRACE:
            compartment = _compartment_for(editor, vessel, site.product, share, offset)
            if compartment < 0:
                break
            plan = editor.holds[-1, compartment]
            discharge = insert(editor, vessel, position, stop.storage, compartment)
            discharge.rule = stop.rule
            discharge.most = discharge.quantity = min(share, plan.quantity)
            plan.quantity -= discharge.quantity
            # A remainder is seldom worth a second set-up.
            share = share - discharge.quantity if share > discharge.quantity * between(1.0, 1.5) else 0.0
            position = min(position + 1, editor.lengths[vessel])
    _loosen(editor, vessel, first, position)
    return position


@routine
def _compartment_for(editor: Editor, vessel: int, product: int, share: float, offset: int) -> int:
    """One that can give the whole share, or else the fullest; -1 where the product is all spoken for."""
    count, chosen, most = editor.ships[vessel].holds, -1, TRACE
    for turn in range(count):
        plan = editor.holds[-1, (offset + turn) % count]
        if plan.product == product and min(plan.quantity, share) > most:
            chosen, most = (offset + turn) % count, min(plan.quantity, share)
    return chosen


@routine
def _loosen(editor: Editor, vessel: int, first: int, last: int) -> None:
    """Mostly lets a compartment's last discharge take all it can, so that it adapts to later moves."""
    for index in range(first, last):
        discharge, is_last = editor.operations[vessel, index], True
        for later in range(index + 1, last):
            is_last = is_last and editor.operations[vessel, later].compartment != discharge.compartment
        if chance(0.85 if is_last else 0.4):
            discharge.most = inf
