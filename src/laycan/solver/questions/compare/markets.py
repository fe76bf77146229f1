"""A scenario as it might have been: another end to its horizon, and another spot market."""

import random
from collections.abc import Iterator

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Problem
from laycan.solver.model.scenario import Cargo, Period, Scenario
from laycan.solver.model.timeline import Timeline
from laycan.solver.situation import Situation

# The end moves either way by up to this share of the time that is left to plan.
_END_MOVES = 0.1
# A spot cargo is withdrawn, and a second like it is offered, each this often. So the market keeps its size.
_WITHDRAWN = _REPEATED = 0.2
_DATES_MOVE_HOURS = 5 * 24
# The standard deviations of the logarithm of a freight: the whole market's, and each cargo's own.
_MARKET_SWING, _CARGO_SWING = 0.15, 0.05


def varied(situation: Situation, seed: int, sample: int) -> Scenario:
    """History, contract cargoes and what is fixed stay as they are."""
    scenario, problem = situation.scenario, situation.problem
    draws, timeline = random.Random(f"{seed}/{sample}"), Timeline(scenario)
    now = timeline.hours(situation.as_of) if situation.as_of else 0.0
    end = problem.horizon + draws.uniform(-_END_MOVES, _END_MOVES) * (problem.horizon - now)
    end = max(end, min(problem.horizon, _last_commitment(scenario, problem, timeline)))
    if any(pair.coa_liftings is not None for pair in scenario.inventory_pairs):
        # A real contract has no liftings for a longer term.
        end = min(end, problem.horizon)
    market = _Market(draws, timeline, {cargo.id for cargo in scenario.cargoes})
    on_offer = {cargo.id for cargo in problem.cargoes if cargo.spot and not cargo.required}
    cargoes = [
        offer
        for cargo in scenario.cargoes
        for offer in (market.offers(cargo, end) if cargo.id in on_offer else [cargo])
    ]
    return scenario.model_copy(update={"end": timeline.clock.moment(end).isoformat(), "cargoes": cargoes})


def _last_commitment(scenario: Scenario, problem: Problem, timeline: Timeline) -> float:
    """An earlier end would cut into the window of a contract cargo or a real lifting, or its voyage."""
    last = 0.0
    for cargo in problem.cargoes:
        if (cargo.required or not cargo.spot) and cargo.vessels.any():
            load, discharge = cargo.load, cargo.discharge
            if cargo.aboard == NONE:
                origin = load.port
                leaves = load.window.closes + load.fixed_hours.max() + load.hours_per_unit * cargo.size.most
            else:
                origin, leaves = (
                    problem.vessels[cargo.aboard].open_port,
                    problem.vessels[cargo.aboard].open_at,
                )
            voyage = problem.sailing.hours[cargo.vessels, origin, discharge.port].max()
            arrives = leaves + voyage + problem.ports[discharge.port].call_hours
            due = discharge.window.closes
            last = max(last, due if due < problem.horizon else max(float(arrives), discharge.window.opens))
    for lifting in (each for pair in scenario.inventory_pairs for each in pair.coa_liftings or ()):
        last = max(last, timeline.window(lifting.discharge_window).closes)
    return last


class _Market:
    def __init__(self, draws: random.Random, timeline: Timeline, ids: set[str]) -> None:
        self._draws, self._timeline, self._ids = draws, timeline, ids
        self._level = self._swing(_MARKET_SWING)

    def offers(self, cargo: Cargo, end: float) -> Iterator[Cargo]:
        """None, one or two like it. An offer whose laycan falls outside the horizon is left out."""
        kept, repeated = self._draws.random() >= _WITHDRAWN, self._draws.random() < _REPEATED
        for name in [cargo.id] * kept + [self._new_id(cargo.id)] * repeated:
            shift = self._draws.uniform(-_DATES_MOVE_HOURS, _DATES_MOVE_HOURS)
            factor = self._level * self._swing(_CARGO_SWING)
            laycan = self._timeline.window(cargo.load_window, cargo.load_port)
            if laycan.closes + shift > 0 and laycan.opens + shift < end:
                changes = {
                    "id": name,
                    "load_window": self._moved(cargo.load_window, cargo.load_port, shift),
                    "discharge_window": self._moved(cargo.discharge_window, cargo.discharge_port, shift),
                    "freight": cargo.freight and cargo.freight * factor,
                    "freight_per_unit": cargo.freight_per_unit and cargo.freight_per_unit * factor,
                }
                yield cargo.model_copy(update=changes)

    def _swing(self, deviation: float) -> float:
        """A factor whose mean is 1."""
        return self._draws.lognormvariate(-(deviation**2) / 2, deviation)

    def _new_id(self, name: str) -> str:
        while name in self._ids:
            name = f"like {len(self._ids)} {name}"[:200]
        self._ids.add(name)
        return name

    def _moved(self, period: Period | None, port: str, shift: float) -> Period | None:
        if period is None:
            return None
        opens, closes = (
            self._timeline.clock.moment(at + shift) for at in self._timeline.window(period, port)
        )
        return period.model_copy(update={"from_": opens.isoformat(), "to": closes.isoformat()})
