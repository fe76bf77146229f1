"""One pass: the horizon rolls forward, and only the voyages near it are hot.

A cargo more or less in the middle of a long plan upsets all that follows, so annealing it whole soon freezes.
Near a horizon there is little to upset. Stock left there is worth what it costs to deliver, so that nothing
is gained by running the sinks down until the true end is in sight.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from laycan.solver.search.jit.budget import Budget
from laycan.solver.search.jit.cooling import Cooling
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.full_cargoes.annealing import anneal
from laycan.solver.search.network.full_cargoes.population import Population, adopt
from laycan.solver.search.network.full_cargoes.tables import TRIAL, Programme

# An iteration is so many voyages sailed.
WORK_PER_ITERATION = 1000
# A few milliseconds.
_ITERATIONS_PER_CALL = 100
# In round trips: how far the horizon moves at a time, and how far behind it heat is full.
_STRIDE, _HOT = 0.25, 1.2
# The heat to which the ending cools, in round trips.
_COLD = 0.005
# The ending's last cap on losses, against that before it.
_LAST_CAP = 30.0


class Style(NamedTuple):
    """Money is in average round trips."""

    heat: float
    # The most that losing a whole cargo weighs. Less than its price lets the search pass through losses.
    loss_cap: float
    mending: float
    repaying: float
    # The end decides which voyages can be left out. It gets the work of so many round trips.
    ending: float = 2.0
    # What stock is still worth as the ending begins, which favours large vessels.
    end_worth: float = 0.0
    # The cap as the ending begins, against `loss_cap`: a voyage may go before others make up for it.
    ending_cap: float = 0.6
    # So many round trips behind the horizon, heat is gone.
    warm: float = 3.5
    # The share of the ending that goes over the whole list, and its heat against `heat`.
    polish: float = 0.05
    polish_heat: float = 0.15
    # So many lists roll side by side, and share the work.
    population: int = 1


class Found(NamedTuple):
    """A priced list. Less breach is better, and then less cost."""

    breach: float
    cost: float
    lost: float  # the part of the cost that is shortage and overflow
    voyages: Table
    records: Table

    @property
    def rank(self) -> tuple[float, float]:
        return round(self.breach, 4), self.cost


@dataclass(frozen=True)
class Pass:
    """From `voyages`, cut off at `first_horizon`; for `iterations`, or to the budget's share `until`."""

    style: Style
    voyages: Table
    first_horizon: float
    iterations: float
    until: float


def priced(p: Programme, voyages: Table | None = None) -> Found:
    """To the true end. Without `voyages`, the list as it stands."""
    if voyages is not None:
        adopt(p, voyages)
    p.terms["horizon"], p.terms["worth_weight"] = p.terms["end"], 0.0
    anneal(p, 0, 0.0, 0.0, 0.0)
    totals, count = p.totals[TRIAL], int(p.lengths["voyages"])
    breach, money, lost = (float(totals[name]) for name in ("breach", "money", "lost"))
    return Found(breach, money + lost, lost, p.voyages[:count].copy(), p.records[1 : count + 1].copy())


def roll(p: Programme, job: Pass, budget: Budget, report: Callable[[float], None]) -> Found:
    """Where the budget runs out on the way, the rest of the horizon is filled in haste."""
    end, trip = float(p.terms["end"]), float(p.terms["voyage_hours"])
    first = min(job.first_horizon, end)
    strides = math.ceil((end - first) / (_STRIDE * trip))
    horizons = [first + (end - first) * stride / strides for stride in range(strides)]
    rolling = (end - first) / (end - first + job.style.ending * trip)
    p.terms["mending"], p.terms["repaying"] = job.style.mending, job.style.repaying
    population = Population(p, job.voyages, job.style.population)
    reached, best = 0, None
    for done, _, most in Cooling(1.0, 1.0, job.iterations, job.until).steps(budget):
        iterations = min(most, _ITERATIONS_PER_CALL)
        work = max(1, iterations * WORK_PER_ITERATION // job.style.population)
        ending = (done - rolling) / (1 - rolling)
        due = (
            int(strides * done / rolling)
            if ending < 0
            else strides + int(ending * job.style.ending / _STRIDE)
        )
        if due >= reached:
            population.select()
        for _ in population.in_turn():
            for horizon in horizons[reached:due]:
                _anneal_towards(p, job.style, horizon, 1)
            if due < strides:
                _anneal_towards(p, job.style, horizons[due], work)
            else:
                found = _anneal_ending(p, job.style, ending, work)
                best = found if best is None or found.rank < best.rank else best
        reached = due + 1
        budget.spend(iterations)
        report(budget.progress)
    adopt(p, population.best)
    for horizon in horizons[reached:]:
        _anneal_towards(p, job.style, horizon, 1)
    last = _anneal_ending(p, job.style, 1.0, 1)
    return last if best is None or last.rank < best.rank else best


def _anneal_towards(p: Programme, style: Style, horizon: float, work: int) -> None:
    terms = p.terms
    trip, cost = float(terms["voyage_hours"]), float(terms["voyage_cost"])
    terms["horizon"], terms["loss_cap"] = horizon, style.loss_cap * cost / terms["cargo"]
    terms["worth_weight"] = max(style.end_worth, min(1.0, (terms["end"] - horizon) / trip))
    anneal(p, work, style.heat * cost, horizon - style.warm * trip, horizon - _HOT * trip)


def _anneal_ending(p: Programme, style: Style, done: float, work: int) -> Found:
    """The last stretch cools, and then the whole list is polished."""
    terms, cooled = p.terms, min(1.0, done / (1 - style.polish))
    end, trip, cost = (float(terms[name]) for name in ("end", "voyage_hours", "voyage_cost"))
    cap = style.loss_cap * style.ending_cap * (_LAST_CAP / style.ending_cap) ** (cooled**2)
    terms["horizon"], terms["loss_cap"] = end, cap * cost / terms["cargo"]
    terms["worth_weight"] = style.end_worth * max(0.0, 1 - cooled / 0.6)
    if cooled < 1:
        heat = _COLD + 1.3 * style.heat * (1 - cooled) ** 2
        anneal(p, work, heat * cost, end - (style.warm + 1) * trip, end - (_HOT + 1) * trip)
    else:
        anneal(p, work, style.polish_heat * style.heat * cost * ((1 - done) / style.polish) ** 2, -1.0, -1.0)
    return priced(p)
