"""Lines 4 to 15 of Algorithm 3.5: remove, reinsert, accept, and adapt the heuristics' weights."""

import math

from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.jit.random_draws import below, chance, uniform
from laycan.solver.search.tramp.icgr.alns.reinsertion import regret_insertion
from laycan.solver.search.tramp.icgr.alns.removal import (
    random_removal,
    recall_left_cargoes,
    shaw_removal,
    worst_removal,
)
from laycan.solver.search.tramp.icgr.alns.workspace import (
    GREEDY,
    INSERTION,
    LARGEST_REGRET,
    RANDOM,
    REMOVAL,
    SHAW,
    Workspace,
)
from laycan.solver.search.tramp.kernel.changes import (
    breach_and_cost,
    copy_solution,
    keep_changes,
    undo_changes,
)
from laycan.solver.search.tramp.kernel.state import State

# From the paper: q lies in [4, min(100, xi n)], and weights adapt every 100 iterations.
_FEWEST_REMOVED, _MOST_REMOVED, _SEGMENT = 4, 100, 100
# Left open by the paper: xi, the reaction factor, and the three scores.
_SHARE_REMOVED, _REACTION = 0.4, 0.1
_NEW_BEST, _BETTER, _ACCEPTED = 33.0, 9.0, 13.0
# In the cost of carrying one typical cargo, since a profit near 0 gives no scale.
_HOT, _COLD, _NOISE, _TIE = 0.3, 0.005, 0.25, 1e-9


@kernel
def insert_pending(state: State, current: State, best: State, space: Workspace) -> None:
    """Lines 2 and 3: build on the initial solution, and take it as the best."""
    regret_insertion(state, space, 2, 0.0)
    keep_changes(state, current)
    copy_solution(state, best)
    progress = space.progress
    progress.breach, progress.cost = breach_and_cost(state)
    progress.least_breach, progress.least_cost = progress.breach, progress.cost


@kernel
def iterate(
    state: State, current: State, best: State, space: Workspace, length: int, work: int, cooled: float
) -> None:
    """Go on until iteration `length`, or for so much `work`. Cooling is at least `cooled` of the way."""
    progress, scale = space.progress, state.totals.typical_cost
    began = state.totals.work
    while progress.iteration < length and state.totals.work - began < work:
        removal, insertion = _roulette(state, space, REMOVAL), _roulette(state, space, INSERTION)
        count = _number_to_remove(state)
        if removal == SHAW:
            shaw_removal(state, space, count)
        elif removal == RANDOM:
            random_removal(state, space, count)
        else:
            worst_removal(state, space, count)
        recall_left_cargoes(state, space, count)
        k = 1 if insertion == GREEDY else 2 + below(state, LARGEST_REGRET - 1)
        regret_insertion(state, space, k, _NOISE * scale if chance(state, 0.5) else 0.0)
        temperature = scale * _HOT * (_COLD / _HOT) ** max(cooled, progress.iteration / length)
        score = _accept_or_reject(state, current, best, space, temperature)
        _credit(space, REMOVAL, removal, score)
        _credit(space, INSERTION, insertion, score)
        progress.iteration += 1
        if progress.iteration % _SEGMENT == 0:
            _adjust_weights(space)


@subroutine
def _number_to_remove(state: State) -> int:
    """Below ten cargoes the paper's interval is empty, so any number up to four is taken."""
    most = min(_MOST_REMOVED, int(_SHARE_REMOVED * len(state.jobs)))
    if most < _FEWEST_REMOVED:
        return 1 + below(state, min(_FEWEST_REMOVED, len(state.jobs)))
    return _FEWEST_REMOVED + below(state, most - _FEWEST_REMOVED + 1)


@subroutine
def _accept_or_reject(
    state: State, current: State, best: State, space: Workspace, temperature: float
) -> float:
    """Simulated annealing. Returns the heuristics' score."""
    progress, price, tie = space.progress, state.totals.breach_price, _TIE * state.totals.typical_cost
    breach, cost = breach_and_cost(state)
    worsening = cost - progress.cost + price * (breach - progress.breach)
    if worsening > 0 and uniform(state) >= math.exp(-worsening / temperature):
        undo_changes(state, current)
        return 0.0
    keep_changes(state, current)
    progress.breach, progress.cost = breach, cost
    if cost - progress.least_cost + price * (breach - progress.least_breach) < -tie:
        copy_solution(state, best)
        progress.least_breach, progress.least_cost = breach, cost
        return _NEW_BEST
    return _BETTER if worsening < -tie else _ACCEPTED if worsening > tie else 0.0


@subroutine
def _roulette(state: State, space: Workspace, kind: int) -> int:
    total = 0.0
    for index in range(len(space.heuristics[kind])):
        total += space.heuristics[kind, index].weight
    spin = uniform(state) * total
    for index in range(len(space.heuristics[kind])):
        spin -= space.heuristics[kind, index].weight
        if spin < 0:
            return index
    return 0


@subroutine
def _credit(space: Workspace, kind: int, heuristic: int, score: float) -> None:
    space.heuristics[kind, heuristic].score += score
    space.heuristics[kind, heuristic].uses += 1


@subroutine
def _adjust_weights(space: Workspace) -> None:
    for kind in (REMOVAL, INSERTION):
        for index in range(len(space.heuristics[kind])):
            heuristic = space.heuristics[kind, index]
            if heuristic.uses:
                heuristic.weight = (
                    heuristic.weight * (1 - _REACTION) + _REACTION * heuristic.score / heuristic.uses
                )
            heuristic.score, heuristic.uses = 0.0, 0
