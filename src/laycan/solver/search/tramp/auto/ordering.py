"""The order in which pending jobs are inserted."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance, uniform
from laycan.solver.search.tramp.kernel.changes import price_of_leaving
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, State

_RANDOM, _EARLIEST, _BULKIEST, _LARGEST, _TIGHTEST, _DEAREST = range(6)
# One is drawn for each recreation.
_ORDERS = (_RANDOM,) * 3 + (_EARLIEST, _BULKIEST) * 2 + (_LARGEST, _TIGHTEST, _DEAREST)
# How often a job that must change vessel chooses before the others.
_SHUNNED_FIRST = 0.7


@subroutine
def sort_pending(state: State) -> None:
    """What is aboard always comes first."""
    pending, keys = state.pending, state.sort_keys
    order = _ORDERS[below(state, len(_ORDERS))]
    for index in range(state.totals.pending):
        job, place = pending[index], index
        key = _sort_key(state, job, order)
        while place and keys[place - 1] > key:
            pending[place], keys[place] = pending[place - 1], keys[place - 1]
            place -= 1
        pending[place], keys[place] = job, key


@subroutine
def _sort_key(state: State, job: int, order: int) -> float:
    terms, load, discharge = state.jobs[job], state.stops[2 * job], state.stops[2 * job + 1]
    key = 0.5 + uniform(state)
    if terms.aboard:
        key *= -4 * IMPOSSIBLE
    elif job == state.totals.shunned_job and chance(state, _SHUNNED_FIRST):
        key = -IMPOSSIBLE
    elif order == _EARLIEST:
        key = load.opens
    elif order == _BULKIEST:
        key *= -terms.room * state.legs[0, load.port, discharge.port].hours
    elif order == _LARGEST:
        key = -terms.room
    elif order == _TIGHTEST:
        key = discharge.closes - load.opens
    elif order == _DEAREST:
        key *= terms.least_cost - price_of_leaving(state, job) if terms.wanted else -state.totals.breach_price
    return key
