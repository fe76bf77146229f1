"""The sets of cargoes that a fleet can have aboard, and the stops that lead from one to another.

They are made as labels reach them, and kept from pass to pass.
"""

import numpy as np

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.jit.tables import Bits
from laycan.solver.search.tramp.columns.routes.labels import MOST_ITEMS, Labels
from laycan.solver.search.tramp.columns.routes.market import NEVER, Market

NO_HOLD = 0
_WORK_PER_ITEM = 40


@inlined
def _chain(tables: Labels, key: Bits) -> Bits:
    return key & np.uint64(len(tables.chains) - 1)


@subroutine
def _known(tables: Labels, key: Bits) -> int:
    hold = np.int64(tables.chains[_chain(tables, key)])
    while hold != NO_HOLD and tables.holds[hold].key != key:
        hold = tables.holds[hold].chained
    return int(hold)


@subroutine
def _new(tables: Labels, key: Bits, possible: bool) -> int:
    number = tables.counts.holds
    tables.counts.holds += 1
    hold = tables.holds[number]
    hold.key, hold.possible, hold.unmarked = key, possible, number
    hold.chained = tables.chains[_chain(tables, key)]
    tables.chains[_chain(tables, key)] = number
    return number


@subroutine
def empty_hold(market: Market, tables: Labels, fleet: int) -> int:
    key = market.keys[len(market.stops[fleet]) + fleet]
    hold = _known(tables, key)
    return hold if hold != NO_HOLD else _new(tables, key, True)


@subroutine
def with_item(market: Market, tables: Labels, fleet: int, hold: int, item: int) -> int:
    """NO_HOLD where the fleet can never have it. A hold is made after all its subsets."""
    key, counts, depth = market.keys[item], tables.counts, 0
    tables.stack[0, 0] = hold
    while depth >= 0:
        smaller = tables.holds[tables.stack[depth, 0]]
        hold = _known(tables, smaller.key + key)
        if hold != NO_HOLD:
            depth -= 1
            continue
        spare = min(len(tables.holds) - counts.holds, len(tables.items) - counts.items) - len(market.fleets)
        if spare <= MOST_ITEMS or smaller.items == MOST_ITEMS:
            counts.is_full = True
            return NO_HOLD
        counts.work += _WORK_PER_ITEM * (1 + smaller.items)
        lacking, possible = NO_HOLD, True
        for index in range(smaller.first_item, smaller.first_item + smaller.items):
            subset = _known(tables, tables.holds[tables.items[index].without].key + key)
            if subset == NO_HOLD:
                lacking = tables.items[index].without
            elif not tables.holds[subset].possible:
                possible = False
                break
        if possible and lacking != NO_HOLD:
            depth += 1
            tables.stack[depth, 0] = lacking
        elif possible:
            _fill(market, tables, fleet, _new(tables, smaller.key + key, True), tables.stack[depth, 0], item)
        else:
            _new(tables, smaller.key + key, False)
    return hold if tables.holds[hold].possible else NO_HOLD


@subroutine
def _fill(market: Market, tables: Labels, fleet: int, number: int, smaller: int, item: int) -> None:
    hold, rest, first = tables.holds[number], tables.holds[smaller], tables.counts.items
    hold.first_item, hold.items = first, rest.items + 1
    hold.aboard, hold.load, hold.room = rest.aboard, rest.load, rest.room
    if not item & 1:
        hold.aboard += 1
        hold.load += market.stops[fleet, item].quantity
        hold.room += market.stops[fleet, item].room
    own_place = 0
    for index in range(rest.first_item, rest.first_item + rest.items):
        other = tables.items[index].item
        own_place += other < item if (other ^ item) & 1 == 0 else item & 1
    for place in range(hold.items):
        entry = tables.items[first + place]
        entry.item = (
            item if place == own_place else tables.items[rest.first_item + place - (place > own_place)].item
        )
        entry.without = _known(tables, hold.key - market.keys[entry.item])
    if hold.aboard < hold.items:
        hold.unmarked = tables.holds[tables.items[first + hold.items - 1].without].unmarked
    else:
        hold.possible = _can_carry(market, tables, fleet, number)
    if hold.possible:
        tables.counts.items += hold.items
    elif hold.items == 2:
        other = tables.items[rest.first_item].item >> 1
        tables.clashes[fleet, item >> 1, other] = tables.clashes[fleet, other, item >> 1] = True


@subroutine
def _can_carry(market: Market, tables: Labels, fleet: int, number: int) -> bool:
    """Whether it fits, and could be loaded and each cargo still be discharged in time."""
    hold = tables.holds[number]
    for index in range(hold.first_item, hold.first_item + hold.aboard):
        entry = tables.items[index]
        load = market.stops[fleet, entry.item]
        if load.sole and hold.aboard > 1:
            return False
        entry.loaded = _earliest(market, tables, fleet, entry.without, entry.item) + load.hours
    for index in range(hold.first_item, hold.first_item + hold.aboard):
        if _earliest(market, tables, fleet, number, tables.items[index].item + 1) == NEVER:
            return False
    return bool(hold.room <= market.capacities[fleet])


@subroutine
def _earliest(market: Market, tables: Labels, fleet: int, number: int, stop: int) -> float:
    """No vessel starts the stop sooner, arriving with this hold. NEVER where that is too late."""
    hold, terms = tables.holds[tables.holds[number].unmarked], market.stops[fleet, stop]
    arrival = NEVER if hold.aboard else market.stays[fleet, terms.port].reached
    for index in range(hold.first_item, hold.first_item + hold.aboard):
        entry = tables.items[index]
        arrival = min(
            arrival, entry.loaded + market.quickest[fleet, market.stops[fleet, entry.item].port, terms.port]
        )
    start: float = max(arrival, terms.opens)
    return start if start <= terms.closes else NEVER


@subroutine
def build_arcs(market: Market, tables: Labels, fleet: int, number: int) -> None:
    """Sorted by their earliest start. Listing reads them the other way, so those that are too late stay."""
    hold, counts, cargoes = tables.holds[number], tables.counts, len(market.stops[fleet]) >> 1
    if counts.arcs + cargoes > len(tables.arcs):
        counts.is_full = True
        return
    hold.first_arc = hold.end_arc = counts.arcs
    counts.work += 4 * cargoes
    for cargo in range(cargoes):
        load, before, stop = market.stops[fleet, 2 * cargo], NO_HOLD, 2 * cargo + 1
        fits = load.allowed and hold.room + load.room <= market.capacities[fleet]
        for index in range(hold.first_item, hold.first_item + hold.items):
            item = tables.items[index].item
            if item == 2 * cargo:
                before, stop = tables.items[index].without, item
            if item >> 1 == cargo or (not item & 1 and tables.clashes[fleet, item >> 1, cargo]):
                fits = False
        if fits:
            before = with_item(market, tables, fleet, number, 2 * cargo)
        if before != NO_HOLD:
            earliest, place = _earliest(market, tables, fleet, before, stop), hold.end_arc
            while place > hold.first_arc and tables.arcs[place - 1].earliest > earliest:
                tables.arcs[place] = tables.arcs[place - 1]
                place -= 1
            arc = tables.arcs[place]
            arc.earliest, arc.stop, arc.hold = earliest, stop, before
            hold.end_arc += 1
    counts.arcs, hold.has_arcs = hold.end_arc, True


@inlined
def marked(market: Market, tables: Labels, fleet: int, number: int, stop: int, latest: float) -> int:
    """The hold, with marks on just those cargoes that there is still time to carry before this stop."""
    hold, port = tables.holds[number], market.stops[fleet, stop].port
    for index in range(hold.first_item + hold.aboard, hold.first_item + hold.items):
        item = tables.items[index].item
        if not _is_repeatable(market, fleet, item, port, latest):
            number = _known(tables, tables.holds[number].key - market.keys[item])
    if not stop & 1 and _is_repeatable(market, fleet, stop + 1, port, latest):
        return with_item(market, tables, fleet, number, stop + 1)
    return number


@inlined
def _is_repeatable(market: Market, fleet: int, discharge: int, port: int, latest: float) -> bool:
    terms = market.stops[fleet, discharge]
    return bool(terms.delivered + market.quickest[fleet, terms.port, port] <= latest)
