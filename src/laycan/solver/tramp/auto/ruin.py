"""Taking related jobs off their routes."""

from laycan.solver.compiled import subroutine
from laycan.solver.tramp.auto.grafting import graft
from laycan.solver.tramp.auto.liftings import switch_programme
from laycan.solver.tramp.auto.swapping import swap_stretches
from laycan.solver.tramp.kernel.chance import below, between, chance, uniform
from laycan.solver.tramp.kernel.changes import note_pair
from laycan.solver.tramp.kernel.routes import add_pending, mend, position_of, set_quantity, start_of, unlink
from laycan.solver.tramp.kernel.state import CARGO, IMPOSSIBLE, NONE, State


@subroutine
def ruin(state: State, donor: State) -> None:
    """Fill `pending` with strings of visits near one job in place and time, and some jobs that were left."""
    seed = _pick_seed(state)
    terms, stop = state.jobs[seed], 2 * seed + below(state, 2)
    target = 2 + below(state, int(state.knobs[1]))
    longest = max(int(state.knobs[2]), 3 * target // len(state.routes))
    port = state.stops[stop].port
    state.totals.shunned_job = seed if chance(state, state.knobs[16]) and not terms.aboard else NONE
    state.totals.shunned_vessel = terms.vessel
    grafted = state.totals.grafting and chance(state, state.knobs[40]) and graft(state, donor)
    if terms.pair != NONE and not grafted:
        _open_pair(state, terms.pair)
    if grafted:
        state.totals.shunned_job, target, moment = NONE, 0, _moment_of(state, seed)
    elif terms.vessel != NONE and chance(state, state.knobs[9]):
        moment = start_of(state, 2 * seed)
        swap_stretches(state, seed)
        target = below(state, int(state.knobs[13]))
    elif terms.vessel != NONE:
        position = position_of(state, stop)
        moment = state.visits[terms.vessel, position].start
        _cut_string(state, terms.vessel, position, longest)
    else:
        moment = _moment_of(state, seed)
        if terms.wanted:
            add_pending(state, seed)
    anchor, wanders = seed, chance(state, state.knobs[15])
    reach = uniform(state) * state.knobs[3]
    rivals = 1 + below(state, int(state.knobs[4]))
    for _ in range(target):
        if state.totals.pending >= target:
            break
        vessel, position = _related_visit(state, anchor, port, moment, reach, rivals)
        if vessel != NONE:
            if wanders and not state.routes[vessel].changed:
                visit = state.visits[vessel, min(state.routes[vessel].length, position + below(state, 2))]
                anchor, port, moment = visit.stop >> 1, visit.port, visit.start
            _cut_string(state, vessel, position, longest)
    for index in range(state.totals.changed_pairs):
        _cut_siblings(state, state.changed_pairs[index])
    for index in range(state.totals.changed_routes):
        if state.totals.has_margins and chance(state, 0.5):
            _shrink_cargoes(state, state.changed_routes[index])
        mend(state, state.changed_routes[index])
    _recall_left(state, seed, moment)


@subroutine
def _pick_seed(state: State) -> int:
    if len(state.pairs) and (state.totals.tidying or chance(state, state.knobs[8])):
        pair = state.pairs[below(state, len(state.pairs))]
        for _ in range(3):
            if pair.breach == 0:
                pair = state.pairs[below(state, len(state.pairs))]
        if pair.end > pair.first:
            return int(pair.first + below(state, pair.end - pair.first))
    if state.totals.left:
        job = int(state.left[below(state, state.totals.left)])
        if state.jobs[job].left_breach > 0 and chance(state, 0.3):
            return job
    job = 0
    for _ in range(8):
        job = below(state, len(state.jobs))
        if state.jobs[job].vessel != NONE or (state.jobs[job].wanted and state.jobs[job].carriers):
            break
    return job


@subroutine
def _moment_of(state: State, job: int) -> float:
    if not state.jobs[job].wanted:
        return uniform(state) * float(state.totals.horizon)
    load = state.stops[2 * job]
    return between(state, max(0.0, load.opens), min(load.closes, state.totals.horizon))


@subroutine
def _open_pair(state: State, pair: int) -> None:
    """Let the pair change its programme, or add a parcel."""
    terms = state.pairs[pair]
    note_pair(state, pair)
    if not terms.under_coa:
        if terms.first_new < terms.end:
            add_pending(state, terms.first_new)
    elif terms.programmes > 1 and chance(state, 0.3):
        switch_programme(state, pair)


@subroutine
def _related_visit(
    state: State, seed: int, port: int, moment: float, reach: float, rivals: int
) -> tuple[int, int]:
    """The nearest visit on a few vessels drawn at random. `reach` weighs sailing hours against waiting hours."""
    nearest, chosen, position = IMPOSSIBLE, NONE, 0
    carriers = state.jobs[seed].carriers
    for _ in range(rivals):
        if carriers > 1 and chance(state, state.knobs[5]):
            vessel = int(state.carriers[seed, below(state, carriers)])
        else:
            vessel = below(state, len(state.routes))
        if state.routes[vessel].changed and chosen != NONE:
            continue
        hours = state.legs[state.vessels[vessel].leg_table, port]
        for index in range(state.routes[vessel].length):
            visit = state.visits[vessel, index + 1]
            if state.routes[vessel].changed:
                distance = IMPOSSIBLE / 2 * uniform(state)
            else:
                distance = abs(visit.start - moment) + reach * hours[visit.port].hours
            if distance < nearest:
                nearest, chosen, position = distance, vessel, index + 1
    return chosen, position


@subroutine
def _cut_string(state: State, vessel: int, position: int, longest: int) -> None:
    """Remove every job that has a visit in a run of visits around this one."""
    visits = state.routes[vessel].length
    length = 1 + below(state, min(longest, visits))
    first = max(1, min(position - below(state, length), visits - length + 1))
    known = state.totals.pending
    for index in range(first, first + length):
        stop = state.visits[vessel, index].stop
        if not stop & 1 or position_of(state, stop - 1) < first:
            add_pending(state, stop >> 1)
    for index in range(known, state.totals.pending):
        unlink(state, state.pending[index])


@subroutine
def _cut_siblings(state: State, pair: int) -> None:
    """A parcel's size can only change along with another's, so remove some more of the same pair."""
    terms = state.pairs[pair]
    carried = 0
    for job in range(terms.first, terms.end):
        carried += state.jobs[job].vessel != NONE
    if carried == 0 or chance(state, state.knobs[28]):
        return
    share = 1.0 if chance(state, 2 / (carried + 3)) else 1 / (carried + 1)
    for job in range(terms.first, terms.end):
        if state.jobs[job].vessel != NONE and not state.jobs[job].fixed and chance(state, share):
            unlink(state, job)
            add_pending(state, job)


@subroutine
def _shrink_cargoes(state: State, vessel: int) -> None:
    """Give up the room that MOLOO cargoes have grown into. They take back what nothing else wants."""
    for position in range(1, state.routes[vessel].length + 1):
        job = state.visits[vessel, position].stop >> 1
        terms = state.jobs[job]
        if terms.kind == CARGO and terms.quantity > terms.least:
            set_quantity(state, job, terms.least)


@subroutine
def _recall_left(state: State, seed: int, moment: float) -> None:
    """Offer again the jobs that were left or, where they are many, a few from about that time."""
    count, most = state.totals.left, int(state.knobs[6])
    if count <= most:
        for index in range(count):
            if state.left[index] != seed:
                add_pending(state, state.left[index])
        return
    for index in range(most):
        nearest, chosen = IMPOSSIBLE, index
        for _ in range(1 + min(6, count // most)):
            other = index + below(state, count - index)
            load = state.stops[2 * state.left[other]]
            distance = max(load.opens - moment, moment - load.closes, 0.0)
            if distance < nearest:
                nearest, chosen = distance, other
        state.left[index], state.left[chosen] = state.left[chosen], state.left[index]
        add_pending(state, state.left[index])
