"""A problem as the kernels' tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from laycan.solver.model import problem as model
from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.random_draws import stream
from laycan.solver.search.jit.tables import Table, single
from laycan.solver.search.network.full_cargoes import tables as rows
from laycan.solver.search.network.full_cargoes.fleet import call_table, passage_table
from laycan.solver.search.network.full_cargoes.forecasts import ready_at, storage_tables
from laycan.solver.search.network.full_cargoes.tables import NEVER, Programme

_LAYERS = rows.TRIAL + 1
_MOST_VOYAGES = 100_000
_OWN_TO_A_THREAD = (
    *("terms", "ships", "stocks", "berths", "totals"),
    *("lengths", "voyages", "records", "edit", "trial_records", "owed"),
)


def build(problem: Problem, classes: list[list[int]]) -> Programme:
    """Ships are numbered class by class."""
    storages = problem.storages
    terminals, spells, buckets = storage_tables(problem)
    passages = passage_table(problem, classes)
    calls = call_table(problem, classes, passages)
    windows: list[model.Window] = []
    gates = np.array([_add(windows, port.gate or ()) for port in problem.ports], rows.Gate)
    vessel_classes = _vessel_classes(problem, classes, windows)
    ships, openings = _ships(problem, classes)
    stocks = np.zeros(len(storages), rows.Stock)
    stocks["taken"] = [-min(ready_at(each, each.initial), each.max - each.min) for each in storages]
    stocks["last_start"] = terminals["known_at"]
    totals = np.zeros(_LAYERS, rows.Totals)
    totals["money"] = -sum(problem.ports[vessel.open_port].end_value for vessel in problem.vessels)
    sources = np.array([s for s, storage in enumerate(storages) if storage.supplies], np.int32)
    sinks = np.array([s for s, storage in enumerate(storages) if not storage.supplies], np.int32)
    hours, costs = _round_trips(vessel_classes, terminals, passages, calls, sources, sinks)
    capacities = vessel_classes["capacity"][:, None]
    sails = np.isfinite(costs)
    terminals["worth_per_unit"][sinks] = np.where(sails, costs, 0).sum(0) / np.maximum(
        (sails * capacities).sum(0), 1e-9
    )
    voyage_cost = max(np.abs(costs[sails]).mean(), 1e-6) if sails.any() else 1.0
    cargo, movable = capacities.mean(), _movable(problem)
    between_deliveries = problem.horizon * len(sinks) / max(1.0, min(movable / cargo, _MOST_VOYAGES))
    most = int(min(movable / capacities.min(), _MOST_VOYAGES)) + 4 * len(ships) + 16
    terms = single(
        rows.Terms,
        horizon=problem.horizon,
        end=problem.horizon,
        stagger=problem.slot_hours or 0.0,
        cargo=cargo,
        voyage_cost=voyage_cost,
        hours_per_cost=1e-4 / voyage_cost,
        voyage_hours=max(hours[sails].mean(), between_deliveries) if sails.any() else problem.horizon,
        has_calendars=bool(windows),
        chooses_ports=len(sources) > 1,
        paces=passages.shape[1],
        reach=len(ships) + 2,
    )
    return Programme(
        terms=terms,
        classes=vessel_classes,
        openings=openings,
        passages=passages.reshape(-1, *passages.shape[2:]),
        calls=calls,
        terminals=terminals,
        sources=sources,
        sinks=sinks,
        spells=spells,
        buckets=buckets,
        gates=gates,
        windows=np.array([tuple(window) for window in windows], rows.Window),
        ships=np.tile(ships, (_LAYERS, 1)),
        stocks=np.tile(stocks, (_LAYERS, 1)),
        berths=np.zeros((_LAYERS, _share_out_berths(problem, terminals)), rows.Berth),
        totals=totals,
        lengths=single(rows.Lengths),
        voyages=np.zeros(most, rows.Voyage),
        records=np.zeros(most, rows.Record),
        edit=np.zeros(most, rows.Voyage),
        trial_records=np.zeros(most, rows.Record),
        owed=np.zeros(len(storages)),
        random=stream(0),
    )


def for_thread(programme: Programme, seed: int, thread: int) -> Programme:
    own = {name: getattr(programme, name).copy() for name in _OWN_TO_A_THREAD}
    return replace(programme, random=stream(seed, thread), **own)


def _add(windows: list[model.Window], more: Sequence[model.Window]) -> tuple[int, int]:
    windows += more
    return len(windows) - len(more), len(windows)


def _vessel_classes(problem: Problem, classes: list[list[int]], windows: list[model.Window]) -> Table:
    table, first = np.zeros(len(classes), rows.VesselClass), 0
    for c, sisters in enumerate(classes):
        vessel = problem.vessels[sisters[0]]
        table[c] = vessel.capacity, first, first + len(sisters), *_add(windows, vessel.off_hire)
        first += len(sisters)
    return table


def _ships(problem: Problem, classes: list[list[int]]) -> tuple[Table, Table]:
    ships, openings = np.zeros(len(problem.vessels), rows.Ship), []
    sinks = {(each.port, each.product): s for s, each in enumerate(problem.storages) if not each.supplies}
    members = [(c, problem.vessels[v]) for c, sisters in enumerate(classes) for v in sisters]
    for number, (c, vessel) in enumerate(members):
        hold = vessel.compartments[0]
        laden = hold.quantity > 0
        # Until it has worked, a ship is told from its sisters.
        fingerprint = hash((number, 0.5)) >> 8
        ships[number] = (
            NEVER if laden else vessel.open_at,
            0.0,
            vessel.cost_if_used,
            fingerprint,
            vessel.open_port,
            laden,
        )
        if laden:
            here = sinks.get((vessel.open_port, hold.product), NONE)
            openings.append((vessel.open_at, hold.quantity, number, c, hold.product, here))
    return ships, np.array(openings, rows.Opening)


def _share_out_berths(problem: Problem, terminals: Table) -> int:
    """Returns how many there are."""
    count = 0
    for index, port in enumerate(problem.ports):
        if port.berths and port.berths < len(problem.vessels):
            here = terminals["port"] == index
            # A transfer that takes no time takes no berth.
            here &= terminals["setup_hours"] + terminals["transfer_hours"] + terminals["hours_per_unit"] > 0
            terminals["first_berth"][here], terminals["berths"][here] = count, port.berths
            count += port.berths
    return count


def _round_trips(
    classes: Table, terminals: Table, passages: Table, calls: Table, sources: Table, sinks: Table
) -> tuple[Table, Table]:
    """Hours and cost by [class, sink], at the fastest and from the cheapest source; infinite without one."""
    hours, costs = np.full((2, len(classes), len(sinks)), np.inf)
    capacity = classes["capacity"][:, None]
    working = terminals["setup_hours"] + terminals["transfer_hours"] + capacity * terminals["hours_per_unit"]
    handling = calls["cost"] + capacity * calls["cost_per_unit"]
    for source in sources:
        out, back = (
            passages[:, 0, sinks, terminals["port"][source]],
            passages[:, 0, source, terminals["port"][sinks]],
        )
        trip = (
            out["hours"]
            + np.where(back["hours"] < NEVER, back["hours"], 0)
            + working[:, sinks]
            + working[:, [source]]
        )
        cost = out["cost"] + back["cost"] + handling[:, sinks] + handling[:, [source]]
        cost += trip * calls["cost_per_hour"][:, sinks]
        better = (
            (trip < NEVER) & (terminals["product"][sinks] == terminals["product"][source]) & (cost < costs)
        )
        hours[better], costs[better] = trip[better], cost[better]
    return hours, costs


def _movable(problem: Problem) -> float:
    """As much as the sources could give and the sinks take."""
    totals = [0.0, 0.0]
    for storage in problem.storages:
        totals[storage.supplies] += abs(ready_at(storage, storage.initial)) + storage.flow_until(
            problem.horizon
        )
    return min(totals)
