"""How far each operation of a draft can be moved, while the others move within their own leeway."""

from collections import defaultdict
from itertools import pairwise

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem, Storage, Window
from laycan.solver.model.stock_windows import operation_windows
from laycan.solver.replanning.itinerary import durations, port_of

# A vessel, and the place of an operation in its route.
Place = tuple[int, int]

_SLACK = 1e-6


def start_windows(problem: Problem, draft: Draft) -> list[list[Window]]:
    """Each holds the present start. One that others depend on is only ever put off."""
    places = sorted(
        ((vessel, index) for vessel, steps in enumerate(draft) for index in range(len(steps))),
        key=lambda place: draft[place[0]][place[1]].start,
    )
    steps = {place: draft[place[0]][place[1]] for place in places}
    windows = {place: _own_window(problem, step) for place, step in steps.items()}
    at_storage: dict[int, dict[Place, Step]] = defaultdict(dict)
    at_port: dict[int, dict[Place, Step]] = defaultdict(dict)
    for place, step in steps.items():
        at_port[port_of(problem, step)][place] = step
        if step.cargo == NONE:
            at_storage[step.storage][place] = step
    limits = [_by_stock(problem, problem.storages[storage], own) for storage, own in at_storage.items()]
    limits += [
        _by_berth(problem, berths, own)
        for port, own in at_port.items()
        if (berths := problem.ports[port].berths)
    ]
    for latest in limits:
        for place, closes in latest.items():
            start = steps[place].start
            windows[place] = Window(start, max(start, min(closes, windows[place].closes)))
    return [[windows[vessel, index] for index in range(len(steps))] for vessel, steps in enumerate(draft)]


def _own_window(problem: Problem, step: Step) -> Window:
    if step.cargo == NONE:
        return Window(step.start, max(step.start, problem.horizon))
    cargo = problem.cargoes[step.cargo]
    opens, closes = (cargo.load if step.loads else cargo.discharge).window
    return Window(min(opens, step.start), max(closes, step.start))


def _by_stock(problem: Problem, storage: Storage, steps: dict[Place, Step]) -> dict[Place, float]:
    """Each transfer must begin before those ahead of it have stopped holding the storage off its limit."""
    if any(
        pair.programmes and storage in (problem.storages[pair.source], problem.storages[pair.sink])
        for pair in problem.pairs
    ):
        return {place: step.start for place, step in steps.items()}
    headroom = storage.max - storage.initial if storage.supplies else storage.initial - storage.min
    latest: dict[Place, float] = {}
    moved, late_until = 0.0, -1.0
    for place, step in steps.items():
        ends = step.start + durations(problem, place[0], step)[0]
        # What was lost before it counts as moved.
        moved = max(
            moved, storage.flow_until(min(problem.horizon, step.start + storage.setup_hours)) - headroom
        )
        [window] = operation_windows(
            storage, problem.horizon, [(step.quantity, step.quantity)], moved_before=moved
        )
        if window.closes < step.start + _SLACK:
            # It may be relying on those that pump beside it.
            late_until = max(late_until, ends)
        latest[place] = step.start if step.start < late_until else window.closes
        if storage.price_per_unit:
            latest[place] = min(latest[place], problem.horizon - (ends - step.start))
        moved += step.quantity
    return latest


def _by_berth(problem: Problem, berths: int, steps: dict[Place, Step]) -> dict[Place, float]:
    """Each must be done before the next vessel's turn at its berth."""
    held = {place: durations(problem, place[0], step)[1] for place, step in steps.items()}
    queues: list[list[Place]] = [[] for _ in range(min(berths, len(problem.vessels)))]

    def free_at(queue: list[Place]) -> float:
        return steps[queue[-1]].start + held[queue[-1]] if queue else -1.0

    for place in steps:
        own = [queue for queue in queues if queue and queue[-1][0] == place[0]]
        (own[0] if own else min(queues, key=free_at)).append(place)
    latest = dict.fromkeys(steps, problem.horizon)
    for queue in queues:
        for ahead, behind in pairwise(queue):
            if ahead[0] != behind[0]:
                latest[ahead] = steps[behind].start - held[ahead]
    return latest
