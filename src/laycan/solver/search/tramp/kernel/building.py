"""From a problem to a state with empty routes."""

from collections import Counter

import numpy as np

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.problem import Problem, Storage, Window
from laycan.solver.search.jit.random_draws import stream
from laycan.solver.search.jit.tables import Table, single, sparse_table
from laycan.solver.search.tramp.kernel import state as rows
from laycan.solver.search.tramp.kernel.jobs import Job, list_jobs
from laycan.solver.search.tramp.kernel.state import LIFTING, NEVER, NONE, PARCEL, State

# A sum of quantities that fills a hold exactly may round to just above it.
_HOLD_ROUNDING = 1 + 1e-11


def build_state(problem: Problem, seed: int = 1) -> tuple[State, list[Job]]:
    """The state, and what each of its jobs stands for. A pair under a COA starts on its first programme."""
    _refuse_shared_storages(problem)
    jobs = list_jobs(problem)
    fleet, count = len(problem.vessels), len(jobs)
    # A job may be listed several times in one move: as removed, as recalled, as its pair's turn.
    most_pending = 4 * count + 8
    handling = _handling(problem, jobs)
    legs, leg_tables = _legs(problem)
    windows, ports, vessels = _calendars(problem)
    vessels["leg_table"] = leg_tables
    state = State(
        legs=legs,
        handling=handling,
        carriers=np.argsort(~handling["allowed"], axis=1, kind="stable").astype(np.int32),
        windows=windows,
        ports=ports,
        vessels=vessels,
        stores=_stores(problem),
        jobs=_job_table(problem, jobs),
        stops=_stop_table(jobs),
        visits=_empty_routes(problem, int(handling["allowed"].sum(axis=0).max(initial=0))),
        routes=np.zeros(fleet, rows.Route),
        pairs=_pair_table(problem, jobs),
        totals=single(rows.Totals, shunned_job=NONE, horizon=max(problem.horizon, rows.ROUNDING)),
        random=stream(seed),
        changed_routes=np.zeros(fleet, np.int32),
        changed_jobs=np.zeros(count, np.int32),
        changed_pairs=np.zeros(len(problem.pairs), np.int32),
        pending=np.zeros(most_pending, np.int32),
        left=np.zeros(count, np.int32),
        sort_keys=np.zeros(most_pending),
        hopes=np.zeros(most_pending),
        queues=np.zeros((2, count + 1), np.int32),
        orders=np.zeros((2, 2 * count + 1), np.int32),
        parts=np.zeros(fleet + len(problem.pairs), rows.Part),
        in_play=np.ones(fleet, bool),
        on_offer=np.ones(count, bool),
        quotes=sparse_table((count, fleet), rows.Quote),
    )
    state.routes["stamp"] = 1
    cheapest = handling["cost"].min(axis=1, where=handling["allowed"], initial=rows.IMPOSSIBLE)
    state.jobs["least_cost"] = cheapest - state.jobs["margin"] * state.jobs["quantity"]
    state.totals["typical_cost"] = _typical_cost(state, jobs)
    stakes = sum(job.freight + abs(job.margin) * job.size.most + job.left_cost for job in jobs)
    state.totals["breach_price"] = 100 * (stakes + count * state.totals["typical_cost"])
    state.totals["has_margins"] = (
        any(job.margin and job.size.least < job.size.most for job in jobs) or state.stores["priced"].any()
    )
    return state, jobs


def _refuse_shared_storages(problem: Problem) -> None:
    uses = Counter(end for pair in problem.pairs for end in (pair.source, pair.sink))
    shared = [problem.storages[storage].id for storage, count in uses.items() if count > 1]
    if shared:
        message = f"storage {shared[0]!r} is in more than one pair; give each pair storages of its own"
        raise UnsupportedError([FieldError("inventory_pairs", message)])


def _handling(problem: Problem, jobs: list[Job]) -> Table:
    table = np.zeros((len(jobs), len(problem.vessels)), rows.Handling)
    for row, job in zip(table, jobs, strict=True):
        cost = job.load.cost + job.discharge.cost - job.freight
        if job.baseline_vessel != NONE:
            cost = cost + problem.change_cost * (np.arange(len(row)) != job.baseline_vessel)
        row["load_hours"], row["discharge_hours"] = job.load.fixed_hours, job.discharge.fixed_hours
        row["cost"], row["allowed"] = cost, job.vessels
    return table


def _legs(problem: Problem) -> tuple[Table, list[int]]:
    """One table for each set of vessels that sail alike, so that more fit in the processor's cache."""
    count = len(problem.ports)
    calls = 1 - np.eye(count)
    call_hours = calls * [port.call_hours for port in problem.ports]
    call_cost = calls * [port.call_cost for port in problem.ports]
    numbers: dict[bytes, int] = {}
    table_of = []
    for hours, cost in zip(problem.sailing.hours, problem.sailing.cost, strict=True):
        # The last port is where every route ends.
        table = np.zeros((count + 1, count + 1), rows.Leg)
        sailable = np.isfinite(hours)
        table["hours"][:count, :count] = np.where(sailable, hours + call_hours, 4 * NEVER)
        table["cost"][:count, :count] = np.where(sailable, cost + call_cost, 0.0)
        table_of.append(numbers.setdefault(table.tobytes(), len(numbers)))
    return np.frombuffer(b"".join(numbers), rows.Leg.dtype).reshape(-1, count + 1, count + 1), table_of


def _calendars(problem: Problem) -> tuple[Table, Table, Table]:
    windows: list[Window] = []

    def span(more: tuple[Window, ...]) -> tuple[int, int]:
        windows.extend(more)
        return len(windows) - len(more), len(windows)

    ports = np.array([(port.call_hours, *span(port.gate or ())) for port in problem.ports], rows.Port)
    gated = any(port.gate for port in problem.ports)
    vessels = [
        (vessel.capacity * _HOLD_ROUNDING, 0, *span(vessel.off_hire), gated or bool(vessel.off_hire))
        for vessel in problem.vessels
    ]
    bounded = [(max(opens, -NEVER), min(closes, 8 * NEVER)) for opens, closes in windows]
    return np.array(bounded, rows.Window), ports, np.array(vessels, rows.Vessel)


def _stores(problem: Problem) -> Table:
    def store(storage: Storage, supplies: bool) -> tuple[float | bool, ...]:
        stock, room = storage.initial - storage.min, storage.max - storage.initial
        spare, grace = (stock, room) if supplies else (room, stock)
        priced = not supplies and storage.shortage_cost is not None
        if priced and grace < 0:
            # No demand is met until it is back at its minimum, so it counts as starting there.
            spare, grace = spare + grace, 0.0
        rate = abs(storage.rate_per_hour)
        need = rate * max(0.0, problem.horizon - storage.known_at) - grace
        timing = storage.known_at, storage.setup_hours, storage.hours_per_unit
        return rate, spare, grace, need, *timing, storage.shortage_cost or 0.0, priced

    storages = problem.storages
    ends = [[store(storages[pair.source], True), store(storages[pair.sink], False)] for pair in problem.pairs]
    return np.array(ends, rows.Store).reshape(-1, 2)


def _job_table(problem: Problem, jobs: list[Job]) -> Table:
    table = np.zeros(len(jobs), rows.Job)
    for name in ("kind", "pair", "programme", "margin", "left_cost", "left_breach"):
        table[name] = [getattr(job, name) for job in jobs]
    for name in ("least", "most", "nominal", "reserved"):
        table[name] = [getattr(job.size, name) for job in jobs]
    aboard = np.array([job.aboard for job in jobs], int)
    table["vessel"], table["aboard"] = NONE, aboard != NONE
    table["carriers"] = [job.vessels.sum() for job in jobs]
    table["quantity"] = table["nominal"]
    table["room"] = table["held"] = np.maximum(table["nominal"], table["reserved"])
    is_parcel = table["kind"] == PARCEL
    table["wanted"] = table["aboard"] | (
        ~is_parcel & ((table["kind"] != LIFTING) | (table["programme"] == 0))
    )
    table["fixed"] = ~is_parcel & ~table["aboard"] & (table["least"] == table["most"])
    # A vessel that is reported as overloaded must still be able to discharge.
    for vessel in set(aboard[aboard != NONE]):
        overload = table["room"][aboard == vessel].sum() / problem.vessels[vessel].capacity
        table["room"][aboard == vessel] /= max(1.0, overload)
    return table


def _stop_table(jobs: list[Job]) -> Table:
    stops = [stop for job in jobs for stop in (job.load, job.discharge)]
    table = np.zeros(len(stops), rows.Stop)
    table["port"] = [stop.port for stop in stops]
    table["hours_per_unit"] = [stop.hours_per_unit for stop in stops]
    table["opens"] = [max(stop.window.opens, -NEVER) for stop in stops]
    table["closes"] = table["due"] = table["limit"] = [min(stop.window.closes, NEVER) for stop in stops]
    table["excused"] = -NEVER
    return table


def _empty_routes(problem: Problem, most_jobs: int) -> Table:
    visits = sparse_table((len(problem.vessels), 2 * most_jobs + 2), rows.Visit)
    visits["port"][:, 0] = [vessel.open_port for vessel in problem.vessels]
    visits["start"][:, 0] = visits["end"][:, 0] = [vessel.open_at for vessel in problem.vessels]
    visits["port"][:, 1], visits["latest"][:, 1] = len(problem.ports), 2 * NEVER
    return visits


def _pair_table(problem: Problem, jobs: list[Job]) -> Table:
    table = np.zeros(len(problem.pairs), rows.Pair)
    counts = Counter(job.pair for job in jobs)
    first = len(problem.cargoes)
    for index, (row, pair) in enumerate(zip(table, problem.pairs, strict=True)):
        end = first + counts[index]
        row["first"], row["first_new"], row["end"] = first, first + len(pair.aboard), end
        row["under_coa"], row["programmes"] = pair.programmes is not None, len(pair.programmes or ())
        row["largest"] = max((job.size.most for job in jobs[first:end]), default=0.0) or pair.max_quantity
        first = end
    return table


def _typical_cost(state: State, jobs: list[Job]) -> float:
    """The mean cost of a job's laden leg and handling; where those are free, a share of what is at stake."""
    index, vessel = np.nonzero(state.handling["allowed"])
    if not len(index):
        return 1.0
    ports = state.stops["port"].reshape(-1, 2)[index]
    laden = state.legs["cost"][state.vessels["leg_table"][vessel], ports[:, 0], ports[:, 1]]
    handling = np.array([job.load.cost + job.discharge.cost for job in jobs])[index, vessel]
    stakes = np.median([job.freight + abs(job.margin) * job.size.most + job.left_cost for job in jobs])
    return max(float(np.mean(laden + handling)), 0.05 * float(stakes)) or 1.0
