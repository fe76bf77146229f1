"""Writes reported positions and operations into the baseline's calls. Actuals win."""

from functools import partial

from laycan.solver.model.plan import Operation
from laycan.solver.model.scenario import Actuals, FinishedOperation, Scenario
from laycan.solver.model.timeline import Timeline
from laycan.solver.replanning.baseline import SAME_MOMENT, PlannedCall, PlannedOperation
from laycan.solver.replanning.itinerary import port_of
from laycan.solver.replanning.names import Names


def latest_actual(scenario: Scenario, timeline: Timeline) -> float:
    """The last moment known to have passed. A position may be an expected arrival, so it does not count."""
    actuals = scenario.actuals or Actuals()
    storage_ports = {storage.id: storage.port for storage in scenario.storages}
    return max(
        [
            0.0,
            *(timeline.hours(reading.at, storage_ports[reading.storage]) for reading in actuals.readings),
            *(timeline.hours(delay.at) for delay in actuals.delays),
            *(timeline.hours(report.end, port_of_report(scenario, report)) for report in actuals.operations),
        ]
    )


def port_of_report(scenario: Scenario, report: FinishedOperation) -> str:
    if report.cargo is None:
        return next(storage.port for storage in scenario.storages if storage.id == report.storage)
    cargo = next(cargo for cargo in scenario.cargoes if cargo.id == report.cargo)
    return cargo.load_port if report.action == "load" else cargo.discharge_port


def apply_actuals(
    scenario: Scenario, timeline: Timeline, names: Names, routes: list[list[PlannedCall]], as_of: float
) -> None:
    """Facts go in oldest first. One that the baseline already holds changes nothing."""
    actuals, amender = scenario.actuals or Actuals(), _Amender(names, routes, as_of)
    facts = []
    for report in actuals.operations:
        start, end = (
            timeline.hours(at, port_of_report(scenario, report)) for at in (report.start, report.end)
        )
        moments = {"start": timeline.clock.moment(start), "end": timeline.clock.moment(end)}
        operation = Operation(**report.model_dump(exclude={"vessel", "start", "end"}), **moments)
        fact = PlannedOperation(operation, start, end, reported=True)
        facts.append(((start, 1), partial(amender.finish, names.vessels[report.vessel], fact)))
    for position in actuals.positions:
        at = timeline.hours(position.at, position.port)
        facts.append(
            ((at, 0), partial(amender.place, names.vessels[position.vessel], names.ports[position.port], at))
        )
    for _, apply in sorted(facts, key=lambda fact: fact[0]):
        apply()


class _Amender:
    def __init__(self, names: Names, routes: list[list[PlannedCall]], as_of: float) -> None:
        self.names, self.routes, self.as_of = names, routes, as_of

    def finish(self, vessel: int, fact: PlannedOperation) -> None:
        self._withdraw_from_others(vessel, fact.operation)
        planned = [planned for call in self.routes[vessel] for planned in call.operations]
        twins = [index for index, other in enumerate(planned) if self._is_twin(vessel, other, fact)]
        twin = min(twins, key=lambda index: abs(planned[index].start - fact.start), default=None)
        if twin is not None and all(
            earlier.reported or earlier.start < self.as_of for earlier in planned[:twin]
        ):
            target = planned[twin]
            target.operation, target.start, target.end, target.reported = (
                fact.operation,
                fact.start,
                fact.end,
                True,
            )
            return
        if twin is not None:
            fact.planned = planned[twin].planned
            for call in self.routes[vessel]:
                call.operations = [other for other in call.operations if other is not planned[twin]]
        port = port_of(self.names.problem, self.names.step(vessel, fact.operation))
        call = self._divert(vessel, port, fact.start - self.names.problem.ports[port].call_hours, fact.start)
        call.operations.append(fact)

    def place(self, vessel: int, port: int, at: float) -> None:
        call = self._call_meant(vessel, port, at) or self._divert(vessel, port, at, at)
        call.reported_at = at

    def _is_twin(self, vessel: int, planned: PlannedOperation, fact: PlannedOperation) -> bool:
        ours, theirs = planned.operation, fact.operation
        return (
            not planned.reported
            and (ours.action, ours.cargo, ours.storage, ours.parcel)
            == (theirs.action, theirs.cargo, theirs.storage, theirs.parcel)
            and self.names.compartment(vessel, ours) == self.names.compartment(vessel, theirs)
        )

    def _withdraw_from_others(self, vessel: int, operation: Operation) -> None:
        if (key := self.names.consignment(operation)) is None:
            return
        for call in (call for v, route in enumerate(self.routes) if v != vessel for call in route):
            call.operations = [
                o for o in call.operations if o.reported or self.names.consignment(o.operation) != key
            ]

    def _call_meant(self, vessel: int, port: int, at: float) -> PlannedCall | None:
        """The baseline's call that a position report is about, if it is about one."""
        calls = self.routes[vessel]
        begun = [
            index
            for index, call in enumerate(calls)
            if call.port == port
            and (index == 0 or calls[index - 1].departure < min(at + SAME_MOMENT, self.as_of))
        ]
        if not begun:
            return None
        sailing = self.names.problem.sailing.hours[vessel, :, port]
        went_on_and_came_back = any(
            planned.reported or (planned.start < self.as_of and planned.end + sailing[call.port] <= at)
            for call in calls[begun[-1] + 1 :]
            for planned in call.operations
        )
        return None if went_on_and_came_back else calls[begun[-1]]

    def _divert(self, vessel: int, port: int, arrival: float, moment: float) -> PlannedCall:
        """The vessel left the baseline: keep what it can have done by `moment`, and end at `port`."""
        calls = self.routes[vessel]
        for call in calls:
            call.operations = [
                o
                for o in call.operations
                if o.reported or (o.start < self.as_of and o.end <= moment + SAME_MOMENT)
            ]
        sailing = self.names.problem.sailing.hours[vessel, :, port]
        while len(calls) > 1 and not calls[-1].operations and calls[-1].reported_at is None:
            if calls[-1].arrival < self.as_of and calls[-1].arrival + sailing[calls[-1].port] <= arrival:
                break
            calls.pop()
        last = calls[-1]
        if last.port != port:
            ready = max([last.reported_at or last.arrival, *(planned.end for planned in last.operations)])
            last.departure = max(ready, min(last.departure, arrival - float(sailing[last.port])))
            calls.append(PlannedCall(port, max(arrival, last.departure), moment))
        return calls[-1]
