"""Rules 10 and 12 to 15: one vessel's money, fuel and days, entered voyage by voyage."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from laycan.solver.checking.replay import TIME_SLACK, Replay, Stay, Track, Work, overlap
from laycan.solver.checking.stock import transfer_in
from laycan.solver.model.bunkers import Grade
from laycan.solver.model.plan import Call, Costs, DayRates, Operation, Passage


@dataclass
class Account:
    """One voyage. `money` is by the lines of `Costs` and `Freight`, and `hours` by what was done."""

    start: float
    end: float
    ports: list[str]
    carries: list[str] = field(default_factory=list)
    money: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    hours: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    burnt: dict[Grade, float] = field(default_factory=lambda: defaultdict(float))


class Ledger:
    """`calls` are the route's, with their figures. Cargoes in `delivered` have earned their freight."""

    def __init__(self, replay: Replay, track: Track, delivered: set[str], until: float = 0.0) -> None:
        self._replay, self._track, self._delivered = replay, track, delivered
        self.day_rates = _day_rates(replay, track)
        begins = [replay.timeline.hours(rates.at) for rates in self.day_rates]
        self._spans = list(
            zip([-math.inf, *begins[1:]], [*begins[1:], math.inf], self.day_rates, strict=True)
        )
        self._on_hire_until = max([track.opens, until, *(work.end for work in track.works)])
        self._now, self._port = track.opens, track.vessel.open_port
        self.accounts: list[Account] = []
        self._open: Account | None = None
        self.calls = [self._call(stay) for stay in track.stays]
        if until > self._now:
            self._spend("idle", until, 0.0)
        for account in self.accounts:
            for hours, rates in self._on_hire(account.start, account.end):
                account.money["hire"] += hours / 24 * rates.hire

    @property
    def costs(self) -> float:
        return sum(account.money[line] for account in self.accounts for line in Costs.model_fields)

    @property
    def _account(self) -> Account:
        if self._open is None:
            start = self.accounts[-1].end if self.accounts else self._track.opens
            self._open = Account(start, start, [self._port])
            self.accounts.append(self._open)
        return self._open

    def _on_hire(self, begins: float, ends: float) -> list[tuple[float, DayRates]]:
        spans = ((max(begins, a), min(ends, b, self._on_hire_until), rates) for a, b, rates in self._spans)
        return [(b - a - overlap(self._track.off_hire, a, b), rates) for a, b, rates in spans if b > a]

    def _spend(self, doing: str, begins: float, hours: float) -> None:
        """What lies between the last thing done and this is idle."""
        account, track = self._account, self._track
        for idle, rates in self._on_hire(self._now, begins):
            account.hours["idle"] += idle
            account.money["port"] += idle / 24 * rates.idle_fuel
            account.money["emissions"] += (
                idle / 24 * rates.idle_emissions * self._replay.ets_shares[self._port]
            )
            account.burnt[track.grades.port] += idle / 24 * (track.vessel.fuel_per_idle_day or 0)
        account.hours[doing] += hours
        self._now = max(self._now, begins + hours)
        account.end = max(account.end, self._now)

    def _call(self, stay: Stay) -> Call:
        moment, figures = self._replay.timeline.clock.moment, {}
        if stay.passage:
            self._sail(stay.passage, stay.port.id)
            hours = stay.port.call_hours or 0
            self._spend("port", stay.arrival, hours)
            figures = self._in_port(
                stay.call, stay.arrival, stay.port.call_cost or 0, hours, discharging_hours=0
            )
        operations = [self._operate(work) for work in stay.works]
        times = {"arrival": moment(stay.arrival), "departure": moment(stay.departure)}
        return Call(port=stay.port.id, passage=stay.passage, operations=operations, **times, **figures)

    def _sail(self, passage: Passage, to: str) -> None:
        account, track, departure = self._account, self._track, self._replay.timeline.hours(passage.departure)
        self._spend("laden" if passage.laden else "ballast", departure, passage.hours)
        # Off-hire that interrupts a passage lengthens it, and the hours it then takes are not idle.
        self._now += overlap(track.off_hire, departure, self._now)
        self._port = to
        account.ports.append(to)
        account.money["sailing"] += passage.cost
        account.money["canals"] += passage.canal_cost or 0
        account.money["emissions"] += passage.emissions_cost or 0
        account.burnt[track.grades.sea] += (passage.fuel_tonnes or 0) - (passage.eca_fuel_tonnes or 0)
        account.burnt[track.grades.eca] += passage.eca_fuel_tonnes or 0

    def _in_port(
        self, given: Call | Operation, begins: float, charges: float, hours: float, discharging_hours: float
    ) -> dict[str, Any]:
        vessel, grade = self._track.vessel, self._track.grades.port
        usual, discharging = vessel.fuel_per_port_day or 0, vessel.fuel_per_discharge_day
        tonnes = (
            hours * usual + (0 if discharging is None else discharging_hours * (discharging - usual))
        ) / 24
        cost, emissions = (
            charges + tonnes * grade.price,
            tonnes * grade.emissions_cost * self._replay.ets_shares[self._port],
        )
        if given.cost is not None and self._replay.is_settled(begins):
            cost, emissions = given.cost, given.emissions_cost or 0
        account = self._account
        account.burnt[grade] += tonnes
        account.money["port"] += cost
        account.money["emissions"] += emissions
        return {"cost": cost, "emissions_cost": emissions or None}

    def _operate(self, work: Work) -> Operation:
        operation, account, moment = work.operation, self._account, self._replay.timeline.clock.moment
        hours = work.end - work.start
        self._spend("port", work.start, hours)
        transferring = 0.0 if work.loads else max(0.0, work.end - work.transfer_begins)
        figures = self._in_port(operation, work.start, work.cost, hours, transferring)
        part, revenue, commission = self._earned(work)
        if (
            operation.cost is not None
            and self._replay.is_settled(work.start)
            and (part != "network" or self._replay.is_settled(work.end))
        ):
            revenue, commission = operation.revenue or 0.0, operation.commission or 0.0
        account.money[part] += revenue
        account.money["commission"] += commission
        name = operation.cargo or operation.parcel or (work.storage.product if work.storage else "")
        if name not in account.carries:
            account.carries.append(name)
        if not work.aboard and not work.loads:
            self._open = None
        figures |= {
            "revenue": revenue or None,
            "commission": commission or None,
            "slack_hours": operation.slack_hours if self._replay.is_settled(work.start) else work.slack_hours,
        }
        shares_source = work.pair and self._replay.feeds_several(work.pair.source)
        figures["pair"] = work.pair.id if work.pair and shares_source else None
        return operation.model_copy(update={"start": moment(work.start), "end": moment(work.end), **figures})

    def _earned(self, work: Work) -> tuple[str, float, float]:
        """The part of `Freight`, the revenue and the commission. Freight is earned at discharge, once."""
        terms = work.cargo or work.pair
        part = work.cargo.kind if work.cargo else "pairs" if work.pair else "network"
        if work.loads or work.operation.cargo in self._delivered:
            return part, 0.0, 0.0
        if terms is None:
            assert work.storage
            begins, ends, quantity = transfer_in(work)
            horizon = self._replay.timeline.horizon
            in_time = (
                1.0 if ends <= horizon + TIME_SLACK else max(0.0, horizon - begins) / max(ends - begins, 1e-9)
            )
            return part, (work.storage.price_per_unit or 0) * quantity * in_time, 0.0
        freight = (terms.freight_per_unit or 0) * work.quantity
        if work.cargo:
            self._delivered.add(work.cargo.id)
            freight += work.cargo.freight or 0
        return part, freight, freight * (terms.commission_percent or 0) / 100


def _day_rates(replay: Replay, track: Track) -> list[DayRates]:
    """The plan's own until `as_of`, and the scenario's from then on."""
    vessel, grade, timeline = track.vessel, track.grades.port, replay.timeline
    idle = vessel.fuel_per_idle_day or 0
    planned = sorted(track.route.day_rates or (), key=lambda rates: timeline.hours(rates.at))
    past = [rates for rates in planned if replay.is_settled(timeline.hours(rates.at))]
    now = DayRates(
        at=timeline.clock.moment(replay.as_of if past else 0.0),
        hire=vessel.hire_per_day or 0,
        idle_fuel=idle * grade.price,
        idle_emissions=idle * grade.emissions_cost,
    )
    return past if past and now.model_copy(update={"at": past[-1].at}) == past[-1] else [*past, now]
