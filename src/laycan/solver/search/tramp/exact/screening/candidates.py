"""Sets of itineraries, one for each vessel, in falling order of what they could earn."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from laycan.solver.model.draft import NONE
from laycan.solver.search.tramp.exact.arcs import TaskGraph
from laycan.solver.search.tramp.exact.formulation import ArcFlow
from laycan.solver.search.tramp.exact.screening.itineraries import Itineraries
from laycan.solver.search.tramp.exact.screening.listing import Listing
from laycan.solver.search.tramp.exact.screening.prices import price
from laycan.solver.search.tramp.exact.screening.route_tree import Outlook
from laycan.solver.search.tramp.exact.screening.sets import Sets
from laycan.solver.search.tramp.exact.screening.stops import Stops
from laycan.solver.search.tramp.exact.tasks import Task

# This keeps the memory under about a gigabyte.
_MOST_ROUTES = 1_500_000
# The first band of profit that is searched, as a share of the widest regret; the last is beyond it.
_FIRST_BAND = 1e-2
_WIDENING = 1.6
_MOST_BANDS = 14
_SLACK = 1e-7


class Candidate(NamedTuple):
    """The plans in its `part` of the model are to be searched. They, and those of later candidates, earn at
    most `bound`. Without a part it only lowers the bound.
    """

    bound: float
    part: Callable[[], ArcFlow] | None = None


def candidates(graph: TaskGraph, profit: Callable[[], float]) -> Iterator[Candidate]:
    """Goes down from the bound, a band at a time, to the `profit` of the best plan known.

    It ends before that where there are too many routes or sets to list.
    """
    stops = Stops(graph)
    yield Candidate(stops.most_earned())
    if (rough := _listed(stops, [None] * len(graph.problem.vessels), 0.0)) is None:
        return
    if not all(len(own.profit) for own in rough):
        yield Candidate(-inf)
        return
    prices = price(stops, rough)
    yield Candidate(prices.bound)
    outlooks = [own.outlook(worth) for own, worth in zip(rough, prices.worths, strict=True)]
    del rough
    ceiling, band = inf, _FIRST_BAND * max(1.0, *(float(regret.max()) for regret in prices.regrets))
    for _ in range(_MOST_BANDS):
        floor = max(prices.bound - band, profit())
        fleet = _listed(stops, outlooks, (prices.bound - floor) * (1 + _SLACK))
        if fleet is None:
            return
        sets = Sets(stops, fleet).between(floor, ceiling) if all(len(own.profit) for own in fleet) else []
        if sets is None:
            return
        yield from _one_of_each_kind(stops, fleet, sets)
        yield Candidate(floor)
        ceiling, band = floor, band * _WIDENING


def _one_of_each_kind(
    stops: Stops, fleet: list[Itineraries], sets: list[tuple[float, list[int]]]
) -> Iterator[Candidate]:
    seen = set()
    for bound, chosen in sets:
        kinds = tuple(own.kind(number) for own, number in zip(fleet, chosen, strict=True))
        if kinds not in seen:
            seen.add(kinds)
            yield Candidate(bound, partial(_part, stops, fleet, chosen))


def _listed(stops: Stops, outlooks: Sequence[Outlook | None], regret: float) -> list[Itineraries] | None:
    fleet, left = [], _MOST_ROUTES
    for vessel, outlook in enumerate(outlooks):
        listing = Listing(stops, vessel)
        if (routes := listing.complete_routes(left, outlook, regret)) is None:
            return None
        fleet.append(Itineraries(stops, listing.trail, routes, rough=outlook is None))
        left -= listing.trail.nodes
    return fleet


def _part(stops: Stops, fleet: list[Itineraries], chosen: list[int]) -> ArcFlow:
    """The model with only the arcs of these itineraries."""

    def stop(task: Task | None) -> int:
        return NONE if task is None else stops.number[task]

    graph = stops.graph
    steps = [own.steps(number) for own, number in zip(fleet, chosen, strict=True)]
    arcs = [arc for arc in graph.arcs if (stop(arc.tail), stop(arc.head)) in steps[arc.vessel]]
    return ArcFlow(graph, arcs)
