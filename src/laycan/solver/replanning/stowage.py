"""What a vessel has aboard as its history unfolds."""

from dataclasses import replace

from laycan.solver.model.draft import NONE
from laycan.solver.model.plan import Operation
from laycan.solver.replanning.names import ConsignmentKey, Names

_EMPTY = 1e-9


class Stowage:
    def __init__(self, names: Names, vessel: int) -> None:
        problem = names.problem
        self._names, self._vessel = names, vessel
        self.holds = list(problem.vessels[vessel].compartments)
        self.consignments: dict[ConsignmentKey, float] = {
            (cargo.id, None): cargo.size.nominal for cargo in problem.cargoes if cargo.aboard == vessel
        }
        for pair in problem.pairs:
            self.consignments |= {(pair.id, p.id): p.quantity for p in pair.aboard if p.vessel == vessel}
        self.drops = 0
        self.dropping_here = False

    def possible_quantity(self, operation: Operation) -> float | None:
        """What the operation can move, given what really is aboard. None where it cannot take place."""
        loads = operation.action == "load"
        if key := self._names.consignment(operation):
            if loads:
                return None if key in self.consignments else operation.quantity
            return self.consignments.get(key)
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
            self.consignments[key] = operation.quantity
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
