"""The cheapest way to put each left cargo into a plan: beside the planned work, or in place of some.

Every cargo is tried in every gap at once. A trial walks along its vessel's route, and is dropped as soon
as it breaks a window or the capacity, so the work is small wherever laycans are narrow.
"""

from dataclasses import dataclass, replace

import numpy as np

from laycan.solver.explaining.calendar import Calendar, Indices
from laycan.solver.explaining.gaps import Gaps
from laycan.solver.explaining.left_cargoes import Offers, Stops
from laycan.solver.model.problem import Flags, Floats

_ROUNDING = 1e-6


@dataclass(frozen=True)
class Placement:
    """The plan gives up `cost` to carry the offer on `vessel`, the worth of the `dropped` cargoes included.

    `voyage_cost` is the part that the cargo causes by itself. It is loaded and discharged after so
    many of the route's steps as `positions` says.
    """

    vessel: int
    positions: tuple[int, int]
    cost: float
    voyage_cost: float
    dropped: tuple[int, ...] = ()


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


class Placer:
    def __init__(self, offers: Offers, gaps: Gaps, calendar: Calendar) -> None:
        self._offers, self._gaps, self._calendar = offers, gaps, calendar

    def additions(self) -> dict[int, Placement]:
        """By offer, the cheapest placement that keeps all planned work in its order."""
        gaps, offers = self._gaps, self._offers
        least = np.full(len(offers.cargo), np.inf)
        found = {}
        trials = self._loaded(gaps.latest >= offers.load.opens[:, None])
        while len(trials):
            trials = trials[gaps.room[trials.gap] >= offers.room[trials.offer] - _ROUNDING]
            for offer, first, gap, cost in self._cheapest(self._worked(trials, offers.discharge), least):
                found[offer] = Placement(*gaps.place(first, gap), cost, cost)
            trials = self._past_planned_work(trials[~gaps.last[trials.gap]])
            trials = trials[trials.cost + gaps.leg_cost[trials.gap] < least[trials.offer]]
        return found

    def replacements(self) -> dict[int, Placement]:
        """By offer, the cheapest voyage of its own in place of whole voyages that carry no commitment."""
        gaps, offers = self._gaps, self._offers
        least = np.full(len(offers.cargo), np.inf)
        found = {}
        trials = self._loaded(gaps.empty & ~gaps.committed)
        trials = self._worked(
            trials[gaps.room[trials.gap] >= offers.room[trials.offer] - _ROUNDING], offers.discharge
        )
        voyages = trials
        while len(trials := self._without_planned_work(trials[~gaps.committed[trials.gap]])):
            for offer, first, gap, cost in self._cheapest(trials[gaps.empty[trials.gap]], least):
                found[offer] = (first, gap, cost)
        return {offer: self._replacement(voyages, offer, *span) for offer, span in found.items()}

    def _replacement(self, voyages: _Trials, offer: int, first: int, gap: int, cost: float) -> Placement:
        gaps = self._gaps
        begin, end = np.searchsorted(voyages.offer, [offer, offer + 1])
        row = begin + np.searchsorted(voyages.first[begin:end], first)
        dropped = tuple(dict.fromkeys(gaps.cargo[first:gap].tolist()))
        return Placement(
            *gaps.place(first, gap), cost, float(voyages.cost[row] + gaps.leg_cost[first]), dropped
        )

    def _loaded(self, wanted: Flags) -> _Trials:
        gaps, offers = self._gaps, self._offers
        in_time = gaps.free_at <= offers.load.closes[:, None] + _ROUNDING
        offer, gap = np.nonzero(wanted & in_time & offers.vessels[:, gaps.vessel])
        return self._worked(
            _Trials(offer, gap, gap, gaps.port[gap], gaps.free_at[gap], -gaps.leg_cost[gap]), offers.load
        )

    def _worked(self, trials: _Trials, stops: Stops) -> _Trials:
        offer, vessel = trials.offer, self._gaps.vessel[trials.gap]
        port, hours = stops.port[offer], stops.hours[offer, vessel]
        start = self._calendar.earliest_start(
            vessel, trials.port, trials.free_at, port, stops.opens[offer], hours
        )
        cost = trials.cost + self._calendar.move_cost(vessel, trials.port, port) + stops.cost[offer, vessel]
        return replace(trials, port=port, free_at=start + hours, cost=cost)[
            start <= stops.closes[offer] + _ROUNDING
        ]

    def _next_start(self, trials: _Trials) -> tuple[Floats, Floats]:
        """When the planned operation that ends the gap would start, and the trial's cost by then."""
        gaps, gap = self._gaps, trials.gap
        vessel, port = gaps.vessel[gap], np.where(gaps.last[gap], trials.port, gaps.work_port[gap])
        start = self._calendar.earliest_start(
            vessel, trials.port, trials.free_at, port, gaps.opens[gap], gaps.hours[gap]
        )
        return start, trials.cost + self._calendar.move_cost(vessel, trials.port, port)

    def _past_planned_work(self, trials: _Trials) -> _Trials:
        gaps, gap = self._gaps, trials.gap
        start, cost = self._next_start(trials)
        cost -= gaps.leg_cost[gap + 1]
        moved = replace(
            trials, gap=gap + 1, port=gaps.work_port[gap], free_at=start + gaps.hours[gap], cost=cost
        )
        return moved[start <= gaps.latest[gap] + _ROUNDING]

    def _without_planned_work(self, trials: _Trials) -> _Trials:
        gaps, gap = self._gaps, trials.gap
        return replace(trials, gap=gap + 1, cost=trials.cost + gaps.worth[gap] - gaps.leg_cost[gap + 1])

    def _cheapest(self, trials: _Trials, least: Floats) -> list[tuple[int, int, int, float]]:
        """Rejoin the routes, lower `least`, and return (offer, first gap, gap, cost) of each new best."""
        start, cost = self._next_start(trials)
        trials = replace(trials, cost=cost)[
            (start <= self._gaps.latest[trials.gap] + _ROUNDING) & (cost < least[trials.offer])
        ]
        if self._calendar.holds_up:
            trials = trials[self._rest_is_in_time(trials)]
        np.minimum.at(least, trials.offer, trials.cost)
        best = trials[trials.cost == least[trials.offer]]
        best = best[np.unique(best.offer, return_index=True)[1]]
        return list(
            zip(best.offer.tolist(), best.first.tolist(), best.gap.tolist(), best.cost.tolist(), strict=True)
        )

    def _rest_is_in_time(self, trials: _Trials) -> Flags:
        """Gates and off-hire can stretch a delay, so follow it until waiting time has absorbed it."""
        gaps = self._gaps
        in_time = np.zeros(len(trials), dtype=bool)
        trials = replace(trials, offer=np.arange(len(trials)))
        while len(trials):
            absorbed = gaps.last[trials.gap] | (self._next_start(trials)[0] <= gaps.start[trials.gap])
            in_time[trials.offer[absorbed]] = True
            trials = self._past_planned_work(trials[~absorbed])
        return in_time
