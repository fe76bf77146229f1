"""Plays a vessel's baseline forward under the actuals, as far as it can no longer be changed.

What began before `as_of` keeps its times, unless an actual pushes it later. What begins from then until
`frozen_until` is kept too, but only while it still obeys the scenario; from there on the search decides.
"""

import math
from dataclasses import replace

from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.movement import next_departure, next_on_hire, next_open, next_start, passage_end
from laycan.solver.model.plan import Operation, Passage
from laycan.solver.model.problem import Window
from laycan.solver.model.sailing import Choice
from laycan.solver.replanning.baseline import SAME_MOMENT, PlannedCall, PlannedOperation
from laycan.solver.replanning.itinerary import Itinerary, Visit, durations, passage_by, port_of
from laycan.solver.replanning.names import ConsignmentKey, Names
from laycan.solver.replanning.passage_choice import cheapest_in_time, choice_at
from laycan.solver.replanning.stowage import Stowage

_SLACK = 1e-4


class History:
    """`itinerary` ends where the vessel is `ready`. `settled` has its operations, and their originals."""

    def __init__(
        self, names: Names, vessel: int, delays: tuple[Window, ...], as_of: float, frozen_until: float
    ) -> None:
        self._names, self._problem, self._v = names, names.problem, vessel
        self._vessel = names.problem.vessels[vessel]
        self._delays, self._as_of, self._frozen_until = delays, as_of, frozen_until
        # The last event is later than the baseline had it, so the next one has to be worked out anew.
        self._slipped = self._vessel.under_way
        self.ready = self._vessel.open_at
        self.itinerary: Itinerary = [Visit(self._vessel.open_port, self.ready, self.ready)]
        self.stowage = Stowage(names, vessel)
        self.settled: set[tuple[object, ...]] = set()
        # The cargoes and parcels that it has worked on.
        self.consignments: set[ConsignmentKey] = set()

    def play(self, calls: list[PlannedCall]) -> None:
        last_fact = max((index for index, call in enumerate(calls) if call.is_fact), default=NONE)
        for index, call in enumerate(calls):
            if index > 0 and not self._sail(calls[index - 1].departure, call, certain=index <= last_fact):
                break
            if not self._work(call, leaves_for_certain=index < last_fact):
                break
        self.itinerary[-1].departure = self.ready

    def _sail(self, planned_departure: float, call: PlannedCall, *, certain: bool) -> bool:
        here, ports = self.itinerary[-1], self._problem.ports
        hours, passage = self._as_planned(call, planned_departure)
        departure = self._departure(planned_departure, hours)
        if not certain and departure >= self._as_of:
            still_wanted = call.operations and self._is_lawful(call, self._step(call.operations[0].operation))
            if departure >= self._frozen_until or not still_wanted:
                return False
        if departure < self._as_of and (faster := self._sped_up(call, departure, hours)):
            hours, passage = faster.hours, passage_by(faster)
        arrival = self._arrival(call, departure, hours, departure > planned_departure + SAME_MOMENT)
        self._slipped = arrival > call.arrival + SAME_MOMENT
        here.departure = min(departure, max(arrival, self.ready))
        settled = call.planned if call.arrival < self._as_of else None
        self.itinerary.append(Visit(call.port, arrival, arrival, passage=passage, settled=settled))
        self.ready = arrival + ports[call.port].call_hours
        self.stowage.dropping_here = False
        return True

    def _speeds(self, call: PlannedCall) -> list[Choice]:
        """Those of the way that the baseline takes to the call, if the vessel still has that way."""
        planned, here = call.planned.passage if call.planned else None, self.itinerary[-1].port
        if planned is None or planned.from_port != self._problem.ports[here].id:
            return []
        ways = self._problem.sailing.choices(self._v, (here, call.port), self.stowage.aboard)
        return next((speeds for speeds in ways if list(speeds[0].via) == (planned.via or [])), [])

    def _as_planned(self, call: PlannedCall, departure: float) -> tuple[float, Passage | None]:
        """The passage's hours, and its way and speed. Where it has begun, it has the baseline's prices."""
        problem, leg = self._problem, (self.itinerary[-1].port, call.port)
        if problem.sailing.hours[self._v, *leg] == math.inf:
            return max(0.0, call.arrival - departure), None
        planned = call.planned.passage if call.planned else None
        if not planned or not (speeds := self._speeds(call)):
            due = call.arrival + problem.ports[call.port].call_hours
            choice = cheapest_in_time(problem, self._v, leg, self.stowage.aboard, departure, due)
            return choice.hours, passage_by(choice)
        if call.arrival < self._as_of:
            return planned.hours, planned
        choice = choice_at(speeds, planned.hours)
        way = {"speed_knots": choice.knots, "via": list(choice.via)}
        return choice.hours, planned.model_copy(update=way) if departure < self._as_of else Passage(**way)

    def _sped_up(self, call: PlannedCall, departure: float, hours: float) -> Choice | None:
        """For a vessel at sea that is too late for its slack: the speed that makes up for it, as far as the
        miles that are left allow. A passage has one speed, so it is the mean over the whole."""
        speeds, slack = (
            self._speeds(call),
            call.operations[0].operation.slack_hours if call.operations else None,
        )
        if len(speeds) < 2 or slack is None or call.reported_at is not None:
            return None
        arrival = passage_end(departure, hours, self._vessel.off_hire)
        lacking = arrival - call.arrival - max(0.0, slack - self._problem.buffer_hours)
        stopped = sum(
            max(0.0, min(arrival, closes) - max(self._as_of, opens))
            for opens, closes in self._vessel.off_hire
        )
        most = (arrival - self._as_of - stopped) * (1 - speeds[-1].hours / hours) if hours else 0.0
        return choice_at(speeds, hours - min(lacking, most)) if min(lacking, most) > _SLACK else None

    def _departure(self, planned: float, hours: float) -> float:
        gate = self._problem.ports[self.itinerary[-1].port].gate
        departure = planned
        if self._slipped or planned >= self._as_of:
            departure = next_open(gate, _later(planned, self.ready))
        if departure >= self._as_of:
            departure = next_departure(gate, self._vessel.off_hire, departure, hours)
        return departure

    def _arrival(self, call: PlannedCall, departure: float, hours: float, left_late: bool) -> float:
        port = self._problem.ports[call.port]
        under_way = call.arrival >= self._as_of
        earliest = passage_end(departure, hours, self._vessel.off_hire if under_way else self._delays)
        held_up = earliest > departure + hours + SAME_MOMENT
        arrival = call.arrival
        if call.reported_at is not None and call.reported_at < self._as_of:
            # It may have waited outside since it was expected; the baseline then has the entry.
            waited = abs(next_open(port.gate, call.reported_at) - arrival) <= SAME_MOMENT
            arrival = arrival if waited else call.reported_at
        elif call.reported_at is not None:
            arrival = next_open(port.gate, max(call.reported_at, earliest if held_up else departure))
        elif left_late or held_up or under_way:
            arrival = next_open(port.gate, _later(arrival, earliest))
        first_fact = min((planned.start for planned in call.operations if planned.reported), default=None)
        if first_fact is not None and first_fact < arrival + port.call_hours - SAME_MOMENT:
            arrival = min(first_fact, max(departure, first_fact - port.call_hours))
        return arrival

    def _work(self, call: PlannedCall, *, leaves_for_certain: bool) -> bool:
        """False where an operation is left to the search, and with it the rest of the route."""
        last_fact = max((index for index, op in enumerate(call.operations) if op.reported), default=NONE)
        if call.reported_at is not None and call.reported_at > self.ready + SAME_MOMENT:
            self.ready, self._slipped = call.reported_at, True
        for index, planned in enumerate(call.operations):
            if planned.reported:
                self._record_fact(planned)
            elif not self._record_planned(call, planned) and index > last_fact and not leaves_for_certain:
                return False
        return True

    def _record_fact(self, fact: PlannedOperation) -> None:
        operation = fact.operation
        key = self._names.consignment(operation)
        if key and operation.action == "discharge" and key not in self.stowage.consignments:
            message = (
                f"{self._vessel.id} is reported to have discharged {key[1] or key[0]}, but neither the "
                "baseline nor a report has it loaded before; report its loading too"
            )
            raise InvalidInputError([FieldError("actuals.operations", message)])
        self._slipped = fact.planned is None or fact.planned.end != operation.end
        if fact.planned and fact.planned.identity == operation.identity:
            operation = fact.planned
        self._record(fact, operation, fact.end)

    def _record_planned(self, call: PlannedCall, planned: PlannedOperation) -> bool:
        operation = planned.operation
        quantity = self.stowage.possible_quantity(operation)
        if quantity is None:
            return True
        step = replace(self._step(operation), quantity=quantity)
        working, held = durations(self._problem, self._v, step)
        start = self._start(planned.start, held)
        self._slipped = start > planned.start + SAME_MOMENT
        if self._slipped or start >= self._as_of:
            if start >= self._frozen_until or not self._is_lawful(call, replace(step, start=start)):
                return False
        elif quantity == operation.quantity:
            working = planned.end - planned.start
        if self._slipped or quantity != operation.quantity or abs(start + working - planned.end) > _SLACK:
            moment = self._problem.clock.moment
            operation = operation.model_copy(
                update={"quantity": quantity, "start": moment(start), "end": moment(start + working)}
            )
            if quantity != planned.operation.quantity:
                operation = operation.model_copy(update={"cost": None})
            self._slipped = start + working > planned.end + SAME_MOMENT
        reserves = step.cargo != NONE and self._problem.cargoes[step.cargo].size.reserved > quantity
        self._record(planned, operation, start + (max(working, held) if reserves else working))
        return True

    def _start(self, planned: float, held: float) -> float:
        start = _later(planned, self.ready) if self._slipped or planned >= self._as_of else planned
        start = next_on_hire(self._delays, start, 0.0)
        return (
            next_start(self._vessel.off_hire, self._problem.slot_hours, start, held)
            if start >= self._as_of
            else start
        )

    def _record(self, planned: PlannedOperation, operation: Operation, ready: float) -> None:
        operation = self.stowage.stowed(operation)
        self.itinerary[-1].operations.append(operation)
        self.stowage.record(operation)
        if key := self._names.consignment(operation):
            self.consignments.add(key)
        self.settled |= {operation.identity, (planned.planned or operation).identity}
        self.ready = max(self.ready, ready)

    def _step(self, operation: Operation) -> Step:
        return self._names.step(self._v, operation)

    def _is_lawful(self, call: PlannedCall, step: Step) -> bool:
        """Whether an operation that has not begun as planned still obeys today's scenario."""
        problem = self._problem
        if port_of(problem, step) != call.port or not problem.may_call[self._v, call.port]:
            return False
        if step.cargo == NONE:
            pair = problem.pairs[index] if (index := problem.pair_of(step)) != NONE else None
            sized = not (pair and step.loads) or _within(step.quantity, pair.min_quantity, pair.max_quantity)
            return sized and step.start <= problem.horizon + _SLACK
        cargo = problem.cargoes[step.cargo]
        if step.loads and not (
            cargo.vessels[self._v] and _within(step.quantity, cargo.size.least, cargo.size.most)
        ):
            return False
        opens, closes = (cargo.load if step.loads else cargo.discharge).window
        return opens - _SLACK <= step.start <= closes + _SLACK


def _within(quantity: float, least: float, most: float) -> bool:
    return least * (1 - 1e-7) <= quantity <= most * (1 + 1e-7)


def _later(planned: float, earliest: float) -> float:
    """Rounding alone never moves a planned moment."""
    return earliest if earliest > planned + SAME_MOMENT else planned
