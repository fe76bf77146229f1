"""The best sizes for routes as they stand, by linear programming.

The search grows one job at a time. This weighs them against each other: where two share a hold, or one's
port time makes another late, or a shortage could be smaller. Each visit keeps its turn at a storage and its
stretch of open hours and of hire, and each passage its way.
"""

from bisect import bisect_left
from dataclasses import replace
from math import inf
from operator import mul

from laycan.solver.model.draft import Draft
from laycan.solver.model.movement import next_departure, next_open
from laycan.solver.model.problem import Problem, Window
from laycan.solver.model.sailing import Choice
from laycan.solver.replanning.passage_choice import cheapest_in_time
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Limits, Model, solve
from laycan.solver.search.tramp.auto.stock_lp import StockLimits, Transfer
from laycan.solver.search.tramp.kernel.drafts import Snapshot
from laycan.solver.search.tramp.kernel.jobs import Job
from laycan.solver.search.tramp.kernel.state import DISCHARGE, LIFTING, LOAD, NONE, PARCEL, State

_SLACK = 1e-6
# A figure as a variable, and as it now is.
_AndNow = tuple[Linear, float]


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
        ship, model, calls = self._problem.vessels[vessel], self.model, self._state.calls[vessel]
        port, ready, was_ready, load = ship.open_port, Linear(constant=ship.open_at), ship.open_at, Linear()
        was_aboard = 0.0
        for visit in self.visits(vessel):
            index = int(visit["stop"])
            job = self._jobs[index >> 1]
            stop = job.discharge if index & 1 else job.load
            if not index & 1:
                self.size[index >> 1] = model.variable(job.size.least, job.size.most)
                model.earn(self.size[index >> 1] * job.margin)
            size = self.size[index >> 1]
            held = Linear(constant=job.size.reserved) if job.size.reserved > job.size.most else size
            if index & 1 or job.aboard == NONE:
                self._planned[index] = float(visit["start"])
                if stop.port != port:
                    aboard = was_aboard if was_aboard > _SLACK else 0.0
                    ready = self._sail(vessel, (port, stop.port), (load, aboard), (ready, was_ready), index)
                ready = self._work(vessel, index, ready, held)
                port, was_ready = stop.port, float(visit["start"] + visit["hours"])
                model.pay(
                    size * (stop.hours_per_unit * calls["discharging" if index & 1 else "working"][port])
                )
            load, was_aboard = load - held if index & 1 else load + held, float(visit["load"])
            if not index & 1 and job.aboard == NONE:
                model.add(load <= ship.capacity)
        model.pay(ready * ship.hire_per_hour)

    def _work(self, vessel: int, index: int, ready: Linear, held: Linear) -> Linear:
        """When the operation ends."""
        job, model = self._jobs[index >> 1], self.model
        stop = job.discharge if index & 1 else job.load
        hire = _between(self._problem.vessels[vessel].off_hire, self._planned[index])
        closes = stop.window.closes - (0.0 if job.kind == PARCEL else self._in_hand(index))
        start = self.start[index] = model.variable(max(stop.window.opens, hire.opens), closes)
        model.add(start >= ready)
        model.pay((start - ready) * self._state.calls["idle"][vessel, stop.port])
        end = start + float(stop.fixed_hours[vessel]) + held * stop.hours_per_unit
        if hire.closes < inf:
            model.add(end <= hire.closes)
        return end

    def _sail(self, vessel: int, leg: tuple[int, int], aboard: _AndNow, ready: _AndNow, stop: int) -> Linear:
        """When the vessel can start work at the next port."""
        origin, port = (self._problem.ports[end] for end in leg)
        off_hire, (moment, was_ready) = self._problem.vessels[vessel].off_hire, ready
        choice = cheapest_in_time(self._problem, vessel, leg, aboard[1], was_ready, self._planned[stop])
        hours = self._passage(vessel, leg, aboard, choice)
        departed = next_departure(origin.gate, off_hire, was_ready, choice.hours)
        if origin.gate:
            moment = self._waiting_for(moment, _around(origin.gate, departed))
        if off_hire:
            hire = _between(off_hire, departed)
            moment = self._waiting_for(moment, hire)
            if hire.closes < inf:
                self.model.add(moment + hours <= hire.closes)
        moment = moment + hours
        if port.gate:
            moment = self._waiting_for(
                moment, _around(port.gate, next_open(port.gate, departed + choice.hours))
            )
        return moment + port.call_hours

    def _passage(self, vessel: int, leg: tuple[int, int], aboard: _AndNow, choice: Choice) -> Linear:
        """Its hours, by the way that it now takes, at any mix of speeds."""
        if not self._state.totals["timed"]:
            return Linear(constant=choice.hours)
        problem, model, (load, was_aboard) = self._problem, self.model, aboard
        ways = problem.sailing.ways(vessel, was_aboard > 0)
        way = [problem.sailing.chart.vias[via] for via in ways.via[leg]].index(choice.via)
        if (most := min(*problem.most_aboard[vessel, leg], ways.most_aboard[leg][way])) < inf and load.terms:
            model.add(load <= float(most))
        hours, cost = (table[way].tolist() for table in ways.curves(leg))
        shares = [model.variable() for _ in hours]
        model.add(total(shares).equals(1))
        model.pay(total(map(mul, shares, cost)))
        return total(map(mul, shares, hours))

    def _waiting_for(self, ready: Linear, window: Window) -> Linear:
        moment = self.model.variable(*window)
        self.model.add(moment >= ready)
        return moment

    def _add_store(self, pair: int, side: int, parcels: list[int]) -> None:
        state = self._state
        transfers = [
            Transfer(
                self.size[job],
                self.start[stop],
                float(state.jobs["quantity"][job]),
                self._planned[stop],
                float(state.stops["offset"][stop]),
                self._in_hand(stop),
            )
            for job in parcels
            for stop in [2 * job + side]
        ]
        StockLimits(self.model, state.stores[pair, side], state.spells, self._problem.horizon).add(transfers)

    def _in_hand(self, stop: int) -> float:
        terms = self._state.stops[stop]
        return float(max(0.0, min(terms["buffer"], terms["due"] - self._planned[stop])))
