"""Taking related jobs off their routes, into `pending`."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance, uniform
from laycan.solver.search.tramp.auto.grafting import graft
from laycan.solver.search.tramp.auto.liftings import switch_programme
from laycan.solver.search.tramp.auto.string_removal import cut_related_strings, cut_string
from laycan.solver.search.tramp.auto.swapping import swap_stretches
from laycan.solver.search.tramp.kernel.changes import is_left, note_pair
from laycan.solver.search.tramp.kernel.routes import (
    add_pending,
    mend,
    position_of,
    set_quantity,
    start_of,
    unlink,
)
from laycan.solver.search.tramp.kernel.state import CARGO, IMPOSSIBLE, NONE, State

_MOST_REMOVED = 9
_MOST_REMOVED_AFTER_A_SWAP = 3
_MOST_RECALLED = 6
# How often a ruin does each of these.
_GRAFTS = 0.15
_SWAPS = 0.35
_STARTS_FROM_A_PAIR = 0.05
_STARTS_FROM_A_BREACH = 0.3
_SWITCHES_PROGRAMME = 0.3
_CUTS_SIBLINGS = 0.4
# Forbids the seed its old vessel. Most ruins would otherwise be recreated just as they were.
_SHUNS = 0.5
# Offers the jobs that were left only to vessels that have changed, or whose quote is known.
_GLANCES = 0.8


@subroutine
def ruin(state: State, donor: State) -> None:
    """Start from one job, the seed; graft, swap or cut around it; and recall some jobs that were left."""
    totals, seed = state.totals, pick_seed(state)
    vessel = state.jobs[seed].vessel
    moment = moment_of(state, seed)
    totals.shunned_job, totals.shunned_vessel = NONE, vessel
    totals.glancing = vessel != NONE and chance(state, _GLANCES)
    if not (totals.grafting and chance(state, _GRAFTS) and graft(state, donor)):
        if not state.jobs[seed].aboard and chance(state, _SHUNS):
            totals.shunned_job = seed
        _cut_around(state, seed, moment)
    for index in range(totals.changed_pairs):
        if chance(state, _CUTS_SIBLINGS):
            _cut_siblings(state, state.changed_pairs[index])
    for index in range(totals.changed_routes):
        if totals.has_margins and chance(state, 0.5):
            _shrink_cargoes(state, state.changed_routes[index])
        mend(state, state.changed_routes[index])
    recall_left(state, moment, _MOST_RECALLED)


@subroutine
def _cut_around(state: State, seed: int, moment: float) -> None:
    terms, stop = state.jobs[seed], 2 * seed + below(state, 2)
    target = 2 + below(state, _MOST_REMOVED - 1)
    if terms.pair != NONE and state.on_offer[seed]:
        _open_pair(state, terms.pair)
    if not _is_in_play(state, seed):
        if is_left(terms) and state.on_offer[seed]:
            add_pending(state, seed)
    elif chance(state, _SWAPS):
        swap_stretches(state, seed)
        target = below(state, _MOST_REMOVED_AFTER_A_SWAP + 1)
    else:
        moment = start_of(state, stop)
        cut_string(state, terms.vessel, position_of(state, stop), target)
    cut_related_strings(state, stop, moment, target)


@subroutine
def pick_seed(state: State) -> int:
    """Mostly any job that is carried or could be, but now and then one that is in trouble."""
    if len(state.pairs) and (state.totals.tidying or chance(state, _STARTS_FROM_A_PAIR)):
        pair = state.pairs[below(state, len(state.pairs))]
        for _ in range(3):
            if pair.breach == 0:
                pair = state.pairs[below(state, len(state.pairs))]
        if pair.end > pair.first:
            return int(pair.first + below(state, pair.end - pair.first))
    if state.totals.left:
        job = int(state.left[below(state, state.totals.left)])
        if state.jobs[job].pressing and chance(state, _STARTS_FROM_A_BREACH):
            return job
    job = 0
    for _ in range(16):
        job = below(state, len(state.jobs))
        if _is_in_play(state, job) or (is_left(state.jobs[job]) and state.jobs[job].carriers):
            break
    return job


@subroutine
def _is_in_play(state: State, job: int) -> bool:
    return bool(state.jobs[job].vessel != NONE and state.in_play[state.jobs[job].vessel])


@subroutine
def moment_of(state: State, job: int) -> float:
    """When a job is loaded, or might be."""
    if state.jobs[job].vessel != NONE:
        return start_of(state, 2 * job)
    if not state.jobs[job].wanted:
        return uniform(state) * float(state.totals.horizon)
    load = state.stops[2 * job]
    return between(state, max(0.0, load.opens), min(load.closes, state.totals.horizon))


@subroutine
def _open_pair(state: State, pair: int) -> None:
    """Let the pair add a parcel, or change its programme."""
    terms = state.pairs[pair]
    note_pair(state, pair)
    if not terms.under_coa:
        if terms.first_new < terms.end:
            add_pending(state, terms.first_new)
    elif terms.programmes > 1 and not state.totals.holding_programmes and chance(state, _SWITCHES_PROGRAMME):
        switch_programme(state, pair)


@subroutine
def _cut_siblings(state: State, pair: int) -> None:
    """A parcel's size can only change along with another's, so remove one or all of the same pair."""
    terms = state.pairs[pair]
    carried = 0
    for job in range(terms.first, terms.end):
        carried += state.jobs[job].vessel != NONE
    share = 1.0 if chance(state, 2 / (carried + 3)) else 1 / (carried + 1)
    for job in range(terms.first, terms.end):
        if _is_in_play(state, job) and not state.jobs[job].fixed and chance(state, share):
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
def recall_left(state: State, moment: float, most: int) -> None:
    """Offer again the jobs that were left or, where they are many, a few from about that time."""
    count = state.totals.left
    for index in range(min(count, most)):
        nearest, chosen = IMPOSSIBLE, index
        for _ in range(min(7, count // 4)):
            other = index + below(state, count - index)
            load = state.stops[2 * state.left[other]]
            distance = max(load.opens - moment, moment - load.closes, 0.0)
            if distance < nearest:
                nearest, chosen = distance, other
        state.left[index], state.left[chosen] = state.left[chosen], state.left[index]
        if state.on_offer[state.left[index]]:
            add_pending(state, state.left[index])
