"""Parcels of a known size restated as cargoes, and drafts translated between the two."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Cargo, Lifting, Pair, Problem, Size, Stop, Storage, Window
from laycan.solver.model.stock_windows import ROUNDING, operation_windows


@dataclass(frozen=True)
class ParcelCargo:
    """The cargo that stands for the pair's parcel `number`."""

    pair: Pair
    number: int
    cargo: Cargo


def lifting_as_cargo(problem: Problem, pair: Pair, lifting: Lifting, name: str) -> Cargo:
    """A required cargo with the lifting's windows and the storages' handling times and costs."""
    source, sink = problem.storages[pair.source], problem.storages[pair.sink]
    room = max(lifting.size.least, lifting.size.reserved)
    roomy = np.array([vessel.capacity >= room * (1 - ROUNDING) for vessel in problem.vessels], dtype=bool)
    for port in (source.port, sink.port):
        roomy &= problem.may_call[:, port] & (
            problem.most_aboard[:, port] >= lifting.size.least * (1 - ROUNDING)
        )
    return Cargo(
        id=name,
        spot=False,
        required=True,
        size=lifting.size,
        load=_stop(problem, source, lifting.load_window, lifting.size.nominal),
        discharge=_stop(problem, sink, lifting.discharge_window, lifting.size.nominal),
        freight=0.0,
        freight_per_unit=pair.freight_per_unit,
        relet_cost=0.0,
        vessels=roomy,
        sole=pair.sole,
    )


def parcels_aboard(problem: Problem, pair: Pair, lost: float = 0.0) -> list[ParcelCargo]:
    """The sink takes them first, in the order in which they can reach it. `lost` demand may go unmet."""
    sink = problem.storages[pair.sink]

    def arrival(number: int) -> float:
        carrier = pair.aboard[number].vessel
        vessel = problem.vessels[carrier]
        return vessel.open_at + float(problem.sailing.hours[carrier, vessel.open_port, sink.port])

    order = sorted(range(len(pair.aboard)), key=arrival)
    quantities = [pair.aboard[number].quantity for number in order]
    windows = operation_windows(
        sink, problem.horizon, [(each, each) for each in quantities], moved_before=lost
    )
    parcels = []
    for number, quantity, window in zip(order, quantities, windows, strict=True):
        opens = max(sink.known_at, min(window.opens, problem.horizon))
        due = Window(opens, max(opens, window.closes))
        parcel = pair.aboard[number]
        cargo = lifting_as_cargo(
            problem, pair, Lifting(Size(quantity, quantity, quantity), due, due), parcel.id
        )
        carrier = np.arange(len(problem.vessels)) == parcel.vessel
        cargo = replace(cargo, vessels=carrier, aboard=parcel.vessel, compartments=parcel.compartments)
        parcels.append(ParcelCargo(pair, number, cargo))
    return parcels


def with_parcel_steps(draft: Draft, parcels: Sequence[ParcelCargo], first_cargo: int) -> Draft:
    """Turn the steps on `parcels`, which are the cargoes from `first_cargo` on, into steps on storages."""

    def restored(step: Step) -> Step:
        if step.cargo < first_cargo:
            return step
        parcel = parcels[step.cargo - first_cargo]
        storage = parcel.pair.source if step.loads else parcel.pair.sink
        return replace(step, cargo=NONE, storage=storage, parcel=parcel.number)

    return [[restored(step) for step in route] for route in draft]


def with_cargo_steps(draft: Draft, parcels: Sequence[ParcelCargo], first_cargo: int) -> Draft:
    """The inverse of `with_parcel_steps`. Steps on other parcels stay as they are."""
    cargo_of = {
        (storage, parcel.number): cargo
        for cargo, parcel in enumerate(parcels, first_cargo)
        for storage in (parcel.pair.source, parcel.pair.sink)[parcel.cargo.aboard != NONE :]
    }

    def restated(step: Step) -> Step:
        cargo = cargo_of.get((step.storage, step.parcel))
        return step if cargo is None else replace(step, cargo=cargo, storage=NONE, parcel=NONE, pair=NONE)

    return [[restated(step) for step in route] for route in draft]


def _stop(problem: Problem, storage: Storage, window: Window, quantity: float) -> Stop:
    fleet = len(problem.vessels)
    return Stop(
        port=storage.port,
        window=window,
        hours_per_unit=storage.hours_per_unit,
        fixed_hours=np.full(fleet, storage.setup_hours + storage.transfer_hours),
        cost=np.full(fleet, storage.setup_cost + storage.cost_per_unit * quantity),
    )
