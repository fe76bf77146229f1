"""The scales of money that a search works with. None follows money that no decision changes."""

import numpy as np

from laycan.solver.model.problem import Floats, Problem
from laycan.solver.search.tramp.kernel.jobs import Job
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, PARCEL, State

# In typical costs: the stake from which a job is a prize, and a difference that is only rounding.
_PRIZE = 50.0
_TIE = 1e-7
# The share of a sum that floating point may lose.
_PRECISION = 4e-15
# In a mean, no cost counts for more than so many medians.
_OUTLIER = 10.0
# Giving up the whole buffer costs so many times what the best optional job could earn.
_BUFFER_WORTH = 1000.0


def set_scales(state: State, problem: Problem, jobs: list[Job]) -> None:
    table, totals, handling = state.jobs, state.totals, state.handling
    earnings = np.array([job.freight + abs(job.margin) * job.size.most for job in jobs])
    stakes = earnings + table["left_cost"]
    totals["typical_cost"] = typical = _typical_cost(state, jobs, stakes)
    totals["tie"] = _TIE * typical + _PRECISION * earnings.sum()
    ends = state.ports["end_value"]
    required, cheapest = (
        table["left_breach"] > 0,
        handling["cost"].min(axis=1, where=handling["allowed"], initial=IMPOSSIBLE),
    )
    table["least_cost"] = cheapest - table["margin"] * table["quantity"]
    table["least_cost"] -= ends[state.stops["port"][1::2]] - ends.min(initial=0.0)
    table["least_cost"] += state.hires["cost_if_used"].min(initial=0.0)
    forgone = np.array([job.freight + job.margin * job.size.least + job.left_cost for job in jobs])
    table["pressing"] = required | ((forgone > _PRIZE * typical) & (table["kind"] != PARCEL))
    table["stake"] = (forgone * table["pressing"] * (table["kind"] != PARCEL)).clip(0)
    everything = stakes.sum() + len(jobs) * (typical + _dearest_job(state)) + np.abs(ends).sum()
    everything += problem.horizon * state.hires["per_hour"].sum()
    if problem.buffer_hours:
        worth = _BUFFER_WORTH * max(typical, earnings.max(where=~required, initial=0.0))
        totals["shortfall_price"] = worth / problem.buffer_hours
        everything += len(jobs) * worth
    totals["breach_price"] = 100 * (everything or 1.0)


def _dearest_job(state: State) -> float:
    return float(3 * state.legs["cost"].max(initial=0.0) + state.handling["cost"].max(initial=0.0))


def _typical_cost(state: State, jobs: list[Job], stakes: Floats) -> float:
    """The mean cost of a job's laden leg and handling; where those are free, of any leg."""
    index, vessel = np.nonzero(state.handling["allowed"])
    if not len(index):
        return 1.0
    ports = state.stops["port"].reshape(-1, 2)[index]
    laden = state.legs["cost"][state.vessels["leg_table"][vessel], ports[:, 0], ports[:, 1]]
    handling = np.array([job.load.cost + job.discharge.cost for job in jobs])[index, vessel]
    return _mean(laden + handling) or _mean(state.legs["cost"]) or 0.05 * _mean(stakes) or 1.0


def _mean(costs: Floats) -> float:
    """Of those above 0."""
    costs = costs[costs > 0]
    return float(np.minimum(costs, _OUTLIER * np.median(costs)).mean()) if len(costs) else 0.0
