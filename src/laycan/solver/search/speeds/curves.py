"""What a passage costs for the hours it takes, over all its ways and speeds."""

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.speeds.tables import (
    IMPOSSIBLE,
    NEVER,
    NONE,
    ROUNDING,
    Event,
    Limits,
    Speed,
    Timing,
    Way,
)

# A corner that is dearer than the line between its neighbours by less than this share lies on it.
_STRAIGHT = 1e-12


@inlined
def _hours_and_cost(way: Way, speed: Speed) -> tuple[float, float]:
    steaming, fuel = way.miles * speed.hours_per_mile, way.miles * speed.fuel_per_mile
    return way.fixed_hours + steaming, way.fixed_cost + steaming * way.cost_per_hour + fuel * way.fuel_price


@subroutine
def passage_price(timing: Timing, vessel: int, laden: bool, origin: int, port: int, hour: float) -> float:
    """The least that reaching a port and entering it can cost, where an `hour` has that price."""
    if origin == port:
        return 0.0
    condition = timing.conditions[2 * vessel + laden]
    ways, least = timing.ways[condition.way_table, origin * len(timing.ports) + port], IMPOSSIBLE
    for index in range(len(ways)):
        if ways[index].fixed_hours > NEVER:
            break
        for speed in range(condition.first_speed, condition.end_speed):
            hours, cost = _hours_and_cost(ways[index], timing.speeds[speed])
            least = min(least, cost + hour * hours)
    return float(least + timing.calls[vessel, port].cost + hour * timing.ports[port].call_hours)


@subroutine
def lay_curve(timing: Timing, event: Event, limits: Limits, idle_price: float) -> None:
    """Give the event the lower hull of its choices, from the fastest to where waiting is cheaper."""
    points, first = timing.points, event.first_point
    end = int(first)
    for index in range(first, _list_choices(timing, event, limits)):
        point = points[index]
        if end > first:
            last = points[end - 1]
            if point.cost - last.cost >= idle_price * (point.hours - last.hours):
                continue
            end -= point.hours <= last.hours + ROUNDING
        while end > first + 1:
            left, middle = points[end - 2], points[end - 1]
            share = (middle.hours - left.hours) / (point.hours - left.hours)
            if middle.cost * (1 - _STRAIGHT) <= left.cost + share * (point.cost - left.cost):
                break
            end -= 1
        points[end] = point
        end += 1
    event.end_point = end


@inlined
def _list_choices(timing: Timing, event: Event, limits: Limits) -> int:
    """Put them in `points` by hours, and return where they end."""
    ways, points = timing.ways[timing.conditions[event.condition].way_table, event.leg], timing.points
    end = int(event.first_point)
    for way in range(len(ways)):
        if ways[way].fixed_hours > NEVER:
            break
        if event.aboard > ways[way].most_aboard or limits.barred_ways >> way & 1:
            continue
        for speed in range(limits.fastest, limits.slowest + 1):
            hours, cost = _hours_and_cost(ways[way], timing.speeds[speed])
            place = end
            while place > event.first_point and points[place - 1].hours > hours:
                points[place] = points[place - 1]
                place -= 1
            point = points[place]
            point.hours, point.cost, point.way, point.speed = hours, cost, way, speed
            end += 1
    return end


@inlined
def cost_on_curve(timing: Timing, event: Event) -> tuple[float, int]:
    """The cost of the hours allotted; and, where no way sails them at that cost, the corner before them."""
    index = int(event.first_point)
    while index + 1 < event.end_point and timing.points[index + 1].hours <= event.sailing + ROUNDING:
        index += 1
    left = timing.points[index]
    if index + 1 == event.end_point or event.sailing <= left.hours + ROUNDING:
        return left.cost, NONE
    right = timing.points[index + 1]
    cost = left.cost + (right.cost - left.cost) * (event.sailing - left.hours) / (right.hours - left.hours)
    return cost, NONE if left.way == right.way and left.speed + 1 == right.speed else index
