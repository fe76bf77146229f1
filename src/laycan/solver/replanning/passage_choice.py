"""The way and speed of a passage, once the start that it leads to is known."""

import math
from collections.abc import Iterator
from itertools import pairwise

from laycan.solver.model.movement import last_open, next_departure
from laycan.solver.model.problem import Problem
from laycan.solver.model.sailing import Choice

_ROUNDING_HOURS = 1e-5
# Without a leg the passage takes no time, and the checker reports it.
_NO_LEG = Choice(0.0, 0.0, None, ())


def cheapest_in_time(
    problem: Problem, vessel: int, leg: tuple[int, int], aboard: float, ready: float, due: float
) -> Choice:
    """For a vessel that is `ready` to leave, and `due` to start work. If none is in time, the first there."""
    if "passage_choice" not in problem.features:
        hours = float(problem.sailing.hours[vessel, *leg])
        return Choice(hours, 0.0, None, ()) if hours < math.inf else _NO_LEG
    origin, destination = (problem.ports[port] for port in leg)
    off_hire = problem.vessels[vessel].off_hire
    enters_by = last_open(destination.gate, due - destination.call_hours)
    idle_here, idle_there = problem.port_fuel.idle[vessel, list(leg)].tolist()
    # Too deep for every canal, it still has to get there, so that the checker can say so.
    ways = problem.sailing.choices(vessel, leg, aboard) or problem.sailing.choices(vessel, leg, math.ulp(0))
    # It has until the next off-hire, or else leaves after that.
    spans = [
        min([enters_by, *(w.opens for w in off_hire if w.opens >= leaves)]) - leaves
        for after in (ready, *(w.closes for w in off_hire if ready < w.closes < enters_by))
        for leaves in [next_departure(origin.gate, off_hire, after, 0.0)]
    ]

    def merit(choice: Choice) -> tuple[float, float]:
        leaves = next_departure(origin.gate, off_hire, ready, choice.hours)
        late = leaves + choice.hours - enters_by
        off = sum(max(0.0, min(leaves, w.closes) - max(ready, w.opens)) for w in off_hire)
        cost = choice.cost + (leaves - off) * (idle_here - idle_there) - choice.hours * idle_there
        return leaves + choice.hours if late > _ROUNDING_HOURS else -math.inf, cost

    return min(
        (choice for speeds in ways for choice in _with_hours(speeds, spans)), key=merit, default=_NO_LEG
    )


def choice_at(speeds: list[Choice], hours: float) -> Choice:
    """On one way, the speed that takes nearest to so many hours."""
    return min(_with_hours(speeds, [hours]), key=lambda choice: abs(choice.hours - hours))


def _with_hours(speeds: list[Choice], spans: list[float]) -> Iterator[Choice]:
    """The listed speeds from the slowest, and those between them that take just one of the spans."""
    yield speeds[0]
    for slow, fast in pairwise(speeds):
        for hours in spans:
            if (
                slow.knots
                and fast.knots
                and fast.hours + _ROUNDING_HOURS < hours < slow.hours - _ROUNDING_HOURS
            ):
                share = (slow.hours - hours) / (slow.hours - fast.hours)
                knots = 1 / ((1 - share) / slow.knots + share / fast.knots)
                yield Choice(hours, slow.cost + share * (fast.cost - slow.cost), knots, slow.via)
        yield fast
