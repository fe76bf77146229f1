"""Simulated annealing over routes. Stock limits are soft, each at a price that follows how it fares."""

import random
from math import inf, log

from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.network.auto import operation_moves, voyage_moves
from laycan.solver.search.network.auto.editing import Editor, any_operation, undo
from laycan.solver.search.network.shortlist import Shortlist, note
from laycan.solver.search.network.simulator.routine import below, between, chance, inlined, routine
from laycan.solver.search.network.simulator.sailing import sail
from laycan.solver.search.network.simulator.tables import BEYOND_NEED, LIFTS, Routes, Simulation, State, Table

_BENEFIT_OF_DOUBT = 0.3
MOVES_PER_REPRICING = 100
_ANOTHER_MOVE = 0.3
_LOWERING, _WEIGHT_RANGE = 0.93, 1e4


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
    cost = penalty = shortage_cost = 0.0
    for move in range(-1, moves):
        if (move + 1) % MOVES_PER_REPRICING == 0:
            penalty = _reprice(editor)
        if move >= 0 and not _perturb(editor):
            continue
        added_cost, added_rules = _added_by_edits(editor, sim)
        # Special rules that do no good would pile up, and keep quantities from following later moves.
        leeway = penalty - temperature * (log(1.0 - random.random()) + added_rules)
        # Most moves add more than they could win back. Some are sailed all the same, since what they
        # deliver may make a later voyage needless.
        doubt = editor.frame[0].voyage_cost * between(0.0, 2.0) if chance(_BENEFIT_OF_DOUBT) else 0.0
        if move >= 0 and added_cost > leeway + shortage_cost + doubt:
            undo(editor)
            continue
        sail(sim, state, routes)
        note(shortlist, sim)
        if move >= 0 and sim.tally[0].cost + _penalty(editor, sim) > cost + leeway:
            undo(editor)
            continue
        if _adopt(editor, sim):
            # Operations that were passed over had a say in how the others were sized.
            sail(sim, state, routes)
            _adopt(editor, sim)
        cost, shortage_cost, penalty = sim.tally[0].cost, sim.tally[0].shortage_cost, _penalty(editor, sim)


@routine
def _added_by_edits(editor: Editor, sim: Simulation) -> tuple[float, int]:
    """The cost of legs and set-ups, and the count of special rules, that the edited routes have gained."""
    cost, rules = 0.0, 0
    for vessel in range(len(editor.ships)):
        if editor.saved_lengths[vessel] >= 0:
            now = _burden(editor, sim, vessel, editor.operations, editor.lengths[vessel])
            before = _burden(editor, sim, vessel, editor.saved, editor.saved_lengths[vessel])
            cost, rules = cost + now[0] - before[0], rules + now[1] - before[1]
    return cost, rules


@inlined
def _burden(editor: Editor, sim: Simulation, vessel: int, routes: Table, length: int) -> tuple[float, int]:
    cost, rules, port = 0.0, 0, editor.ships[vessel].port
    for index in range(length):
        operation = routes[vessel, index]
        tank = sim.tanks[operation.storage]
        rules += (
            (operation.most < inf) + (operation.not_before > 0) + (operation.rule & (BEYOND_NEED | LIFTS) > 0)
        )
        if sim.legs[vessel, port, tank.port].hours < inf:
            cost += sim.legs[vessel, port, tank.port].cost + tank.setup_cost
            port = tank.port
    return cost, rules


@routine
def _perturb(editor: Editor) -> bool:
    changed = _move(editor)
    while chance(_ANOTHER_MOVE):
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
def _reprice(editor: Editor) -> float:
    """Weights fall only when all limits hold, or these would seldom hold at once. Returns the penalty."""
    penalty, feasible, frame = 0.0, True, editor.frame[0]
    for storage in range(len(editor.sites)):
        feasible &= editor.sites[storage].breach == 0
    for storage in range(len(editor.sites)):
        site = editor.sites[storage]
        weight = site.weight * (frame.raising if site.breach > 0 else _LOWERING if feasible else 1.0)
        site.weight = min(max(weight, frame.least_weight), _WEIGHT_RANGE * frame.least_weight)
        penalty += site.weight * site.breach
    return penalty
