"""Reads a scenario's moments as hours since its start."""

import math
from collections.abc import Iterable
from datetime import UTC, datetime, time, timedelta, tzinfo
from functools import lru_cache

from laycan.solver.model.moments import Clock, in_utc, parse_moment
from laycan.solver.model.movement import passage_end
from laycan.solver.model.problem import Spell, Window
from laycan.solver.model.scenario import DailyHours, Period, Port, Scenario, Storage, Vessel
from laycan.solver.model.zones import named_zone

# Work that starts by the horizon can end after it, and the vessel then still has to leave.
_DAYS_OF_GATE_PAST_END = 60
# A closure includes its first instant, so the gate shuts a third of a second before.
_JUST_BEFORE = 1e-4


class Timeline:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._zones = {port.id: named_zone(port.timezone) for port in scenario.ports if port.timezone}
        self.clock = Clock(parse_moment(scenario.start))
        self.horizon = self.hours(scenario.end)

    def zone(self, port: str | None) -> tzinfo:
        return self._zones.get(port or "", UTC)

    def hours(self, moment: str | datetime, port: str | None = None) -> float:
        read = parse_moment(moment, self.zone(port)) if isinstance(moment, str) else moment
        return self.clock.hours(in_utc(read, self.zone(port)))

    def window(self, period: Period | None, port: str | None = None) -> Window:
        """No period is a window that is always open."""
        if period is None:
            return Window(0.0, math.inf)
        closes = parse_moment(period.to, self.zone(port), closes_window=True)
        return Window(self.hours(period.from_, port), self.clock.hours(closes))

    def open_at(self, vessel: Vessel) -> float:
        opens = max(0.0, self.hours(vessel.open_at, vessel.open_port)) if vessel.open_at else 0.0
        return passage_end(0.0, opens, self.delays(vessel)) if vessel.under_way else opens

    def off_hire(self, vessel: Vessel) -> tuple[Window, ...]:
        return merged(self.window(period) for period in vessel.off_hire or ())

    def delays(self, vessel: Vessel) -> tuple[Window, ...]:
        reports = self._scenario.actuals.delays if self._scenario.actuals else []
        spells = [(self.hours(report.at), report.hours) for report in reports if report.vessel == vessel.id]
        return merged(Window(begins, begins + hours) for begins, hours in spells)

    def spells(self, storage: Storage) -> list[Spell]:
        """Its rate and its price for what is lost, from the start and wherever either changes."""
        price = "overflow_cost_per_unit" if storage.supplies else "shortage_cost_per_unit"
        spells = [Spell(0.0, storage.rate_per_day / 24, getattr(storage, price))]
        entries = [(self.hours(entry.from_, storage.port), entry) for entry in storage.forecast or ()]
        for begins, entry in sorted(entries, key=lambda dated: dated[0]):
            last = spells.pop() if begins <= spells[-1].begins else spells[-1]
            rate = last.rate_per_hour if entry.rate_per_day is None else entry.rate_per_day / 24
            cost = last.loss_cost if getattr(entry, price) is None else getattr(entry, price)
            if not spells or (rate, cost) != spells[-1][1:]:
                spells.append(Spell(max(0.0, begins), rate, cost))
        return spells

    def gate(self, port: Port) -> tuple[Window, ...] | None:
        """When vessels may enter or leave; None is always."""
        if not port.open_hours and not port.closures:
            return None
        windows: tuple[Window, ...] = (Window(0.0, math.inf),)
        if port.open_hours:
            windows = _daily_windows(self.clock, self.horizon, self.zone(port.id), tuple(port.open_hours))
        closures = merged(self.window(closure, port.id) for closure in port.closures or ())
        gate = _without(windows, closures) if closures else windows
        return None if gate == (Window(0.0, math.inf),) else gate


# Every check of a plan asks again, and a comparison checks hundreds.
@lru_cache(maxsize=128)
def _daily_windows(
    clock: Clock, horizon: float, zone: tzinfo, open_hours: tuple[DailyHours, ...]
) -> tuple[Window, ...]:
    def hours(local: datetime) -> float:
        return clock.hours(in_utc(local, zone))

    first_midnight = datetime.combine(clock.start.date(), time()) - timedelta(days=2)
    days = math.ceil(horizon / 24) + _DAYS_OF_GATE_PAST_END
    spans = [_since_midnight(daily) for daily in open_hours]
    # Adding to a naive midnight keeps wall-clock hours across daylight-saving changes.
    midnights = (first_midnight + timedelta(days=day) for day in range(days))
    windows = [
        Window(max(0.0, hours(midnight + opens)), hours(midnight + closes))
        for midnight in midnights
        for opens, closes in spans
    ]
    return merged([*windows, Window(hours(first_midnight + timedelta(days=days)), math.inf)])


def merged(windows: Iterable[Window]) -> tuple[Window, ...]:
    """Sorted and disjoint, without the empty ones."""
    result: list[Window] = []
    for window in sorted(window for window in windows if window.closes > window.opens):
        if result and window.opens <= result[-1].closes:
            result[-1] = Window(result[-1].opens, max(result[-1].closes, window.closes))
        else:
            result.append(window)
    return tuple(result)


def _since_midnight(daily: DailyHours) -> tuple[timedelta, timedelta]:
    opens, closes = (
        timedelta(**dict(zip(("hours", "minutes", "seconds"), map(int, text.split(":")), strict=False)))
        for text in (daily.from_, daily.to)
    )
    return opens, closes if closes > opens else closes + timedelta(days=1)


def _without(windows: tuple[Window, ...], closures: tuple[Window, ...]) -> tuple[Window, ...]:
    kept = []
    upcoming = 0
    for opens, closes in windows:
        while upcoming < len(closures) and closures[upcoming].closes <= opens:
            upcoming += 1
        for closure in closures[upcoming:]:
            if closure.opens > closes:
                break
            kept.append(Window(opens, closure.opens - _JUST_BEFORE))
            opens = closure.closes
        kept.append(Window(opens, closes))
    return merged(kept)
