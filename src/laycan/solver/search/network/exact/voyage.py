"""One vessel's calls in order, with the passages between them."""

from collections.abc import Sequence
from dataclasses import dataclass

from laycan.solver.model.problem import Problem, Window
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model, Solution
from laycan.solver.search.mip.proving.timing import pass_gate, passage_cost, passage_hours, stay_on_hire
from laycan.solver.search.mip.proving.transfers import ALWAYS
from laycan.solver.search.mip.rounding import in_time

Leg = tuple[int, int]


@dataclass
class Call:
    """`at[port]` is on where the call is made there. Work fits between `ready` and `done`."""

    at: dict[int, Linear]
    legs: dict[Leg, Linear]
    earliest: dict[int, float]
    ready: Linear
    done: Linear

    @property
    def made(self) -> Linear:
        return total(self.at.values())


class Voyage:
    """`calls[0]` is the stay at the open port. Each later call is at one of its `ports`, or is not made."""

    def __init__(self, model: Model, problem: Problem, vessel: int, ports: Sequence[Sequence[int]]) -> None:
        self.model, self.problem, self.vessel = model, problem, vessel
        self.hours = passage_hours(problem, vessel)
        ship = problem.vessels[vessel]
        opens = min(ship.open_at, problem.horizon)
        ready, done = Linear(constant=opens), model.variable(opens, problem.horizon)
        self.calls = [Call({ship.open_port: ALWAYS}, {}, {ship.open_port: ship.open_at}, ready, done)]
        for candidates in ports:
            self.calls.append(self._sail_on(self.calls[-1], candidates))

    def cost(self, origin: int, destination: int) -> float:
        return passage_cost(self.problem, self.vessel, origin, destination)

    def _sail_on(self, last: Call, candidates: Sequence[int]) -> Call:
        model, horizon = self.model, self.problem.horizon
        arrivals = {
            (origin, port): earliest + float(self.hours[origin, port])
            for origin, earliest in last.earliest.items()
            for port in candidates
            if port != origin and in_time(earliest + self.hours[origin, port], horizon)
        }
        legs = {leg: model.binary() for leg in arrivals}
        ports = sorted({port for _, port in legs})
        at = {
            p: model.named(total(x for (_, to), x in legs.items() if to == p), 0, 1, integer=True)
            for p in ports
        }
        earliest = {p: min(moment for (_, to), moment in arrivals.items() if to == p) for p in ports}
        opens = self.calls[0].ready.constant
        call = Call(at, legs, earliest, model.variable(opens, horizon), model.variable(opens, horizon))
        model.pay(total(self.cost(*leg) * sails for leg, sails in legs.items()))
        self._time_passage(last, call)
        return call

    def _time_passage(self, last: Call, call: Call) -> None:
        model, problem = self.model, self.problem
        span = Window(self.calls[0].ready.constant, problem.horizon)
        leaves, reaches, enters = (model.variable(*span) for _ in range(3))
        leaving = {
            port: total(x for (origin, _), x in call.legs.items() if origin == port) for port in last.at
        }
        for port, leaves_from in leaving.items():
            model.add(leaves_from <= last.at[port])
        sailing = total(
            float(problem.sailing.hours[self.vessel, a, b]) * x for (a, b), x in call.legs.items()
        )
        model.add(leaves >= last.done)
        model.add(reaches.equals(leaves + sailing))
        model.add(enters >= reaches)
        model.add(
            call.ready.equals(enters + total(problem.ports[p].call_hours * x for p, x in call.at.items()))
        )
        model.add(call.done >= call.ready)
        pass_gate(model, leaves, [(x, problem.ports[p].gate) for p, x in leaving.items()], span)
        pass_gate(model, enters, [(x, problem.ports[p].gate) for p, x in call.at.items()], span)
        stay_on_hire(model, problem.vessels[self.vessel].off_hire, call.made, leaves, reaches)

    def route(self, solution: Solution) -> tuple[int, ...]:
        """The ports called after the open port."""
        return tuple(
            port for call in self.calls[1:] for port, there in call.at.items() if solution[there] > 0.5
        )
