"""Regret-k insertion of the pending cargoes. Basic greedy insertion is regret-1."""

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import between, chance
from laycan.solver.search.tramp.auto.placing import place_aboard
from laycan.solver.search.tramp.auto.sizing import grow_if_it_pays
from laycan.solver.search.tramp.icgr.alns.workspace import Workspace
from laycan.solver.search.tramp.kernel.changes import price_of_leaving
from laycan.solver.search.tramp.kernel.insertion import best_insertion
from laycan.solver.search.tramp.kernel.routes import insert, set_quantity
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NONE, State

# Two cargoes that lose alone may pay together, so noise on the price of leaving one is the stronger.
_LEAVING_NOISE = 4.0


@subroutine
def regret_insertion(state: State, space: Workspace, k: int, noise: float) -> None:
    """Insert the cargo with the most regret at its cheapest position, until none is worth inserting.

    Regret is the sum, over a cargo's k best vessels, of what each costs more than the best. Leaving the cargo
    stands in for any vessel that is dearer. Costs are disturbed by up to `noise`.
    """
    _prepare(state, space, noise)
    while True:
        chosen, chosen_vessel, most_regret, lowest_cost = NONE, NONE, -1.0, 0.0
        for index in range(state.totals.pending):
            cargo = int(state.pending[index])
            vessel = _rank_vessels(state, space, cargo, k) if space.waiting[cargo] else NONE
            if vessel != NONE:
                regret, cost = 0.0, space.cheapest[0] - space.leaving[cargo]
                for rank in range(1, k):
                    regret += space.cheapest[rank] - space.cheapest[0]
                if regret > most_regret or (regret == most_regret and cost < lowest_cost):
                    chosen, chosen_vessel, most_regret, lowest_cost = cargo, vessel, regret, cost
        if chosen == NONE:
            break
        _insert(state, space, chosen, chosen_vessel, noise)
    _finish(state, space)


@subroutine
def _prepare(state: State, space: Workspace, noise: float) -> None:
    """What is aboard goes in first, late if need be; the rest is priced on every vessel."""
    for index in range(state.totals.pending):
        cargo = int(state.pending[index])
        space.waiting[cargo] = not state.jobs[cargo].aboard
        if state.jobs[cargo].aboard:
            place_aboard(state, cargo)
    for index in range(state.totals.pending):
        cargo = int(state.pending[index])
        terms = state.jobs[cargo]
        if terms.aboard:
            continue
        if terms.least < terms.most:
            larger = noise > 0 and terms.margin > 0 and chance(state, 0.7)
            set_quantity(state, cargo, between(state, terms.least, terms.most) if larger else terms.least)
        space.leaving[cargo] = price_of_leaving(state, cargo) + _LEAVING_NOISE * between(state, -noise, noise)
        for rank in range(terms.carriers):
            _price(state, space, cargo, int(state.carriers[cargo, rank]), noise)


@subroutine
def _price(state: State, space: Workspace, cargo: int, vessel: int, noise: float) -> None:
    position = space.positions[cargo, vessel]
    cost, position.load_after, position.discharge_after = best_insertion(state, cargo, vessel, IMPOSSIBLE)
    position.cost = cost + between(state, -noise, noise)


@subroutine
def _rank_vessels(state: State, space: Workspace, cargo: int, k: int) -> int:
    """Fill `cheapest`, and return the best vessel; NONE if leaving the cargo is better."""
    best = NONE
    for rank in range(k):
        space.cheapest[rank] = space.leaving[cargo]
    state.totals.work += np.uint64(state.jobs[cargo].carriers // 4)
    for index in range(state.jobs[cargo].carriers):
        vessel = int(state.carriers[cargo, index])
        cost, rank = space.positions[cargo, vessel].cost, k - 1
        if cost < space.cheapest[rank]:
            while rank > 0 and cost < space.cheapest[rank - 1]:
                space.cheapest[rank] = space.cheapest[rank - 1]
                rank -= 1
            space.cheapest[rank] = cost
            best = vessel if rank == 0 else best
    return best


@subroutine
def _insert(state: State, space: Workspace, cargo: int, vessel: int, noise: float) -> None:
    position = space.positions[cargo, vessel]
    if not insert(state, cargo, vessel, int(position.load_after), int(position.discharge_after)):
        position.cost = IMPOSSIBLE
        return
    space.waiting[cargo] = False
    for index in range(state.totals.pending):
        other = int(state.pending[index])
        if space.waiting[other] and state.handling[other, vessel].allowed:
            _price(state, space, other, vessel, noise)


@subroutine
def _finish(state: State, space: Workspace) -> None:
    """A MOLOO cargo that earns by the unit takes up what room and time are left."""
    for index in range(state.totals.pending):
        space.waiting[state.pending[index]] = False
    state.totals.pending = 0
    for cargo in range(len(state.jobs) if state.totals.has_margins else 0):
        terms = state.jobs[cargo]
        if terms.vessel != NONE and terms.margin > 0 and state.routes[terms.vessel].changed:
            grow_if_it_pays(state, cargo)
