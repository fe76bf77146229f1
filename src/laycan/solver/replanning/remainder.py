"""The problem that is left once history is settled."""

from collections import defaultdict
from dataclasses import replace
from functools import partial

import numpy as np

from laycan.solver.checking.stock import spells_of
from laycan.solver.checking.stock_curve import readings_of, stock_curve, transfer_of
from laycan.solver.model.plan import Inventory, Operation
from laycan.solver.model.problem import Cargo, Pair, ParcelAboard, Port, Problem, Size, Storage, Vessel
from laycan.solver.model.resolving import with_spells
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.timeline import Timeline
from laycan.solver.replanning.baseline import SAME_MOMENT
from laycan.solver.replanning.history import History
from laycan.solver.replanning.names import ConsignmentKey, Names
from laycan.solver.replanning.stowage import Stowed


def remainder(
    scenario: Scenario,
    timeline: Timeline,
    whole: Problem,
    histories: list[History],
    planned_stock: list[Inventory],
    as_of: float,
    frozen_until: float,
) -> Problem:
    done = [op for history in histories for visit in history.itinerary for op in visit.operations]
    delivered = {operation.cargo for operation in done if operation.action == "discharge"}
    aboard = {
        key: (v, stowed) for v, h in enumerate(histories) for key, stowed in h.stowage.consignments.items()
    }
    names = Names(whole)
    return replace(
        whole,
        ports=_ports(whole, histories, frozen_until),
        vessels=tuple(_vessel(v, h, frozen_until) for v, h in zip(whole.vessels, histories, strict=True)),
        cargoes=tuple(
            _aboard(cargo, *aboard[cargo.id, None]) if (cargo.id, None) in aboard else cargo
            for cargo in whole.cargoes
            if cargo.id not in delivered
        ),
        storages=_storages(scenario, timeline, whole, done, planned_stock, as_of, frozen_until),
        pairs=tuple(
            _pair(names, pair, done, aboard, as_of if given.rolling_visits else 0.0)
            for pair, given in zip(whole.pairs, scenario.inventory_pairs, strict=True)
        ),
    )


def may_join_work_under_way(problem: Problem, histories: list[History]) -> bool:
    """Whether a vessel might be in a port before an operation of history at a storage there has ended."""
    for visit in (visit for history in histories for visit in history.itinerary):
        if ends := [problem.clock.hours(op.end) for op in visit.operations if op.storage]:
            legs_in = np.delete(problem.sailing.hours[:, :, visit.port], visit.port, axis=1)
            for vessel, hours in zip(problem.vessels, legs_in.min(axis=1, initial=np.inf), strict=True):
                if (
                    vessel.open_at + (hours if vessel.open_port != visit.port else 0.0)
                    < max(ends) - SAME_MOMENT
                ):
                    return True
    return False


def _ports(whole: Problem, histories: list[History], frozen_until: float) -> tuple[Port, ...]:
    busy: dict[int, list[float]] = defaultdict(list)
    for history in histories:
        worked = [visit for visit in history.itinerary if visit.operations][-1:]
        for visit in worked:
            ends = (
                history.ready
                if visit is history.itinerary[-1]
                else whole.clock.hours(visit.operations[-1].end)
            )
            if ends > frozen_until:
                busy[visit.port].append(ends)
    return tuple(
        replace(port, berths_busy_until=tuple(sorted(busy[p])[-port.berths :])) if port.berths else port
        for p, port in enumerate(whole.ports)
    )


def _vessel(vessel: Vessel, history: History, frozen_until: float) -> Vessel:
    open_at = max(history.ready, frozen_until)
    return replace(
        vessel,
        compartments=tuple(history.stowage.holds),
        open_port=history.itinerary[-1].port,
        open_at=open_at,
        off_hire=tuple(window for window in vessel.off_hire if window.closes > open_at),
        drops_made=history.stowage.drops,
        dropping_here=history.stowage.dropping_here,
    )


def _aboard(cargo: Cargo, vessel: int, stowed: Stowed) -> Cargo:
    quantity = stowed.quantity
    return replace(
        cargo,
        required=True,
        relet_cost=0.0,
        size=Size(quantity, quantity, quantity, cargo.size.reserved),
        vessels=np.arange(len(cargo.vessels)) == vessel,
        aboard=vessel,
        compartments=stowed.compartments,
    )


def _pair(
    names: Names,
    pair: Pair,
    done: list[Operation],
    aboard: dict[ConsignmentKey, tuple[int, Stowed]],
    visits_count_from: float,
) -> Pair:
    loadings = [
        names.problem.clock.hours(op.start) for op in done if op.action == "load" and names.pair(op) is pair
    ]
    visits_left = max(0, pair.max_visits - sum(start >= visits_count_from for start in loadings))
    parcels = [
        ParcelAboard(parcel, vessel, *stowed)
        for (owner, parcel), (vessel, stowed) in aboard.items()
        if parcel and owner == pair.id
    ]
    return replace(pair, max_visits=visits_left, aboard=tuple(parcels), loaded_in_history=len(loadings))


def _storages(
    scenario: Scenario,
    timeline: Timeline,
    whole: Problem,
    done: list[Operation],
    planned_stock: list[Inventory],
    as_of: float,
    frozen_until: float,
) -> tuple[Storage, ...]:
    """Each is handed to the search once a berth is free, with the work under way there counted in full.

    Where that would not fit, or some of its flow is lost meanwhile, it waits until that work is over.
    """
    hours = timeline.clock.hours
    operations_at: dict[str | None, list[Operation]] = defaultdict(list)
    for operation in done:
        operations_at[operation.storage].append(operation)
    busy_until = [max([frozen_until, *(hours(op.end) for op in operations_at[s.id])]) for s in whole.storages]

    planned_rates = {inventory.storage: inventory.rates for inventory in planned_stock}
    queues = {port.id: port.waiting_hours or 0.0 for port in scenario.ports}
    storages = []
    for given, storage, known_at in zip(scenario.storages, whole.storages, busy_until, strict=True):
        free_at = min(frozen_until, whole.horizon)
        if whole.is_network and (whole.ports[storage.port].berths or len(whole.vessels)) < len(whole.vessels):
            free_at = known_at = max(
                until for s, until in zip(whole.storages, busy_until, strict=True) if s.port == storage.port
            )
        known_at = min(known_at, whole.horizon)
        transfers = [
            transfer_of(
                given,
                hours(op.start),
                hours(op.end),
                -op.quantity if op.action == "load" else op.quantity,
                queues[given.port],
            )
            for op in operations_at[storage.id]
        ]
        spells = spells_of(timeline, given, planned_rates.get(given.id), as_of)
        curve_until = partial(stock_curve, given, transfers, readings_of(scenario, timeline, given))
        curve = curve_until(known_at, spells)
        level = _without_rounding(curve.points[-1].level, storage)
        if free_at < known_at and curve_until(free_at, spells).lost == curve.lost:
            flow = with_spells(replace(storage, known_at=free_at), spells).flow_until(known_at)
            sooner = level - flow if storage.supplies else level + flow
            if storage.min <= sooner <= storage.max:
                level, known_at = sooner, free_at
        storages.append(with_spells(replace(storage, initial=level, known_at=known_at), spells))
    return tuple(storages)


def _without_rounding(level: float, storage: Storage) -> float:
    """A level that a plan took exactly to a limit must not seem to have crossed it."""
    within = min(max(level, storage.min), storage.max)
    return (
        within
        if abs(within - level) < 1e-8 * max(1.0, abs(level), abs(storage.rate_per_hour) * 1e3)
        else level
    )
