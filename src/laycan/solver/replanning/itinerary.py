"""A vessel's calls in a problem's indices and hours: the form in which history and a draft are joined."""

from dataclasses import dataclass, field, replace

from laycan.solver.model.draft import NONE, Step
from laycan.solver.model.movement import next_departure, next_open, next_start
from laycan.solver.model.plan import Call, Operation, Passage, Route
from laycan.solver.model.problem import Problem
from laycan.solver.model.sailing import Choice
from laycan.solver.replanning.passage_choice import cheapest_in_time

# A share of what a vessel has had aboard that is only rounding.
_EMPTY = 1e-6


@dataclass
class Visit:
    """One call. An itinerary's first is the stay at the open port.

    `passage` has the way and speed that led to it. In history, it and `settled` have the prices that held.
    """

    port: int
    arrival: float
    departure: float
    operations: list[Operation] = field(default_factory=list)
    passage: Passage | None = None
    settled: Call | None = None


Itinerary = list[Visit]


def durations(problem: Problem, vessel: int, step: Step) -> tuple[float, float]:
    """How long the operation takes, and how long the vessel is held for it."""
    if step.cargo == NONE:
        storage = problem.storages[step.storage]
        fixed = storage.setup_hours + storage.transfer_hours
        per_unit, reserved = storage.hours_per_unit, step.reserved_quantity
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
    itinerary = [*closed, replace(current, operations=list(current.operations))]
    ready, aboard = ship.open_at, _opening_load(problem, vessel)
    trace = _EMPTY * max(1.0, min(ship.capacity, aboard + sum(step.quantity for step in steps)))
    for step in steps:
        here, port = itinerary[-1], port_of(problem, step)
        if port != here.port:
            laden_with = aboard if aboard > trace else 0.0
            choice = cheapest_in_time(
                problem, vessel, (here.port, port), laden_with, ready, _due(problem, step)
            )
            hours = choice.hours
            here.departure = next_departure(problem.ports[here.port].gate, ship.off_hire, ready, hours)
            arrival = next_open(problem.ports[port].gate, here.departure + hours)
            itinerary.append(Visit(port, arrival, arrival, passage=passage_by(choice)))
            ready = arrival + problem.ports[port].call_hours
        working, held = durations(problem, vessel, step)
        start = next_start(ship.off_hire, problem.slot_hours, max(step.start, ready), held)
        itinerary[-1].operations.append(_operation(problem, vessel, step, start, start + working, parcel_ids))
        ready, aboard = start + held, aboard + (step.quantity if step.loads else -step.quantity)
    last = itinerary[-1]
    last.departure = next_open(problem.ports[last.port].gate, ready if steps else last.departure)
    return itinerary


def passage_by(choice: Choice) -> Passage | None:
    """None where there was nothing to choose."""
    return (
        Passage(speed_knots=choice.knots, via=list(choice.via))
        if choice.knots or choice.via or choice.cost
        else None
    )


def _opening_load(problem: Problem, vessel: int) -> float:
    if "passage_choice" not in problem.features:
        return 0.0
    return (
        sum(hold.quantity for hold in problem.vessels[vessel].compartments)
        + sum(cargo.size.nominal for cargo in problem.cargoes if cargo.aboard == vessel)
        + sum(parcel.quantity for pair in problem.pairs for parcel in pair.aboard if parcel.vessel == vessel)
    )


def _due(problem: Problem, step: Step) -> float:
    """Its start; or sooner, where a laycan is shorter than the buffer that is to be kept before it closes."""
    if step.cargo == NONE or not problem.buffer_hours:
        return step.start
    cargo = problem.cargoes[step.cargo]
    opens, closes = (cargo.load if step.loads else cargo.discharge).window
    return min(step.start, closes - problem.buffer_hours) if step.start <= opens + 1e-6 else step.start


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
        parcel=parcel_ids.get((problem.pair_of(step), step.parcel)) if step.parcel != NONE else None,
        compartment=None if step.compartment == NONE else holds[step.compartment].id,
        compartments=[holds[hold].id for hold in step.compartments]
        if step.compartments and len(holds) > 1
        else None,
        quantity=max(0.0, float(step.quantity)),
        start=problem.clock.moment(start),
        end=problem.clock.moment(end),
    )


def route_of(
    problem: Problem, vessel: int, itinerary: Itinerary, opens_at: float, baseline: Route | None
) -> Route:
    """The stay at the open port is a call only if something happens there: work, or a wait to leave."""
    opening, *later = itinerary
    shown = itinerary if opening.operations or (later and opening.departure > opens_at) else later
    calls = [_call(problem, visit) for visit in shown]
    return Route(
        vessel=problem.vessels[vessel].id, calls=calls, day_rates=baseline.day_rates if baseline else None
    )


def _call(problem: Problem, visit: Visit) -> Call:
    return Call(
        port=problem.ports[visit.port].id,
        arrival=problem.clock.moment(visit.arrival),
        departure=problem.clock.moment(visit.departure),
        passage=visit.passage,
        operations=visit.operations,
        cost=visit.settled.cost if visit.settled else None,
        emissions_cost=visit.settled.emissions_cost if visit.settled else None,
    )
