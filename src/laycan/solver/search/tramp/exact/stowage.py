"""Capacity, as goods that flow along the arcs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.tramp.exact.arcs import Arc
from laycan.solver.search.tramp.exact.routing import Routing
from laycan.solver.search.tramp.exact.tasks import Task, Trade

_Passage = tuple[Task, Task]


def stow(routing: Routing, trades: Sequence[Trade], room: dict[Task, Linear]) -> None:
    """Each pair under VMI has a flow of its own, which ties its quantity to the passages that carry it."""
    # A capacity far beyond all there is to carry would only blunt the solver's precision.
    everything = sum(task.most_room for trade in trades for task in trade.discharges)
    capacities = [min(vessel.capacity, everything) for vessel in routing.problem.vessels]
    passages: dict[_Passage, list[Arc]] = defaultdict(list)
    for arc in routing.used:
        if arc.tail and arc.head:
            passages[arc.tail, arc.head].append(arc)
    pools = [[trade] for trade in trades if trade.is_vmi] + [[trade for trade in trades if not trade.is_vmi]]
    flows = [_flow(routing, pool, passages, room, max(capacities, default=0.0)) for pool in pools if pool]
    sole = {task for trade in trades if trade.is_sole(routing.problem) for task in trade.tasks}
    for passage, arcs in passages.items():
        capacity = total(capacities[arc.vessel] * routing.used[arc] for arc in arcs)
        aboard = total(flow[passage] for flow in flows)
        routing.model.add(aboard <= capacity)
        if passage[0] in sole:
            routing.model.add(aboard <= (room[passage[0]] if passage[0].loads else 0.0))
        if passage[1] in sole:
            routing.model.add(aboard <= (0.0 if passage[1].loads else room[passage[1]]))


def _flow(
    routing: Routing,
    pool: list[Trade],
    passages: dict[_Passage, list[Arc]],
    room: dict[Task, Linear],
    largest: float,
) -> dict[_Passage, Linear]:
    aboard = {passage: routing.model.variable(0, largest) for passage in passages}
    gained: dict[Task, list[Linear]] = defaultdict(list)
    for (tail, head), quantity in aboard.items():
        gained[tail].append(quantity)
        gained[head].append(-quantity)
    for task, quantity in _brought_along(routing, pool):
        gained[task].append(-quantity)
    own = {task: room[task] if task.loads else -room[task] for trade in pool for task in trade.tasks}
    for task in room:
        routing.model.add(total(gained[task]).equals(own.get(task, 0.0)))
    return aboard


def _brought_along(routing: Routing, pool: list[Trade]) -> Iterator[tuple[Task, Linear]]:
    """What each vessel opens with comes to its first task."""
    opening: dict[int, float] = defaultdict(float)
    for trade in pool:
        for link in {link.parcel: link for link in trade.links if link.load is None}.values():
            opening[link.vessels[0]] += max(link.size.least, link.size.reserved)
    for arc in routing.out_of[None]:
        if arc.head and arc.vessel in opening:
            yield arc.head, opening[arc.vessel] * routing.used[arc]
