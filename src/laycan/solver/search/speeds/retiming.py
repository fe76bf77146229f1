"""The best speeds and ways for a finished draft. A search that sails at the fastest calls this last."""

from dataclasses import dataclass, replace

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem, Window
from laycan.solver.replanning.itinerary import durations, port_of
from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.jit.tables import Index, Row, Table, sparse_table
from laycan.solver.search.speeds.branching import best_timing
from laycan.solver.search.speeds.building import problem_tables, working_space
from laycan.solver.search.speeds.chain import add_operation, begin, close
from laycan.solver.search.speeds.leeway import start_windows
from laycan.solver.search.speeds.tables import FULL_EFFORT, IMPOSSIBLE, Timing

# A share of a vessel's capacity that is only rounding.
_EMPTY = 1e-9
# A vessel that has slowed down leaves more time at the berth to the one before it.
_PASSES_WITH_BERTHS = 3


class Operation(Row):
    aboard: float  # before it
    hours: float
    opens: float
    closes: float
    start: float
    port: Index


@dataclass(frozen=True, eq=False)
class _Route(Timing):
    operations: Table


def retimed(problem: Problem, draft: Draft) -> Draft:
    """The same operations and quantities, at the starts that cost least in fuel, tolls and hire.

    Windows, stock limits and turns at berths hold no worse than they did. A route that is late stays as
    it is, and so does a draft on slots.
    """
    if "passage_choice" not in problem.features or problem.slot_hours:
        return draft
    tables, longest = problem_tables(problem), max(map(len, draft), default=0)
    space = working_space(tables["ways"], tables["conditions"], longest)
    route = _Route(**tables, **space, operations=sparse_table((longest,), Operation))
    for _ in range(_PASSES_WITH_BERTHS if "berths" in problem.features else 1):
        windows = start_windows(problem, draft)
        draft = [
            _retimed(problem, route, vessel, steps, windows[vessel]) for vessel, steps in enumerate(draft)
        ]
    return draft


def _retimed(
    problem: Problem, route: _Route, vessel: int, steps: list[Step], windows: list[Window]
) -> list[Step]:
    aboard, trace = _opening_load(problem, vessel), _EMPTY * problem.vessels[vessel].capacity
    for index, (step, window) in enumerate(zip(steps, windows, strict=True)):
        hours = durations(problem, vessel, step)[1]
        route.operations[index] = (
            aboard if aboard > trace else 0.0,
            hours,
            *window,
            step.start,
            port_of(problem, step),
        )
        aboard += step.quantity if step.loads else -step.quantity
    _time_operations(route, vessel, len(steps), problem.buffer_hours)
    starts = route.operations["start"].tolist()
    return [replace(step, start=start) for step, start in zip(steps, starts, strict=False)]


def _opening_load(problem: Problem, vessel: int) -> float:
    parcels = sum(each.quantity for pair in problem.pairs for each in pair.aboard if each.vessel == vessel)
    cargoes = sum(cargo.size.nominal for cargo in problem.cargoes if cargo.aboard == vessel)
    return parcels + cargoes + sum(hold.quantity for hold in problem.vessels[vessel].compartments)


@kernel
def _time_operations(route: _Route, vessel: int, count: int, buffer: float) -> None:
    begin(route, vessel)
    for index in range(count):
        step = route.operations[index]
        event = add_operation(route, step.port, step.aboard, step.hours, step.opens, step.closes)
        event.due = step.closes - buffer
    if close(route) == NONE:
        best_timing(route, FULL_EFFORT, IMPOSSIBLE)
        for index in range(1, route.chain.events):
            if route.events[index].operation > route.events[index - 1].operation:
                route.operations[route.events[index].operation - 1].start = route.events[index].start
