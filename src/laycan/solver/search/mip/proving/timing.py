"""Port hours and off-hire, as constraints."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Problem, Window
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Floats, Model
from laycan.solver.search.mip.rounding import in_time

Gate = tuple[Window, ...] | None
_DAY = 24.0
_SAME_MOMENT = 1e-9


class _Routine(NamedTuple):
    """A window, and the number of following days on which it comes again."""

    opens: float
    closes: float
    repeats: int


def pass_gate(model: Model, moment: Linear, choices: Iterable[tuple[Linear, Gate]], span: Window) -> None:
    """`moment` lies in the gate of the choice that is switched on (at most one), if within `span`.

    A run of like days takes one binary and a shared day number, instead of a binary for each day.
    """
    gated = [
        (switch, gate) for switch, gate in choices if gate is not None and (switch.terms or switch.constant)
    ]
    if not gated:
        return
    picks: list[tuple[Linear, _Routine]] = []
    for switch, gate in gated:
        routines = _routines(gate, span)
        flags = [switch] if len(routines) == 1 else [model.binary() for _ in routines]
        if len(routines) != 1:
            model.add(total(flags).equals(switch))
        picks += zip(flags, routines, strict=True)
    day = model.variable(0, max((routine.repeats for _, routine in picks), default=0), integer=True)
    ungated = 1 - total(switch for switch, _ in gated)
    earliest, latest = model.span(moment)
    model.add(day <= total(flag * routine.repeats for flag, routine in picks))
    model.add(
        moment >= _DAY * day + total(flag * routine.opens for flag, routine in picks) + earliest * ungated
    )
    model.add(
        moment <= _DAY * day + total(flag * routine.closes for flag, routine in picks) + latest * ungated
    )


def _routines(gate: tuple[Window, ...], span: Window) -> list[_Routine]:
    routines: list[_Routine] = []
    for opens, closes in gate:
        if not (in_time(span.opens, closes) and in_time(opens, span.closes)):
            continue
        for index, routine in enumerate(routines):
            shift = _DAY * (routine.repeats + 1)
            if abs(routine.opens + shift - opens) + abs(routine.closes + shift - closes) < _SAME_MOMENT:
                routines[index] = routine._replace(repeats=routine.repeats + 1)
                break
        else:
            routines.append(_Routine(opens, closes if closes < inf else max(opens, span.closes), 0))
    return routines


def stay_on_hire(
    model: Model, off_hire: Iterable[Window], switch: Linear, begins: Linear, ends: Linear
) -> None:
    """Where `switch` is on, the activity ends before each window or begins after it."""
    for window in off_hire:
        if model.span(begins)[0] < window.closes and model.span(ends)[1] > window.opens:
            after = model.binary()
            model.add(after <= switch)
            model.add_if(after, begins >= window.closes)
            model.add_if(switch - after, ends <= window.opens)


def passage_hours(problem: Problem, vessel: int) -> Floats:
    """From leaving one port to being ready for work at another; infinite where the vessel may not call."""
    hours: Floats = problem.sailing.hours[vessel] + np.array([port.call_hours for port in problem.ports])
    hours[:, ~problem.may_call[vessel]] = inf
    np.fill_diagonal(hours, 0.0)
    return hours


def passage_cost(problem: Problem, vessel: int, origin: int, destination: int) -> float:
    """With the call at its end."""
    port, fuel = problem.ports[destination], problem.port_fuel.working[vessel, destination]
    return float(problem.sailing.cost[vessel, origin, destination] + port.call_cost + port.call_hours * fuel)


def quickest(hours: Floats, by_way_of: Iterable[int]) -> Floats:
    """A lower limit on the time between ports that holds where the triangle inequality does not."""
    for port in by_way_of:
        hours = np.minimum(hours, hours[:, port, None] + hours[None, port, :])
    return hours
