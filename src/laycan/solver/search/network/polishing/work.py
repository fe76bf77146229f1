"""One operation in the linear program."""

from math import inf
from typing import Any, NamedTuple

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Problem, Window
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model
from laycan.solver.search.network.simulator.building_jobs import compartments_in
from laycan.solver.search.network.simulator.tables import Simulation, State

Fields = dict[str, Any]


def plain(table: Table) -> list[Fields]:
    """Its rows in Python's own numbers, which are several times quicker to work with than NumPy's."""
    return [dict(zip(table.dtype.names or (), row, strict=True)) for row in table.tolist()]


class Work(NamedTuple):
    operation: Fields  # as it was in the schedule
    port: int
    product: int
    loads: bool
    start: Linear
    quantity: Linear
    taken: Linear  # the room that it takes or frees
    end: Linear  # when the vessel is free again
    ended: float  # and was, in the schedule


def on_hire_spell(off_hire: tuple[Window, ...], moment: float) -> Window:
    opens = max((window.closes for window in off_hire if window.closes <= moment + 1e-6), default=-inf)
    return Window(
        opens, min((window.opens for window in off_hire if window.closes > moment + 1e-6), default=inf)
    )


class Works:
    """Adds each operation's variables to the model, with its window and the costs that are its alone."""

    def __init__(self, model: Model, problem: Problem, sim: Simulation, state: State, token: float) -> None:
        self._model, self._problem, self._sim, self._state, self._token = model, problem, sim, state, token
        self.tanks = plain(state.tanks)
        self._jobs = plain(sim.jobs)
        self._sizes: dict[int, Linear] = {}

    def of(self, operations: Table) -> list[Work]:
        works = [self._work(operation) for operation in plain(operations)]
        jobs = self._sim.jobs
        for pair in range(len(self._problem.pairs)):
            liftings = [
                job for job in self._sizes if jobs[job]["pair"] == pair and jobs[job]["programme"] != NONE
            ]
            if liftings and len(liftings) == jobs[liftings[0]]["liftings"]:
                self._model.add(
                    total(map(self._sizes.__getitem__, liftings)).equals(jobs["nominal"][liftings].sum())
                )
        return works

    def _work(self, operation: Fields) -> Work:
        model, problem, v, job = self._model, self._problem, operation["vessel"], operation["job"]
        tank, vessel, started = (
            self.tanks[operation["storage"]],
            problem.vessels[v],
            operation["start"],
        )
        loads, per_unit = tank["supplies"], tank["hours_per_unit"]
        fixed_hours, window = (
            float(tank["setup_hours"] + tank["transfer_hours"]),
            Window(0.0, problem.horizon),
        )
        taken = quantity = self._quantity(operation)
        took = operation["quantity"]
        if job != NONE:
            end, terms = "load" if loads else "discharge", self._jobs[job]
            window = Window(float(terms[f"{end}_opens"]), float(terms[f"{end}_closes"]))
            fixed_hours += float(self._sim.handling[job, v][f"{end}_hours"])
            if terms["reserved"] > took:
                took = float(terms["reserved"])
                taken = Linear(constant=took)
        on_hire = on_hire_spell(vessel.off_hire, started)
        opens = min(max(tank["open_from"], vessel.open_at, on_hire.opens, window.opens), started)
        start = model.variable(
            *((started, started) if problem.slot_hours else (opens, max(window.closes, started)))
        )
        free = total((start, taken * per_unit, fixed_hours))
        if on_hire.closes < inf:
            model.add(free <= on_hire.closes)
        if problem.buffer_hours:
            short = model.variable()
            model.pay(short * float(self._sim.tally["buffer_price"]))
            model.add(start + problem.buffer_hours - short <= window.closes)
        fuel = (problem.port_fuel.working if loads else problem.port_fuel.discharging).item(v, tank["port"])
        if unit_cost := tank["unit_cost"] + fuel * per_unit:
            model.pay(quantity * unit_cost)
        return Work(
            operation,
            tank["port"],
            tank["product"],
            loads,
            start,
            quantity,
            taken,
            free,
            started + fixed_hours + per_unit * took,
        )

    def _quantity(self, operation: Fields) -> Linear:
        vessel, job = self._problem.vessels[operation["vessel"]], operation["job"]
        if job == NONE:
            capacity = vessel.compartments[operation["compartment"]].capacity
            if vessel.full_cargoes:
                return Linear(constant=operation["quantity"])
            return self._model.variable(self._token * capacity, capacity)
        if job not in self._sizes:
            terms, holds = self._jobs[job], compartments_in(operation["holds"])
            room = sum(vessel.compartments[hold].capacity for hold in holds) or vessel.capacity
            self._sizes[job] = self._model.variable(
                terms["least"], max(min(terms["most"], room), terms["least"])
            )
            self._model.earn(self._sizes[job] * terms["freight"])
        return self._sizes[job]
