"""From the ids in a plan to the indices in a problem."""

from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.plan import Operation
from laycan.solver.model.problem import Pair, Problem

# A cargo's id and None, or a pair's id and the parcel's.
ConsignmentKey = tuple[str, str | None]


class Names:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.ports = {port.id: index for index, port in enumerate(problem.ports)}
        self.vessels = {vessel.id: index for index, vessel in enumerate(problem.vessels)}
        self.cargoes = {cargo.id: index for index, cargo in enumerate(problem.cargoes)}
        self.storages = {storage.id: index for index, storage in enumerate(problem.storages)}
        self._pairs_at: dict[str | None, list[int]] = {}
        for index, pair in enumerate(problem.pairs):
            for end in (pair.source, pair.sink):
                self._pairs_at.setdefault(problem.storages[end].id, []).append(index)

    def pair(self, operation: Operation) -> Pair | None:
        index = self._pair_index(operation)
        return None if index == NONE else self.problem.pairs[index]

    def _pair_index(self, operation: Operation) -> int:
        """At a source that feeds several, the one that it names, or whose id begins the parcel's."""
        named = operation.pair or (operation.parcel or "").rpartition("#")[0]
        there = self._pairs_at.get(operation.storage, [NONE])
        return next((p for p in there[1:] if self.problem.pairs[p].id == named), there[0])

    def knows(self, vessel: int, operation: Operation) -> bool:
        if operation.cargo:
            return operation.cargo in self.cargoes and self._is_stowed(vessel, operation)
        if operation.storage in self._pairs_at:
            return operation.parcel is not None and self._is_stowed(vessel, operation)
        in_network = operation.storage in self.storages and operation.parcel is None
        return in_network and self.compartment(vessel, operation) != NONE

    def _is_stowed(self, vessel: int, operation: Operation) -> bool:
        several = len(self.problem.vessels[vessel].compartments) > 1
        return not several or operation.action != "load" or bool(self.compartments(vessel, operation))

    def compartments(self, vessel: int, operation: Operation) -> tuple[int, ...]:
        """Those of a cargo or parcel, as far as the vessel still has them."""
        holds = self.problem.vessels[vessel].compartments
        if len(holds) < 2:
            return ()
        return tuple(index for index, hold in enumerate(holds) if hold.id in (operation.compartments or ()))

    def compartment(self, vessel: int, operation: Operation) -> int:
        holds = [hold.id for hold in self.problem.vessels[vessel].compartments]
        if operation.compartment in holds:
            return holds.index(operation.compartment)
        return 0 if len(holds) == 1 else NONE

    def consignment(self, operation: Operation) -> ConsignmentKey | None:
        """None for an operation in a network."""
        if operation.cargo:
            return operation.cargo, None
        pair = self.pair(operation)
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
            compartments=self.compartments(vessel, operation),
            pair=self._pair_index(operation) if "shared_source" in self.problem.features else NONE,
        )
