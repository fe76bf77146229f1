"""Combining two solutions.

Where two solutions differ, the vessels and pairs fall into parts that exchange jobs only among themselves.
Each part can be taken from either solution, whatever is done with the others.
"""

from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.kernel.changes import (
    BREACH_TIE,
    copy_job,
    copy_pair,
    copy_route,
    is_left,
)
from laycan.solver.search.tramp.kernel.state import NONE, State


@kernel
def take_parts(ours: State, theirs: State, stamps: Table) -> int:
    """Give `ours` each part that is better in `theirs`, or in which its own routes still have these stamps.

    Returns how many routes that changed.
    """
    fleet = len(ours.routes)
    for index in range(len(ours.parts)):
        part = ours.parts[index]
        part.parent, part.breach_saved, part.cost_saved, part.moved = index, 0.0, 0.0, False
    for job in range(len(ours.jobs)):
        if _differs(ours, theirs, job):
            owner = _part_of(ours, _owner(ours, theirs, job))
            for member in (int(theirs.jobs[job].vessel), int(ours.jobs[job].vessel)):
                if member != NONE:
                    ours.parts[_part_of(ours, member)].parent = owner
            if ours.jobs[job].pair != NONE:
                ours.parts[_part_of(ours, fleet + ours.jobs[job].pair)].parent = owner
    _weigh_parts(ours, theirs, stamps)
    for job in range(len(ours.jobs)):
        owner = _owner(ours, theirs, job)
        if owner != NONE and _is_taken(ours, owner):
            copy_job(theirs, ours, job)
    for pair in range(len(ours.pairs)):
        if _is_taken(ours, fleet + pair):
            copy_pair(theirs, ours, pair)
    changed = 0
    for vessel in range(fleet):
        if _is_taken(ours, vessel):
            changed += ours.routes[vessel].stamp != theirs.routes[vessel].stamp
            copy_route(theirs, ours, vessel)
    return changed


@subroutine
def _differs(ours: State, theirs: State, job: int) -> bool:
    one, other = ours.jobs[job], theirs.jobs[job]
    if one.vessel != other.vessel or one.wanted != other.wanted:
        return True
    if one.pair == NONE or one.vessel == NONE:
        return False
    for stop in range(2 * job, 2 * job + 2):
        mine, yours = ours.stops[stop], theirs.stops[stop]
        if mine.offset != yours.offset or mine.closes != yours.closes:
            return True
    return bool(one.quantity != other.quantity)


@subroutine
def _owner(ours: State, theirs: State, job: int) -> int:
    """A vessel that carries the job in either solution, or else its pair, numbered after the vessels."""
    vessel = max(ours.jobs[job].vessel, theirs.jobs[job].vessel)
    if vessel != NONE or ours.jobs[job].pair == NONE:
        return int(vessel)
    return int(len(ours.routes) + ours.jobs[job].pair)


@subroutine
def _part_of(state: State, member: int) -> int:
    while state.parts[member].parent != member:
        state.parts[member].parent = state.parts[state.parts[member].parent].parent
        member = state.parts[member].parent
    return member


@subroutine
def _weigh_parts(ours: State, theirs: State, stamps: Table) -> None:
    for vessel in range(len(ours.routes)):
        part = ours.parts[_part_of(ours, vessel)]
        part.breach_saved += ours.routes[vessel].breach - theirs.routes[vessel].breach
        part.cost_saved += ours.routes[vessel].cost - theirs.routes[vessel].cost
        part.moved |= ours.routes[vessel].stamp != stamps[vessel]
    for pair in range(len(ours.pairs)):
        part = ours.parts[_part_of(ours, len(ours.routes) + pair)]
        part.breach_saved += ours.pairs[pair].breach - theirs.pairs[pair].breach
        part.cost_saved += ours.pairs[pair].cost - theirs.pairs[pair].cost
    for job in range(len(ours.jobs)):
        taken_on = int(is_left(ours.jobs[job])) - int(is_left(theirs.jobs[job]))
        if taken_on:
            part = ours.parts[_part_of(ours, _owner(ours, theirs, job))]
            part.breach_saved += taken_on * ours.jobs[job].left_breach
            part.cost_saved += taken_on * ours.jobs[job].left_cost


@subroutine
def _is_taken(state: State, member: int) -> bool:
    part = state.parts[_part_of(state, member)]
    if abs(part.breach_saved) > BREACH_TIE:
        return bool(part.breach_saved > 0)
    return bool(part.cost_saved > state.totals.tie or not part.moved)
