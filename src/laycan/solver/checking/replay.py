"""A plan laid out for checking, in hours since the start, and the violations found in it."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

from laycan.solver.model.bunkers import Grades, ets_share, grades_of
from laycan.solver.model.chart import Chart
from laycan.solver.model.plan import UNSTATED, Call, Operation, Passage, Plan, Route, Violation
from laycan.solver.model.problem import Window
from laycan.solver.model.scenario import Cargo, InventoryPair, Port, Scenario, Storage, Vessel
from laycan.solver.model.timeline import Timeline

# Plans may be rounded to the second at both ends of an interval.
TIME_SLACK = 1.5 / 3600


def quantity_slack(scale: float) -> float:
    return 1e-6 * max(1.0, scale)


def overlap(windows: tuple[Window, ...], begins: float, ends: float) -> float:
    return sum(max(0.0, min(ends, window.closes) - max(begins, window.opens)) for window in windows)


@dataclass
class Work:
    """One operation. `freed` is when the vessel is free again: after `end` where port time is reserved.

    The transfer follows `setup_hours`. `aboard` is what the vessel holds afterwards.
    """

    operation: Operation
    vessel: Vessel
    port: Port
    cargo: Cargo | None
    storage: Storage | None
    pair: InventoryPair | None
    start: float
    end: float
    freed: float
    setup_hours: float = 0.0
    cost: float = 0.0
    aboard: float = 0.0
    slack_hours: float | None = None

    @property
    def in_network(self) -> bool:
        return self.cargo is None and self.pair is None

    @property
    def transfer_begins(self) -> float:
        return min(self.start + self.setup_hours, max(self.start, self.end))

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
    """One call. Where the vessel has `entered` from another port, `passage` is how it came.

    `aboard` is what it holds on arriving. Times that the plan leaves out come with the passage.
    """

    call: Call
    port: Port
    entered: bool
    arrival: float
    departure: float
    works: list[Work]
    aboard: float = 0.0
    passage: Passage | None = None

    @property
    def ready(self) -> float:
        return self.arrival + ((self.port.call_hours or 0) if self.entered else 0)


@dataclass
class Track:
    """One vessel's whole route."""

    vessel: Vessel
    index: int
    route: Route
    stays: list[Stay]
    grades: Grades
    opens: float
    off_hire: tuple[Window, ...]
    delays: tuple[Window, ...]

    @property
    def works(self) -> list[Work]:
        return [work for stay in self.stays for work in stay.works]


@dataclass
class Findings:
    current: list[Violation] = field(default_factory=list)
    past: list[Violation] = field(default_factory=list)


class Replay:
    def __init__(self, scenario: Scenario, plan: Plan, chart: Chart) -> None:
        self.scenario = scenario
        self.plan = plan
        self.chart = chart
        self.timeline = Timeline(scenario)
        self.as_of = self.timeline.hours(plan.as_of) if plan.as_of else float("-inf")
        self.findings = Findings()
        self.ports = {port.id: port for port in chart.ports}
        self.gates = {port.id: self.timeline.gate(port) for port in chart.ports}
        self.ets_shares = {port.id: ets_share(scenario, port) for port in chart.ports}
        self.cargoes = {cargo.id: cargo for cargo in scenario.cargoes}
        self.storages = {storage.id: storage for storage in scenario.storages}
        self._pairs: dict[str | None, list[InventoryPair]] = {}
        for pair in scenario.inventory_pairs:
            for end in (pair.source, pair.sink):
                self._pairs.setdefault(end, []).append(pair)
        routes = {route.vessel: route for route in plan.routes}
        self.tracks = [
            self._track(vessel, index, routes.get(vessel.id) or Route(vessel=vessel.id))
            for index, vessel in enumerate(scenario.vessels)
        ]
        self.works = [work for track in self.tracks for work in track.works]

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

    def is_settled(self, moment: float) -> bool:
        """What began before `as_of` keeps the prices that the plan has for it."""
        return moment < self.as_of

    def feeds_several(self, source: str) -> bool:
        return len(self._pairs[source]) > 1

    def _track(self, vessel: Vessel, index: int, route: Route) -> Track:
        stays, here, timeline = [], vessel.open_port, self.timeline
        for call in route.calls:
            port = self.ports[call.port]
            works = [self._work(vessel, port, operation) for operation in call.operations]
            times = (
                math.nan if at == UNSTATED else timeline.hours(at, port.id)
                for at in (call.arrival, call.departure)
            )
            stays.append(Stay(call, port, port.id != here, next(times), next(times), works))
            here = port.id
        spells = timeline.off_hire(vessel), timeline.delays(vessel)
        track = Track(
            vessel, index, route, stays, grades_of(self.scenario, vessel), timeline.open_at(vessel), *spells
        )
        self._tie_to_sinks(track.works)
        return track

    def _work(self, vessel: Vessel, port: Port, operation: Operation) -> Work:
        start, end = (self.timeline.hours(at, port.id) for at in (operation.start, operation.end))
        cargo, storage = self.cargoes.get(operation.cargo or ""), self.storages.get(operation.storage or "")
        pairs = self._pairs.get(operation.storage, [])
        pair = next((pair for pair in pairs if operation.pair in (None, pair.id)), None)
        return Work(operation, vessel, port, cargo, storage, pair, start, end, freed=max(start, end))

    def _tie_to_sinks(self, works: list[Work]) -> None:
        """A parcel from a source that feeds several pairs belongs to the one at whose sink it ends."""
        bound_for: dict[tuple[str | None, str | None], InventoryPair] = {}
        for work in reversed(works):
            if work.pair and not work.loads:
                bound_for[work.pair.source, work.operation.parcel] = work.pair
            elif work.pair and work.operation.pair is None:
                work.pair = bound_for.get((work.operation.storage, work.operation.parcel), work.pair)
