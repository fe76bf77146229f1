"""The best sizes for routes as they stand, by linear programming.

The search grows one job at a time. This weighs them against each other: where two share a hold, or one's
port time makes another late, or a shortage could be smaller. Each visit keeps its turn at a storage, and its
stretch of open hours and of hire.
"""

from bisect import bisect_left
from dataclasses import replace
from math import inf

from laycan.solver.model.draft import Draft
from laycan.solver.model.movement import next_departure, next_open
from laycan.solver.model.problem import Problem, Window
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Limits, Model, solve
from laycan.solver.search.tramp.kernel.drafts import Snapshot
from laycan.solver.search.tramp.kernel.jobs import Job
from laycan.solver.search.tramp.kernel.state import DISCHARGE, LIFTING, LOAD, NONE, PARCEL, State, Store

_SLACK = 1e-6


def with_best_sizes(problem: Problem, jobs: list[Job], state: State, seconds: float) -> Draft | None:
    """A feasible solution's draft with new sizes and starts, or None where none were found in time."""
    sizing = _Sizing(problem, jobs, state)
    solution = solve(sizing.model.program(), Limits(seconds=seconds))
    if solution.values is None:
        return None
    draft = Snapshot(problem, jobs, state)()
    for vessel in sizing.vessels:
        stops = [int(visit["stop"]) for visit in sizing.visits(vessel)][state.routes["aboard"][vessel] :]
        draft[vessel] = [
            replace(step, quantity=solution[sizing.size[stop >> 1]], start=solution[sizing.start[stop]])
            for step, stop in zip(draft[vessel], stops, strict=True)
        ]
    return draft


def _around(windows: tuple[Window, ...], moment: float) -> Window:
    """The open window that holds a moment."""
    return windows[bisect_left(windows, moment - _SLACK, key=lambda window: window.closes)]


def _between(off_hire: tuple[Window, ...], moment: float) -> Window:
    """The stretch of hire in which something starts at a moment."""
    opens = max((window.closes for window in off_hire if window.closes <= moment + _SLACK), default=-inf)
    return Window(opens, min((window.opens for window in off_hire if window.opens >= opens), default=inf))


class _Sizing:
    def __init__(self, problem: Problem, jobs: list[Job], state: State) -> None:
        self._problem, self._jobs, self._state = problem, jobs, state
        self.model = Model()
        self.size: dict[int, Linear] = {}
        self.start: dict[int, Linear] = {}
        self._planned: dict[int, float] = {}
        table = state.jobs
        open_to_change = (table["least"] < table["most"]) | (table["kind"] == PARCEL)
        self.vessels = sorted(set(table["vessel"][open_to_change].tolist()) - {NONE})
        for vessel in self.vessels:
            self._add_route(vessel)
        for pair, row in enumerate(state.pairs):
            carried = [job for job in range(row["first"], row["end"]) if job in self.size]
            if row["under_coa"]:
                liftings = [job for job in carried if jobs[job].kind == LIFTING]
                self.model.add(total(self.size[job] - jobs[job].size.nominal for job in liftings).equals(0))
            else:
                self._add_store(pair, LOAD, [job for job in carried if jobs[job].aboard == NONE])
                self._add_store(pair, DISCHARGE, carried)

    def visits(self, vessel: int) -> Table:
        return self._state.visits[vessel, 1 : self._state.routes["length"][vessel] + 1]

    def _add_route(self, vessel: int) -> None:
        ship, model = self._problem.vessels[vessel], self.model
        port, ready, was_ready, load = ship.open_port, Linear(constant=ship.open_at), ship.open_at, Linear()
        for visit in self.visits(vessel):
            index = int(visit["stop"])
            job = self._jobs[index >> 1]
            stop = job.discharge if index & 1 else job.load
            if not index & 1:
                self.size[index >> 1] = model.variable(job.size.least, job.size.most)
                model.earn(self.size[index >> 1] * job.margin)
            held = (
                Linear(constant=job.size.reserved)
                if job.size.reserved > job.size.most
                else self.size[index >> 1]
            )
            load = load - held if index & 1 else load + held
            if not index & 1:
                if job.aboard != NONE:
                    continue
                model.add(load <= ship.capacity)
            hire = _between(ship.off_hire, float(visit["start"]))
            start = self.start[index] = model.variable(max(stop.window.opens, hire.opens), stop.window.closes)
            self._planned[index] = float(visit["start"])
            model.add(
                start
                >= (ready if stop.port == port else self._sail(vessel, port, stop.port, ready, was_ready))
            )
            port, was_ready = stop.port, float(visit["end"])
            ready = start + float(stop.fixed_hours[vessel]) + held * stop.hours_per_unit
            if hire.closes < inf:
                model.add(ready <= hire.closes)

    def _sail(self, vessel: int, origin: int, port: int, ready: Linear, was_ready: float) -> Linear:
        """When the vessel can start work at the next port."""
        ports, off_hire = self._problem.ports, self._problem.vessels[vessel].off_hire
        hours = float(self._problem.sailing.hours[vessel, origin, port])
        departed = next_departure(ports[origin].gate, off_hire, was_ready, hours)
        if gate := ports[origin].gate:
            ready = self._waiting_for(ready, _around(gate, departed))
        if off_hire:
            hire = _between(off_hire, departed)
            ready = self._waiting_for(ready, Window(hire.opens, hire.closes - hours))
        ready = ready + hours
        if gate := ports[port].gate:
            ready = self._waiting_for(ready, _around(gate, next_open(gate, departed + hours)))
        return ready + ports[port].call_hours

    def _waiting_for(self, ready: Linear, window: Window) -> Linear:
        moment = self.model.variable(*window)
        self.model.add(moment >= ready)
        return moment

    def _add_store(self, pair: int, side: int, parcels: list[int]) -> None:
        """The rules of `kernel.stock`, for each slice on the side of the horizon where it now lies."""
        store, model, horizon = self._state.stores[pair, side], self.model, self._problem.horizon
        rate, spare, grace, need, known_at, setup, pace = (
            float(store[name])
            for name in ("rate", "spare", "grace", "need", "known_at", "setup_hours", "hours_per_unit")
        )
        by_horizon = spare + rate * (horizon - known_at)
        offsets = self._state.stops["offset"]
        end = Linear()
        for job in sorted(parcels, key=lambda job: offsets[2 * job + side]):
            offset, size, begins = end + self._lost(store), self.size[job], self.start[2 * job + side] + setup
            end, ends = offset + size, begins + size * pace
            was_offset = float(offsets[2 * job + side])
            was_end = was_offset + float(self._state.jobs["quantity"][job])
            if was_offset >= by_horizon or (was_end > by_horizon + _SLACK and not pace):
                model.add(begins >= horizon + (0.0 if pace else 0.01))
            else:
                model.add(offset <= (begins - known_at) * rate + spare)
                if was_end > by_horizon + _SLACK:
                    model.add(offset * pace + horizon - begins <= by_horizon * pace)
                else:
                    model.add(end <= by_horizon)
                    model.add(end <= (ends - known_at) * rate + spare)
            if was_offset >= need - _SLACK:
                model.add(offset >= need)
            else:
                model.add(offset >= (begins - known_at) * rate - grace)
                if rate * pace > 1 and was_end < need:
                    model.add(end >= (ends - known_at) * rate - grace)
                elif rate * pace > 1:
                    model.add(begins + (need - offset) * pace <= horizon)
        model.add(end + self._lost(store) >= need)

    def _lost(self, store: Store) -> Linear:
        if not store["priced"]:
            return Linear()
        lost = self.model.variable()
        self.model.pay(lost * float(store["price"]))
        return lost
