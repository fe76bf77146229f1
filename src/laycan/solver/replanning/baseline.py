"""Reads a baseline plan against today's scenario."""

import math
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import pairwise

from laycan.solver.checking import check_plan
from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.model.plan import UNSTATED, Call, Inventory, Operation, Plan, Route, StockRate
from laycan.solver.model.scenario import Scenario, Storage
from laycan.solver.replanning.names import Names

SAME_MOMENT = 1e-5


@dataclass
class PlannedOperation:
    """`planned` is the baseline's own, where it has one. A `reported` operation is a fact."""

    operation: Operation
    start: float
    end: float
    planned: Operation | None = None
    reported: bool = False


@dataclass
class PlannedCall:
    """`reported_at` is when a position report puts the vessel here. `planned` is the baseline's own call."""

    port: int
    arrival: float
    departure: float
    operations: list[PlannedOperation] = field(default_factory=list)
    reported_at: float | None = None
    planned: Call | None = None

    @property
    def is_fact(self) -> bool:
        return self.reported_at is not None or any(planned.reported for planned in self.operations)


def worked_out(scenario: Scenario, baseline: Plan) -> Plan:
    """With the times that a plan sent in may leave out, and the rates that its stock was worked out at."""
    calls = [call for route in baseline.routes for call in route.calls]
    if any(UNSTATED in (c.arrival, c.departure) or (c.passage and not c.passage.is_priced) for c in calls):
        return check_plan(scenario, baseline)
    storages = {storage.id: storage for storage in scenario.storages}
    operations = [operation for call in calls for operation in call.operations]
    inventory = [
        stock
        if stock.rates or stock.storage not in storages
        else _with_rate(stock, storages[stock.storage], operations)
        for stock in baseline.inventory
    ]
    return baseline.model_copy(update={"inventory": inventory})


def _with_rate(stock: Inventory, storage: Storage, operations: list[Operation]) -> Inventory:
    """A plan that lists no rates had one. It is the slope of the level while nothing was being pumped."""
    own = [operation for operation in operations if operation.storage == storage.id]
    slopes = [
        (after.level - before.level) / days
        for before, after in pairwise(stock.levels)
        if (days := (after.at - before.at) / timedelta(days=1)) > 1e-4
        and not any(op.start <= before.at and after.at <= op.end + timedelta(seconds=1) for op in own)
    ]
    # A level that stands still for want of stock says nothing of the rate.
    if not any(slopes) and (stock.shortage or not slopes):
        return stock
    rate = float(f"{next(filter(None, slopes), 0.0):.10g}")
    rate = storage.rate_per_day if math.isclose(rate, storage.rate_per_day, rel_tol=1e-6) else rate
    cost = None if storage.supplies else storage.shortage_cost_per_unit
    rates = [StockRate(at=stock.levels[0].at, rate_per_day=rate, loss_cost_per_unit=cost)]
    return stock.model_copy(update={"rates": rates})


def planned_calls(names: Names, baseline: Plan | None, as_of: float) -> list[list[PlannedCall]]:
    """Each vessel's calls, from the stay at its open port. What the scenario no longer has is left out."""
    routes = {route.vessel: route for route in baseline.routes} if baseline else {}
    if errors := [error for route in routes.values() for error in _lost_history(names, route, as_of)]:
        raise InvalidInputError(errors)
    return [_calls(names, v, routes.get(vessel.id), as_of) for v, vessel in enumerate(names.problem.vessels)]


def _calls(names: Names, v: int, route: Route | None, as_of: float) -> list[PlannedCall]:
    vessel, clock = names.problem.vessels[v], names.problem.clock
    opening = PlannedCall(vessel.open_port, vessel.open_at, vessel.open_at)
    if route is None or not route.calls:
        return [opening]
    first = route.calls[0]
    origin, began = (
        (first.passage.from_port, first.passage.departure) if first.passage else (first.port, first.arrival)
    )
    opens_later = clock.hours(began) < vessel.open_at - SAME_MOMENT and not vessel.under_way
    if names.ports.get(origin) != vessel.open_port or opens_later:
        if _started(names, route, as_of):
            message = (
                f"{vessel.id} now opens at another place or time than the baseline's history begins; restore "
                "`open_port` and `open_at`, and report where it is in `actuals.positions`"
            )
            raise InvalidInputError([FieldError(f"vessels[{v}].open_at", message)])
        return [opening]
    opening.departure = max(opening.departure, clock.hours(began))
    calls = [opening] if first.passage else []
    for call in (call for call in route.calls if call.port in names.ports):
        operations = [
            PlannedOperation(operation, clock.hours(operation.start), clock.hours(operation.end), operation)
            for operation in call.operations
            if names.knows(v, operation)
        ]
        port, departure = names.ports[call.port], clock.hours(call.departure)
        if calls and calls[-1].port == port:
            calls[-1].operations += operations
            calls[-1].departure = departure
        else:
            calls.append(PlannedCall(port, clock.hours(call.arrival), departure, operations, planned=call))
    return calls


def _started(names: Names, route: Route, as_of: float) -> list[Operation]:
    operations = (operation for call in route.calls for operation in call.operations)
    return [operation for operation in operations if names.problem.clock.hours(operation.start) < as_of]


def _lost_history(names: Names, route: Route, as_of: float) -> list[FieldError]:
    """A finished cargo may leave the scenario; not one that is aboard, nor a vessel whose work counts."""
    started = _started(names, route, as_of)
    if route.vessel not in names.vessels:
        counted = [
            op.cargo or op.storage
            for op in started
            if op.cargo in names.cargoes or op.storage in names.storages
        ]
        message = (
            f"{route.vessel} is gone, but it has worked on {counted[:1] and counted[0]} in the baseline; "
            "restore it, and give it an `off_hire` period instead"
        )
        return [FieldError("vessels", message)] if counted else []
    delivered = {operation.cargo for operation in started if operation.action == "discharge"}
    return [
        FieldError(
            "cargoes", f"{op.cargo} is gone, but the baseline has it aboard {route.vessel}; restore it"
        )
        for op in started
        if op.cargo and op.cargo not in names.cargoes and op.cargo not in delivered
    ]
