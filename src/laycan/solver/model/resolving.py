"""From a validated scenario to the problem that methods read."""

from collections.abc import Iterable, Iterator
from itertools import count

import numpy as np

from laycan.solver.model import scenario as given
from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import (
    Cargo,
    Compartment,
    Flags,
    Pair,
    ParcelAboard,
    Port,
    Problem,
    Size,
    Stop,
    Storage,
    Vessel,
    Window,
)
from laycan.solver.model.sailing import resolve_sailing
from laycan.solver.model.timeline import Timeline, merged


def resolve(scenario: given.Scenario, also_between: Iterable[str] = ()) -> Problem:
    """The problem as it stands at the scenario's start. `also_between` names further ports to sail to."""
    resolver = _Resolver(scenario)
    return Problem(
        clock=resolver.timeline.clock,
        horizon=resolver.timeline.horizon,
        ports=tuple(map(resolver.port, scenario.ports)),
        vessels=tuple(map(resolver.vessel, scenario.vessels)),
        cargoes=tuple(map(resolver.cargo, scenario.cargoes)),
        storages=tuple(map(resolver.storage, scenario.storages)),
        pairs=tuple(map(resolver.pair, scenario.inventory_pairs)),
        products=resolver.products,
        sailing=resolve_sailing(scenario, also_between),
        may_call=resolver.may_call,
        max_drops=scenario.max_discharge_ports_per_voyage,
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
        (v, item)
        for v, vessel in enumerate(scenario.vessels)
        for item in vessel.onboard or ()
        if item.pair == pair
    ]
    names = unused_parcel_ids(pair, (item.parcel for _, item in aboard))
    return tuple(ParcelAboard(item.parcel or next(names), v, item.quantity or 0.0) for v, item in aboard)


def _hours_per_unit(per_day: float | None) -> float:
    return 24 / per_day if per_day else 0.0


class _Resolver:
    def __init__(self, scenario: given.Scenario) -> None:
        self.scenario = scenario
        self.timeline = Timeline(scenario)
        self.ports = {port.id: index for index, port in enumerate(scenario.ports)}
        self.vessels = {vessel.id: index for index, vessel in enumerate(scenario.vessels)}
        self.storages = {storage.id: index for index, storage in enumerate(scenario.storages)}
        self.products = tuple(dict.fromkeys(storage.product for storage in scenario.storages))
        self.capacities = np.array([vessel.total_capacity for vessel in scenario.vessels])
        self.may_call: Flags = np.array(
            [[vessel.may_call(port) for port in scenario.ports] for vessel in scenario.vessels], dtype=bool
        ).reshape(len(self.vessels), len(self.ports))
        self.cargoes_aboard = {
            item.cargo: (v, item.quantity)
            for v, vessel in enumerate(scenario.vessels)
            for item in vessel.onboard or ()
            if item.cargo
        }

    def port(self, port: given.Port) -> Port:
        gate = self.timeline.gate(port)
        return Port(port.id, port.call_cost or 0.0, port.call_hours or 0.0, port.berths, gate)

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
        )

    def cargo(self, cargo: given.Cargo) -> Cargo:
        size = size_of(cargo)
        load, discharge = self._stops(cargo)
        aboard, loaded = self.cargoes_aboard.get(cargo.id, (NONE, None))
        if aboard == NONE:
            vessels = (
                self._carriers(cargo, size) & self.may_call[:, load.port] & self.may_call[:, discharge.port]
            )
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
            freight=cargo.freight or 0.0,
            freight_per_unit=cargo.freight_per_unit or 0.0,
            relet_cost=0.0 if promised else cargo.relet_cost or 0.0,
            vessels=vessels,
            aboard=aboard,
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
        return Storage(
            id=storage.id,
            port=self.ports[storage.port],
            product=self.products.index(storage.product),
            supplies=storage.supplies,
            min=storage.min,
            max=storage.max,
            initial=storage.initial,
            rate_per_hour=storage.rate_per_day / 24,
            hours_per_unit=_hours_per_unit(storage.handling_per_day),
            setup_hours=storage.setup_hours or 0.0,
            setup_cost=storage.setup_cost or 0.0,
            cost_per_unit=storage.cost_per_unit or 0.0,
            shortage_cost=None if storage.supplies else storage.shortage_cost_per_unit,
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
            freight_per_unit=pair.freight_per_unit or 0.0,
            aboard=aboard,
        )
