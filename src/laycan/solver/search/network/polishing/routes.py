"""One vessel in the linear program: its passages, its time, and what it has aboard."""

from bisect import bisect_left
from itertools import pairwise
from math import inf

from laycan.solver.model.draft import NONE
from laycan.solver.model.movement import last_open, next_departure, next_open
from laycan.solver.model.problem import Problem, Window
from laycan.solver.model.sailing import Choice
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model
from laycan.solver.search.network.polishing.work import Work, on_hire_spell
from laycan.solver.search.network.simulator.building_jobs import compartments_in
from laycan.solver.search.network.simulator.rows import TRACE
from laycan.solver.search.network.simulator.tables import Simulation, State


class Route:
    def __init__(self, model: Model, problem: Problem, sim: Simulation, state: State, v: int) -> None:
        self._model, self._problem, self._sim, self._state, self._v = model, problem, sim, state, v
        self._vessel, ship = problem.vessels[v], state.ships[v]
        self._chooses, self._cramped = bool(ship["ways"] >= 0), bool(ship["cramped"])
        self._port, self._ready, self._was_ready = (
            int(ship["port"]),
            Linear(constant=float(ship["ready"])),
            float(ship["ready"]),
        )
        self._aboard, self._had_aboard = Linear(constant=float(ship["aboard"])), float(ship["aboard"])
        holds = self._vessel.compartments
        self._products = [hold.product for hold in holds]
        self._contents = [Linear(constant=hold.quantity) for hold in holds]

    def add(self, works: list[Work]) -> None:
        for work in works:
            hours = self._stay(work) if work.port == self._port else self._sail(work)
            if idle := self._problem.port_fuel.idle.item(self._v, work.port):
                self._model.pay((work.start - self._ready - hours) * idle)
            self._stow(work)
            self._port, self._ready, self._was_ready = work.port, work.end, work.ended
        self._model.pay(self._ready * self._vessel.hire_per_hour)

    def _stay(self, work: Work) -> Linear:
        self._model.add(work.start >= self._ready)
        return Linear()

    def _sail(self, work: Work) -> Linear:
        """Returns the passage's hours."""
        model, off_hire = self._model, self._vessel.off_hire
        here, there = self._problem.ports[self._port], self._problem.ports[work.port]
        fastest = float(self._problem.sailing.hours[self._v, self._port, work.port])
        hours, entered = Linear(constant=fastest), -inf
        if self._chooses:
            entered = last_open(there.gate, float(work.operation["start"]) - there.call_hours)
            speeds = self._way(
                work.port, entered - next_departure(here.gate, off_hire, self._was_ready, fastest)
            )
            shares, fastest = [model.variable(0.0, 1.0) for _ in speeds], speeds[-1].hours
            model.add(total(shares).equals(1.0))
            model.pay(total(share * speed.cost for share, speed in zip(shares, speeds, strict=True)))
            hours = total(share * speed.hours for share, speed in zip(shares, speeds, strict=True))
        left = next_departure(here.gate, off_hire, self._was_ready, fastest)
        leaving, on_hire = _gate_window(here.gate, left), on_hire_spell(off_hire, left)
        entering = _gate_window(there.gate, max(entered, next_open(there.gate, left + fastest)))
        arrives_by = max(min(on_hire.closes, entering.closes), left + fastest)
        for leaves in (self._ready, max(leaving.opens, on_hire.opens)):
            if isinstance(leaves, Linear) or leaves > -inf:
                model.add(work.start >= total((hours, leaves, there.call_hours)))
                if arrives_by < inf:
                    model.add(hours + leaves <= arrives_by)
        if entering.opens > -inf:
            model.add(work.start >= entering.opens + there.call_hours)
        if leaving.closes < inf:
            model.add(self._ready <= max(leaving.closes, self._was_ready))
        self._hold_to(self._problem.most_aboard.item(self._v, work.port))
        return hours

    def _way(self, port: int, allowed: float) -> list[Choice]:
        """The speeds of the cheapest way in the hours allowed. What is aboard must go on suiting it."""
        aboard = self._had_aboard if self._had_aboard > 100 * TRACE else 0.0
        ways = self._problem.sailing.choices(self._v, (self._port, port), aboard)
        limits = self._problem.sailing.ways(self._v, aboard > 0).most_aboard[self._port, port]
        self._hold_to(limits[limits * (1 + 1e-9) >= aboard].min() if aboard else 0.0)
        return min(
            ways, key=lambda speeds: (max(speeds[-1].hours - allowed, 1e-5), _cost_within(speeds, allowed))
        )

    def _hold_to(self, most: float) -> None:
        if most < self._vessel.capacity and self._aboard.terms:
            self._model.add(self._aboard <= float(most))

    def _stow(self, work: Work) -> None:
        model, operation, sign = self._model, work.operation, 1.0 if work.loads else -1.0
        if (job := operation["job"]) == NONE:
            c, product = int(operation["compartment"]), work.product
            if product != self._products[c]:
                self._empty(c)
            capacity = self._vessel.compartments[c].capacity
            self._contents[c] = model.named(self._contents[c] + work.quantity * sign, 0.0, capacity)
            self._products[c] = product
        elif work.loads:
            sole = self._sim.jobs[job]["sole"]
            for c in range(len(self._contents)) if sole else compartments_in(int(operation["holds"])):
                self._empty(c)
        self._had_aboard += sign * (float(operation["quantity"]) if work.taken.terms else work.taken.constant)
        if self._cramped or self._chooses:
            most = self._sim.stays[self._v, work.port]["most_aboard"] if work.loads else inf
            self._aboard = model.named(self._aboard + work.taken * sign, -inf, most * (1 + 1e-12))

    def _empty(self, compartment: int) -> None:
        if self._contents[compartment].terms:
            self._model.add(self._contents[compartment] <= 0.0)


def _cost_within(speeds: list[Choice], allowed: float) -> float:
    costs = [speed.cost for speed in speeds if speed.hours <= allowed]
    for slow, fast in pairwise(speeds):
        if fast.hours < allowed < slow.hours:
            costs.append(
                fast.cost + (slow.cost - fast.cost) * (allowed - fast.hours) / (slow.hours - fast.hours)
            )
    return min(costs, default=speeds[-1].cost)


def _gate_window(gate: tuple[Window, ...] | None, moment: float) -> Window:
    """The window that `moment` lies in, give or take rounding."""
    if gate is None:
        return Window(-inf, inf)
    return gate[bisect_left(gate, moment - 1e-4, key=lambda window: window.closes)]
