"""Plans a long horizon stage by stage, so that a move is judged on weeks of work and not on months.

Each stage is annealed with its limits held to its own end, and with the demand beyond priced at what it
usually costs to deliver. Its first part is then fixed, and the rest is where the next stage begins.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf

import numpy as np

from laycan.solver.network.auto.annealer import Annealer, Cooling
from laycan.solver.network.schedules import simulated
from laycan.solver.network.shortlist import best_noted
from laycan.solver.network.simulator.operating import replay
from laycan.solver.network.simulator.tables import State, Table, snapshot
from laycan.solver.network.workers import Worker

_VOYAGES_PER_STAGE = 4.0
_OPERATIONS_PER_STAGE = 80
_FIXED_SHARE = 0.35
_WORTH = 1.2


def stage_ends(worker: Worker) -> list[float]:
    """The last is the horizon, which is the only one where the problem is small."""
    opens = float(min(worker.opening.ships["ready"].min(), worker.problem.horizon))
    horizon, scale = worker.problem.horizon, worker.scale
    length = max(
        _VOYAGES_PER_STAGE * scale.voyage_hours, (horizon - opens) * _OPERATIONS_PER_STAGE / scale.operations
    )
    if horizon - opens < 1.5 * length:
        return [horizon]
    count = 1 + ceil((horizon - opens - length) / (_FIXED_SHARE * length))
    return [float(end) for end in np.linspace(opens + length, horizon, count)]


def plan_in_stages(annealer: Annealer, ends: list[float], cooling: Cooling) -> Iterator[int]:
    """Shares the cooling's moves and time among the stages, and offers the whole."""
    worker = annealer.worker
    state, pending = _stage(worker, worker.opening, worker.sim.log[:0], ends[0]), worker.sim.log[:0]
    fixed: list[Table] = []
    cut = float(worker.opening.ships["ready"].min())
    for index, end in enumerate(ends):
        now = worker.run.elapsed
        deadline = now + (cooling.deadline - now) / (len(ends) - index)
        yield from annealer.cool(
            state, pending, replace(cooling, moves=cooling.moves / len(ends), deadline=deadline)
        )
        pending = best_noted(annealer.shortlist)
        worker.offer(simulated(worker.sim, worker.opening, np.concatenate([*fixed, pending])))
        if index + 1 < len(ends):
            cut += ends[index + 1] - end
            fixed.append(pending[pending["start"] < cut])
            pending = pending[pending["start"] >= cut]
            state = _stage(worker, state, fixed[-1], ends[index + 1])
    yield worker.polish(simulated(worker.sim, worker.opening, np.concatenate([*fixed, pending])).operations)


def _stage(worker: Worker, before: State, fixed: Table, end: float) -> State:
    replay(worker.sim, before, fixed, False)
    state = snapshot(worker.sim)
    state.tally["until"] = end
    tanks = state.tanks
    tanks["breach"], tanks["deepest"], tanks["fails_at"] = 0.0, tanks["deficit"], inf
    worth = _WORTH * worker.scale.delivery_cost
    worth = np.where(tanks["priced"], np.minimum(worth, tanks["price"]), worth)
    tanks["worth"] = worth if end < worker.problem.horizon else 0.0
    return state
