"""Rare moves for what no single insertion can reach.

A long ballast may be repaid only by several jobs, and a job may be in reach only by way of another.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance
from laycan.solver.search.tramp.auto.parcels import add_parcel
from laycan.solver.search.tramp.auto.placing import place
from laycan.solver.search.tramp.auto.ruin import moment_of, pick_seed, recall_left
from laycan.solver.search.tramp.kernel.changes import is_left, note_route
from laycan.solver.search.tramp.kernel.routes import add_pending, mend, set_quantity, unlink
from laycan.solver.search.tramp.kernel.state import CARGO, IMPOSSIBLE, NEVER, NONE, PARCEL, State

# How often a venture splices, and how often it sends no vessel ahead and only gives up work.
_SPLICES = 0.35
_ONLY_GIVES_UP = 0.2
_MOST_RECALLED = 40
_MOST_PAIRS_OPENED = 4
_MOST_SPLICED = 4


@subroutine
def venture(state: State) -> None:
    """Put a job on a vessel drawn at random, whatever that costs, and offer much else to follow it."""
    totals, seed = state.totals, pick_seed(state)
    if totals.left and chance(state, 0.5):
        seed = int(state.left[below(state, totals.left)])
    terms, moment = state.jobs[seed], moment_of(state, seed)
    totals.shunned_job, totals.glancing = NONE, True
    vessel = int(state.carriers[seed, below(state, terms.carriers)])
    is_ours = state.on_offer[seed] if terms.vessel == NONE else state.in_play[terms.vessel]
    if terms.carriers and is_ours and state.in_play[vessel]:
        for cleared in (int(terms.vessel), vessel):
            if cleared != NONE and chance(state, 0.5):
                _give_up(state, cleared, moment if chance(state, 0.5) else -NEVER)
        if terms.kind == CARGO and chance(state, _SPLICES):
            _splice(state, seed, vessel, moment)
        elif not chance(state, _ONLY_GIVES_UP):
            _send_ahead(state, seed, vessel)
    for index in range(totals.changed_routes):
        mend(state, state.changed_routes[index])
    recall_left(state, moment, _MOST_RECALLED)
    first = below(state, len(state.pairs))
    for index in range(min(len(state.pairs), _MOST_PAIRS_OPENED)):
        pair = state.pairs[(first + index) % len(state.pairs)]
        if not pair.under_coa and pair.first_new < pair.end and state.on_offer[pair.first_new]:
            add_pending(state, pair.first_new)


@subroutine
def _take_off(state: State, job: int) -> None:
    vessel = state.jobs[job].vessel
    if vessel != NONE:
        unlink(state, job)
        add_pending(state, job)
        mend(state, vessel)


@subroutine
def _give_up(state: State, vessel: int, since: float) -> None:
    """Take off a vessel's last jobs, back to that moment."""
    route = state.routes[vessel]
    while route.length and state.visits[vessel, route.length].start >= since:
        _take_off(state, state.visits[vessel, route.length].stop >> 1)


@subroutine
def _send_ahead(state: State, job: int, vessel: int) -> None:
    terms = state.jobs[job]
    _take_off(state, job)
    state.totals.chosen_vessel = vessel
    if terms.kind == PARCEL and not terms.aboard:
        add_parcel(state, terms.pair, IMPOSSIBLE)
    elif terms.kind != PARCEL and is_left(terms):
        place(state, job, IMPOSSIBLE / 2)
    state.totals.chosen_vessel = NONE


@subroutine
def _splice(state: State, job: int, vessel: int, moment: float) -> None:
    """Put a few cargoes into a route at once, in any order, with no test. It must be mended afterwards."""
    count = 0
    for _ in range(2 + below(state, _MOST_SPLICED - 1)):
        terms = state.jobs[job]
        is_ours = state.on_offer[job] if terms.vessel == NONE else state.in_play[terms.vessel]
        if terms.kind == CARGO and not terms.aboard and is_ours and state.handling[job, vessel].allowed:
            _take_off(state, job)
            state.orders[0, count] = job
            count += 1
        from_left = state.totals.left > 0 and chance(state, 0.7)
        job = state.left[below(state, state.totals.left)] if from_left else below(state, len(state.jobs))
    route, first = state.routes[vessel], int(state.routes[vessel].aboard)
    while first < route.length and state.visits[vessel, first + 1].start < moment and chance(state, 0.9):
        first += 1
    reach = below(state, 3) if chance(state, 0.7) else route.length
    for index in range(count):
        job = state.orders[0, index]
        if state.jobs[job].vessel == NONE:
            set_quantity(state, job, state.jobs[job].least)
            state.jobs[job].vessel = vessel
            load_after = first + below(state, min(reach, route.length - first) + 1)
            _put(state, vessel, 2 * job, load_after)
            reach += 2
            _put(
                state,
                vessel,
                2 * job + 1,
                load_after + 1 + below(state, min(first + reach - 1, route.length) - load_after),
            )


@subroutine
def _put(state: State, vessel: int, stop: int, after: int) -> None:
    note_route(state, vessel)
    for position in range(state.routes[vessel].length, after, -1):
        state.visits[vessel, position + 1].stop = state.visits[vessel, position].stop
    state.visits[vessel, after + 1].stop = stop
    state.routes[vessel].length += 1
