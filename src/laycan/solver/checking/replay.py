"""A plan laid out for checking, in hours since the start, and the violations found in it."""

from dataclasses import dataclass, field
from typing import Any, Literal

from laycan.solver.model.plan import Call, Operation, Passage, Plan, Violation
from laycan.solver.model.problem import Sailing
from laycan.solver.model.scenario import Cargo, InventoryPair, Port, Scenario, Storage, Vessel
from laycan.solver.model.timeline import Timeline

# Plans may be rounded to the second at both ends of an interval.
TIME_SLACK = 1.5 / 3600


def quantity_slack(scale: float) -> float:
    return 1e-6 * max(1.0, scale)


@dataclass
class Work:
    """One operation. `freed` is when the vessel is free again: after `end` where port time is reserved."""

    operation: Operation
    vessel: Vessel
    port: Port
    cargo: Cargo | None
    storage: Storage | None
    pair: InventoryPair | None
    start: float
    end: float
    freed: float
    cost: float = 0.0

    @property
    def loads(self) -> bool:
        return self.operation.action == "load"

    @property
    def quantity(self) -> float:
        return self.operation.quantity

    @property
    def room(self) -> float:
        """Under MOLCO, room and port time are held for the most the charterer may choose."""
        if self.cargo and self.cargo.tolerance and self.cargo.tolerance.option == "molco":
            loaded_before_start = any(item.cargo == self.cargo.id for item in self.vessel.onboard or ())
            if not loaded_before_start:
                return max(self.quantity, self.cargo.quantity * (1 + self.cargo.tolerance.percent / 100))
        return self.quantity

    @property
    def subject(self) -> str:
        verb = "loading" if self.loads else "discharge"
        if self.cargo:
            return f"{self.vessel.id}'s {verb} of {self.cargo.id}"
        return f"{self.vessel.id}'s {verb} at {self.operation.storage}"

    @property
    def place(self) -> dict[str, Any]:
        return {
            "vessel": self.vessel.id,
            "port": self.port.id,
            "cargo": self.operation.cargo,
            "storage": self.operation.storage,
            "pair": self.pair.id if self.pair else None,
            "at": self.start,
        }


@dataclass
class Stay:
    """One call. `passage` is set where the vessel came from another port."""

    port: Port
    arrival: float
    departure: float
    works: list[Work]
    passage: Passage | None = None


@dataclass
class Voyage:
    """One vessel's whole route."""

    vessel: Vessel
    index: int
    stays: list[Stay]
    revenue: float = 0.0

    @property
    def works(self) -> list[Work]:
        return [work for stay in self.stays for work in stay.works]


@dataclass
class Findings:
    current: list[Violation] = field(default_factory=list)
    past: list[Violation] = field(default_factory=list)


class Replay:
    def __init__(self, scenario: Scenario, plan: Plan, sailing: Sailing) -> None:
        self.scenario = scenario
        self.sailing = sailing
        self.timeline = Timeline(scenario)
        self.as_of = self.timeline.hours(plan.as_of) if plan.as_of else float("-inf")
        self.findings = Findings()
        self.ports = {port.id: port for port in scenario.ports}
        self.port_index = {port.id: index for index, port in enumerate(scenario.ports)}
        self.gates = {port.id: self.timeline.gate(port) for port in scenario.ports}
        self.cargoes = {cargo.id: cargo for cargo in scenario.cargoes}
        self.storages = {storage.id: storage for storage in scenario.storages}
        self._pairs = {end: pair for pair in scenario.inventory_pairs for end in (pair.source, pair.sink)}
        calls = {route.vessel: route.calls for route in plan.routes}
        self.voyages = [
            Voyage(vessel, index, [self._stay(vessel, call) for call in calls.get(vessel.id, ())])
            for index, vessel in enumerate(scenario.vessels)
        ]
        self.works = [work for voyage in self.voyages for work in voyage.works]

    def report(
        self,
        rule: int,
        kind: str,
        message: str,
        amount: float,
        unit: Literal["hours", "quantity", "count", "m"],
        *,
        at: float | None = None,
        lasting: bool = False,
        **place: str | None,
    ) -> None:
        """A violation dated before `as_of` is history, unless it is `lasting`: still to be put right."""
        violation = Violation(
            rule=rule,
            kind=kind,
            message=message,
            amount=amount,
            unit=unit,
            at=None if at is None else self.timeline.clock.moment(at),
            **place,
        )
        is_past = at is not None and at < self.as_of and not lasting
        (self.findings.past if is_past else self.findings.current).append(violation)

    def when(self, hours: float) -> str:
        return self.timeline.clock.text(hours)

    def _stay(self, vessel: Vessel, call: Call) -> Stay:
        port = self.ports[call.port]
        works = [self._work(vessel, port, operation) for operation in call.operations]
        arrival, departure = (self.timeline.hours(at, port.id) for at in (call.arrival, call.departure))
        return Stay(port, arrival, departure, works)

    def _work(self, vessel: Vessel, port: Port, operation: Operation) -> Work:
        start, end = (self.timeline.hours(at, port.id) for at in (operation.start, operation.end))
        cargo, storage = self.cargoes.get(operation.cargo or ""), self.storages.get(operation.storage or "")
        pair = self._pairs.get(operation.storage or "")
        return Work(operation, vessel, port, cargo, storage, pair, start, end, freed=max(start, end))
