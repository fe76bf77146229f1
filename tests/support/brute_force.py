"""The best plan of a tiny scenario of cargoes, by trying every route. It shares no code with a search.

It reads the scenario's own data, and knows the fields that `generate_awkward` uses.
"""

import math
from typing import NamedTuple

from laycan.solver.model.draft import Step
from laycan.solver.model.timeline import Timeline

ROUNDING = 1e-7


class Found(NamedTuple):
    """`draft` is None where nothing is feasible. Only where `complete` can no plan be better."""

    profit: float
    draft: list | None
    complete: bool
    carriable: frozenset = frozenset()


class Ship:
    """How one vessel moves, and what its time and its last port are worth."""

    def __init__(self, scenario, vessel):
        timeline = Timeline(scenario)
        self.vessel, self.open_at, self.off_hire = vessel, timeline.open_at(vessel), timeline.off_hire(vessel)
        self.ports = {port.id: port for port in scenario.ports}
        self.gates = {port.id: timeline.gate(port) or [(0, math.inf)] for port in scenario.ports}
        self.legs = {
            ends: leg for leg in scenario.legs for ends in ((leg.from_, leg.to), (leg.to, leg.from_))
        }
        self.fuel_price = sum(fuel.price_per_tonne for fuel in scenario.fuels or ())

    def ways_to(self, port, here, now, laden):
        """When it is ready to work at `port` and what getting there costs, at each listed speed."""
        if port == here:
            return [(now, 0.0)]
        if not self.vessel.may_call(self.ports[port]):
            return []
        call, ways = self.ports[port], []
        for hours, cost in self._passages(self.legs[here, port], laden):
            leaves = now
            while (later := self.on_hire(self._open(here, leaves), hours)) > leaves:
                leaves = later
            ways.append((self._open(port, leaves + hours) + call.call_hours, cost + call.call_cost))
        return ways

    def on_hire(self, start, hours):
        for opens, closes in self.off_hire:
            if start < closes and start + hours > opens + ROUNDING:
                start = closes
        return start

    def worth_of_ending(self, port, now):
        off_hire = sum(max(0, min(now, closes) - max(self.open_at, opens)) for opens, closes in self.off_hire)
        hire = (self.vessel.hire_per_day or 0) * (now - self.open_at - off_hire) / 24
        return (self.ports[port].end_value or 0) - hire

    def _open(self, port, now):
        return next(max(now, opens) for opens, closes in self.gates[port] if now <= closes + ROUNDING)

    def _passages(self, leg, laden):
        burns = [(self.vessel.speed_knots, 0)]
        if speeds := self.vessel.speeds:
            burns = [(s.knots, s.laden_fuel_per_day if laden else s.ballast_fuel_per_day) for s in speeds]
        if leg.hours is not None:
            # Such a leg burns as the slowest speed does.
            return [(leg.hours, leg.cost + leg.hours / 24 * min(burns)[1] * self.fuel_price)]
        daily = [(leg.distance_nm / knots, tonnes * self.fuel_price) for knots, tonnes in burns]
        return [(hours, hours / 24 * (fuel + self.vessel.cost_per_sailing_day)) for hours, fuel in daily]


def best_for_cargoes(scenario):
    """With a choice of speeds it tries only those listed, so that a better plan may exist."""
    cargoes = scenario.cargoes
    plans, carriable = {frozenset(): (0.0, [])}, set()
    for vessel in scenario.vessels:
        routes, joined = _best_routes(scenario, Ship(scenario, vessel)), {}
        carriable.update(cargoes[c].id for carried in routes for c in carried)
        for taken, (profit, draft) in plans.items():
            for carried, (more, steps) in routes.items():
                if not taken & carried and profit + more > joined.get(taken | carried, (-math.inf,))[0]:
                    joined[taken | carried] = profit + more, [*draft, list(steps)]
        plans = joined

    def cost_of_leaving(cargo):
        return 0 if cargo.kind == "spot" else math.inf if cargo.relet_cost is None else cargo.relet_cost

    profit, draft = max(
        (
            (profit - sum(cost_of_leaving(cargo) for c, cargo in enumerate(cargoes) if c not in taken), draft)
            for taken, (profit, draft) in plans.items()
        ),
        key=lambda plan: plan[0],
    )
    complete = not any(vessel.speeds for vessel in scenario.vessels)
    return Found(profit, draft if profit > -math.inf else None, complete, frozenset(carriable))


def _best_routes(scenario, ship):
    """For each set of cargoes that the vessel can carry, the most it can make of them, and how."""
    timeline, cargoes, vessel = Timeline(scenario), scenario.cargoes, ship.vessel
    stops = {
        (c, loads): (port, *timeline.window(window, port), 24 * cargo.quantity / rate if rate else 0)
        for c, cargo in enumerate(cargoes)
        if vessel.id in (cargo.allowed_vessels or [vessel.id])
        for loads, port, window, rate in (
            (True, cargo.load_port, cargo.load_window, cargo.load_per_day),
            (False, cargo.discharge_port, cargo.discharge_window, cargo.discharge_per_day),
        )
    }
    best, seen = {}, {}

    def fits(aboard):
        alone = len(aboard) == 1 or not any(cargoes[c].sole_cargo for c in aboard)
        return alone and sum(cargoes[c].quantity for c in aboard) <= vessel.capacity + ROUNDING

    def extend(here, now, profit, loaded, aboard, steps):
        # To be in the same state no later and no poorer is never worse.
        rivals = seen.setdefault((here, loaded, aboard), [])
        if any(then <= now and made >= profit for then, made in rivals):
            return
        rivals.append((now, profit))
        if (
            not aboard
            and (total := profit + ship.worth_of_ending(here, now)) > best.get(loaded, (-math.inf,))[0]
        ):
            best[loaded] = total, steps
        for (c, loads), (port, opens, closes, hours) in stops.items():
            if not ((c not in loaded and fits(aboard | {c})) if loads else c in aboard):
                continue
            for ready, cost in ship.ways_to(port, here, now, bool(aboard)):
                start = ship.on_hire(max(ready, opens), hours)
                if start <= min(closes, timeline.horizon) + ROUNDING:
                    made = profit - cost + (0 if loads else cargoes[c].freight or 0)
                    step = Step(loads, cargoes[c].quantity, start, cargo=c)
                    extend(port, start + hours, made, loaded | {c}, aboard ^ {c}, (*steps, step))

    extend(vessel.open_port, ship.open_at, 0.0, frozenset(), frozenset(), ())
    return best
