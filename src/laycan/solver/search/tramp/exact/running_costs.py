"""Fuel in port, hire, and the value of where a vessel ends."""

from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.tramp.exact.routing import Routing
from laycan.solver.search.tramp.exact.tasks import Task


def pay_running_costs(routing: Routing, quantities: dict[Task, Linear]) -> None:
    problem = routing.problem
    for task, quantity in quantities.items():
        _pay_fuel(routing, task, quantity)
    for arc, used in routing.used.items():
        if arc.head is None:
            routing.model.earn(problem.ports[arc.origin].end_value * used)
        elif arc.tail is None:
            routing.model.pay(problem.vessels[arc.vessel].cost_if_used * used)
    for vessel, ship in enumerate(problem.vessels):
        if ship.hire_per_hour:
            routing.model.pay(ship.hire_per_hour * _hours_on_hire(routing, vessel, quantities))


def _pay_fuel(routing: Routing, task: Task, quantity: Linear) -> None:
    model, fuel, by = routing.model, routing.problem.port_fuel, routing.by[task]
    model.pay(total(does * (fuel.working[v, task.port] * task.fixed_hours[v]) for v, does in by.items()))
    per_unit = (fuel.working if task.loads else fuel.discharging)[:, task.port] * task.hours_per_unit
    if per_unit.any():
        shares = {v: model.variable(0, task.size.most) for v in by}
        model.add(total(shares.values()).equals(quantity))
        for v, share in shares.items():
            model.add(share <= task.size.most * by[v])
            model.pay(share * per_unit[v])


def _hours_on_hire(routing: Routing, vessel: int, quantities: dict[Task, Linear]) -> Linear:
    model, ship = routing.model, routing.problem.vessels[vessel]
    ends = {
        task: routing.start[task] + task.fixed_hours[vessel] + task.hours_per_unit * quantity
        for task, quantity in quantities.items()
        if vessel in routing.by[task]
    }
    last = model.variable(ship.open_at, max([ship.open_at, *(model.span(end)[1] for end in ends.values())]))
    for task, end in ends.items():
        model.add_if(routing.by[task][vessel], last >= end)
    hours = last - ship.open_at
    for opens, closes in ship.off_hire:
        if ship.open_at < closes:
            is_past = model.binary()
            model.add_if(is_past, last >= closes)
            hours -= (closes - max(opens, ship.open_at)) * is_past
    return hours
