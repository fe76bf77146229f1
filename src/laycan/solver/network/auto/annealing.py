"""Simulated annealing over routes. Stock limits are soft, at a price per storage that follows how it fares."""

import random
from math import inf, log

from laycan.solver.compiled import kernel
from laycan.solver.network.auto import operation_moves, voyage_moves
from laycan.solver.network.auto.editing import Editor, any_operation, undo
from laycan.solver.network.shortlist import Shortlist, note
from laycan.solver.network.simulator.routine import below, chance, routine
from laycan.solver.network.simulator.sailing import sail
from laycan.solver.network.simulator.tables import Routes, Simulation, State

_MOVES_PER_REPRICING = 100
_RAISE, _LOWER = 1.12, 0.96
# The bounds on a storage's price, as multiples of the shortlist's fine.
_CHEAPEST, _DEAREST = 0.3, 1e4


@kernel
def anneal(
    sim: Simulation,
    state: State,
    editor: Editor,
    shortlist: Shortlist,
    temperature: float,
    moves: int,
    seed: int,
) -> None:
    """Tries `moves` changes to the editor's routes, and notes what it meets in the shortlist."""
    random.seed(seed)
    routes = Routes(editor.operations, editor.lengths)
    cost = penalty = 0.0
    for move in range(-1, moves):
        if move >= 0 and not _perturb(editor):
            continue
        sail(sim, state, routes)
        note(shortlist, sim)
        threshold = cost + penalty - temperature * log(1.0 - random.random())
        if move < 0 or sim.tally[0].cost + _penalty(editor, sim) <= threshold:
            if _adopt(editor, sim):
                # Operations that were passed over had a say in how the others were sized.
                sail(sim, state, routes)
                _adopt(editor, sim)
            cost = sim.tally[0].cost
        else:
            undo(editor)
        if move % _MOVES_PER_REPRICING == 0:
            _reprice(editor, shortlist.terms[0].fine)
        penalty = 0.0
        for storage in range(len(editor.sites)):
            penalty += editor.sites[storage].weight * editor.sites[storage].breach


@routine
def _perturb(editor: Editor) -> bool:
    changed = _move(editor)
    while chance(0.3):
        changed |= _move(editor)
    return changed


@routine
def _move(editor: Editor) -> bool:
    vessel, position = any_operation(editor)
    draw = below(100 if position >= 0 else 27)
    if draw < 8:
        return voyage_moves.add_voyage(editor)
    if draw < 19:
        return voyage_moves.add_call(editor)
    if draw < 27:
        return operation_moves.add_operation(editor)
    if draw < 32:
        return voyage_moves.remove_voyage(editor, vessel, position)
    if draw < 43:
        return voyage_moves.revise_voyage(editor, vessel, position)
    if draw < 54:
        return voyage_moves.move_voyage(editor, vessel, position)
    if draw < 62:
        return voyage_moves.move_call(editor, vessel, position)
    if draw < 64:
        return voyage_moves.swap_tails(editor, vessel, position)
    if draw < 70:
        return operation_moves.remove_operation(editor, vessel, position)
    if draw < 76:
        return operation_moves.shift_operation(editor, vessel, position)
    if draw < 81:
        return operation_moves.change_storage(editor, vessel, position)
    if draw < 84:
        return operation_moves.swap_compartments(editor, vessel, position)
    if draw < 91:
        return operation_moves.change_rule(editor, vessel, position)
    if draw < 99:
        return operation_moves.resize(editor, vessel, position)
    return operation_moves.delay(editor, vessel, position)


@routine
def _penalty(editor: Editor, sim: Simulation) -> float:
    penalty = 0.0
    for storage in range(len(sim.tanks)):
        penalty += editor.sites[storage].weight * sim.tanks[storage].breach
    return penalty


@routine
def _adopt(editor: Editor, sim: Simulation) -> bool:
    """Makes the operations just carried out the current routes. Returns whether any were passed over."""
    tally, frame, planned = sim.tally[0], editor.frame[0], 0
    for vessel in range(len(editor.ships)):
        planned += editor.lengths[vessel]
        editor.lengths[vessel], editor.saved_lengths[vessel] = 0, -1
    for index in range(tally.logged):
        vessel = sim.log[index].vessel
        editor.operations[vessel, editor.lengths[vessel]] = sim.log[index]
        editor.lengths[vessel] += 1
    frame.troubled = 0
    for storage in range(len(sim.tanks)):
        site, tank = editor.sites[storage], sim.tanks[storage]
        site.breach, site.fails_at = tank.breach, tank.fails_at
        site.unmet = max(tank.rate * tally.horizon - tank.base, 0.0)
        frame.troubled += site.fails_at < inf
    return bool(tally.logged < planned)


@routine
def _reprice(editor: Editor, fine: float) -> None:
    for storage in range(len(editor.sites)):
        site = editor.sites[storage]
        weight = site.weight * (_RAISE if site.breach > 0 else _LOWER)
        site.weight = min(max(weight, _CHEAPEST * fine), _DEAREST * fine)
