"""Plans a long horizon stage by stage, so that a move is judged on weeks of work and not on months.

Each stage is annealed with its limits held to its own end, and with the demand beyond priced at what it
usually costs to deliver. Its first part is then fixed, and the rest is where the next stage begins.
"""

from collections.abc import Generator
from dataclasses import replace
from math import ceil, inf

import numpy as np

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.auto.annealer import Annealer, PricedCooling
from laycan.solver.search.network.schedules import simulated
from laycan.solver.search.network.search_threads import Worker
from laycan.solver.search.network.shortlist import best_noted
from laycan.solver.search.network.simulator.operations import replay
from laycan.solver.search.network.simulator.rows import TRACE
from laycan.solver.search.network.simulator.tables import State, snapshot

_VOYAGES_PER_STAGE = 4.5
_OPERATIONS_PER_STAGE = 40
_FIXED_SHARE = 0.55
_ANNEALED_SHARE = 0.8
_WORTH, _LEAST_WORTH = 1.2, 0.3
# A unit is worth this share of its delivery more with no margin, and as much less with a whole one.
# Without it a stage drains the nearest supplier, and leaves the next to rescue the others.
_BEND = 0.2
_RETRIES, _STRICTER = 4, 4.0


def stage_ends(worker: Worker) -> list[float]:
    """The last is the horizon, which is the only one where the problem is small."""
    opens = float(min(worker.opening.ships["ready"].min(), worker.problem.horizon))
    horizon, scale = worker.problem.horizon, worker.scale
    length = max(
        _VOYAGES_PER_STAGE * scale.voyage_hours, (horizon - opens) * _OPERATIONS_PER_STAGE / scale.operations
    )
    if horizon - opens < 1.5 * length or 2 * scale.job_operations > scale.operations:
        return [horizon]
    count = 1 + ceil((horizon - opens - length) / (_FIXED_SHARE * length))
    return [float(end) for end in np.linspace(opens + length, horizon, count)]


def plan_in_stages(
    annealer: Annealer, ends: list[float], cooling: PricedCooling, skeleton: Table
) -> Generator[int, None, Table]:
    """Shares the cooling's iterations and time among the stages. Offers the plan as it grows, and returns it.

    The `skeleton` of jobs stands in the routes from the first stage on, so that none forgets a later duty.
    """
    worker, pending = annealer.worker, skeleton
    # The state after each fixed part, and those parts.
    states, fixed = [worker.opening], [pending[:0]]
    cut, retries = float(worker.opening.ships["ready"].min()), _RETRIES + len(ends)
    for index, end in enumerate(ends):
        for attempt in range(1 + min(_RETRIES, retries)):
            if attempt and len(fixed) > 1:
                # The trouble may lie in what was fixed last.
                states.pop()
                pending = np.concatenate([fixed.pop(), pending])
            state = _stage(worker, states[-1], end)
            # A stage in trouble takes more, and the last one too leaves something for another attempt.
            effort = 1 + attempt
            share = _share(annealer, cooling, len(ends) / effort, 1.2 + (len(ends) - index - 1) / effort)
            share = replace(share, annealed_share=_ANNEALED_SHARE if index and not attempt else 0.0)
            if attempt:
                share = replace(share, heat=share.heat / 2, strictness=share.strictness * _STRICTER**attempt)
            yield from annealer.cool(state, pending, share)
            pending, retries = best_noted(annealer.shortlist), retries - (attempt > 0)
            if annealer.shortlist.slots[0]["breach"] == 0:
                break
        whole = simulated(worker.sim, worker.opening, np.concatenate([*fixed, pending]))
        worker.offer(whole)
        cut += ends[1] - ends[0]
        fixed.append(pending[pending["start"] < cut])
        pending = pending[pending["start"] >= cut]
        replay(worker.sim, states[-1], fixed[-1], False)
        states.append(snapshot(worker.sim))
    return whole.operations


def _share(annealer: Annealer, cooling: PricedCooling, stages: float, stages_left: float) -> PricedCooling:
    budget = annealer.worker.budget
    iterations = min(cooling.iterations / stages, budget.iterations_left / stages_left)
    until = budget.share + (cooling.until - budget.share) / stages_left if annealer.worker.is_timed else 1.0
    return replace(cooling, iterations=iterations, until=until)


def _stage(worker: Worker, before: State, end: float) -> State:
    """Pairs are planned to the horizon in every stage, as cargoes are."""
    state = snapshot(before)
    state.tally["until"], state.lacks[:] = end, (0.0, 0.0, 0.0, inf)
    tanks = state.tanks[: len(worker.problem.storages)]
    tanks["deepest"] = tanks["deficit"]
    if end < worker.problem.horizon:
        # Even where sailing is free, delivering early spares vessels for later.
        delivery = np.maximum(worker.scale.delivery_cost, _LEAST_WORTH * worker.scale.unit_cost)
        worth = tanks["least_unit_cost"] + _WORTH * delivery * ~tanks["supplies"]
        worth = np.where(tanks["priced"] & ~tanks["supplies"], np.minimum(worth, tanks["price"]), worth)
        in_network = tanks["product"] >= 0
        tanks["worth"][in_network] = np.maximum(worth - tanks["unit_price"], 0.0)[in_network]
        tanks["until"][in_network] = end
        used = [storage.flow_until(end) for storage in worker.problem.storages]
        tanks["middling_base"] = used + tanks["span"] / 2
        has_more_to_come = in_network & (tanks["middling_base"] < tanks["least_base"])
        tanks["bend"] = has_more_to_come * _BEND * worker.scale.unit_cost / np.maximum(tanks["span"], TRACE)
    return state
