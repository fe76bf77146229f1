"""The inner loop: ruin, recreate, and keep the result or undo it."""

import math

import numpy as np

from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.jit.random_draws import chance, uniform
from laycan.solver.search.tramp.auto.liftings import switch_programme
from laycan.solver.search.tramp.auto.recreate import recreate
from laycan.solver.search.tramp.auto.ruin import ruin
from laycan.solver.search.tramp.auto.ventures import venture
from laycan.solver.search.tramp.kernel.changes import (
    BREACH_TIE,
    added_by_changes,
    breach_and_cost,
    copy_solution,
    is_left,
    keep_changes,
    undo_changes,
)
from laycan.solver.search.tramp.kernel.routes import mend
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NONE, PARCEL, State

# While tidying, what a parcel costs for being one, as a share of a typical job's cost.
_PARCEL_PRICE = 1e-6
_WORK_PER_ITERATION = np.uint64(100)


@kernel
def force_programme(state: State, pair: int) -> None:
    """Switch a pair's programme, and leave its liftings pending for the next iteration."""
    switch_programme(state, pair)
    for index in range(state.totals.changed_routes):
        mend(state, state.changed_routes[index])


@kernel
def anneal(
    state: State, kept: State, best: State, donor: State, temperature: float, iterations: int, work: int
) -> tuple[int, int, int]:
    """Iterate until `iterations` or `work` is spent. Jobs already pending take the place of the first ruin.

    Returns how many iterations were made, how many left nothing pressing, and how many bettered `best`.
    """
    totals = state.totals
    totals.work = 0
    breach, cost = breach_and_cost(kept)
    best_breach, best_cost = breach_and_cost(best)
    _list_left(state)
    done = feasible = improvements = 0
    while done < iterations and totals.work < work:
        done += 1
        totals.work += _WORK_PER_ITERATION
        is_sound = breach < BREACH_TIE and totals.pressing_left == 0
        feasible += is_sound
        allowance = -temperature * math.log(1 - uniform(state)) + totals.tie
        holds = _move(state, kept, donor, allowance if is_sound else IMPOSSIBLE)
        more_breach, more_cost, weight = added_by_changes(state, kept)
        record = _is_better(state, breach + more_breach - best_breach, cost + more_cost - best_cost)
        if totals.tidying:
            allowance = -totals.typical_cost * _PARCEL_PRICE * _added_parcels(state, kept) - totals.tie
        if not holds or not (record or weight <= allowance):
            undo_changes(state, kept)
            continue
        _accept(state, kept)
        breach, cost = breach + more_breach, cost + more_cost
        if record:
            copy_solution(state, best)
            best_breach, best_cost = breach, cost
            improvements += 1
    return done, feasible, improvements


@subroutine
def _move(state: State, kept: State, donor: State, allowance: float) -> bool:
    totals = state.totals
    totals.on_venture = totals.pending == 0 and not totals.tidying and chance(state, totals.venturing)
    if totals.on_venture:
        venture(state)
    elif totals.pending == 0:
        ruin(state, donor)
    # What sizes or a shortcut may yet earn cannot be foreseen, so there it must not give up early.
    return recreate(state, kept, IMPOSSIBLE if totals.has_margins or totals.on_venture else allowance)


@subroutine
def _is_better(state: State, more_breach: float, more_cost: float) -> bool:
    if abs(more_breach) > BREACH_TIE:
        return more_breach < 0
    return bool(more_breach < BREACH_TIE / 100 and more_cost < -state.totals.tie)


@subroutine
def _added_parcels(state: State, kept: State) -> int:
    added = 0
    for index in range(state.totals.changed_jobs):
        job = state.changed_jobs[index]
        if state.jobs[job].kind == PARCEL:
            added += int(state.jobs[job].vessel != NONE) - int(kept.jobs[job].vessel != NONE)
    return added


@subroutine
def _accept(state: State, kept: State) -> None:
    for index in range(state.totals.changed_jobs):
        job = state.changed_jobs[index]
        if is_left(state.jobs[job]) != is_left(kept.jobs[job]):
            _list_left(state)
            break
    keep_changes(state, kept)


@subroutine
def _list_left(state: State) -> None:
    count = pressing = 0
    for job in range(len(state.jobs)):
        if is_left(state.jobs[job]) and state.jobs[job].carriers:
            state.left[count] = job
            count += 1
            pressing += state.jobs[job].pressing
    state.totals.left, state.totals.pressing_left = count, pressing
