"""Removing short runs of visits that lie near each other in place and time."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance, uniform
from laycan.solver.search.tramp.kernel.routes import add_pending, position_of, unlink
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NONE, State

_LONGEST_STRING = 4
# The most vessels among which the nearest visit is sought, and how often one must suit the job in hand.
_MOST_RIVALS = 24
_SUITS_THE_JOB = 0.9
# An hour's sail apart counts as up to so many hours apart in time.
_MOST_REACH = 4.0
# How often each string is sought near the last one, not near the first.
_WANDERS = 0.7


@subroutine
def cut_related_strings(state: State, stop: int, moment: float, target: int) -> None:
    """Cut strings, starting near a stop at that moment, until `target` jobs are pending."""
    wanders, reach = chance(state, _WANDERS), uniform(state) * _MOST_REACH
    rivals = 1 + below(state, min(_MOST_RIVALS, 2 * len(state.routes)))
    for _ in range(target):
        if state.totals.pending >= target:
            return
        vessel, position = _nearest_visit(state, stop, moment, reach, rivals)
        if vessel == NONE:
            continue
        if wanders and not state.routes[vessel].changed:
            visit = state.visits[vessel, min(state.routes[vessel].length, position + below(state, 2))]
            stop, moment = visit.stop, visit.start
        cut_string(state, vessel, position, target)


@subroutine
def _nearest_visit(state: State, stop: int, moment: float, reach: float, rivals: int) -> tuple[int, int]:
    """Its vessel and position. A route that is already cut has no times to go by, and is a last resort."""
    nearest, chosen, position = IMPOSSIBLE, NONE, 0
    carriers = state.jobs[stop >> 1].carriers
    for _ in range(rivals):
        if carriers > 1 and chance(state, _SUITS_THE_JOB):
            vessel = state.carriers[stop >> 1, below(state, carriers)]
        else:
            vessel = below(state, len(state.routes))
        route = state.routes[vessel]
        if not state.in_play[vessel]:
            continue
        if route.changed:
            if chosen == NONE and route.length:
                chosen, position = vessel, 1 + below(state, route.length)
            continue
        legs = state.legs[state.vessels[vessel].leg_table, state.stops[stop].port]
        for index in range(1, route.length + 1):
            visit = state.visits[vessel, index]
            distance = abs(visit.start - moment) + reach * legs[visit.port].hours
            if distance < nearest:
                nearest, chosen, position = distance, vessel, index
    return chosen, position


@subroutine
def cut_string(state: State, vessel: int, position: int, target: int) -> None:
    """Remove every job that has a visit in a run around this one. A small fleet has longer runs."""
    visits = state.routes[vessel].length
    length = 1 + below(state, min(visits, max(_LONGEST_STRING, 3 * target // len(state.routes))))
    first = max(1, min(position - below(state, length), visits - length + 1))
    known = state.totals.pending
    for index in range(first, first + length):
        stop = state.visits[vessel, index].stop
        if not stop & 1 or position_of(state, stop - 1) < first:
            add_pending(state, stop >> 1)
    for index in range(known, state.totals.pending):
        unlink(state, state.pending[index])
