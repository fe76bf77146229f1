"""Whether a vessel has room for one more cargo between two points of its route, and in which compartments."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from laycan.solver.explaining.timetable import Timetable
from laycan.solver.explaining.works import Work
from laycan.solver.model.draft import NONE
from laycan.solver.model.opening_stowage import stowage_of
from laycan.solver.model.problem import Problem

_ROUNDING = 1e-9


def rooms_left(timetable: Timetable, vessel: int, works: Sequence[Work]) -> list[float]:
    """Before each work, and after the last. A sole cargo leaves none."""
    ship, aboard = timetable.problem.vessels[vessel], timetable.opens_with(vessel)
    room = (
        ship.capacity - sum(hold.quantity for hold in ship.compartments) + sum(each.room for each in aboard)
    )
    rooms = accumulate((-work.room for work in works), initial=room)
    soles = accumulate((work.sole for work in works), initial=-sum(each.sole for each in aboard))
    return [-1.0 if sole else room for room, sole in zip(rooms, soles, strict=True)]


def with_voyage(
    timetable: Timetable, vessel: int, works: Sequence[Work], voyage: Sequence[Work], first: int, last: int
) -> list[Work] | None:
    """The route with a loading after `first` of its works, and the discharge after `last`, if it has room."""
    load, discharge = voyage
    problem = timetable.problem
    if min(rooms_left(timetable, vessel, works)[first : last + 1]) < load.room * (1 - _ROUNDING):
        return None
    if load.sole and any(timetable.quantities(vessel, works)[first : last + 1]):
        return None
    if len(problem.vessels[vessel].compartments) > 1:
        stowed = stowage_of([load.room], _free_compartments(timetable, vessel, works, first, last))
        if stowed is None:
            return None
        load, discharge = (each._replace(step=replace(each.step, compartments=stowed[0])) for each in voyage)
    route = [*works[:first], load, *works[first:last], discharge, *works[last:]]
    return route if _drops_are_allowed(problem, vessel, route) else None


def _free_compartments(
    timetable: Timetable, vessel: int, works: Sequence[Work], first: int, last: int
) -> dict[int, float]:
    """The capacities of those that stay empty from the one point to the other."""
    holds = timetable.problem.vessels[vessel].compartments
    contents = [hold.quantity for hold in holds]
    for work in timetable.opens_with(vessel):
        for hold in work.step.compartments:
            contents[hold] -= work.quantity
    free = {index: hold.capacity for index, hold in enumerate(holds)}
    for position in range(last + 1):
        if position >= first:
            free = {hold: room for hold, room in free.items() if contents[hold] <= 1e-7 * room}
        if position < last:
            step = works[position].step
            for hold in step.compartments if step.compartment == NONE else (step.compartment,):
                contents[hold] += works[position].quantity
    return free


def _drops_are_allowed(problem: Problem, vessel: int, works: Sequence[Work]) -> bool:
    if problem.max_drops is None:
        return True
    ship = problem.vessels[vessel]
    drops, dropping_at = ship.drops_made, ship.open_port if ship.dropping_here else NONE
    for work in works:
        if work.step.loads:
            drops, dropping_at = 0, NONE
        elif work.port != dropping_at:
            drops, dropping_at = drops + 1, work.port
            if drops > problem.max_drops:
                return False
    return True
