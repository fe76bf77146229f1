"""Sharing a chain's spare hours among its passages, in one pass that is exact for convex curves.

It starts from the fastest, and keeps a list of the stretches by which the passages so far could be slower.
Where the vessel would wait for a window, it takes the stretches that save most. Where a window closes, it
drops those that save least. At the end it takes those that save more than the hire. Putting an operation
off is a stretch too, which moves a later wait to a port where idle fuel costs less.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.speeds.tables import IMPOSSIBLE, NEVER, NONE, Timing


@subroutine
def allot_hours(timing: Timing, branch: int) -> None:
    """Raise each event's `sailing`, which `sail_fastest` has left at its least."""
    chain = timing.chain
    chain.head, chain.tail, chain.spare = 0, 0, 0.0
    for index in range(chain.events):
        event, limits = timing.events[index], timing.limits[branch, index]
        if event.late_price > 0:
            _charge_after(timing, max(event.due, event.earliest) - event.ready, event.late_price)
        event.least_price = _drop_after(timing, max(0.0, min(limits.closes, limits.ready_by) - event.ready))
        event.most_price = IMPOSSIBLE
        if event.earliest > event.ready:
            event.most_price = _take(timing, event.earliest - event.ready, -event.idle_price)
        is_cheap = event.idle_price < timing.hires[chain.vessel].dearest_idling
        leeway = min(limits.closes, event.due) - event.earliest
        if is_cheap and leeway > 0 and event.late_price == 0 and event.due < NEVER / 2:
            _list(timing, -event.idle_price, leeway, index, True)
            _drop_after(timing, leeway)
        for corner in range(event.first_point + 1, event.end_point):
            faster, slower = timing.points[corner - 1], timing.points[corner]
            hours = slower.hours - faster.hours
            _list(timing, (faster.cost - slower.cost) / hours, hours, index, False)
    _take(timing, IMPOSSIBLE, timing.hires[chain.vessel].per_hour)


@subroutine
def price_hours(timing: Timing) -> float:
    """After `allot_hours`, work back from the hire to what an hour is worth before each event.

    Returns what waiting for gates costs at those prices.
    """
    price, at_gates = timing.hires[timing.chain.vessel].per_hour, 0.0
    for index in range(timing.chain.events - 1, -1, -1):
        event = timing.events[index]
        event.price = max(min(price, event.most_price), event.least_price)
        if event.gate != NONE:
            at_gates += max(0.0, price) * (event.earliest - event.ready)
        price = event.price
    return at_gates


@subroutine
def _list(timing: Timing, saving: float, hours: float, event: int, is_delay: bool) -> None:
    chain, stretches = timing.chain, timing.stretches
    place = int(chain.tail)
    while place > chain.head and stretches[place - 1].saving < saving:
        stretches[place] = stretches[place - 1]
        place -= 1
    stretch = stretches[place]
    stretch.saving, stretch.hours, stretch.event, stretch.is_delay = saving, hours, event, is_delay
    chain.tail += 1
    chain.spare += hours


@subroutine
def _take(timing: Timing, hours: float, least_saving: float) -> float:
    """Sail up to so many hours longer. Returns what one more would save."""
    chain = timing.chain
    while chain.head < chain.tail and timing.stretches[chain.head].saving > least_saving:
        stretch = timing.stretches[chain.head]
        taken = min(hours, stretch.hours)
        if stretch.is_delay:
            timing.events[stretch.event].delay += taken
        else:
            timing.events[stretch.event].sailing += taken
        stretch.hours -= taken
        chain.spare -= taken
        hours -= taken
        if stretch.hours > 0:
            return float(stretch.saving)
        chain.head += 1
    chain.head, chain.tail, chain.spare = 0, 0, 0.0
    return least_saving


@subroutine
def _drop_after(timing: Timing, hours: float) -> float:
    """Keep the best stretches, up to so many hours. Returns what the best of the others would have saved."""
    chain, saving = timing.chain, -IMPOSSIBLE
    while chain.head < chain.tail and chain.spare > hours:
        stretch = timing.stretches[chain.tail - 1]
        saving = stretch.saving
        if stretch.hours > chain.spare - hours:
            stretch.hours -= chain.spare - hours
            chain.spare = hours
        else:
            chain.spare -= stretch.hours
            chain.tail -= 1
    return saving


@subroutine
def _charge_after(timing: Timing, hours: float, price: float) -> None:
    """Let all but the best so many hours save less, by a price."""
    chain = timing.chain
    for index in range(chain.head, chain.tail):
        stretch = timing.stretches[index]
        if stretch.hours > hours:
            for later in range(index + 1, chain.tail):
                timing.stretches[later].saving -= price
            late, stretch.hours = stretch.hours - hours, hours
            chain.spare -= late
            _list(timing, stretch.saving - price, late, stretch.event, stretch.is_delay)
            return
        hours -= stretch.hours
