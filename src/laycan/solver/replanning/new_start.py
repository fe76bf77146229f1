"""A scenario and its plan, cut at a later `start`. What began before then becomes the opening position."""

from datetime import datetime
from typing import Any

from laycan.solver.checking import check_plan
from laycan.solver.checking.stock import spells_of
from laycan.solver.checking.stock_curve import readings_of, spell_at, stock_curve, transfer_of
from laycan.solver.model.moments import iso_moment
from laycan.solver.model.plan import Inventory, Operation, Plan, Route, StockRate
from laycan.solver.model.problem import Problem, Spell
from laycan.solver.model.scenario import (
    Actuals,
    Cargo,
    Forecast,
    InventoryPair,
    Onboard,
    Period,
    Scenario,
    StockReading,
    Storage,
    Vessel,
)
from laycan.solver.model.timeline import Timeline
from laycan.solver.replanning.actuals import port_of_report
from laycan.solver.replanning.names import Names
from laycan.solver.replanning.stowage import Stowage


class NewStart:
    """`plan` is checked, and agrees with all the scenario's actuals. `start` is in its hours."""

    def __init__(self, scenario: Scenario, problem: Problem, plan: Plan, start: float) -> None:
        self._old, self._plan, self._start = scenario, plan, start
        self._timeline, self._names = Timeline(scenario), Names(problem)
        self._hours = self._timeline.hours
        self._begun = [
            op
            for route in plan.routes
            for call in route.calls
            for op in call.operations
            if self._is_past(op.start)
        ]
        # By vessel and storage: the hour until which what was reported is in the opening position.
        self._opens: dict[str, float] = {}
        self._settled: dict[str, float] = {}
        self._readings: list[StockReading] = []

    def scenario_and_plan(self) -> tuple[Scenario, Plan]:
        old, plan = self._old, self._plan
        fleet = [self._vessel(v, *both) for v, both in enumerate(zip(old.vessels, plan.routes, strict=True))]
        stocks = [self._storage(*both) for both in zip(old.storages, plan.inventory, strict=True)]
        parts = {
            "start": self._text(self._start),
            "ports": [p.model_copy(update={"closures": self._to_come(p.closures, p.id)}) for p in old.ports],
            "vessels": [vessel for vessel, _ in fleet],
            "cargoes": self._cargoes([vessel for vessel, _ in fleet]),
            "storages": [storage for storage, _ in stocks],
            "inventory_pairs": [self._pair(pair) for pair in old.inventory_pairs],
            "actuals": self._actuals(),
        }
        scenario = old.model_copy(update=parts)
        rest = Plan(
            routes=[route for _, route in fleet], inventory=[stock for _, stock in stocks], as_of=plan.as_of
        )
        return scenario, check_plan(scenario, rest)

    def _is_past(self, moment: datetime) -> bool:
        return self._hours(moment) < self._start

    def _text(self, hours: float) -> str:
        return iso_moment(self._timeline.clock.moment(hours))

    def _to_come(self, periods: list[Period] | None, port: str | None = None) -> list[Period] | None:
        return [p for p in periods or () if self._timeline.window(p, port).closes > self._start] or None

    def _vessel(self, v: int, vessel: Vessel, route: Route) -> tuple[Vessel, Route]:
        stowage, port, opens = Stowage(self._names, v), vessel.open_port, self._timeline.open_at(vessel)
        under_way, calls = bool(vessel.under_way) and opens > self._start, list(route.calls)
        while calls and self._is_past(calls[0].passage.departure if calls[0].passage else calls[0].arrival):
            call = calls.pop(0)
            if call.passage:
                port, under_way = call.port, not self._is_past(call.arrival)
                opens = (
                    self._hours(call.arrival) + self._names.problem.ports[self._names.ports[port]].call_hours
                )
            for operation in (op for op in call.operations if self._is_past(op.start)):
                stowage.record(operation)
                opens = self._hours(operation.end)
            if not self._is_past(call.departure):
                arrival = self._timeline.clock.moment(max(opens, self._start))
                left = [op for op in call.operations if not self._is_past(op.start)]
                stay = {"passage": None, "arrival": arrival, "departure": max(arrival, call.departure)}
                calls.insert(0, call.model_copy(update=stay | {"operations": left}))
                break
        self._opens[vessel.id] = opens = max(opens, self._start)
        position = {
            "open_port": port,
            "open_at": self._text(opens) if opens > self._start else None,
            "under_way": (under_way and opens > self._start) or None,
            "onboard": self._onboard(stowage) or None,
            "off_hire": self._to_come(vessel.off_hire),
        }
        rates = route.day_rates or []
        rates = rates[max(0, sum(self._is_past(each.at) for each in rates) - 1) :]
        return vessel.model_copy(update=position), Route(vessel=vessel.id, calls=calls, day_rates=rates)

    def _onboard(self, stowage: Stowage) -> list[Onboard]:
        products = self._names.problem.products
        items = [
            Onboard(product=products[hold.product], compartment=hold.id, quantity=hold.quantity)
            for hold in stowage.holds
            if hold.quantity > 1e-6 * hold.capacity
        ]
        for (owner, parcel), (quantity, holds) in stowage.consignments.items():
            what: dict[str, Any] = {"pair": owner, "parcel": parcel} if parcel else {"cargo": owner}
            names = [stowage.holds[hold].id for hold in holds] or None
            items.append(Onboard(**what, quantity=quantity, compartments=names))
        return items

    def _cargoes(self, fleet: list[Vessel]) -> list[Cargo]:
        """A promise that was missed stays, until someone removes or rebooks it."""
        last_action = {op.cargo: op.action for op in self._begun}
        aboard = {item.cargo: (v.id, item.quantity or 0.0) for v in fleet for item in v.onboard or ()}
        return [
            _as_loaded(cargo, *aboard[cargo.id]) if cargo.id in aboard else cargo
            for cargo, terms in zip(self._old.cargoes, self._names.problem.cargoes, strict=True)
            if last_action.get(cargo.id) != "discharge"
            and (terms.required or cargo.id in last_action or terms.load.window.closes >= self._start)
        ]

    def _pair(self, pair: InventoryPair) -> InventoryPair:
        delivered = 0 if pair.rolling_visits else sum(op.storage == pair.sink for op in self._begun)
        source = next(storage for storage in self._old.storages if storage.id == pair.source)
        liftings = [
            each for each in pair.coa_liftings or () if self._to_come([each.load_window], source.port)
        ]
        left = {"max_visits": max(1, pair.max_visits - delivered), "coa_liftings": liftings or None}
        return pair.model_copy(update=left)

    def _storage(self, storage: Storage, stock: Inventory) -> tuple[Storage, Inventory]:
        timeline, start = self._timeline, self._start
        spells = spells_of(timeline, storage, stock.rates, timeline.horizon)
        operations = [op for op in self._begun if op.storage == storage.id]
        # A transfer that is running counts in full, since its vessel opens when it is over.
        ends_running = max([start, *(self._hours(op.end) for op in operations)])
        self._settled[storage.id] = settled = min(ends_running, timeline.horizon)
        level = self._level(storage, operations, spells, settled)
        rolled = self._with_figures_from_start(storage)
        spells = [spell_at(spells, start)._replace(begins=start), *(s for s in spells if s.begins > start)]
        ends = [*(spell.begins for spell in spells[1:]), settled]
        flow = sum(
            s.rate_per_hour * max(0.0, min(end, settled) - s.begins)
            for s, end in zip(spells, ends, strict=True)
        )
        if storage.min <= level - flow <= storage.max:
            level -= flow
        elif settled > start:
            rolled, spells = self._standing_still(rolled, spells, settled)
        initial = min(max(level, storage.min), storage.max)
        if abs(initial - level) > 1e-6 * max(1.0, abs(level)):
            self._readings.append(
                StockReading(storage=storage.id, at=self._text(start), level=max(0.0, level))
            )
        moment = timeline.clock.moment
        rates = [
            StockRate(at=moment(at), rate_per_day=24 * rate, loss_cost_per_unit=cost)
            for at, rate, cost in spells
        ]
        return rolled.model_copy(update={"initial": initial}), Inventory(storage=storage.id, rates=rates)

    def _level(self, storage: Storage, operations: list[Operation], spells: list[Spell], at: float) -> float:
        queue = next(port.waiting_hours or 0.0 for port in self._old.ports if port.id == storage.port)
        sign = -1 if storage.supplies else 1
        transfers = [
            transfer_of(storage, self._hours(op.start), self._hours(op.end), sign * op.quantity, queue)
            for op in operations
        ]
        readings = readings_of(self._old, self._timeline, storage)
        return stock_curve(storage, transfers, readings, at, spells).points[-1].level

    def _with_figures_from_start(self, storage: Storage) -> Storage:
        """What the forecast has said by then becomes the storage's own."""
        figures: dict[str, Any] = {"forecast": []}
        for entry in sorted(storage.forecast or (), key=lambda entry: self._hours(entry.from_, storage.port)):
            if self._hours(entry.from_, storage.port) > self._start:
                figures["forecast"].append(entry)
            else:
                figures |= entry.model_dump(exclude={"from_"})
        if figures.get("rate_per_day") == 0:
            figures["role"] = "supply" if storage.supplies else "demand"
        return storage.model_copy(update=figures | {"forecast": figures["forecast"] or None})

    def _standing_still(
        self, storage: Storage, spells: list[Spell], until: float
    ) -> tuple[Storage, list[Spell]]:
        """Where the running transfer would not fit at once, the storage waits at the level that it leaves."""
        resumes = spell_at(self._timeline.spells(storage), until).rate_per_hour * 24
        still = [
            {"from": self._text(self._start), "rate_per_day": 0.0},
            {"from": self._text(until), "rate_per_day": resumes},
        ]
        later = [
            entry
            if self._hours(entry.from_, storage.port) > until
            else entry.model_copy(update={"rate_per_day": None})
            for entry in storage.forecast or ()
        ]
        forecast = [
            *map(Forecast.model_validate, still),
            *(entry for entry in later if len(entry.model_dump()) > 1),
        ]
        spells = [
            spells[0]._replace(rate_per_hour=0.0),
            spell_at(spells, until)._replace(begins=until),
            *(spell for spell in spells if spell.begins > until),
        ]
        return storage.model_copy(update={"forecast": forecast}), spells

    def _actuals(self) -> Actuals:
        old, hours = self._old.actuals or Actuals(), self._hours
        ports = {storage.id: storage.port for storage in self._old.storages}
        delays = []
        for delay in old.delays:
            begins, ends = max(hours(delay.at), self._opens[delay.vessel]), hours(delay.at) + delay.hours
            if begins == hours(delay.at):
                delays.append(delay)
            elif ends > begins:
                delays.append(delay.model_copy(update={"at": self._text(begins), "hours": ends - begins}))
        later_readings = (r for r in old.readings if hours(r.at, ports[r.storage]) > self._settled[r.storage])
        return Actuals(
            positions=[p for p in old.positions if hours(p.at, p.port) > self._opens[p.vessel]],
            delays=delays,
            readings=[*self._readings, *later_readings],
            operations=[
                o for o in old.operations if hours(o.start, port_of_report(self._old, o)) >= self._start
            ],
        )


def _as_loaded(cargo: Cargo, vessel: str, quantity: float) -> Cargo:
    """History may have broken its terms, and an opening position may not."""
    changes: dict[str, Any] = {}
    margin = cargo.quantity * (cargo.tolerance.percent / 100 if cargo.tolerance else 0.0)
    if abs(quantity - cargo.quantity) > margin + 1e-10 * quantity:
        changes |= {"quantity": quantity, "tolerance": None}
    if cargo.pinned_vessel not in (None, vessel):
        changes["pinned_vessel"] = vessel
    if cargo.allowed_vessels is not None and vessel not in cargo.allowed_vessels:
        changes["allowed_vessels"] = [*cargo.allowed_vessels, vessel]
    return cargo.model_copy(update=changes)
