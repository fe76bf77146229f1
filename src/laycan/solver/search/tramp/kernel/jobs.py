"""A problem's cargoes, parcels and liftings, each described as a job."""

import math
from dataclasses import dataclass, replace

import numpy as np

from laycan.solver.model.problem import Cargo, Flags, Lifting, Pair, Problem, Size, Stop, Storage, Window
from laycan.solver.search.tramp.kernel.state import CARGO, LIFTING, NEVER, NONE, PARCEL

# Not discharging what is aboard is worse than anything else a plan can do.
_ABOARD_BREACH = 1000.0
# The smallest parcel, as a share of the largest, where a pair sets no minimum.
_SMALLEST_SHARE = 1e-6


@dataclass(frozen=True)
class Job:
    """`number` is the cargo's index, or the parcel's number within its pair."""

    kind: int
    number: int
    size: Size
    load: Stop
    discharge: Stop
    vessels: Flags
    margin: float
    freight: float = 0.0
    left_cost: float = 0.0
    left_breach: float = 0.0
    pair: int = NONE
    programme: int = NONE
    aboard: int = NONE
    baseline_vessel: int = NONE
    sole: bool = False


def list_jobs(problem: Problem) -> list[Job]:
    """The cargoes in order; then for each pair what is aboard, and its parcels or all its liftings."""
    capacity = np.array([vessel.capacity for vessel in problem.vessels])
    jobs = [_cargo_job(problem, number, cargo) for number, cargo in enumerate(problem.cargoes)]
    for index in range(len(problem.pairs)):
        jobs += _pair_jobs(problem, index, capacity)
    return [job if job.aboard == NONE else _already_loaded(problem, job) for job in jobs]


def _cargo_job(problem: Problem, number: int, cargo: Cargo) -> Job:
    change = problem.change_cost if cargo.baseline_vessel != NONE else 0.0
    return Job(
        CARGO,
        number,
        cargo.size,
        cargo.load,
        cargo.discharge,
        cargo.vessels,
        margin=cargo.freight_per_unit,
        freight=cargo.freight,
        left_cost=change + (0.0 if cargo.required else cargo.relet_cost),
        left_breach=float(cargo.required),
        aboard=cargo.aboard,
        baseline_vessel=cargo.baseline_vessel,
        sole=cargo.sole,
    )


def _already_loaded(problem: Problem, job: Job) -> Job:
    """Its loading becomes a free one at the vessel's open position, so that it is routed like any other."""
    nothing = np.zeros(len(problem.vessels))
    load = Stop(problem.vessels[job.aboard].open_port, Window(-NEVER, NEVER), 0.0, nothing, nothing)
    size = replace(job.size, least=job.size.nominal, most=job.size.nominal)
    only_there = np.arange(len(problem.vessels)) == job.aboard
    return replace(job, load=load, size=size, vessels=only_there, left_breach=_ABOARD_BREACH)


def _storage_stop(problem: Problem, storage: Storage) -> Stop:
    each = np.ones(len(problem.vessels))
    window = Window(storage.known_at, problem.horizon)
    hours, cost = each * (storage.setup_hours + storage.transfer_hours), each * storage.setup_cost
    if not storage.supplies:
        # Fixed hours are priced as working ones, but these are a transfer's.
        fuel = problem.port_fuel
        cost += storage.transfer_hours * (fuel.discharging - fuel.working)[:, storage.port]
    return Stop(storage.port, window, storage.hours_per_unit, hours, cost)


def _pair_jobs(problem: Problem, index: int, capacity: np.ndarray) -> list[Job]:
    pair = problem.pairs[index]
    source, sink = problem.storages[pair.source], problem.storages[pair.sink]
    least = max(pair.min_quantity, _SMALLEST_SHARE * min(pair.max_quantity, capacity.max(initial=0.0)))
    admitted = problem.may_call[:, source.port] & problem.may_call[:, sink.port]
    capacity = (
        np.minimum(capacity, problem.most_aboard[:, [source.port, sink.port]].min(axis=1))
        if source.port != sink.port
        else capacity
    )
    vessels = admitted & (capacity >= least)
    most = max(least, min(pair.max_quantity, capacity[vessels].max(initial=0.0))) or pair.max_quantity
    margin = pair.freight_per_unit - sink.cost_per_unit
    stops = _storage_stop(problem, source), _storage_stop(problem, sink)
    parcel = Job(
        PARCEL,
        0,
        Size(least, least, most),
        *stops,
        vessels,
        margin - source.cost_per_unit,
        pair=index,
        sole=pair.sole,
    )
    jobs = [
        replace(
            parcel,
            kind=PARCEL if pair.programmes is None else CARGO,
            number=number,
            size=Size(aboard.quantity, aboard.quantity, aboard.quantity),
            margin=margin,
            aboard=aboard.vessel,
        )
        for number, aboard in enumerate(pair.aboard)
    ]
    if pair.programmes is None:
        count = _most_parcels(problem, pair, least, len(capacity))
        return jobs + [replace(parcel, number=len(jobs) + slot) for slot in range(count)]
    for programme, liftings in enumerate(pair.programmes):
        total = sum(lifting.size.nominal for lifting in liftings)
        for number, lifting in enumerate(liftings, len(pair.aboard)):
            fits = admitted & (capacity * (1 + 1e-12) >= max(lifting.size.least, lifting.size.reserved))
            job = replace(parcel, kind=LIFTING, number=number, programme=programme, vessels=fits)
            jobs.append(_on_terms(job, lifting, total))
    return jobs


def _most_parcels(problem: Problem, pair: Pair, least: float, vessels: int) -> int:
    """`max_visits`, unless the source could never fill so many. Each vessel's last may outrun the horizon."""
    source = problem.storages[pair.source]
    stock = source.initial - source.min + source.flow_until(problem.horizon)
    return min(pair.max_visits, math.ceil(max(0.0, stock) / least) + vessels) if least > 0 else 0


def _on_terms(job: Job, lifting: Lifting, total: float) -> Job:
    def within(stop: Stop, window: Window) -> Stop:
        opens, closes = max(window.opens, stop.window.opens), min(window.closes, stop.window.closes)
        return replace(stop, window=Window(opens, closes))

    return replace(
        job,
        size=lifting.size,
        load=within(job.load, lifting.load_window),
        discharge=within(job.discharge, lifting.discharge_window),
        left_breach=0.5 + (2 * lifting.size.nominal / total if total else 0.0),
    )
