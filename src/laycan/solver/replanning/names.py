"""From the ids in a plan to the indices in a problem."""

from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.plan import Operation
from laycan.solver.model.problem import Problem

# A cargo's id and None, or a pair's id and the parcel's.
ConsignmentKey = tuple[str, str | None]


class Names:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.ports = {port.id: index for index, port in enumerate(problem.ports)}
        self.vessels = {vessel.id: index for index, vessel in enumerate(problem.vessels)}
        self.cargoes = {cargo.id: index for index, cargo in enumerate(problem.cargoes)}
        self.storages = {storage.id: index for index, storage in enumerate(problem.storages)}
        self.pairs = {
            problem.storages[end].id: pair for pair in problem.pairs for end in (pair.source, pair.sink)
        }

    def knows(self, vessel: int, operation: Operation) -> bool:
        if operation.cargo:
            return operation.cargo in self.cargoes
        if operation.storage in self.pairs:
            return operation.parcel is not None
        in_network = operation.storage in self.storages and operation.parcel is None
        return in_network and self.compartment(vessel, operation) != NONE

    def compartment(self, vessel: int, operation: Operation) -> int:
        holds = [hold.id for hold in self.problem.vessels[vessel].compartments]
        if operation.compartment in holds:
            return holds.index(operation.compartment)
        return 0 if len(holds) == 1 else NONE

    def consignment(self, operation: Operation) -> ConsignmentKey | None:
        """None for an operation in a network."""
        if operation.cargo:
            return operation.cargo, None
        pair = self.pairs.get(operation.storage or "")
        return (pair.id, operation.parcel) if pair else None

    def step(self, vessel: int, operation: Operation, parcel: int = NONE) -> Step:
        return Step(
            loads=operation.action == "load",
            quantity=operation.quantity,
            start=self.problem.clock.hours(operation.start),
            cargo=self.cargoes.get(operation.cargo or "", NONE),
            storage=self.storages.get(operation.storage or "", NONE),
            parcel=parcel,
            compartment=NONE if self.consignment(operation) else self.compartment(vessel, operation),
        )
