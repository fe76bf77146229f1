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
from laycan.solver.search.network.full_cargoes.tables import TRIAL, Programme

# An iteration is so many voyages sailed.
WORK_PER_ITERATION = 1000
# A few milliseconds.
_ITERATIONS_PER_CALL = 100
# By the end of a pass, losses weigh so many times more, which puts all but prohibitive ones at their price.
_LAST_CAP = 30.0


class Style(NamedTuple):
    """Money is in average round trips, and so is time."""

    heat: float
    # The most that losing a whole cargo weighs. Less than its price lets the search pass through losses.
    loss_cap: float
    warm: float = 3.0
    hot: float = 1.0
    stride: float = 0.25
    fade: float = 1.0
    cold: float = 0.004
    finish: float = 1.0
    polish: float = 0.1
    pheat: float = 0.02
    fcap: float = 1.0
    fpow: float = 3.0
    fwarm: float = 3.0
    fhot: float = 1.0
    fheat: float = 1.0
    fww: float = 0.0
    ww: float = 1.0
    hpow: float = 1.0


class Found(NamedTuple):
    """A priced list. Less breach is better, and then less cost."""

    breach: float
    cost: float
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
        _adopt(p, voyages)
    p.terms["horizon"], p.terms["worth_weight"] = p.terms["end"], 0.0
    anneal(p, 0, 0.0, 0.0, 0.0)
    totals, count = p.totals[TRIAL], int(p.lengths["voyages"])
    cost = float(totals["money"] + totals["lost"])
    return Found(float(totals["breach"]), cost, p.voyages[:count].copy(), p.records[1 : count + 1].copy())


def _adopt(p: Programme, voyages: Table) -> None:
    p.voyages[: len(voyages)], p.lengths["voyages"] = voyages, len(voyages)


def roll(p: Programme, job: Pass, budget: Budget, report: Callable[[float], None]) -> Found:
    """Where the budget runs out on the way, the rest of the horizon is filled in haste."""
    style, terms = job.style, p.terms
    end, trip, cost = (float(terms[name]) for name in ("end", "voyage_hours", "voyage_cost"))
    cap, heat = style.loss_cap * cost / terms["cargo"], style.heat * cost
    first = min(job.first_horizon, end)
    strides = math.ceil((end - first) / (style.stride * trip))
    rolling = (1 - style.polish) * (end - first) / (end - first + style.finish * trip)
    _adopt(p, job.voyages)
    reached = 0

    def advance(stride: int, work: int) -> None:
        horizon = first + (end - first) * stride / strides
        terms["horizon"], terms["loss_cap"] = horizon, cap
        terms["worth_weight"] = style.ww * min(1.0, (end - horizon) / (style.fade * trip))
        anneal(p, work, heat, horizon - style.warm * trip, horizon - style.hot * trip)

    def finish(done: float, work: int) -> Found:
        """The last stretch cools, and then the whole list is polished."""
        cooled = (done - rolling) / (1 - style.polish - rolling)
        terms["horizon"], terms["worth_weight"] = end, style.fww * max(0, 1 - cooled / 0.6)
        terms["loss_cap"] = cap * style.fcap * (_LAST_CAP / style.fcap) ** (min(1.0, cooled) ** style.fpow)
        if cooled < 1:
            now = style.fheat * heat * (1 - cooled) ** style.hpow + cost * style.cold
            anneal(p, work, now, end - style.fwarm * trip, end - style.fhot * trip)
        else:
            anneal(p, work, cost * style.pheat * (1 - done) / style.polish, -1.0, -1.0)
        return priced(p)

    best = None
    for done, _, most in Cooling(1.0, 1.0, job.iterations, job.until).steps(budget):
        iterations = min(most, _ITERATIONS_PER_CALL)
        due = min(strides, int(strides * done / rolling)) if strides else 0
        for stride in range(reached, due):
            advance(stride, 1)
        if due < strides:
            advance(due, iterations * WORK_PER_ITERATION)
        else:
            found = finish(done, iterations * WORK_PER_ITERATION)
            best = found if best is None or found.rank < best.rank else best
        reached = due + 1
        budget.spend(iterations)
        report(budget.progress)
    for stride in range(reached, strides):
        advance(stride, 1)
    last = finish(1.0, 1)
    return last if best is None or last.rank < best.rank else best
