"""Pairs under a COA: which programme, and under MOLOO which sizes."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.tramp.auto.placing import place
from laycan.solver.search.tramp.auto.sizing import grow
from laycan.solver.search.tramp.kernel.changes import note_job
from laycan.solver.search.tramp.kernel.routes import add_pending, set_quantity, unlink
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NONE, State
from laycan.solver.search.tramp.kernel.stock import settle_liftings


@subroutine
def switch_programme(state: State, pair: int) -> None:
    """Give up the pair's liftings for those of another programme, more often than not a neighbouring one."""
    terms = state.pairs[pair]
    step = 1 + below(state, terms.programmes - 1)
    if chance(state, 0.5):
        step = 1 if chance(state, 0.5) else terms.programmes - 1
    terms.programme = (terms.programme + step) % terms.programmes
    for job in range(terms.first_new, terms.end):
        lifting = state.jobs[job]
        if lifting.vessel != NONE:
            unlink(state, job)
        if lifting.wanted != (lifting.programme == terms.programme):
            note_job(state, job)
            lifting.wanted = not lifting.wanted
        if lifting.wanted:
            add_pending(state, job)


@subroutine
def _size_range(state: State, job: int) -> tuple[float, float]:
    """The sizes of a lifting with which those still to be placed can make up the total."""
    terms = state.jobs[job]
    low = high = terms.nominal
    for other in range(state.pairs[terms.pair].first_new, state.pairs[terms.pair].end):
        lifting = state.jobs[other]
        if lifting.wanted and other != job:
            low += lifting.nominal - (lifting.most if lifting.vessel == NONE else lifting.quantity)
            high += lifting.nominal - (lifting.least if lifting.vessel == NONE else lifting.quantity)
    return min(max(low, terms.least), terms.most), min(max(high, terms.least), terms.most)


@subroutine
def place_lifting(state: State, job: int) -> None:
    terms = state.jobs[job]
    if terms.least == terms.most:
        place(state, job, IMPOSSIBLE / 2)
        return
    low, high = _size_range(state, job)
    size = low if chance(state, 0.5) else between(state, low, high)
    # At its least size it leaves the rest to the other liftings, which may be able to grow.
    for attempt in range(2):
        set_quantity(state, job, terms.least if attempt or chance(state, 0.2) else size)
        if place(state, job, IMPOSSIBLE / 2):
            if chance(state, 0.5):
                grow(state, job, high)
            return
        if terms.quantity == terms.least:
            return


@subroutine
def finish_liftings(state: State, pair: int) -> None:
    """Grow liftings until they make up the total, and price the pair."""
    terms = state.pairs[pair]
    short = settle_liftings(state, pair)
    if terms.breach == 0:
        return
    count = terms.end - terms.first_new
    start = below(state, count)
    for index in range(count):
        job = terms.first_new + (start + index) % count
        if state.jobs[job].wanted:
            short -= grow(state, job, state.jobs[job].quantity + short)
    settle_liftings(state, pair)
