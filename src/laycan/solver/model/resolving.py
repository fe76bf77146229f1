"""From a validated scenario to the problem that methods read."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from laycan.solver.model import scenario as given
from laycan.solver.model.bunkers import ets_share, grades_of
from laycan.solver.model.chart import Chart
from laycan.solver.model.draft import NONE
from laycan.solver.model.features import features_of
from laycan.solver.model.opening_stowage import opening_compartments
from laycan.solver.model.problem import (
    Cargo,
    Compartment,
    Flags,
    Pair,
    ParcelAboard,
    Port,
    PortFuel,
    Problem,
    Size,
    Spell,
    Stop,
    Storage,
    Vessel,
    Window,
)
from laycan.solver.model.sailing import Sailing
from laycan.solver.model.timeline import Timeline, merged


def resolve(scenario: given.Scenario, also_between: Iterable[str] = ()) -> Problem:
    """The problem as it stands at the scenario's start. `also_between` names further ports to sail to."""
    chart = Chart(scenario, also_between)
    resolver = _Resolver(scenario, chart.ports)
    return Problem(
        clock=resolver.timeline.clock,
        horizon=resolver.timeline.horizon,
        ports=tuple(map(resolver.port, chart.ports)),
        vessels=tuple(map(resolver.vessel, scenario.vessels)),
        cargoes=tuple(map(resolver.cargo, scenario.cargoes)),
        storages=tuple(map(resolver.storage, scenario.storages)),
        pairs=tuple(map(resolver.pair, scenario.inventory_pairs)),
        products=resolver.products,
        sailing=Sailing(scenario, chart),
        may_call=resolver.may_call,
        most_aboard=resolver.most_aboard,
        port_fuel=_port_fuel(scenario, chart.ports),
        max_drops=scenario.max_discharge_ports_per_voyage,
        features=frozenset(features_of(scenario)),
        slot_hours=scenario.slot_hours,
        buffer_hours=scenario.buffer_hours or 0.0,
    )


def with_spells(storage: Storage, spells: Iterable[Spell]) -> Storage:
    """The storage with the figures of those spells that hold from its `known_at` on."""
    ordered = list(spells)
    later = tuple(spell for spell in ordered if spell.begins > storage.known_at)
    _, rate, cost = ordered[len(ordered) - len(later) - 1]
    overflow, shortage = (cost, None) if storage.supplies else (None, cost)
    return replace(
        storage, rate_per_hour=rate, overflow_cost=overflow, shortage_cost=shortage, forecast=later
    )


def size_of(cargo: given.Cargo) -> Size:
    quantity = cargo.quantity
    if cargo.tolerance is None:
        return Size(quantity, quantity, quantity)
    margin = quantity * cargo.tolerance.percent / 100
    if cargo.tolerance.option == "moloo":
        return Size(quantity, quantity - margin, quantity + margin)
    return Size(quantity, quantity, quantity, reserved=quantity + margin)


def unused_parcel_ids(pair: str, taken: Iterable[str | None]) -> Iterator[str]:
    used = set(taken)
    return (name for number in count(1) if (name := f"{pair}#{number}") not in used)


def parcels_aboard(scenario: given.Scenario, pair: str) -> tuple[ParcelAboard, ...]:
    """The pair's parcels that vessels open with, each with its given id or the next free one."""
    aboard = [
        (v, item, holds)
        for v, vessel in enumerate(scenario.vessels)
        for item, holds in opening_compartments(scenario, vessel)
        if item.pair == pair
    ]
    names = unused_parcel_ids(pair, (item.parcel for _, item, _ in aboard))
    return tuple(
        ParcelAboard(item.parcel or next(names), v, item.quantity or 0.0, holds) for v, item, holds in aboard
    )


def _port_fuel(scenario: given.Scenario, ports: list[given.Port]) -> PortFuel:
    share = np.array([ets_share(scenario, port) for port in ports])
    per_hour = np.zeros((3, len(scenario.vessels), len(ports)))
    for v, vessel in enumerate(scenario.vessels):
        grade, working = grades_of(scenario, vessel).port, vessel.fuel_per_port_day or 0.0
        discharging = working if vessel.fuel_per_discharge_day is None else vessel.fuel_per_discharge_day
        tonnes = np.array([working, discharging, vessel.fuel_per_idle_day or 0.0]) / 24
        per_hour[:, v] = np.outer(tonnes, grade.price + share * grade.emissions_cost)
    return PortFuel(*per_hour)


def _net(freight: float | None, commission_percent: float | None) -> float:
    return (freight or 0.0) * (1 - (commission_percent or 0.0) / 100)


def _hours_per_unit(per_day: float | None) -> float:
    return 24 / per_day if per_day else 0.0


class _Resolver:
    def __init__(self, scenario: given.Scenario, ports: list[given.Port]) -> None:
        self.scenario = scenario
        self.timeline = Timeline(scenario)
        self.ports = {port.id: index for index, port in enumerate(ports)}
        self.queues = {port.id: port.waiting_hours or 0.0 for port in ports}
        self.vessels = {vessel.id: index for index, vessel in enumerate(scenario.vessels)}
        self.storages = {storage.id: index for index, storage in enumerate(scenario.storages)}
        self.products = tuple(dict.fromkeys(storage.product for storage in scenario.storages))
        self.capacities = np.array([vessel.total_capacity for vessel in scenario.vessels])
        self.may_call: Flags = np.array(
            [[vessel.may_call(port) for port in ports] for vessel in scenario.vessels], dtype=bool
        ).reshape(len(self.vessels), len(self.ports))
        self.most_aboard = np.array(
            [[vessel.most_aboard(port.max_draft_m) for port in ports] for vessel in scenario.vessels]
        ).reshape(self.may_call.shape)
        self.cargoes_aboard = {
            item.cargo: (v, item.quantity, holds)
            for v, vessel in enumerate(scenario.vessels)
            for item, holds in opening_compartments(scenario, vessel)
            if item.cargo
        }

    def port(self, port: given.Port) -> Port:
        gate = self.timeline.gate(port)
        return Port(
            port.id, port.call_cost or 0.0, port.call_hours or 0.0, port.berths, gate, port.end_value or 0.0
        )

    def vessel(self, vessel: given.Vessel) -> Vessel:
        contents = {
            item.compartment or vessel.holds[0].id: (self.products.index(item.product), item.quantity)
            for item in vessel.onboard or ()
            if item.product and item.quantity
        }
        return Vessel(
            id=vessel.id,
            capacity=vessel.total_capacity,
            compartments=tuple(
                Compartment(hold.id, hold.capacity, *contents.get(hold.id, (NONE, 0.0)))
                for hold in vessel.holds
            ),
            open_port=self.ports[vessel.open_port],
            open_at=self.timeline.open_at(vessel),
            off_hire=merged([*self.timeline.off_hire(vessel), *self.timeline.delays(vessel)]),
            hire_per_hour=(vessel.hire_per_day or 0.0) / 24,
            under_way=bool(vessel.under_way),
            full_cargoes=bool(vessel.full_cargoes),
        )

    def cargo(self, cargo: given.Cargo) -> Cargo:
        size = size_of(cargo)
        load, discharge = self._stops(cargo)
        aboard, loaded, holds = self.cargoes_aboard.get(cargo.id, (NONE, None, ()))
        if aboard == NONE:
            vessels = self._carriers(cargo, size)
            for port in (load.port, discharge.port):
                vessels &= self.may_call[:, port] & (self.most_aboard[:, port] * (1 + 1e-12) >= size.least)
        else:
            loaded = loaded or cargo.quantity
            size, vessels = Size(loaded, loaded, loaded), np.arange(len(self.vessels)) == aboard
        promised = bool(cargo.fixed or cargo.pinned_vessel) or aboard != NONE
        return Cargo(
            id=cargo.id,
            spot=cargo.kind == "spot",
            required=promised or (cargo.kind == "contract" and cargo.relet_cost is None),
            size=size,
            load=load,
            discharge=discharge,
            freight=_net(cargo.freight, cargo.commission_percent),
            freight_per_unit=_net(cargo.freight_per_unit, cargo.commission_percent),
            relet_cost=0.0 if promised else cargo.relet_cost or 0.0,
            vessels=vessels,
            aboard=aboard,
            sole=bool(cargo.sole_cargo),
            compartments=holds,
        )

    def _carriers(self, cargo: given.Cargo, size: Size) -> Flags:
        carriers: Flags = self.capacities * (1 + 1e-12) >= max(size.least, size.reserved)
        pinned = [cargo.pinned_vessel] if cargo.pinned_vessel else None
        for named in (cargo.allowed_vessels, pinned):
            if named is not None:
                listed = np.zeros_like(carriers)
                listed[[self.vessels[vessel] for vessel in named]] = True
                carriers &= listed
        return carriers

    def _stops(self, cargo: given.Cargo) -> tuple[Stop, Stop]:
        fixed = np.zeros((4, len(self.vessels)))
        for row in cargo.handling or ():
            figures = (row.load_hours, row.load_cost, row.discharge_hours, row.discharge_cost)
            fixed[:, self.vessels[row.vessel]] = [figure or 0.0 for figure in figures]
        fixed[0] += self.queues[cargo.load_port]
        fixed[2] += self.queues[cargo.discharge_port]
        load = Stop(
            self.ports[cargo.load_port],
            self._window(cargo.load_window, cargo.load_port),
            _hours_per_unit(cargo.load_per_day),
            *fixed[:2],
        )
        discharge = Stop(
            self.ports[cargo.discharge_port],
            self._window(cargo.discharge_window, cargo.discharge_port),
            _hours_per_unit(cargo.discharge_per_day),
            *fixed[2:],
        )
        return load, discharge

    def _window(self, period: given.Period | None, port: str) -> Window:
        window = self.timeline.window(period, port)
        return Window(max(0.0, window.opens), min(window.closes, self.timeline.horizon))

    def storage(self, storage: given.Storage) -> Storage:
        resolved = Storage(
            id=storage.id,
            port=self.ports[storage.port],
            product=self.products.index(storage.product),
            supplies=storage.supplies,
            min=storage.min,
            max=storage.max,
            initial=storage.initial,
            rate_per_hour=0.0,
            hours_per_unit=_hours_per_unit(storage.handling_per_day),
            setup_hours=(storage.setup_hours or 0.0) + self.queues[storage.port],
            setup_cost=storage.setup_cost or 0.0,
            cost_per_unit=storage.cost_per_unit or 0.0,
            shortage_cost=None,
            end_min=-np.inf if storage.end_min is None else storage.end_min,
            end_max=np.inf if storage.end_max is None else storage.end_max,
            transfer_hours=storage.transfer_hours or 0.0,
            price_per_unit=storage.price_per_unit or 0.0,
        )
        horizon = self.timeline.horizon
        return with_spells(
            resolved, (spell for spell in self.timeline.spells(storage) if spell.begins < horizon)
        )

    def pair(self, pair: given.InventoryPair) -> Pair:
        aboard = parcels_aboard(self.scenario, pair.id)
        return Pair(
            id=pair.id,
            source=self.storages[pair.source],
            sink=self.storages[pair.sink],
            max_visits=pair.max_visits if pair.rolling_visits else max(0, pair.max_visits - len(aboard)),
            min_quantity=pair.min_quantity,
            max_quantity=pair.max_quantity,
            freight_per_unit=_net(pair.freight_per_unit, pair.commission_percent),
            aboard=aboard,
            sole=bool(pair.sole_cargo),
        )
