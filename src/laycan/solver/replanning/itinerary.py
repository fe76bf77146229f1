"""A vessel's calls in a problem's indices and hours: the form in which history and a draft are joined."""

from dataclasses import dataclass, field

from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.movement import next_departure, next_on_hire, next_open
from laycan.solver.model.plan import Call, Operation, Route
from laycan.solver.model.problem import Problem


@dataclass
class Visit:
    """One call. An itinerary's first is the stay at the open port."""

    port: int
    arrival: float
    departure: float
    operations: list[Operation] = field(default_factory=list)


Itinerary = list[Visit]


def durations(problem: Problem, vessel: int, step: Step) -> tuple[float, float]:
    """How long the operation takes, and how long the vessel is held for it."""
    if step.cargo == NONE:
        storage = problem.storages[step.storage]
        fixed, per_unit, reserved = storage.setup_hours, storage.hours_per_unit, step.reserved_quantity
    else:
        cargo = problem.cargoes[step.cargo]
        stop = cargo.load if step.loads else cargo.discharge
        fixed, per_unit, reserved = float(stop.fixed_hours[vessel]), stop.hours_per_unit, cargo.size.reserved
    return fixed + per_unit * step.quantity, fixed + per_unit * max(step.quantity, reserved)


def port_of(problem: Problem, step: Step) -> int:
    if step.cargo == NONE:
        return problem.storages[step.storage].port
    cargo = problem.cargoes[step.cargo]
    return (cargo.load if step.loads else cargo.discharge).port


def extended(
    problem: Problem,
    vessel: int,
    history: Itinerary,
    steps: list[Step],
    parcel_ids: dict[tuple[int, int], str],
) -> Itinerary:
    """`history`, which ends where the problem's vessel opens, and then the steps.

    The vessel sails as early as it may. A step keeps its start, unless the vessel is not ready by then.
    """
    ship = problem.vessels[vessel]
    *closed, current = history
    itinerary = [*closed, Visit(current.port, current.arrival, current.departure, list(current.operations))]
    ready = ship.open_at
    for step in steps:
        here, port = itinerary[-1], port_of(problem, step)
        if port != here.port:
            hours = float(problem.sailing.hours[vessel, here.port, port])
            # Without a leg the passage takes no time, and the checker reports it.
            hours = hours if hours < float("inf") else 0.0
            here.departure = next_departure(problem.ports[here.port].gate, ship.off_hire, ready, hours)
            arrival = next_open(problem.ports[port].gate, here.departure + hours)
            itinerary.append(Visit(port, arrival, arrival))
            ready = arrival + problem.ports[port].call_hours
        working, held = durations(problem, vessel, step)
        start = next_on_hire(ship.off_hire, max(step.start, ready), held)
        itinerary[-1].operations.append(_operation(problem, vessel, step, start, start + working, parcel_ids))
        ready = start + held
    last = itinerary[-1]
    last.departure = next_open(problem.ports[last.port].gate, ready if steps else last.departure)
    return itinerary


def _operation(
    problem: Problem,
    vessel: int,
    step: Step,
    start: float,
    end: float,
    parcel_ids: dict[tuple[int, int], str],
) -> Operation:
    holds = problem.vessels[vessel].compartments
    return Operation(
        action="load" if step.loads else "discharge",
        cargo=None if step.cargo == NONE else problem.cargoes[step.cargo].id,
        storage=None if step.storage == NONE else problem.storages[step.storage].id,
        parcel=parcel_ids.get((step.storage, step.parcel)),
        compartment=None if step.compartment == NONE else holds[step.compartment].id,
        quantity=max(0.0, float(step.quantity)),
        start=problem.clock.moment(start),
        end=problem.clock.moment(end),
    )


def route_of(problem: Problem, vessel: int, itinerary: Itinerary, opens_at: float) -> Route:
    """The stay at the open port is a call only if something happens there: work, or a wait to leave."""
    opening, *later = itinerary
    shown = itinerary if opening.operations or (later and opening.departure > opens_at) else later
    return Route(vessel=problem.vessels[vessel].id, calls=[_call(problem, visit) for visit in shown])


def _call(problem: Problem, visit: Visit) -> Call:
    return Call(
        port=problem.ports[visit.port].id,
        arrival=problem.clock.moment(visit.arrival),
        departure=problem.clock.moment(visit.departure),
        operations=visit.operations,
    )
