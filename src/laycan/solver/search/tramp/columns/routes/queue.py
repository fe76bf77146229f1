"""Labels that wait their turn: the latest first, and the cheapest among equals."""

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.tramp.columns.routes.labels import Label, Labels


@inlined
def _precedes(label: Label, latest: float, cost: float) -> bool:
    return (label.latest > latest) | ((label.latest == latest) & (label.cost < cost))


@subroutine
def push(tables: Labels, latest: float, cost: float, hold: int, stop: int, onward: int) -> None:
    place = tables.counts.queued
    tables.counts.queued += 1
    while place and not _precedes(tables.queue[(place - 1) >> 1], latest, cost):
        tables.queue[place] = tables.queue[(place - 1) >> 1]
        place = (place - 1) >> 1
    label = tables.queue[place]
    label.latest, label.cost, label.hold, label.stop, label.onward = latest, cost, hold, stop, onward


@subroutine
def pop(tables: Labels, into: int) -> None:
    """Move the first to that place in `labels`."""
    queue = tables.queue
    tables.labels[into] = queue[0]
    tables.counts.queued -= 1
    length, place = tables.counts.queued, 0
    last = queue[length]
    while 2 * place + 1 < length:
        child = 2 * place + 1
        child += _precedes(queue[child + 1], queue[child].latest, queue[child].cost) & (child + 1 < length)
        if not _precedes(queue[child], last.latest, last.cost):
            break
        queue[place] = queue[child]
        place = child
    queue[place] = last
