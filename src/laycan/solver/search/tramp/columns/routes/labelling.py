"""One pass of the pricer over a fleet.

Labels grow backward from a route's end, so that one pass serves every vessel of the fleet. They are taken
latest first, so a label is beaten wherever an earlier-taken one in the same port and hold costs no more.
"""

from laycan.solver.search.jit.decorators import inlined, kernel, subroutine
from laycan.solver.search.tramp.columns.routes.calendars import hours_on_hire, latest_start
from laycan.solver.search.tramp.columns.routes.holds import NO_HOLD, build_arcs, empty_hold, marked
from laycan.solver.search.tramp.columns.routes.labels import Labels
from laycan.solver.search.tramp.columns.routes.market import NEVER, NONE, Market
from laycan.solver.search.tramp.columns.routes.queue import pop, push

_WORK_PER_LABEL, _WORK_PER_ARC, _WORK_PER_SUBSET = 150, 8, 10


@kernel
def label(market: Market, tables: Labels, fleet: int, begins: bool, work: int) -> bool:
    """Begin a pass or go on with it, for about so much work. True once it is over, or the tables are full."""
    counts = tables.counts
    counts.work = 0
    if begins:
        _begin(market, tables, fleet)
    while counts.queued and not counts.is_full and counts.work < work:
        spare = min(len(tables.labels) - counts.labels, len(tables.complete) - counts.complete)
        if min(spare, len(tables.queue) - counts.queued) <= len(market.stops[fleet]):
            counts.is_full = True
        else:
            _take_next(market, tables, fleet)
    return counts.is_full or not counts.queued


@subroutine
def _begin(market: Market, tables: Labels, fleet: int) -> None:
    counts = tables.counts
    counts.queued = counts.complete = 0
    for stop in range(len(tables.leaders)):
        for aboard in range(tables.leaders.shape[1]):
            tables.leaders[stop, aboard] = NEVER
    counts.empty = empty_hold(market, tables, fleet)
    if not _open_states(market, tables, fleet, counts.empty):
        return
    for index in range(tables.holds[counts.empty].first_arc, tables.holds[counts.empty].end_arc):
        arc = tables.arcs[index]
        stop = market.stops[fleet, arc.stop]
        latest = latest_start(market, fleet, arc.stop, 0.0, stop.port, NEVER)
        if latest >= arc.earliest:
            hire = market.fleets[fleet].hourly_cost * hours_on_hire(market, fleet, arc.earliest + stop.hours)
            cost = stop.priced_cost + stop.end_cost + hire
            push(tables, latest, cost, arc.hold, arc.stop, NONE)


@subroutine
def _take_next(market: Market, tables: Labels, fleet: int) -> None:
    counts, number = tables.counts, tables.counts.labels
    pop(tables, number)
    counts.work += _WORK_PER_LABEL
    taken = tables.labels[number]
    hold, port = tables.holds[taken.hold], market.stops[fleet, taken.stop].port
    leader = tables.leaders[taken.stop, hold.aboard]
    is_beaten = taken.cost > leader + counts.beam or _is_beaten(tables, taken.hold, port, taken.cost)
    if not hold.aboard:
        # Even a beaten one may make a useful column.
        tables.complete[counts.complete].label = number
        counts.complete += 1
    elif is_beaten:
        return
    counts.labels += 1
    if is_beaten or not _open_states(market, tables, fleet, taken.hold):
        return
    tables.states[hold.first_state + port].cost = taken.cost
    tables.leaders[taken.stop, hold.aboard] = min(leader, taken.cost)
    if counts.certifies and _open_states(market, tables, fleet, hold.unmarked):
        state = tables.states[tables.holds[hold.unmarked].first_state + port]
        if state.cheapest == NONE or taken.cost < tables.labels[state.cheapest].cost:
            taken.dearer, state.cheapest = state.cheapest, number
    _extend(market, tables, fleet, number)


@inlined
def _extend(market: Market, tables: Labels, fleet: int, number: int) -> None:
    onward = tables.labels[number]
    hold, port = tables.holds[onward.hold], market.stops[fleet, onward.stop].port
    legs, may_add = market.legs[2 * fleet + (hold.aboard > 0)], hold.aboard < tables.counts.most_aboard
    for index in range(hold.first_arc, hold.end_arc):
        arc = tables.arcs[index]
        if arc.earliest > onward.latest:
            return
        tables.counts.work += _WORK_PER_ARC
        stop = market.stops[fleet, arc.stop]
        leg = legs[stop.port, port]
        if hold.load > leg.most_aboard or (arc.stop & 1 and not may_add):
            continue
        latest = latest_start(market, fleet, arc.stop, leg.hours, port, onward.latest)
        cost = onward.cost + leg.cost + stop.priced_cost
        if latest < arc.earliest or (cost >= arc.sent_cost and latest <= arc.sent_latest):
            continue
        if cost > tables.leaders[arc.stop, hold.aboard + 2 * (arc.stop & 1) - 1] + tables.counts.beam:
            continue
        if cost <= arc.sent_cost:
            arc.sent_cost, arc.sent_latest = cost, latest
        before = marked(market, tables, fleet, arc.hold, arc.stop, latest)
        if before != NO_HOLD and not _is_beaten(tables, before, stop.port, cost):
            push(tables, latest, cost, before, arc.stop, number)


@subroutine
def _is_beaten(tables: Labels, number: int, port: int, cost: float) -> bool:
    """By a label with this hold or a subset of it.

    Fewer marks are always better. Fewer cargoes aboard are only likely to be, as a detour may be quicker.
    """
    counts, stack, depth = tables.counts, tables.stack, 0
    stack[0, 0], stack[0, 1] = number, tables.holds[number].aboard if counts.certifies else 0
    while depth >= 0:
        hold, first = tables.holds[stack[depth, 0]], stack[depth, 1]
        depth -= 1
        counts.work += _WORK_PER_SUBSET
        if hold.round == counts.round and tables.states[hold.first_state + port].cost <= cost + counts.tie:
            return True
        for place in range(first, hold.items):
            depth += 1
            stack[depth, 0], stack[depth, 1] = tables.items[hold.first_item + place].without, place
    return False


@subroutine
def _open_states(market: Market, tables: Labels, fleet: int, number: int) -> bool:
    """Ready a hold for its first label of the round. False where there is no room."""
    hold, counts, ports = tables.holds[number], tables.counts, len(market.ports)
    if hold.round == counts.round:
        return True
    if not hold.has_arcs:
        build_arcs(market, tables, fleet, number)
    if counts.is_full or counts.states + ports > len(tables.states):
        counts.is_full = True
        return False
    for index in range(hold.first_arc, hold.end_arc):
        tables.arcs[index].sent_cost = NEVER
    hold.round, hold.first_state = counts.round, counts.states
    for index in range(counts.states, counts.states + ports):
        tables.states[index].cost, tables.states[index].cheapest = NEVER, NONE
    counts.states += ports
    counts.work += 4 * ports
    return True
