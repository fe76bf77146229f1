"""Swapping the rest of two vessels' routes, or a stretch of each. Insertions one by one rarely find that."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance, uniform
from laycan.solver.search.tramp.kernel.changes import note_job, note_route
from laycan.solver.search.tramp.kernel.routes import add_pending, mend, position_of
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NEVER, NONE, State

# How often a stretch ends before its route does, and after how many visits at most.
_ENDS_EARLY = 0.5
_LONGEST_STRETCH = 8
_MOST_PARTNERS = 24
# In judging a join, in typical job costs: the price of being a whole horizon late, and the noise.
_DELAY_PRICE = 50.0
_NOISE = 0.2


@subroutine
def swap_stretches(state: State, job: int) -> None:
    """Give a job and what follows it to another vessel, and take that vessel's work for the same time."""
    vessel = state.jobs[job].vessel
    cut = position_of(state, 2 * job) - 1
    while cut > 0 and not _is_empty(state, vessel, cut) and chance(state, 0.9):
        cut -= 1
    partner, partner_cut = _find_partner(state, job, cut)
    if partner == NONE or cut < state.routes[vessel].aboard:
        return
    end, until = int(state.routes[vessel].length), NEVER
    if chance(state, _ENDS_EARLY):
        end = cut + 1 + below(state, min(_LONGEST_STRETCH, end - cut))
        while end < state.routes[vessel].length and not _is_empty(state, vessel, end):
            end += 1
        until = state.visits[vessel, end].end
    partner_end = partner_cut
    while partner_end < state.routes[partner].length and (
        state.visits[partner, partner_end + 1].start < until or not _is_empty(state, partner, partner_end)
    ):
        partner_end += 1
    _hand_over(state, vessel, cut, end, partner, 0)
    _hand_over(state, partner, partner_cut, partner_end, vessel, 1)
    length, partner_length = state.routes[vessel].length, state.routes[partner].length
    state.routes[vessel].length = state.routes[partner].length = 0
    _append(state, vessel, 0, 0, cut)
    _append(state, vessel, 1, partner_cut, partner_end)
    _append(state, vessel, 0, end, length)
    _append(state, partner, 1, 0, partner_cut)
    _append(state, partner, 0, cut, end)
    _append(state, partner, 1, partner_end, partner_length)
    mend(state, vessel)
    mend(state, partner)


@subroutine
def _is_empty(state: State, vessel: int, position: int) -> bool:
    return bool(state.visits[vessel, position].load < 1e-9 * state.vessels[vessel].capacity)


@subroutine
def _find_partner(state: State, job: int, cut: int) -> tuple[int, int]:
    """Of a few vessels that may carry the job, the one and the place in its route that join up best."""
    vessel = state.jobs[job].vessel
    before, after = state.visits[vessel, cut], state.visits[vessel, cut + 1]
    own_legs = state.legs[state.vessels[vessel].leg_table]
    cost_of_delay = state.totals.typical_cost * _DELAY_PRICE / state.totals.horizon
    best, partner, partner_cut = IMPOSSIBLE, NONE, 0
    for _ in range(1 + below(state, min(_MOST_PARTNERS, 2 * len(state.routes)))):
        other = int(state.carriers[job, below(state, state.jobs[job].carriers)])
        if other == vessel or not state.in_play[other]:
            continue
        legs = state.legs[state.vessels[other].leg_table]
        for position in range(state.routes[other].aboard, state.routes[other].length + 1):
            if not _is_empty(state, other, position):
                continue
            head, tail = state.visits[other, position], state.visits[other, position + 1]
            onto, back = legs[head.port, after.port], own_legs[before.port, tail.port]
            delay = max(0.0, head.end + onto.hours - after.latest) + max(
                0.0, before.end + back.hours - tail.latest
            )
            cost = onto.cost + back.cost - tail.leg_cost + cost_of_delay * delay
            cost += _NOISE * state.totals.typical_cost * uniform(state)
            if cost < best:
                best, partner, partner_cut = cost, other, position
    return partner, partner_cut


@subroutine
def _hand_over(state: State, vessel: int, cut: int, end: int, taker: int, row: int) -> None:
    """Copy a route to `orders[row]`. The taker gets the jobs wholly in the stretch; others in it go."""
    note_route(state, vessel)
    for position in range(1, state.routes[vessel].length + 1):
        stop = state.visits[vessel, position].stop
        state.orders[row, position] = stop
        job = stop >> 1
        if not cut < position <= end or state.jobs[job].vessel != vessel:
            continue
        note_job(state, job)
        if not stop & 1 and state.handling[job, taker].allowed and position_of(state, stop + 1) <= end:
            state.jobs[job].vessel = taker
        else:
            state.jobs[job].vessel = NONE
            add_pending(state, job)


@subroutine
def _append(state: State, vessel: int, row: int, after: int, last: int) -> None:
    route = state.routes[vessel]
    for position in range(after + 1, last + 1):
        stop = state.orders[row, position]
        if state.jobs[stop >> 1].vessel == vessel:
            route.length += 1
            state.visits[vessel, route.length].stop = stop
