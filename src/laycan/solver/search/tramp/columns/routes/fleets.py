"""Sorts vessels into fleets, each of which one pass of the pricer serves."""

from dataclasses import dataclass

import numpy as np

from laycan.solver.model.problem import Flags, Floats, Problem
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.columns.routes.terms import Passages, passages_of


@dataclass
class LikeVessels:
    """`stops` are those of all its `members`. A `harmless` one is allowed to each, or out of its reach."""

    members: list[int]
    stops: Table
    harmless: Flags
    passages: Passages
    quickest: Floats

    def admit(self, vessel: int, stops: Table, harmless: Flags) -> bool:
        both = self.stops["allowed"] & stops["allowed"]
        if (stops["allowed"] & ~self.harmless).any() or (self.stops["allowed"] & ~harmless).any():
            return False
        if any((self.stops[figure] != stops[figure])[both].any() for figure in ("hours", "cost", "end_cost")):
            return False
        self.members.append(vessel)
        self.stops, self.harmless = np.where(stops["allowed"], stops, self.stops), self.harmless & harmless
        return True


def sister_ships(problem: Problem) -> list[list[int]]:
    """Groups of vessels that sail, burn and hold alike."""
    groups: dict[object, list[int]] = {}
    fuel = problem.port_fuel
    for v, ship in enumerate(problem.vessels):
        by_port = (table[v].tobytes() for table in (problem.most_aboard, fuel.working, fuel.idle))
        likeness = problem.sailing.classes[v], ship.capacity, ship.off_hire, ship.hire_per_hour, *by_port
        groups.setdefault(likeness, []).append(v)
    return list(groups.values())


def fleets_among(problem: Problem, sisters: list[int], stops: Table, *, timed: bool) -> list[LikeVessels]:
    """Sisters share a fleet where they handle cargoes alike, and none is barred from one it could reach."""
    passages, own = passages_of(problem, sisters, timed=timed), stops[sisters]
    stay = own["hours"][own["allowed"] & ~own["done_before"]].min(initial=np.inf)
    quickest = passages.legs["hours"].min(axis=0)
    for port in np.unique(own["port"][own["allowed"]]).tolist():
        quickest = np.minimum(quickest, quickest[:, port, None] + stay + quickest[port])
    fleets: list[LikeVessels] = []
    for v in sisters:
        ship, loads = problem.vessels[v], stops[v, ::2]
        too_late = ship.open_at + quickest[ship.open_port, loads["port"]] > loads["closes"]
        harmless = (loads["allowed"] | too_late).repeat(2)
        if not any(fleet.admit(v, stops[v], harmless) for fleet in fleets):
            fleets.append(LikeVessels([v], stops[v], harmless, passages, quickest))
    return fleets
