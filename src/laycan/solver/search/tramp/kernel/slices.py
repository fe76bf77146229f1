"""Stock limits as time windows.

Number the units that pass through a storage in the order they are moved. Each unit has a window: it can
move once there is stock (or room) for it, and must move before the storage overflows (or runs dry). A parcel
takes a *slice* of those units at each end of its pair, and its stop's window is what the slice's units have
in common. While slices leave no gap and every stop is in its window, stock keeps within its limits, in
whatever order the vessels come. Where a loss has a price, a gap is demand or production that is lost.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.problem_rows import Store
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, ROUNDING, State

# A share of a pair's largest parcel that is only rounding.
NEGLIGIBLE = 1e-11
# A transfer that takes no time is clear of the horizon when it comes this many hours after it.
PAST_HORIZON = 0.01


@subroutine
def earliest_start(state: State, store: Store, offset: float, quantity: float) -> float:
    """When a slice's operation may start. The part of a transfer that is past the horizon needs no stock."""
    pace, horizon = store.hours_per_unit + store.transfer_hours / quantity, state.totals.horizon
    inside, transfer = min(quantity, store.most - offset), store.known_at
    if quantity * (1 - NEGLIGIBLE) > inside + store.rounding:
        transfer = horizon - pace * max(0.0, inside) if pace > 0 else horizon + PAST_HORIZON
    # The flow that its first unit waits for, and its last.
    first, last = offset - store.spare, offset + inside - store.spare - store.rounding
    for index in range(store.first_spell, store.end_spell):
        spell = state.spells[index]
        low, high = max(first, spell.flow), min(last + store.rounding, spell.flow_after)
        if spell.rate > 0 and low < min(last, high):
            for flow in (low, high):
                transfer = max(
                    transfer, spell.begins + (flow - spell.flow) / spell.rate - (flow - first) * pace
                )
    return float(max(store.known_at, transfer - store.setup_hours))


@subroutine
def latest_start(state: State, store: Store, offset: float, quantity: float) -> float:
    if offset + quantity * NEGLIGIBLE >= store.need:
        return state.totals.horizon
    pace, first = store.hours_per_unit + store.transfer_hours / quantity, offset + store.grace
    if first < 0 and state.spells[store.first_spell].rate == 0:
        return store.known_at
    transfer = state.totals.horizon - min(quantity, store.need - offset) * pace
    for index in range(store.first_spell, store.end_spell):
        spell = state.spells[index]
        # A storage that starts beyond its limit was due before that.
        low = first if index == store.first_spell else max(first, spell.flow)
        high = min(first + quantity, spell.flow_after)
        if spell.rate > 0 and low + store.rounding < high:
            for flow in (low, high):
                transfer = min(
                    transfer, spell.begins + (flow - spell.flow) / spell.rate - (flow - first) * pace
                )
    return float(transfer - store.setup_hours)


@subroutine
def offset_due(state: State, store: Store, start: float, quantity: float) -> float:
    """The lowest offset at which a slice that starts then is on time: `latest_start` the other way round."""
    begins, horizon = start + store.setup_hours, state.totals.horizon
    hours = store.transfer_hours + quantity * store.hours_per_unit
    pump, offset = quantity / hours if hours > 0 else 0.0, -IMPOSSIBLE
    if begins + hours > horizon + 2 * ROUNDING:
        offset = store.need - pump * max(0.0, horizon - begins)
    for index in range(store.first_spell, store.end_spell):
        spell = state.spells[index]
        low, high = max(begins, spell.begins), min(begins + hours, spell.ends)
        if low <= high:
            for moment in (low, high):
                flow = spell.flow + spell.rate * (moment - spell.begins)
                offset = max(offset, flow - store.grace - pump * (moment - begins))
    return float(min(offset, store.need))


@subroutine
def price_gap(state: State, store: Store, offset: float, size: float) -> tuple[float, float]:
    """What the units of a gap cost to lose, and how many of them may not be lost."""
    cost, first = 0.0, offset + store.grace
    last = first + size
    for index in range(store.first_spell, store.end_spell):
        spell = state.spells[index]
        if spell.priced:
            lost = max(0.0, min(last, spell.flow_after) - max(first, spell.flow))
            cost, size = cost + lost * spell.price, size - lost
    return cost, size
