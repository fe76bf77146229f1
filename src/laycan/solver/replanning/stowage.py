"""What a vessel has aboard as its history unfolds."""

from dataclasses import replace
from typing import NamedTuple

from laycan.solver.model.draft import NONE
from laycan.solver.model.opening_stowage import stowage_of
from laycan.solver.model.plan import Operation
from laycan.solver.replanning.names import ConsignmentKey, Names

_EMPTY = 1e-9


class Stowed(NamedTuple):
    quantity: float
    compartments: tuple[int, ...]


class Stowage:
    def __init__(self, names: Names, vessel: int) -> None:
        problem = names.problem
        self._names, self._vessel = names, vessel
        self.holds = list(problem.vessels[vessel].compartments)
        self.consignments: dict[ConsignmentKey, Stowed] = {
            (cargo.id, None): Stowed(cargo.size.nominal, cargo.compartments)
            for cargo in problem.cargoes
            if cargo.aboard == vessel
        }
        for pair in problem.pairs:
            self.consignments |= {
                (pair.id, p.id): Stowed(p.quantity, p.compartments) for p in pair.aboard if p.vessel == vessel
            }
        self.drops = 0
        self.dropping_here = False

    @property
    def aboard(self) -> float:
        products = sum(hold.quantity for hold in self.holds if hold.quantity > 1e-6 * hold.capacity)
        return products + sum(stowed.quantity for stowed in self.consignments.values())

    def stowed(self, operation: Operation) -> Operation:
        """A cargo's or parcel's operation, with the compartments that a report may have left out."""
        key = self._names.consignment(operation)
        if key is None or len(self.holds) < 2:
            return operation
        if key in self.consignments:
            holds = self.consignments[key].compartments
        elif not (holds := self._names.compartments(self._vessel, operation)):
            taken = {hold for stowed in self.consignments.values() for hold in stowed.compartments}
            free = {i: h.capacity for i, h in enumerate(self.holds) if i not in taken and not h.quantity}
            (holds,) = stowage_of([operation.quantity], free) or [tuple(range(len(self.holds)))]
        return operation.model_copy(update={"compartments": [self.holds[hold].id for hold in holds]})

    def possible_quantity(self, operation: Operation) -> float | None:
        """What the operation can move, given what really is aboard. None where it cannot take place."""
        loads = operation.action == "load"
        if key := self._names.consignment(operation):
            if loads:
                return None if key in self.consignments else operation.quantity
            return self.consignments[key].quantity if key in self.consignments else None
        hold = self.holds[self._names.compartment(self._vessel, operation)]
        rounding = 1e-6 * hold.capacity
        if hold.quantity > rounding and hold.product != self._product(operation):
            return None
        limit = hold.capacity - hold.quantity if loads else hold.quantity
        if operation.quantity <= limit + rounding:
            return operation.quantity
        return limit if limit > rounding else None

    def record(self, operation: Operation) -> None:
        loads = operation.action == "load"
        if loads:
            self.drops, self.dropping_here = 0, False
        elif not self.dropping_here:
            self.drops, self.dropping_here = self.drops + 1, True
        key = self._names.consignment(operation)
        if key and loads:
            self.consignments[key] = Stowed(
                operation.quantity, self._names.compartments(self._vessel, operation)
            )
        elif key:
            self.consignments.pop(key, None)
        else:
            index = self._names.compartment(self._vessel, operation)
            hold = self.holds[index]
            left = min(hold.capacity, hold.quantity + (operation.quantity if loads else -operation.quantity))
            contents = (self._product(operation), left) if left > _EMPTY * hold.capacity else (NONE, 0.0)
            self.holds[index] = replace(hold, product=contents[0], quantity=contents[1])

    def _product(self, operation: Operation) -> int:
        return self._names.problem.storages[self._names.storages[operation.storage or ""]].product
