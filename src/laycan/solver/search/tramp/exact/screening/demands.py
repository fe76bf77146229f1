"""What a pair under VMI asks of the fleet as a whole, in terms that add up over routes."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.milp import Floats
from laycan.solver.search.mip.proving.stock import Margins
from laycan.solver.search.mip.rounding import SLACK_SHARE
from laycan.solver.search.tramp.exact.tasks import Trade, must_move


class Deadline(NamedTuple):
    """Loadings, or discharges, begun by `due` must come to `parcels` of the largest size, rounded up."""

    loads: bool
    due: float
    parcels: int


@dataclass(frozen=True)
class Demand:
    """Quantities are those discharged, so they include what is aboard at the start."""

    trade: Trade
    least_parcel: float
    largest_parcel: float
    least: float
    most: float
    margin: float
    fixed_earnings: float
    wanted: float
    shortage_cost: float
    deadlines: tuple[Deadline, ...]

    @classmethod
    def of(cls, problem: Problem, trade: Trade) -> "Demand":
        pair = problem.pairs[trade.pair]
        source, sink = problem.storages[pair.source], problem.storages[pair.sink]
        aboard = sum(parcel.quantity for parcel in pair.aboard)
        sizes = [task.size for task in trade.tasks]
        largest = max((size.most for size in sizes), default=0.0) or 1.0
        least = max(aboard, must_move(problem, source) + aboard, must_move(problem, sink))
        margin = pair.freight_per_unit - source.cost_per_unit - sink.cost_per_unit
        deadlines = [
            Deadline(
                task.loads, task.window.closes, int(task.visit * task.size.most / largest + SLACK_SHARE) + 1
            )
            for task in trade.tasks
            if task.window.closes < problem.horizon
        ]
        return cls(
            trade=trade,
            least_parcel=min((size.least for size in sizes), default=0.0),
            largest_parcel=largest,
            least=least,
            most=max(0.0, Margins.of(source).allowed_by(problem.horizon)) + aboard,
            margin=max(0.0, margin),
            fixed_earnings=min(0.0, margin) * least + source.cost_per_unit * aboard,
            wanted=max(0.0, Margins.of(sink).needed_by(problem.horizon)),
            shortage_cost=sink.shortage_cost or 0.0,
            deadlines=(*deadlines, Deadline(False, problem.horizon, ceil(least / largest - SLACK_SHARE))),
        )

    def parcels_in(self, quantity: Floats) -> Floats:
        parcels: Floats = np.ceil(quantity / self.largest_parcel - SLACK_SHARE)
        return parcels

    def earnings(self, quantity: Floats) -> Floats:
        """The most that the pair earns where the fleet has room for `quantity`."""
        short = np.maximum(0.0, self.wanted - quantity)
        return (
            self.fixed_earnings + self.margin * np.minimum(quantity, self.most) - self.shortage_cost * short
        )

    def corners(self) -> Floats:
        """The quantities from `least` up between which `earnings` is straight, and after which flat."""
        return np.array([max(self.least, quantity) for quantity in (self.least, self.wanted, self.most)])
