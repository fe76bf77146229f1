"""Routes of cargoes that a search has priced, kept so that they can be combined in other ways."""

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.tramp.kernel.state import NONE, State

_MIXER = np.uint64(0x9E3779B97F4A7C15)
_FOLD = np.uint64(29)


@subroutine
def _scrambled(number: int) -> np.uint64:
    bits = np.uint64(number + 1) * _MIXER
    return (bits ^ (bits >> _FOLD)) * _MIXER


@subroutine
def remember_route(state: State, vessel: int) -> None:
    """A vessel has one place for each set of cargoes. A new set takes it from whatever was there."""
    route, visits = state.routes[vessel], state.visits[vessel]
    if not len(state.pool) or route.breach or not 0 < route.length <= len(state.pool_stops[0]):
        return
    key = _scrambled(len(state.stops) + vessel)
    for position in range(1, route.length + 1):
        if state.jobs[visits[position].stop >> 1].pair != NONE:
            return
        key += _scrambled(visits[position].stop)
    place = np.int64(key >> _FOLD) % len(state.pool)
    kept = state.pool[place]
    if kept.key != key or route.cost < kept.cost:
        kept.key, kept.cost, kept.vessel, kept.length = key, route.cost, vessel, route.length
        for position in range(route.length):
            stop, entry = visits[position + 1].stop, state.pool_stops[place, position]
            entry.stop, entry.quantity = stop, state.jobs[stop >> 1].quantity
