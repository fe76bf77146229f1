"""Algorithms 3.2 and 3.3: a pair's inventories as mandatory cargoes, with quantities and time windows."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from laycan.solver.model.problem import Lifting, Pair, Problem, Size, Storage, Window
from laycan.solver.model.stock_windows import (
    ROUNDING,
    excess,
    is_empty,
    least_total,
    most_moved_by,
    operation_windows,
    transfer_time,
)
from laycan.solver.search.tramp.kernel.slices import PAST_HORIZON

# The paper has no shortages. Where they are priced, these shares of a storage's need may be lost.
_SHARES_LOST = (0.0, 0.125, 0.25, 0.5, 0.75, 1.0)


class Split(NamedTuple):
    """How a pair's total is shared among the visits of one of its patterns."""

    pattern: int
    quantities: tuple[float, ...]


# One split for each pair: a cargo routing problem.
Combination = tuple[Split, ...]


@dataclass(frozen=True)
class Pattern:
    """A number of visits, with each one's limits and, as `nominal`, its initial quantity.

    Under a COA it is a `programme`, whose windows do not depend on the quantities. `lost` is the demand that
    it may leave unmet, and `spilled` the production. A `fallback` has fewer visits than the paper would use,
    and serves only feasibility.
    """

    sizes: tuple[Size, ...]
    programme: tuple[Lifting, ...] | None = None
    lost: float = 0.0
    spilled: float = 0.0
    fallback: bool = False

    @property
    def total(self) -> float:
        return sum(size.nominal for size in self.sizes)


class Inventory:
    """One pair, and the patterns of visits that may serve it."""

    def __init__(self, problem: Problem, pair: Pair) -> None:
        self.pair = pair
        self._horizon = problem.horizon
        self._source, self._sink = problem.storages[pair.source], problem.storages[pair.sink]
        self._aboard = sum(parcel.quantity for parcel in pair.aboard)
        callers = problem.may_call[:, self._source.port] & problem.may_call[:, self._sink.port]
        self.capacities = {each.capacity for each, may in zip(problem.vessels, callers, strict=True) if may}
        if pair.programmes is not None:
            self.patterns = [
                Pattern(tuple(lifting.size for lifting in each), each) for each in pair.programmes
            ]
            return
        self.patterns = [pattern for losses in self._losses() for pattern in self._equal_visits(*losses)]

    def _losses(self) -> list[tuple[float, float]]:
        """Demand and production to lose. One is cut by shares, and the other loses what that leaves it."""
        ends = self._sink, self._source
        needs = [max(0.0, excess(end, self._horizon)) for end in ends]
        totals = [
            (1 - share) * need
            for share in _SHARES_LOST
            for need, end in zip(needs, ends, strict=True)
            if _may_lose(end)
        ]
        losses = [
            (
                max(0.0, needs[0] - total) * _may_lose(self._sink),
                max(0.0, needs[1] - total) * _may_lose(self._source),
            )
            for total in totals
        ]
        return list(dict.fromkeys([(0.0, 0.0), *losses]))

    def initial_split(self, pattern: int = 0) -> Split:
        return Split(pattern, tuple(size.nominal for size in self.patterns[pattern].sizes))

    def _equal_visits(self, lost: float, spilled: float) -> list[Pattern]:
        """Algorithm 3.2: the least total, formula (1), shared equally among the visits, formula (2)."""
        pair = self.pair
        source = replace(self._source, initial=self._source.initial - spilled)
        total = least_total(source, self._sink, self._horizon, self._aboard + lost)
        if total == 0 or pair.max_visits == 0 or not self.capacities:
            return [Pattern((), lost=lost, spilled=spilled)]
        least = pair.min_quantity
        most = max(least, min(pair.max_quantity, max(self.capacities)))
        fewest = min(pair.max_visits, math.ceil(total / most * (1 - ROUNDING)))
        allowed = (
            min(pair.max_visits, math.floor(total / least * (1 + ROUNDING))) if least else pair.max_visits
        )
        return [
            Pattern(
                (Size(min(max(total / visits, least), most), least, most),) * visits,
                lost=lost,
                spilled=spilled,
                fallback=rank > 0,
            )
            for rank, visits in enumerate(_visit_counts(max(fewest, allowed), fewest))
        ]

    def liftings(self, split: Split) -> list[Lifting]:
        """Algorithm 3.3: formulas (3) to (6), derived afresh from the stock limits and not rounded."""
        pattern = self.patterns[split.pattern]
        if pattern.programme is not None:
            return [
                replace(lifting, size=Size(quantity, quantity, quantity, lifting.size.reserved))
                for lifting, quantity in zip(pattern.programme, split.quantities, strict=True)
            ]
        sizes = [(quantity, quantity) for quantity in split.quantities]
        loads = _windows(self._source, self._horizon, sizes, pattern.spilled)
        # Lost demand leaves the sink as full as a delivery of the same size would.
        discharges = _windows(self._sink, self._horizon, sizes, self._aboard + pattern.lost)
        return [
            Lifting(Size(quantity, quantity, quantity), load, discharge)
            for quantity, load, discharge in zip(split.quantities, loads, discharges, strict=True)
        ]

    def has_windows(self, split: Split) -> bool:
        return not any(
            is_empty(lifting.load_window)
            or is_empty(lifting.discharge_window)
            or lifting.load_window.opens > lifting.discharge_window.closes
            for lifting in self.liftings(split)
        )

    def shortage_cost(self, split: Split) -> float:
        """At most this."""
        pattern = self.patterns[split.pattern]
        return pattern.lost * _dearest_loss(self._sink) + pattern.spilled * _dearest_loss(self._source)


def _may_lose(storage: Storage) -> bool:
    """At any time, and with no bearing on a limit at the end."""
    is_free_at_end = storage.end_max >= storage.max if storage.supplies else storage.end_min <= storage.min
    return is_free_at_end and all(spell.loss_cost is not None for spell in storage.spells)


def _dearest_loss(storage: Storage) -> float:
    return max(spell.loss_cost or 0.0 for spell in storage.spells)


def _windows(
    storage: Storage, horizon: float, sizes: list[tuple[float, float]], moved: float
) -> list[Window]:
    """A transfer that there is no stock (or room) for by the horizon must leave so much until after it."""
    windows = operation_windows(storage, horizon, sizes, moved_before=moved)
    room = most_moved_by(storage, horizon) - moved
    for visit, (quantity, _) in enumerate(sizes):
        if quantity * (1 - ROUNDING) > room:
            hours = transfer_time(storage, quantity)
            begins = horizon - hours * max(0.0, room) / quantity if hours else horizon + PAST_HORIZON
            [first_unit] = operation_windows(storage, horizon, [(0.0, 0.0)], moved_before=moved)
            opens = max(begins, min(first_unit.opens, horizon)) - storage.setup_hours
            windows[visit] = Window(max(storage.known_at, opens), windows[visit].closes)
        room, moved = room - quantity, moved + quantity
    return windows


def _visit_counts(most: int, fewest: int) -> list[int]:
    """Downwards: one by one where they are few, and by a fifth where they are many."""
    counts = [most]
    while counts[-1] > fewest:
        counts.append(max(fewest, counts[-1] - max(1, counts[-1] // 5)))
    return counts
