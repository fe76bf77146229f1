"""The annealing loop. A cursor sweeps the list, and moves are tried from the state at the cursor.

A trial ends as soon as it falls too far behind the list as it stands, or rejoins it: once vessels and stocks
are again as they were, the rest of the list must come out the same.
"""

import math

from laycan.solver.model.draft import NONE
from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.jit.random_draws import chance, uniform
from laycan.solver.search.network.full_cargoes.mending import count_what_is_owed, mend
from laycan.solver.search.network.full_cargoes.moves import propose
from laycan.solver.search.network.full_cargoes.tables import (
    CURSOR,
    NEVER,
    OPENING,
    SETTLED,
    TRIAL,
    Programme,
)
from laycan.solver.search.network.full_cargoes.voyages import copy_state, run_out, sail

_TRIES_AT_EACH_VOYAGE = 8
_MOST_MENDS = 12
# How far a trial may fall behind, in round trips. Near the end a whole passage may yet be saved.
_MARGIN, _MARGIN_NEAR_END = 0.07, 0.7


@subroutine
def _settle(p: Programme, until: float) -> int:
    """Sail the voyages that load before `until`, and return how many they are."""
    copy_state(p, SETTLED, OPENING)
    count = 0
    while count < p.lengths.voyages and p.records[count + 1].vessel != NONE:
        record = p.records[count + 1]
        if min(record.loads_at, record.discharges_at) >= until:
            break
        sail(p, SETTLED, p.voyages[count], record)
        count += 1
    return count


@subroutine
def _reprice(p: Programme, layer: int, first: int) -> None:
    """Sail the list from `first`, and drop what cannot be made. `totals[TRIAL]` has the result."""
    copy_state(p, TRIAL, layer)
    kept = first
    for k in range(first, p.lengths.voyages):
        p.voyages[kept] = p.voyages[k]
        sail(p, TRIAL, p.voyages[kept], p.records[kept + 1])
        kept += p.records[kept + 1].vessel != NONE
    p.lengths.voyages = kept
    run_out(p, TRIAL, p.records[kept + 1])


@subroutine
def _try_edit(p: Programme, at: int, allowed: float) -> int:
    """Make the edit if it adds less than `allowed` to the objective. Returns how many voyages it sailed."""
    count, edited, replaced = p.lengths.voyages, p.lengths.edit, p.lengths.replaced
    records, trial, terms = p.records, p.trial_records, p.terms
    copy_state(p, TRIAL, CURSOR)
    # What the list loses soon after may yet be saved.
    ahead = terms.reach
    in_hand = records[min(at + replaced + ahead, count + 1)].losses + allowed + terms.voyage_cost
    mends = _MOST_MENDS if chance(p, terms.mending) else 0
    repays = mends > 0 and chance(p, terms.repaying)
    if repays:
        count_what_is_owed(p, at)
    for k in range(edited):
        if mends and 0 < k < replaced:
            mends -= mend(p, p.edit[k], records[at + k + 1].loads_at, repays)
        sail(p, TRIAL, p.edit[k], trial[k])
        if trial[k].losses > in_hand:
            return k + 1
    sailed, old = edited, at + replaced
    if edited and not replaced and trial[0].vessel == NONE:
        return 1
    while old < count:
        new, p.edit[sailed] = trial[sailed], p.voyages[old]
        if mends:
            mends -= mend(p, p.edit[sailed], records[old + 1].loads_at, repays)
        sail(p, TRIAL, p.edit[sailed], new)
        sailed, old = sailed + 1, old + 1
        behind = new.objective - records[old].objective
        if new.fingerprint == records[old].fingerprint:
            if behind < allowed:
                _splice(p, at, sailed, old)
            return sailed
        may_save = records[min(old + ahead, count + 1)].losses - records[old].losses
        may_save += terms.voyage_cost * (_MARGIN if old + ahead < count else _MARGIN_NEAR_END)
        if behind > allowed + may_save:
            return sailed
    run_out(p, TRIAL, trial[sailed])
    if trial[sailed].objective - records[count + 1].objective < allowed:
        _splice(p, at, sailed + 1, count + 1)
    return sailed + 1


@subroutine
def _splice(p: Programme, at: int, sailed: int, rejoins: int) -> None:
    """The trial's records take the place of those up to `rejoins`, and later ones shift to match."""
    lengths, records, last = p.lengths, p.records, p.trial_records[sailed - 1]
    count, grown = lengths.voyages, lengths.edit - lengths.replaced
    dearer, more_lost = last.objective - records[rejoins].objective, last.losses - records[rejoins].losses
    if abs(dearer) + abs(more_lost) > 1e-9 * p.terms.voyage_cost:
        for k in range(rejoins + 1, count + 2):
            records[k].objective += dearer
            records[k].losses += more_lost
    if grown > 0:
        for k in range(count + 1, at - 1, -1):
            records[k + 1], p.voyages[k + 1] = records[k], p.voyages[k]
    elif grown < 0:
        for k in range(at + 1, count + 1):
            records[k], p.voyages[k - 1] = records[k + 1], p.voyages[k]
    for k in range(sailed):
        p.voyages[at + k], records[at + 1 + k] = p.edit[k], p.trial_records[k]
    lengths.voyages += grown


@subroutine
def _sweep(p: Programme, first: int, heat: float, warm_from: float, hot_from: float) -> int:
    """Returns the work done."""
    copy_state(p, CURSOR, SETTLED)
    at, now, work = first, warm_from, 0
    while at <= p.lengths.voyages:
        if at < p.lengths.voyages and p.records[at + 1].loads_at < NEVER:
            now = max(now, p.records[at + 1].loads_at)
        here = heat if now >= hot_from else heat * (now - warm_from) / (hot_from - warm_from)
        for _ in range(_TRIES_AT_EACH_VOYAGE):
            work += 1
            if propose(p, at):
                work += 1 + _try_edit(p, at, -here * math.log(1 - uniform(p)))
        if at < p.lengths.voyages:
            sail(p, CURSOR, p.voyages[at], p.records[at + 1])
        at += 1
    _reprice(p, SETTLED, first)
    return work + 2 * (at - first)


@kernel
def anneal(p: Programme, work: int, heat: float, warm_from: float, hot_from: float) -> None:
    """Sweep until about `work` voyages have been sailed, and leave the list priced.

    Voyages that load before `warm_from` stay as they are. From there the heat rises until `hot_from`.
    """
    _reprice(p, OPENING, 0)
    first = _settle(p, warm_from)
    while work > 0:
        work -= _sweep(p, first, heat, warm_from, hot_from)
