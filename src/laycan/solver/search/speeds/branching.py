"""The best timing of a chain, by branch and bound over what `allotting` leaves out.

It supposes that a passage can mix two ways, or two speeds that are not neighbours, and that no gate or
off-hire stands in the way. Where its answer relies on that, the problem is split in two. Most chains need
no split at all.
"""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.speeds.allotting import allot_hours, price_hours
from laycan.solver.search.speeds.calendars import hours_on_hire, next_gate, off_hire_during
from laycan.solver.search.speeds.chain import held_up, sail_fastest
from laycan.solver.search.speeds.curves import cost_on_curve
from laycan.solver.search.speeds.tables import IMPOSSIBLE, NONE, ROUNDING, Timing

# Branches for each event, which are enough to come to a first timing.
_DIVE = 4


@subroutine
def best_timing(timing: Timing, effort: int, cutoff: float) -> float:
    """After `close`, set the results in the chain and its events. Returns the cost, lateness included.

    With a timing in hand it stops after `effort` branches. If none costs less than `cutoff`, it returns that.
    """
    chain, best, branch, least = timing.chain, cutoff, 0, 0.0
    chain.branches, chain.cost = 0, IMPOSSIBLE
    patience = effort + chain.events * (_DIVE if cutoff < IMPOSSIBLE else _DIVE**3)
    while branch >= 0 and chain.branches < (patience if best == cutoff else effort):
        chain.branches += 1
        if chain.branches > 1 and sail_fastest(timing, branch) != NONE:
            branch -= 1
            continue
        allot_hours(timing, branch)
        cost, bound, holds, held = _replay(timing, branch)
        sailing_cost, mixed, corner = _price_passages(timing)
        if chain.branches == 1:
            least = bound + sailing_cost - price_hours(timing)
        if holds and mixed == NONE and cost + sailing_cost < best:
            best = cost + sailing_cost
            _keep(timing, best, least)
        if bound + sailing_cost >= best or (held == NONE and mixed == NONE):
            branch -= 1
            continue
        # The last slot has room for one child only: the sooner, which is always possible.
        child = min(branch + 1, len(timing.limits) - 1)
        for index in range(chain.events):
            timing.limits[child, index] = timing.limits[branch, index]
        if held != NONE:
            _split_by_calendar(timing, held, branch, child)
        else:
            _split_by_choice(timing, mixed, corner, branch, child)
        branch = child
    return best


@subroutine
def _replay(timing: Timing, branch: int) -> tuple[float, float, bool, int]:
    """Sail the allotted hours by the calendar.

    Returns the cost but for the passages', what it might be if nothing held the vessel up, whether it keeps
    its windows, and the event at which it was held up to its harm.
    """
    vessel = timing.chain.vessel
    hire = timing.hires[vessel]
    ready = ideal = hire.open_at
    cost, avoidable, holds, held = timing.chain.fixed_cost, 0.0, True, NONE
    for index in range(timing.chain.events):
        event, limits = timing.events[index], timing.limits[branch, index]
        event.ideal = max(ideal, event.earliest) + event.delay
        event.time = held_up(timing, event, max(ready, event.ideal))
        cost += event.idle_price * hours_on_hire(timing, vessel, ready, event.time)
        if event.late_price > 0:
            cost += event.late_price * max(0.0, event.time - event.due)
            avoidable += event.late_price * (event.time - event.ideal)
        if held != NONE:
            holds &= ready <= limits.ready_by + ROUNDING and event.time <= limits.closes + ROUNDING
        if event.time > event.ideal + ROUNDING and held == NONE:
            held, holds = index, event.time <= limits.closes + ROUNDING
        elif event.time <= event.ideal + ROUNDING and holds:
            held, event.time = NONE, event.ideal
        ready, ideal = event.time + event.hours + event.sailing, event.ideal + event.hours + event.sailing
    cost += hire.per_hour * hours_on_hire(timing, vessel, hire.open_at, ready)
    avoidable += (hire.per_hour + timing.events[timing.chain.events - 1].idle_price) * (ready - ideal)
    return cost, cost - avoidable, holds, held


@subroutine
def _price_passages(timing: Timing) -> tuple[float, int, int]:
    """Their cost; and an event whose passage mixes two choices, with the faster of them, or NONE."""
    total, mixed, mixed_corner = 0.0, NONE, NONE
    for index in range(timing.chain.events):
        if timing.events[index].leg != NONE:
            cost, corner = cost_on_curve(timing, timing.events[index])
            total += cost
            if corner != NONE:
                mixed, mixed_corner = index, corner
    return total, mixed, mixed_corner


@subroutine
def _keep(timing: Timing, cost: float, least: float) -> None:
    chain = timing.chain
    chain.late_cost, chain.doubt, ready = 0.0, max(0.0, cost - least), timing.events[0].time
    for index in range(chain.events):
        event = timing.events[index]
        event.start = event.time
        chain.late_cost += event.late_price * max(0.0, event.time - event.due)
        # The wait might move to a port where idling is cheaper.
        chain.doubt += event.idle_price * (event.time - ready)
        ready = event.time + event.hours + event.sailing
    chain.cost = cost - chain.late_cost


@subroutine
def _split_by_calendar(timing: Timing, index: int, branch: int, child: int) -> None:
    """Before a closure or an off-hire, or after it. The child, which is tried first, gets the nearer."""
    event = timing.events[index]
    gate = next_gate(timing, event.gate, event.ideal)
    is_shut = gate != NONE and timing.windows[gate].opens > event.ideal
    if is_shut:
        before, after = timing.windows[gate - 1].closes, timing.windows[gate].opens
        haste = event.ideal - before
    else:
        hours = event.hours + event.sailing
        off_hire = timing.windows[off_hire_during(timing, timing.chain.vessel, event.ideal, hours)]
        before, after = off_hire.opens, off_hire.closes
        haste = event.ideal + hours - before
    sooner, later = (child, branch) if haste < after - event.ideal else (branch, child)
    if is_shut:
        timing.limits[sooner, index].closes = before
    else:
        timing.limits[sooner, index + 1].ready_by = before
    if child != branch:
        timing.limits[later, index].opens = after


@subroutine
def _split_by_choice(timing: Timing, index: int, corner: int, branch: int, child: int) -> None:
    """One way or the others, or the speeds on either side of one. The child gets the nearer."""
    faster, slower, hours = timing.points[corner], timing.points[corner + 1], timing.events[index].sailing
    is_nearer = hours - faster.hours < slower.hours - hours
    sooner, later = (
        timing.limits[child if is_nearer else branch, index],
        timing.limits[branch if is_nearer else child, index],
    )
    if faster.way != slower.way:
        if child != branch:
            later.barred_ways |= 1 << faster.way
        sooner.barred_ways = ~(1 << faster.way)
    else:
        sooner.slowest = (faster.speed + slower.speed) // 2
        if child != branch:
            later.fastest = sooner.slowest
