"""The most promising places for each left cargo in a plan: beside the planned work, or in place of some.

Every cargo is tried in every gap at once, on hopeful figures. A trial walks along its vessel's route, and is
dropped as soon as it breaks a window or the capacity, so the work is small wherever laycans are narrow.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from laycan.solver.explaining.gaps import Gaps, Indices
from laycan.solver.explaining.left_cargoes import Offers, Stops
from laycan.solver.model.problem import Flags, Floats

_ROUNDING = 1e-6
_PLACES_KEPT = 24


class Place(NamedTuple):
    """An offer is loaded after `first` of the route's works, and discharged after `last` of them.

    Where it `replaces` those between, they are dropped. The plan would give up about `cost`.
    """

    offer: int
    vessel: int
    first: int
    last: int
    cost: float
    replaces: bool


@dataclass(frozen=True)
class _Trials:
    """The offer was loaded in gap `first`; its vessel is now in `gap`, free at `port` at `free_at`."""

    offer: Indices
    first: Indices
    gap: Indices
    port: Indices
    free_at: Floats
    cost: Floats

    def __len__(self) -> int:
        return len(self.offer)

    def __getitem__(self, kept: Flags | Indices) -> "_Trials":
        rows = np.flatnonzero(kept) if kept.dtype == bool else kept
        return _Trials(**{name: column[rows] for name, column in vars(self).items()})

    def __add__(self, other: "_Trials") -> "_Trials":
        return _Trials(**{name: np.append(ours, vars(other)[name]) for name, ours in vars(self).items()})


class Placer:
    def __init__(self, offers: Offers, gaps: Gaps) -> None:
        self._offers, self._gaps = offers, gaps

    def additions(self) -> list[Place]:
        """Places that keep all planned work in its order."""
        gaps, offers = self._gaps, self._offers
        to_beat = np.full(len(offers.cargo), np.inf)
        trials = self._loaded(gaps.latest >= offers.load.opens[:, None] - _ROUNDING)
        kept = trials[np.arange(0)]
        while len(trials := self._with_room(trials)):
            kept = self._cheapest(kept, self._worked(trials, offers.discharge), to_beat)
            trials = self._past_planned_work(trials[~gaps.last[trials.gap]])
            trials = trials[trials.cost + gaps.leg_cost[trials.gap] < to_beat[trials.offer]]
        return self._places(kept, replaces=False)

    def replacements(self) -> list[Place]:
        """Voyages of their own, in place of whole voyages that carry no commitment."""
        gaps, offers = self._gaps, self._offers
        to_beat = np.full(len(offers.cargo), np.inf)
        trials = self._worked(self._with_room(self._loaded(gaps.empty & ~gaps.committed)), offers.discharge)
        kept = trials[np.arange(0)]
        while len(trials := self._without_planned_work(trials[~gaps.committed[trials.gap]])):
            kept = self._cheapest(kept, trials[gaps.empty[trials.gap]], to_beat)
        return self._places(kept, replaces=True)

    def _places(self, kept: _Trials, *, replaces: bool) -> list[Place]:
        gaps = self._gaps
        columns = (
            kept.offer,
            gaps.vessel[kept.gap],
            gaps.position[kept.first],
            gaps.position[kept.gap],
            kept.cost,
        )
        return [
            Place._make((*row, replaces)) for row in zip(*(each.tolist() for each in columns), strict=True)
        ]

    def _loaded(self, wanted: Flags) -> _Trials:
        gaps, offers = self._gaps, self._offers
        in_time = gaps.free_at <= offers.load.closes[:, None] + _ROUNDING
        offer, gap = np.nonzero(wanted & in_time & offers.vessels[:, gaps.vessel])
        return self._worked(
            _Trials(offer, gap, gap, gaps.port[gap], gaps.free_at[gap], -gaps.leg_cost[gap]), offers.load
        )

    def _with_room(self, trials: _Trials) -> _Trials:
        gaps, offers = self._gaps, self._offers
        fits = gaps.room[trials.gap] >= offers.room[trials.offer] - _ROUNDING
        return trials[fits & (gaps.empty[trials.gap] | ~offers.sole[trials.offer])]

    def _worked(self, trials: _Trials, stops: Stops) -> _Trials:
        gaps, offer = self._gaps, trials.offer
        vessel, port = gaps.vessel[trials.gap], stops.port[offer]
        start = np.maximum(trials.free_at + gaps.move_hours(vessel, trials.port, port), stops.opens[offer])
        cost = trials.cost + gaps.move_cost(vessel, trials.port, port) + stops.cost[offer, vessel]
        worked = replace(trials, port=port, free_at=start + stops.hours[offer, vessel], cost=cost)
        return worked[start <= stops.closes[offer] + _ROUNDING]

    def _rejoined(self, trials: _Trials) -> _Trials:
        """Those in time for the work that ends their gap, as they stand when it starts."""
        gaps, gap = self._gaps, trials.gap
        vessel, port = gaps.vessel[gap], np.where(gaps.last[gap], trials.port, gaps.work_port[gap])
        start = np.maximum(trials.free_at + gaps.move_hours(vessel, trials.port, port), gaps.opens[gap])
        cost = trials.cost + gaps.move_cost(vessel, trials.port, port)
        return replace(trials, port=port, free_at=start, cost=cost)[start <= gaps.latest[gap] + _ROUNDING]

    def _past_planned_work(self, trials: _Trials) -> _Trials:
        gaps, trials = self._gaps, self._rejoined(trials)
        free_at, cost = trials.free_at + gaps.hours[trials.gap], trials.cost - gaps.leg_cost[trials.gap + 1]
        return replace(trials, gap=trials.gap + 1, free_at=free_at, cost=cost)

    def _without_planned_work(self, trials: _Trials) -> _Trials:
        gaps, gap = self._gaps, trials.gap
        return replace(trials, gap=gap + 1, cost=trials.cost + gaps.worth[gap] - gaps.leg_cost[gap + 1])

    def _cheapest(self, kept: _Trials, trials: _Trials, to_beat: Floats) -> _Trials:
        """Finish the trials' routes, and keep each offer's cheapest few. It lowers `to_beat`."""
        gaps, trials = self._gaps, self._rejoined(trials)
        gap, vessel = trials.gap, gaps.vessel[trials.gap]
        ends_at = np.maximum(trials.free_at + gaps.to_end[gap], gaps.earliest_end[gap])
        cost = trials.cost + gaps.hire[vessel] * (ends_at - gaps.ends_at[vessel])
        cost += gaps.last[gap] * (gaps.end_value[gaps.port[gap]] - gaps.end_value[trials.port])
        kept += replace(trials, cost=cost)[cost < to_beat[trials.offer]]
        kept = kept[np.lexsort((kept.cost, kept.offer))]
        rank = np.arange(len(kept)) - np.searchsorted(kept.offer, kept.offer)
        dearest = kept[rank == _PLACES_KEPT - 1]
        to_beat[dearest.offer] = dearest.cost
        return kept[rank < _PLACES_KEPT]
