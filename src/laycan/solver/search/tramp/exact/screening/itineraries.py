"""One vessel's routes, grouped by the ports they call and what they carry."""

import numpy as np

from laycan.solver.search.mip.milp import Floats
from laycan.solver.search.tramp.exact.screening.route_tree import Outlook, RouteTree
from laycan.solver.search.tramp.exact.screening.routes import Ints, Routes, runs
from laycan.solver.search.tramp.exact.screening.stops import Stops


class Itineraries:
    """Each has the best `profit` of its routes, and in each column of `supplies` the most of any of them.

    The columns of `supplies` go with `requirements`: what the fleet's supplies must add up to.
    """

    def __init__(self, stops: Stops, trail: RouteTree, routes: Routes, *, rough: bool) -> None:
        self._trail, self._stop_count = trail, len(stops.all)
        delivered = routes.delivered.view(np.int64).T
        order, firsts = runs(routes.node) if rough else runs(routes.itinerary, routes.taken, *delivered)
        routes = routes.where(order)
        self._nodes, self._bounds = routes.node, np.append(firsts, len(routes))
        self._itinerary = routes.itinerary[firsts]
        self.taken: Ints = routes.taken[firsts]
        self.profit: Floats = np.maximum.reduceat(routes.profit, firsts)
        self.supplies: Floats = np.maximum.reduceat(_supplies(stops, routes), firsts, axis=0)

    def outlook(self, worth: Floats) -> Outlook:
        """From a rough listing, whose routes are not grouped, and what each is worth at some prices."""
        return Outlook(self._trail, self._nodes, worth - self.profit, self._stop_count)

    def kind(self, number: int) -> tuple[int, int]:
        """The same for those that differ only in the quantities they could carry."""
        return int(self._itinerary[number]), int(self.taken[number])

    def steps(self, number: int) -> set[tuple[int, int]]:
        """Those of every route of its kind."""
        alike = np.flatnonzero(
            (self._itinerary == self._itinerary[number]) & (self.taken == self.taken[number])
        )
        return self._trail.steps(
            np.concatenate([self._nodes[self._bounds[n] : self._bounds[n + 1]] for n in alike])
        )


def requirements(stops: Stops) -> Floats:
    """For each demand its quantity; then, negated, its most loadings; then the parcels for each deadline."""
    return np.array(
        [demand.least / demand.largest_parcel for demand in stops.demands]
        + [-len(demand.trade.loads) for demand in stops.demands]
        + [deadline.parcels for demand in stops.demands for deadline in demand.deadlines],
        dtype=np.float64,
    )


def _supplies(stops: Stops, routes: Routes) -> Floats:
    """Quantities are in parcels of the largest size."""
    largest = np.array([demand.largest_parcel for demand in stops.demands])
    owners = [demand for demand in stops.demands for _ in demand.deadlines]
    timely = [demand.parcels_in(routes.timely[:, column]) for column, demand in enumerate(owners)]
    return np.column_stack([routes.delivered / largest, -routes.loadings, *timely])
