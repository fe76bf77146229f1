"""Whatever a vessel does after its last modelled call, in totals and without order: a relaxation.

It makes the model's bound hold for plans with any number of calls.
"""

from itertools import permutations
from math import ceil, inf

from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.proving.timing import quickest
from laycan.solver.search.mip.proving.transfers import Transfer
from laycan.solver.search.mip.rounding import SLACK_HOURS, in_time
from laycan.solver.search.network.exact.holds import Holds
from laycan.solver.search.network.exact.voyage import Voyage
from laycan.solver.search.network.exact.work import most_moved, passes_through, work_cost

# Only a leg that takes no time at all needs a limit other than the horizon.
_MOST_PASSAGES = 10_000


class RelaxedTail:
    """`passages[leg]` counts how often the vessel sails it. `happens` is on where it sails at all."""

    def __init__(self, voyage: Voyage, holds: Holds, ports: list[int]) -> None:
        self.model, self.problem, self.voyage = voyage.model, voyage.problem, voyage
        self.ship, self.last = self.problem.vessels[voyage.vessel], voyage.calls[-1]
        self.ports = sorted({*ports, *self.last.at})
        self.hours_left = self.problem.horizon - min(self.last.earliest.values(), default=inf)
        self.happens = self.model.binary()
        self.passages = {
            (a, b): self._count(float(voyage.hours[a, b]))
            for a, b in permutations(self.ports, 2)
            if b in ports and in_time(voyage.hours[a, b], self.hours_left)
        }
        self.entries = {p: total(n for (_, to), n in self.passages.items() if to == p) for p in self.ports}
        self.first = {port: self.model.variable(0, 1) for port in self.last.at}
        self.stops = {port: self.model.variable(0, 1) for port in self.ports}
        self.operations: dict[int, Linear] = {}
        self.transfers: dict[int, Transfer] = {}
        self._travel()
        self._work()
        self._carry(holds)
        self._limit_drops(holds)

    def _count(self, hours: float) -> Linear:
        most = _MOST_PASSAGES
        if hours > 0:
            most = min(most, int((self.hours_left + SLACK_HOURS) / hours))
        count = self.model.variable(0, most, integer=True)
        self.model.add(count <= most * self.happens)
        return count

    def _travel(self) -> None:
        model = self.model
        model.add(total(self.first.values()).equals(self.happens))
        for port in self.ports:
            exits = total(n for (origin, _), n in self.passages.items() if origin == port)
            first = self.first.get(port, Linear())
            model.add((first + self.entries[port]).equals(exits + self.stops[port]))
            model.add(exits >= first)
            model.add(first <= self.last.at.get(port, Linear()))
        model.pay(total(self.voyage.cost(*leg) * count for leg, count in self.passages.items()))

    def _work(self) -> None:
        model, storages = self.model, self.problem.storages
        for s, storage in enumerate(storages):
            if self.entries.get(storage.port, Linear()).terms:
                self._work_at(s)
        for port, entries in self.entries.items():
            model.add(total(n for s, n in self.operations.items() if storages[s].port == port) >= entries)
        busy = total(float(self.voyage.hours[leg]) * count for leg, count in self.passages.items()) + total(
            storages[s].setup_hours * count + storages[s].hours_per_unit * self.transfers[s].quantity
            for s, count in self.operations.items()
        )
        model.add(self.last.done + busy <= self.problem.horizon)
        model.add(busy <= max(0.0, self.hours_left) * self.happens)

    def _work_at(self, s: int) -> None:
        model, problem, storage = self.model, self.problem, self.problem.storages[s]
        entries, most = self.entries[storage.port], most_moved(problem, storage)
        hold = max(compartment.capacity for compartment in self.ship.compartments)
        count = model.variable(0, ceil(most / hold) + model.span(entries)[1], integer=True)
        active, quantity = model.binary(), model.variable(0, most)
        model.add(active <= entries)
        model.add(active <= count)
        model.add(active <= self.happens)
        model.add(quantity <= most * active)
        model.add(quantity <= hold * count)
        if not passes_through(problem, storage):
            model.add(quantity <= self.ship.capacity * entries)
        model.pay(work_cost(problem, self.voyage.vessel, storage, count, quantity))
        begins, ends = (model.variable(0, problem.horizon) for _ in range(2))
        model.add_if(active, begins >= self.last.done + self._approach(storage.port) + storage.setup_hours)
        model.add(begins >= storage.known_at * active)
        model.add(ends >= begins + storage.hours_per_unit * quantity)
        self.operations[s] = count
        self.transfers[s] = Transfer(active, begins, ends, quantity, self.voyage.vessel)

    def _approach(self, port: int) -> Linear:
        """The least time to the next call at the port: a round trip, if the vessel is there now."""
        direct = self.voyage.hours
        onward = quickest(direct, self.ports)

        def hours(origin: int) -> float:
            ways = (direct[origin, stop] + onward[stop, port] for stop in self.ports if stop != origin)
            return float(min([2 * self.problem.horizon, *ways]))

        return total(hours(origin) * first for origin, first in self.first.items())

    def _carry(self, holds: Holds) -> None:
        """Each product flows along the passages, from what is aboard and loaded to what is discharged."""
        model, capacity, storages = self.model, self.ship.capacity, self.problem.storages
        products = range(len(self.problem.products))
        aboard = {
            (leg, product): model.variable(0, capacity * model.span(count)[1])
            for leg, count in self.passages.items()
            for product in products
        }
        for leg, count in self.passages.items():
            model.add(total(aboard[leg, product] for product in products) <= capacity * count)
        for product in products:
            brought = {port: model.variable(0, capacity) for port in self.first}
            model.add(
                total(brought.values()) <= total(q for (_, p), q in holds.content.items() if p == product)
            )
            for port in self.ports:
                arriving = total(aboard[leg, product] for leg in self.passages if leg[1] == port)
                leaving = total(aboard[leg, product] for leg in self.passages if leg[0] == port)
                taken_on = total(
                    transfer.quantity if storages[s].supplies else -transfer.quantity
                    for s, transfer in self.transfers.items()
                    if (storages[s].port, storages[s].product) == (port, product)
                )
                kept = brought.get(port, Linear()) + arriving + taken_on - leaving
                model.add(kept >= 0)
                model.add(kept <= capacity * self.stops[port])
                if port in brought:
                    model.add(brought[port] <= capacity * self.first[port])

    def _limit_drops(self, holds: Holds) -> None:
        if (limit := self.problem.max_drops) is None:
            return
        plants = {storage.port for storage in self.problem.storages if storage.supplies}
        loadings = total(entries for port, entries in self.entries.items() if port in plants)
        drops = total(entries for port, entries in self.entries.items() if port not in plants)
        self.model.add(holds.drops + drops <= limit * (loadings + 1))
