"""From a problem to a state with empty routes."""

from collections import Counter
from dataclasses import replace

import numpy as np

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.features import Feature
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.random_draws import stream
from laycan.solver.search.jit.tables import Table, single, sparse_table
from laycan.solver.search.speeds.building import LOAD_ROUNDING, problem_tables, working_space
from laycan.solver.search.tramp.kernel import problem_rows, rows
from laycan.solver.search.tramp.kernel.jobs import Job, list_jobs
from laycan.solver.search.tramp.kernel.money import set_scales
from laycan.solver.search.tramp.kernel.state import LIFTING, NEVER, NONE, PARCEL, ROUNDING, State, TimedState
from laycan.solver.search.tramp.kernel.stores import store_tables

_TIMED: frozenset[Feature] = frozenset(
    {"passage_choice", "hire", "port_fuel", "idle_fuel", "end_value", "draft_by_load", "sole_cargo", "buffer"}
)
# The branches that timing a route may take during a search.
_EFFORT = 24
# Routes are pooled from so many cargoes, up to so many cargoes and vessels: past that, recombining is slow.
_FEWEST_POOLED, _MOST_POOLED = 25, 500
_POOLED_IF_SOLE = 0.5
_PLACES_PER_CARGO, _MOST_PLACES, _POOLED_STOPS = 600, 120_000, 24
# The share of moves that are ventures is this over the square of the number of jobs, within these limits.
_VENTURES, _FEWEST_VENTURES, _MOST_VENTURES = 8.0, 0.004, 0.2
# A sole cargo seldom fits in without displacing a run of others, which ventures do.
_VENTURES_IF_ALL_SOLE = 0.1


def build_state(problem: Problem, seed: int = 1) -> tuple[State, list[Job]]:
    """The state, and what each of its jobs stands for. A pair under a COA starts on its first programme."""
    _refuse_shared_storages(problem)
    jobs = list_jobs(problem)
    fleet, count = len(problem.vessels), len(jobs)
    # A job may be listed several times in one move: as removed, as recalled, as its pair's turn.
    most_pending = 5 * count + 8
    handling, timed = _handling(problem, jobs), is_timed(problem)
    most_jobs = int(handling["allowed"].sum(axis=0).max(initial=0))
    timing, pairs = problem_tables(problem, with_ways=timed), _pair_table(problem, jobs)
    vessels = np.zeros(fleet, problem_rows.Vessel)
    vessels["capacity"] = [vessel.capacity * LOAD_ROUNDING for vessel in problem.vessels]
    vessels["has_calendar"] = timing["hires"]["has_calendar"] & (not timed)
    legs, vessels["leg_table"] = _legs(problem)
    totals = single(rows.Totals, shunned_job=NONE, chosen_vessel=NONE, timed=timed, effort=_EFFORT)
    totals["horizon"] = max(problem.horizon, ROUNDING)
    fewest = _FEWEST_VENTURES + _VENTURES_IF_ALL_SOLE * sum(job.sole for job in jobs) / max(1, count)
    totals["venturing"] = np.clip(_VENTURES / max(1, count) ** 2, fewest, _MOST_VENTURES)
    size = fleet + sum(_POOLED_IF_SOLE if cargo.sole else 1 for cargo in problem.cargoes)
    is_pooled = timed and len(problem.cargoes) >= _FEWEST_POOLED and size <= _MOST_POOLED
    places = min(_PLACES_PER_CARGO * len(problem.cargoes), _MOST_PLACES) if is_pooled else 0
    state = (TimedState if timed else State)(
        **timing,
        **working_space(timing["ways"], timing["conditions"], 2 * most_jobs if timed else 0),
        **store_tables(problem, pairs["largest"]),
        legs=legs,
        handling=handling,
        carriers=np.argsort(~handling["allowed"], axis=1, kind="stable").astype(np.int32),
        vessels=vessels,
        jobs=_job_table(problem, jobs),
        stops=_stop_table(problem, jobs),
        visits=_empty_routes(problem, most_jobs),
        routes=np.zeros(fleet, rows.Route),
        pairs=pairs,
        totals=totals,
        random=stream(seed),
        changed_routes=np.zeros(fleet, np.int32),
        changed_jobs=np.zeros(count, np.int32),
        changed_pairs=np.zeros(len(problem.pairs), np.int32),
        pending=np.zeros(most_pending, np.int32),
        left=np.zeros(count, np.int32),
        sort_keys=np.zeros(most_pending),
        hopes=np.zeros(most_pending),
        queues=np.zeros((2, count + 1), np.int32),
        orders=np.zeros((2, 2 * count + 4), np.int32),
        parts=np.zeros(fleet + len(problem.pairs), rows.Part),
        in_play=np.ones(fleet, bool),
        on_offer=np.ones(count, bool),
        pool=sparse_table((places,), rows.PooledRoute),
        pool_stops=sparse_table((places, _POOLED_STOPS), rows.PooledStop),
        quotes=sparse_table((count, fleet), rows.Quote),
    )
    state.routes["stamp"] = 1
    # Running short at a price breaks no rule, so there is no buffer before it.
    for job in (state.jobs["kind"] == PARCEL).nonzero()[0]:
        state.stops["buffer"][2 * job : 2 * job + 2] *= ~state.stores["optional"][jobs[job].pair]
    set_scales(state, problem, jobs)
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


def is_timed(problem: Problem) -> bool:
    return bool(
        problem.features & _TIMED
        or problem.buffer_hours
        or any(vessel.cost_if_used for vessel in problem.vessels)
        or any(cargo.sole for cargo in problem.cargoes)
    )


def emptied(problem: Problem) -> Problem:
    """One with nothing to carry, for which the same kernels are compiled."""
    features = problem.features | _TIMED if is_timed(problem) else problem.features
    return replace(problem, cargoes=(), pairs=(), warm_start=None, features=features)


def _handling(problem: Problem, jobs: list[Job]) -> Table:
    table = np.zeros((len(jobs), len(problem.vessels)), problem_rows.Handling)
    for row, job in zip(table, jobs, strict=True):
        cost = job.load.cost + job.discharge.cost - job.freight
        for stop in (job.load, job.discharge):
            cost += stop.fixed_hours * problem.port_fuel.working[:, stop.port]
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
    for vessel, hours, cost in zip(problem.vessels, problem.sailing.hours, problem.sailing.cost, strict=True):
        # The last port is where every route ends.
        table = np.zeros((count + 1, count + 1), problem_rows.Leg)
        sailable = np.isfinite(hours)
        table["hours"][:count, :count] = np.where(sailable, hours + call_hours, 4 * NEVER)
        table["cost"][:count, :count] = np.where(sailable, cost + call_cost, 0.0)
        table["cost"][:count, :count] += vessel.hire_per_hour * np.where(sailable, hours, 0.0)
        table_of.append(numbers.setdefault(table.tobytes(), len(numbers)))
    return np.frombuffer(b"".join(numbers), problem_rows.Leg.dtype).reshape(
        -1, count + 1, count + 1
    ), table_of


def _job_table(problem: Problem, jobs: list[Job]) -> Table:
    table = np.zeros(len(jobs), rows.Job)
    for name in ("kind", "pair", "programme", "margin", "left_cost", "left_breach", "sole"):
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


def _stop_table(problem: Problem, jobs: list[Job]) -> Table:
    stops = [stop for job in jobs for stop in (job.load, job.discharge)]
    table = np.zeros(len(stops), rows.Stop)
    table["port"] = [stop.port for stop in stops]
    table["hours_per_unit"] = [stop.hours_per_unit for stop in stops]
    table["opens"] = [max(stop.window.opens, -NEVER) for stop in stops]
    table["closes"] = table["due"] = table["limit"] = [min(stop.window.closes, NEVER) for stop in stops]
    table["excused"] = -NEVER
    table["buffer"] = problem.buffer_hours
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
