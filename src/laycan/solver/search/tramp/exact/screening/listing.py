"""Every route that one vessel could sail if each operation took its least time."""

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.draft import NONE
from laycan.solver.search.mip.milp import Floats
from laycan.solver.search.mip.proving.timing import Gate
from laycan.solver.search.mip.rounding import SLACK_HOURS, SLACK_SHARE
from laycan.solver.search.tramp.exact.screening.route_tree import Outlook, RouteTree
from laycan.solver.search.tramp.exact.screening.routes import HASH_FACTOR, Routes
from laycan.solver.search.tramp.exact.screening.stops import Stop, Stops


class Listing:
    """Routes grow a stop at a time. A route's `node` leads back along the `trail`."""

    def __init__(self, stops: Stops, vessel: int) -> None:
        self._stops, self._vessel = stops, vessel
        self._problem, self._reach = stops.graph.problem, stops.graph.reach[vessel]
        self._ship = self._problem.vessels[vessel]
        self._deadlines = [
            (d, deadline) for d, demand in enumerate(stops.demands) for deadline in demand.deadlines
        ]
        self.trail = RouteTree()

    def complete_routes(
        self, most: int, outlook: Outlook | None = None, regret: float = 0.0
    ) -> Routes | None:
        """None where more than `most` routes would have to be begun.

        Without an `outlook` the listing is rough: it merges routes that differ in the way they came. With
        one it keeps them apart, but only those within `regret` of the best.
        """
        layer, complete = self._opening(), []
        while True:
            complete.append(layer.where((layer.aboard == 0) & ~layer.parcels.any(axis=1)))
            longer: list[Routes] = []
            for number, stop in enumerate(self._stops.all):
                routes = self._extended(layer, stop)
                longer.append(outlook.promising(routes, number, regret) if outlook else routes)
                if self.trail.nodes + sum(map(len, longer)) > most:
                    return None
            if not any(map(len, longer)):
                return Routes.joined(complete)
            routes, stops = Routes.joined(longer), np.repeat(np.arange(len(longer)), list(map(len, longer)))
            layer = self.trail.merged(layer, routes, stops, routes.itinerary if outlook else routes.port)

    def _opening(self) -> Routes:
        stops, ship = self._stops, self._ship
        held = [t for t in stops.shipments if not t.loads and self._vessel in t.links[0].vessels]
        mask = sum(stops.bits[trade] for trade in held)
        parcels = [
            [
                parcel.quantity
                for parcel in self._problem.pairs[demand.trade.pair].aboard
                if parcel.vessel == self._vessel
            ]
            for demand in stops.demands
        ]
        room = sum(trade.discharges[0].least_room for trade in held)
        room += sum(
            len(own) * demand.least_parcel for own, demand in zip(parcels, stops.demands, strict=True)
        )
        return Routes(
            node=np.zeros(1, np.int64),
            rough_node=np.zeros(1, np.int64),
            port=np.array([ship.open_port], np.int64),
            itinerary=np.zeros(1, np.int64),
            ready=np.array([ship.open_at], np.float64),
            profit=np.zeros(1),
            taken=np.array([mask], np.int64),
            aboard=np.array([mask], np.int64),
            room=np.array([room], np.float64),
            loadings=np.zeros((1, len(parcels)), np.int64),
            parcels=np.array([[len(own) for own in parcels]], np.int64),
            stowed=np.array([[sum(own) for own in parcels]], np.float64),
            delivered=np.zeros((1, len(parcels))),
            timely=np.zeros((1, len(self._deadlines))),
        )

    def _extended(self, layer: Routes, stop: Stop) -> Routes:
        task, reach = stop.tasks[0], self._reach
        earliest = min(reach.earliest.get(visit, np.inf) for visit in stop.tasks)
        latest = max(reach.latest.get(visit, -np.inf) for visit in stop.tasks) + SLACK_HOURS
        routes = layer.where(
            self._may_do(layer, stop) & (layer.ready + reach.direct[layer.port, task.port] <= latest)
        )
        start = np.maximum(earliest, self._sail(routes, task.port))
        routes.ready = start + task.least_hours(self._vessel)
        routes.profit -= task.cost[self._vessel]
        if stop.demand == NONE:
            self._ship_whole(routes, stop)
        else:
            self._move_parcel(routes, stop, start)
        if task.loads:
            self._make_room(routes)
        return routes.where((start <= latest) & self._can_deliver(routes, task.port))

    def _may_do(self, routes: Routes, stop: Stop) -> NDArray[np.bool_]:
        task = stop.tasks[0]
        if not task.loads:
            return (
                routes.aboard & stop.bit != 0 if stop.demand == NONE else routes.parcels[:, stop.demand] > 0
            )
        is_free = (
            routes.taken & stop.clashes == 0
            if stop.demand == NONE
            else routes.loadings[:, stop.demand] < len(stop.tasks)
        )
        allowed: NDArray[np.bool_] = is_free & (
            routes.room + task.least_room <= self._ship.capacity * (1 + SLACK_SHARE)
        )
        return allowed

    def _sail(self, routes: Routes, port: int) -> Floats:
        """Moves the routes to the port, and returns when work could start there."""
        problem, sails = self._problem, routes.port != port
        leaves = routes.ready.copy()
        for number, origin in enumerate(problem.ports):
            if origin.gate is not None:
                leaves = np.where(routes.port == number, _next_open(origin.gate, leaves), leaves)
        reaches = leaves + problem.sailing.hours[self._vessel, routes.port, port]
        ready = _next_open(problem.ports[port].gate, reaches) + problem.ports[port].call_hours
        routes.profit -= (
            problem.sailing.cost[self._vessel, routes.port, port] + problem.ports[port].call_cost * sails
        )
        routes.itinerary = np.where(sails, routes.itinerary * HASH_FACTOR + port + 1, routes.itinerary)
        routes.port = np.full(len(routes), port)
        return np.where(sails, ready, routes.ready)

    def _ship_whole(self, routes: Routes, stop: Stop) -> None:
        task = stop.tasks[0]
        routes.taken |= stop.bit
        routes.aboard ^= stop.bit
        routes.room += task.least_room if task.loads else -task.least_room
        routes.profit += 0.0 if task.loads else self._stops.gain(stop.trade, self._vessel)

    def _move_parcel(self, routes: Routes, stop: Stop, start: Floats) -> None:
        """Loads and discharges as much as it can; `_make_room` takes back what turns out not to fit."""
        d, loads = stop.demand, stop.tasks[0].loads
        demand, change = self._stops.demands[d], 1 if loads else -1
        routes.parcels[:, d] += change
        routes.room += change * demand.least_parcel
        if loads:
            routes.loadings[:, d] += 1
            routes.stowed[:, d] = np.minimum(routes.stowed[:, d] + demand.largest_parcel, self._ship.capacity)
        else:
            spare = routes.stowed[:, d] - routes.parcels[:, d] * demand.least_parcel
            parcel = np.minimum(demand.largest_parcel, spare)
            routes.delivered[:, d] += parcel
            routes.stowed[:, d] = np.minimum(
                routes.stowed[:, d] - parcel, routes.parcels[:, d] * demand.largest_parcel
            )
        moved = routes.delivered[:, d] + (routes.stowed[:, d] if loads else 0.0)
        for column, (owner, deadline) in enumerate(self._deadlines):
            if (owner, deadline.loads) == (d, loads):
                routes.timely[:, column] = np.where(
                    start <= deadline.due + SLACK_HOURS, moved, routes.timely[:, column]
                )

    def _make_room(self, routes: Routes) -> None:
        for d, demand in enumerate(self._stops.demands):
            others = routes.room - routes.parcels[:, d] * demand.least_parcel
            routes.stowed[:, d] = np.minimum(routes.stowed[:, d], self._ship.capacity - others)

    def _can_deliver(self, routes: Routes, port: int) -> NDArray[np.bool_]:
        in_time = np.ones(len(routes), np.bool_)
        for stop in self._stops.all:
            if not (task := stop.tasks[0]).loads:
                latest = (
                    max(visit.window.closes for visit in stop.tasks) - self._reach.quickest[port, task.port]
                )
                in_time &= ~self._may_do(routes, stop) | (routes.ready <= latest + SLACK_HOURS)
        return in_time


def _next_open(gate: Gate, moments: Floats) -> Floats:
    if gate is None:
        return moments
    opens, closes = np.array(gate).T
    opening: Floats = np.maximum(moments, opens[np.searchsorted(closes, moments - SLACK_HOURS)])
    return opening
