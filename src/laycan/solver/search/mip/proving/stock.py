"""Rule 7 as constraints, exact also where transfers overlap.

Seen from a vessel, a source and a sink are alike. By moment t it must have moved at least
`rate * t - buffer`, and at most `rate * t + headroom`. What has been moved is piecewise linear, so the first
limit is tightest where a transfer begins or at the horizon, and the second where one ends.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Storage
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model
from laycan.solver.search.mip.proving.transfers import ALWAYS, NEVER, Transfer, ordering
from laycan.solver.search.mip.rounding import difference

# A level rolled forward in a replan may stray this far, relative to the level, by rounding alone.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Margins:
    """`buffer` lasts until the storage overflows or runs dry; `headroom` can be moved at once."""

    rate: float
    buffer: float
    headroom: float
    since: float

    @classmethod
    def of(cls, storage: Storage) -> "Margins":
        level = min(max(storage.initial, storage.min), storage.max)
        if abs(level - storage.initial) > _ROUNDING * max(level, abs(storage.rate_per_hour) * 24):
            level = storage.initial
        room, stock = storage.max - level, level - storage.min
        buffer, headroom = (room, stock) if storage.supplies else (stock, room)
        return cls(abs(storage.rate_per_hour), buffer, headroom, storage.known_at)

    def needed_by(self, horizon: float) -> float:
        return difference(self.rate * max(0.0, horizon - self.since), self.buffer)

    def allowed_by(self, horizon: float) -> float:
        return self.rate * max(0.0, horizon - self.since) + self.headroom


def loss_cost(storage: Storage) -> float | None:
    """Of a unit that overflows or is short; None where that limit is hard."""
    return storage.spells[0].loss_cost


def keep_within_limits(model: Model, storage: Storage, horizon: float, transfers: Sequence[Transfer]) -> None:
    """Holds the stock within its limits, and pays for any shortage or overflow that has a price."""
    _Stock(model, storage, horizon, transfers).constrain()


class _Stock:
    def __init__(self, model: Model, storage: Storage, horizon: float, transfers: Sequence[Transfer]) -> None:
        self.model, self.storage, self.horizon, self.transfers = model, storage, horizon, transfers
        self.margins = Margins.of(storage)
        self.instant = storage.hours_per_unit == 0
        self.most = [model.span(transfer.quantity)[1] for transfer in transfers]
        self.needed = self.margins.needed_by(horizon)
        self.may_lose = loss_cost(storage) is not None and self.needed > 0
        # What is lost by the time each transfer begins, and in all.
        self.lost = [self._loss() for _ in transfers]
        self.lost_in_all = self._loss()

    def constrain(self) -> None:
        if min(self.margins.buffer, self.margins.headroom) < 0:
            self.model.add(NEVER >= 1)
            return
        moved = total(transfer.quantity for transfer in self.transfers) + self.lost_in_all
        if self.needed > 0:
            self.model.add(moved >= self.needed)
            self._keep_up()
        if self.model.span(moved)[1] > self.margins.headroom:
            self.model.add(moved <= self.margins.allowed_by(self.horizon))
            self._keep_from_overshooting()
        self.model.pay((loss_cost(self.storage) or 0.0) * self.lost_in_all)

    def _loss(self) -> Linear:
        return self.model.variable(0, self.needed) if self.may_lose else Linear()

    def _flowed(self, moment: Linear) -> Linear:
        return self.margins.rate * (moment - self.margins.since)

    def _keep_up(self) -> None:
        model = self.model
        before = ordering(model, self.transfers, lambda a, b: a.vessel == b.vessel, strict=self.instant)
        for i, this in enumerate(self.transfers):
            moved = total(
                self._at_most_by(this, j, before[j, i]) for j in range(len(self.transfers)) if j != i
            )
            model.add_if(this.active, moved + self.lost[i] >= self._flowed(this.begins) - self.margins.buffer)
        if self.may_lose:
            for (earlier, later), switch in before.items():
                model.add_if(switch, self.lost[later] >= self.lost[earlier])
            for lost in self.lost:
                model.add(self.lost_in_all >= lost)

    def _at_most_by(self, this: Transfer, index: int, is_earlier: Linear) -> Linear:
        """No more than another transfer has moved when this one begins."""
        other = self.transfers[index]
        if is_earlier is NEVER:
            return Linear()
        if is_earlier is ALWAYS and (other.vessel != NONE or self.instant):
            return other.quantity
        part = self.model.variable(0, self.most[index])
        self.model.add(part <= other.quantity)
        self.model.add(part <= self.most[index] * is_earlier)
        self.model.add_if(is_earlier, self.storage.hours_per_unit * part <= this.begins - other.begins)
        return part

    def _keep_from_overshooting(self) -> None:
        def end_in_order(a: Transfer, b: Transfer) -> bool:
            return a.vessel == b.vessel and (a.vessel != NONE or self.instant)

        before = ordering(self.model, self.transfers, end_in_order, strict=self.instant)
        lost = self._lost_by_each_end()
        for i, this in enumerate(self.transfers):
            others = (j for j in range(len(self.transfers)) if j != i)
            moved = this.quantity + total(
                self._at_least_by(this, j, before[j, i], before[i, j]) for j in others
            )
            self.model.add_if(this.active, moved + lost[i] <= self._flowed(this.ends) + self.margins.headroom)

    def _at_least_by(self, this: Transfer, index: int, ends_earlier: Linear, ends_later: Linear) -> Linear:
        """No less than another transfer has moved when this one ends."""
        other = self.transfers[index]
        if ends_earlier is ALWAYS:
            return other.quantity
        if ends_later is ALWAYS:
            return Linear()
        part = self.model.variable(0, self.most[index])
        to_come = other.quantity - part
        self.model.add_if(ends_earlier, to_come <= 0)
        self.model.add_if(ends_later, self.storage.hours_per_unit * to_come <= other.ends - this.ends)
        return part

    def _lost_by_each_end(self) -> list[Linear]:
        """Nothing is lost during a transfer, unless the pumps are slower than the flow."""
        if not self.may_lose or self.storage.hours_per_unit * self.margins.rate <= 1:
            return self.lost
        by_end = [self._loss() for _ in self.transfers]
        for lost, lost_at_first in zip(by_end, self.lost, strict=True):
            self.model.add(lost >= lost_at_first)
        for (i, this), (j, other) in permutations(enumerate(self.transfers), 2):
            afterwards = self.model.binary()
            self.model.add_if(afterwards, other.begins >= this.ends)
            self.model.add_if(this.active + other.active - 1 - afterwards, by_end[i] >= self.lost[j])
        return by_end
