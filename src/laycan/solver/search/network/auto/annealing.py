"""Simulated annealing over routes. Whatever is lacking has a price that follows how it fares."""

from math import inf, log

from laycan.solver.search.jit.decorators import inlined, kernel, subroutine
from laycan.solver.search.jit.random_draws import between, chance, uniform
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.auto.moves import perturb
from laycan.solver.search.network.auto.route_editor import Editor, undo
from laycan.solver.search.network.shortlist import Shortlist, note
from laycan.solver.search.network.simulator.fleet import sail
from laycan.solver.search.network.simulator.rows import BEYOND_NEED, CONTINUES, LIFTS, WAITING
from laycan.solver.search.network.simulator.tables import Simulation, State

_LEAST_WARMTH = 0.1
MOVES_PER_REPRICING = 100
_LOWERING, _WEIGHT_RANGE = 0.93, 1e4


@kernel
def anneal(
    sim: Simulation, state: State, editor: Editor, shortlist: Shortlist, temperature: float, moves: int
) -> None:
    """Tries `moves` changes to the editor's routes, and notes what it meets in the shortlist."""
    frame = editor.frame
    cost = penalty = lost = 0.0
    _reprice(editor, False)
    for move in range(-1, moves):
        if move >= 0 and not perturb(editor):
            undo(editor)
            continue
        added_cost, added_rules = _added_by_edits(editor, sim)
        # Special rules that do no good would pile up, and keep quantities from following later moves.
        leeway = penalty - temperature * _warmth(editor) * (log(1.0 - uniform(editor)) + added_rules)
        # Most moves add more than they could win back. Some are sailed all the same, since what they
        # deliver may make a later voyage needless.
        doubt = frame.voyage_cost * between(editor, 0.0, 2.0) if chance(editor, frame.doubt) else 0.0
        if move >= 0 and added_cost > leeway + (1 + frame.zeal) * (lost + frame.upside) + doubt:
            undo(editor)
        else:
            sail(sim, state, editor)
            note(shortlist, sim)
            if move >= 0 and _felt_cost(editor, sim) + _penalty(editor, sim) > cost + leeway:
                undo(editor)
            else:
                if _adopt(editor, sim):
                    # Operations that were passed over had a say in how the others were sized.
                    sail(sim, state, editor)
                    note(shortlist, sim)
                    _adopt(editor, sim)
                cost, lost, penalty = _felt_cost(editor, sim), sim.tally.lost, _penalty(editor, sim)
        frame.moves_to_repricing -= 1
        if frame.moves_to_repricing <= 0:
            penalty = _reprice(editor, True)


@subroutine
def _warmth(editor: Editor) -> float:
    """The share of the heat that an edit feels, by when it first makes a difference."""
    frame, moment = editor.frame, inf
    for vessel in range(len(editor.ships) if frame.warm_from > frame.opens else 0):
        old, new, index = editor.saved[vessel], editor.operations[vessel], 0
        length = min(editor.saved_lengths[vessel], editor.lengths[vessel])
        while index < length and old[index].storage == new[index].storage:
            index += 1
        if index < editor.saved_lengths[vessel]:
            moment = min(moment, old[index].start)
    if moment >= frame.warm_from:
        return 1.0
    return float(max((moment - frame.opens) / (frame.warm_from - frame.opens), _LEAST_WARMTH))


@subroutine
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
        if operation.job < 0:
            rules += (operation.most < inf) + (operation.rule & (BEYOND_NEED | LIFTS) > 0)
        elif tank.supplies and not sim.jobs[operation.job].prohibitive:
            cost -= (1 + editor.frame.zeal) * sim.jobs[operation.job].value
        rules += operation.not_before > 0
        if sim.legs[vessel, port, tank.port].hours < inf:
            cost += sim.legs[vessel, port, tank.port].cost + tank.setup_cost
            port = tank.port
    return cost, rules


@inlined
def _felt_cost(editor: Editor, sim: Simulation) -> float:
    return sim.tally.cost + editor.frame.zeal * (sim.tally.lost + sim.tally.forgone - sim.tally.earned)


@subroutine
def _penalty(editor: Editor, sim: Simulation) -> float:
    """A strain never weighs more than it costs."""
    penalty = 0.0
    for index in range(len(sim.lacks) if sim.tally.breach or sim.tally.stakes else 0):
        lack, weight = sim.lacks[index], editor.troubles[index].weight
        penalty += weight * lack.breach + min(weight * lack.strain, lack.stake)
    return penalty


@subroutine
def _adopt(editor: Editor, sim: Simulation) -> bool:
    """Makes the operations just carried out the current routes. Returns whether any were passed over."""
    frame, passed_over = editor.frame, 0
    for vessel in range(len(editor.ships)):
        passed_over += editor.lengths[vessel]
        editor.lengths[vessel], editor.saved_lengths[vessel] = 0, -1
    for index in range(sim.tally.logged):
        entry = sim.log[index]
        length = editor.lengths[entry.vessel]
        if entry.rule & CONTINUES:
            editor.operations[entry.vessel, length - 1].quantity += entry.quantity
        else:
            editor.operations[entry.vessel, length] = entry
            editor.lengths[entry.vessel] += 1
            passed_over -= 1
    for index in range(len(sim.lacks)):
        trouble, lack = editor.troubles[index], sim.lacks[index]
        trouble.breach, trouble.strain, trouble.stake = lack.breach, lack.strain, lack.stake
        trouble.fails_at = lack.fails_at
    frame.troubled = 0
    for storage in editor.network:
        editor.sites[storage].unmet = max(sim.tanks[storage].least_base - sim.tanks[storage].base, 0.0)
        frame.troubled += sim.lacks[storage].fails_at < inf
    for job in range(len(sim.jobs)):
        editor.carriers[job] = -1 if sim.progress[job].stage == WAITING else sim.progress[job].vessel
    return passed_over > 0


@subroutine
def _reprice(editor: Editor, is_due: bool) -> float:
    """Weights fall only when all rules hold, or these would seldom hold at once. Returns the penalty."""
    penalty, feasible, frame = 0.0, True, editor.frame
    for index in range(len(editor.troubles)):
        feasible &= editor.troubles[index].breach == 0
    for index in range(len(editor.troubles)):
        trouble = editor.troubles[index]
        if is_due:
            trouble.weight *= (
                frame.raising if trouble.breach or trouble.strain else _LOWERING if feasible else 1.0
            )
        trouble.weight = min(max(trouble.weight, frame.least_weight), _WEIGHT_RANGE * frame.least_weight)
        penalty += trouble.weight * trouble.breach + min(trouble.weight * trouble.strain, trouble.stake)
    if is_due:
        frame.moves_to_repricing = MOVES_PER_REPRICING
    return penalty
