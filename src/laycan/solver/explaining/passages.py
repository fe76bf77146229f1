"""What a passage can take and cost, at any speed and by any way."""

from itertools import pairwise
from typing import NamedTuple

from laycan.solver.model.problem import Problem

_ROUNDING = 1e-9


class Point(NamedTuple):
    hours: float
    cost: float


class Curve:
    """`ways` holds each way's speeds. `hull` is their lower convex hull, and both begin at the fastest."""

    def __init__(self, ways: list[list[Point]]) -> None:
        self._ways = ways
        self.hull: list[Point] = []
        for point in sorted(point for way in ways for point in way):
            if self.hull and point.hours == self.hull[-1].hours:
                continue
            while len(self.hull) > 1 and slope(*self.hull[-2:]) >= slope(self.hull[-1], point):
                self.hull.pop()
            self.hull.append(point)

    def cost_within(self, hours: float, idle_cost: float) -> float:
        """Of spending so many hours: on the cheapest passage that is no longer, and the rest idle."""
        points = [point for way in self._ways for point in way if point.hours <= hours + _ROUNDING]
        points += [
            Point(hours, fast.cost + slope(fast, slow) * (hours - fast.hours))
            for way in self._ways
            for fast, slow in pairwise(way)
            if fast.hours < hours < slow.hours
        ]
        return min(point.cost + idle_cost * (hours - point.hours) for point in points)


def slope(fast: Point, slow: Point) -> float:
    """What each further hour costs. It is negative where slowing down saves fuel."""
    return (slow.cost - fast.cost) / (slow.hours - fast.hours)


class Passages:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._chosen = problem, "passage_choice" in problem.features
        self._limited = "draft_by_load" in problem.features
        self._curves: dict[tuple[int, int, int, float], Curve | None] = {}

    def curve(self, vessel: int, origin: int, port: int, aboard: float, *, first: bool) -> Curve | None:
        """None where no leg leads there, or the vessel is too deep for it with so much aboard.

        Before its `first` work it may leave its open port at any draft.
        """
        problem, ends = self._problem, [port] if first else [origin, port]
        limited = self._limited and origin != port
        if limited and aboard > problem.most_aboard[vessel, ends].min() * (1 + _ROUNDING):
            return None
        key = (
            problem.sailing.classes[vessel],
            origin,
            port,
            aboard if self._chosen and origin != port else 0.0,
        )
        if key not in self._curves:
            ways = self._ways(vessel, *key[1:])
            self._curves[key] = Curve(ways) if ways else None
        return self._curves[key]

    def _ways(self, vessel: int, origin: int, port: int, aboard: float) -> list[list[Point]]:
        sailing = self._problem.sailing
        if self._chosen and origin != port:
            ways = sailing.choices(vessel, (origin, port), aboard)
            return [sorted({Point(choice.hours, choice.cost) for choice in way}) for way in ways]
        only = Point(float(sailing.hours[vessel, origin, port]), float(sailing.cost[vessel, origin, port]))
        return [[only]] if only.hours < float("inf") else []
