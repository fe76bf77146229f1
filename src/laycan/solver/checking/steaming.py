"""Rules 11 and 12: a passage's way and speed, and what they take and cost."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from laycan.solver.checking.replay import TIME_SLACK, Replay, Stay, Track, quantity_slack
from laycan.solver.model.chart import Way
from laycan.solver.model.message_text import figure, listed
from laycan.solver.model.plan import Passage
from laycan.solver.model.scenario import Canal, Port

# A speed given to six figures is still the one that was meant.
_SPEED_SLACK = 1e-6


class Steaming(NamedTuple):
    """One way at one speed. `too_deep` is how far, in metres, the vessel exceeds a canal's draft."""

    way: Way
    knots: float | None
    hours: float
    fuel_tonnes: float
    eca_fuel_tonnes: float
    cost: float
    canal_cost: float
    emissions_cost: float
    too_deep: float


class Options:
    """The ways and speeds for the passage to a stay, as far as the plan leaves them open."""

    def __init__(self, replay: Replay, track: Track, origin: Port, stay: Stay) -> None:
        self._replay, self._track, self._stay = replay, track, stay
        self._canals = replay.scenario.canals_for(track.vessel)
        self._curve = track.vessel.fuel_curve(laden=stay.aboard > 0)
        self._ets_share = (replay.ets_shares[origin.id] + replay.ets_shares[stay.port.id]) / 2
        self._name = f"{track.vessel.id}'s passage from {origin.id} to {stay.port.id}"
        given = stay.call.passage
        # One that came with a call that has since been moved says nothing of this passage.
        self.given = given if given and given.from_port in ("", origin.id) else Passage()
        self.ways = [
            way
            for way in replay.chart.ways(track.vessel.id, origin.id, stay.port.id)
            if set(way.via) <= self._canals.keys() and (way.hours is not None or self._curve)
        ]
        self._named = [way for way in self.ways if sorted(self.given.via or ()) == list(way.via)]

    @property
    def least_hours(self) -> float:
        return min(option.hours for option in self._within(0.0))

    def cheapest_within(self, hours: float, idle_cost_per_hour: float) -> Steaming:
        """With the fuel burnt in waiting out the rest. Where none is in time, the fastest."""
        options = list(self._within(hours))
        options = [option for option in options if not option.too_deep] or options
        in_time = [option for option in options if option.hours <= hours + TIME_SLACK]
        if not in_time:
            return min(options, key=lambda option: option.hours)
        return min(
            in_time, key=lambda o: o.cost + o.canal_cost + o.emissions_cost - idle_cost_per_hour * o.hours
        )

    def report_faults(self, chosen: Steaming, departure: float) -> None:
        given, vessel = self.given, self._track.vessel

        def report(kind: str, fault: str, amount: float = 1) -> None:
            place = {"vessel": vessel.id, "port": self._stay.port.id}
            unit: Literal["m", "count"] = "m" if kind == "draft_exceeded" else "count"
            self._replay.report(
                11, kind, f"{self._name} {fault}", amount, unit, at=departure, lasting=False, **place
            )

        if given.via is not None and not self._named:
            by = f"by {listed(given.via)}" if given.via else "without a canal"
            report("no_such_way", f"goes {by}, but it has no such leg")
        if chosen.too_deep:
            fault = f"draws {figure(chosen.too_deep)} m more than {listed(chosen.way.via)} allows"
            report("draft_exceeded", fault, chosen.too_deep)
        if given.speed_knots and chosen.knots and self._is_beyond(given.speed_knots, chosen.knots):
            able = " to ".join(dict.fromkeys(figure(self._curve[end][0]) for end in (0, -1)))
            condition = "laden" if self._stay.aboard else "in ballast"
            report("wrong_speed", f"is at {figure(given.speed_knots)} knots, but {condition} it makes {able}")

    def _is_beyond(self, given: float, nearest: float) -> bool:
        # A vessel with one speed that has since been raised can still keep the plan's times.
        too_slow = bool(self._track.vessel.speeds) and given < nearest * (1 - _SPEED_SLACK)
        return too_slow or given > nearest * (1 + _SPEED_SLACK)

    def _within(self, hours: float) -> Iterator[Steaming]:
        """Every listed speed on every way, and the speed that takes just so many hours."""
        speeds = [knots for knots, _ in self._curve]
        for way in self._named if self.given.via is not None and self._named else self.ways:
            canals = [self._canals[name] for name in way.via]
            if way.distance_nm is None:
                yield self._priced(way, canals, None)
            elif self.given.speed_knots:
                yield self._priced(way, canals, min(max(self.given.speed_knots, speeds[0]), speeds[-1]))
            else:
                under_steam = hours - sum(canal.hours or 0 for canal in canals)
                just_in_time = self._miles(way) / under_steam if under_steam > 0 else 0.0
                between = [just_in_time] if speeds[0] < just_in_time < speeds[-1] else []
                yield from (self._priced(way, canals, knots) for knots in sorted(speeds + between))

    def _miles(self, way: Way) -> float:
        return (way.distance_nm or 0.0) * (1 + (self._replay.scenario.sea_margin_percent or 0) / 100)

    def _priced(self, way: Way, canals: list[Canal], knots: float | None) -> Steaming:
        vessel, grades, aboard = self._track.vessel, self._track.grades, self._stay.aboard
        if knots is None:
            hours = way.hours or 0.0
            tonnes = hours / 24 * (self._curve[0][1] if self._curve else vessel.fuel_per_sailing_day or 0)
        else:
            hours = self._miles(way) / knots
            tonnes = hours / 24 * self._fuel_per_day(knots)
        in_eca = tonnes * (way.eca_nm or 0) / way.distance_nm if way.distance_nm else 0.0
        burnt = (grades.sea, tonnes - in_eca), (grades.eca, in_eca)
        running = hours / 24 * (vessel.cost_per_sailing_day or 0) if way.cost is None else way.cost
        tolls = (c.cost if aboard or c.ballast_cost is None else c.ballast_cost for c in canals)
        return Steaming(
            way=way,
            knots=knots,
            hours=hours + sum(canal.hours or 0 for canal in canals),
            fuel_tonnes=tonnes,
            eca_fuel_tonnes=in_eca,
            cost=running + sum(grade.price * part for grade, part in burnt),
            canal_cost=sum(toll or 0.0 for toll in tolls),
            emissions_cost=self._ets_share * sum(grade.emissions_cost * part for grade, part in burnt),
            too_deep=max((excess_draft(self._track, aboard, c.max_draft_m) for c in canals), default=0.0),
        )

    def _fuel_per_day(self, knots: float) -> float:
        """Fuel per mile is linear in hours per mile between the neighbouring speeds."""
        for (slow, slow_fuel), (fast, fast_fuel) in pairwise(self._curve):
            if slow < knots < fast:
                share = (1 / slow - 1 / knots) / (1 / slow - 1 / fast)
                return knots * ((1 - share) * slow_fuel / slow + share * fast_fuel / fast)
        return dict(self._curve)[knots]


def excess_draft(track: Track, aboard: float, max_draft_m: float | None) -> float:
    """Rule 13: the metres by which the vessel is too deep with so much aboard, or 0."""
    vessel = track.vessel
    if vessel.draft_m is None or max_draft_m is None:
        return 0.0
    if vessel.tonnes_per_cm is None:
        return max(0.0, vessel.draft_m - max_draft_m)
    excess = vessel.draft_m - (vessel.total_capacity - aboard) / vessel.tonnes_per_cm / 100 - max_draft_m
    return excess if excess * 100 * vessel.tonnes_per_cm > quantity_slack(aboard) else 0.0
