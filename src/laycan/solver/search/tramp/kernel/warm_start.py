"""From a draft to a state, keeping as much of it as still holds."""

from collections import defaultdict

import numpy as np

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.tramp.kernel.changes import copy_solution
from laycan.solver.search.tramp.kernel.insertion import allow_lateness, end_lateness
from laycan.solver.search.tramp.kernel.jobs import Job
from laycan.solver.search.tramp.kernel.routes import mend, set_quantity
from laycan.solver.search.tramp.kernel.slices import offset_due
from laycan.solver.search.tramp.kernel.state import NEVER, NONE, PARCEL, State
from laycan.solver.search.tramp.kernel.stock import line_up, set_slice, settle_liftings, settle_stock

# A cargo is (NONE, its index), a parcel (its pair, its number).
Name = tuple[int, int]


def load_draft(state: State, problem: Problem, jobs: list[Job], draft: Draft) -> None:
    """Give an empty state the draft's routes, less what breaks a rule. An empty draft only prices it."""
    pair_at = {end: index for index, pair in enumerate(problem.pairs) for end in (pair.source, pair.sink)}

    def name_of(step: Step) -> Name:
        return (NONE, step.cargo) if step.cargo != NONE else (pair_at.get(step.storage, NONE), step.parcel)

    named = [[(name_of(step), step) for step in route] for route in draft[: len(problem.vessels)]]
    in_order = sorted((entry for route in named for entry in route), key=lambda entry: entry[1].start)
    job_of = _match_jobs(state, jobs, {name: step for name, step in in_order if step.loads})
    for vessel, route in enumerate(named):
        _write_route(state, jobs, vessel, [(job_of[name], step) for name, step in route if name in job_of])
    _make_hold(state)


def _match_jobs(state: State, jobs: list[Job], loadings: dict[Name, Step]) -> dict[Name, int]:
    job_of = {
        (job.pair, job.number): index
        for index, job in enumerate(jobs)
        if job.pair == NONE or job.aboard != NONE
    }
    parcels: dict[int, list[Name]] = defaultdict(list)
    for name in loadings:
        if name[0] != NONE and name not in job_of:
            parcels[name[0]].append(name)
    for pair, names in parcels.items():
        slots = np.arange(state.pairs["first_new"][pair], state.pairs["end"][pair])
        if state.pairs["under_coa"][pair]:
            names.sort()
            slots = _choose_programme(state, jobs, pair, slots, [loadings[name].quantity for name in names])
        job_of.update(zip(names, slots.tolist(), strict=False))
    return job_of


def _choose_programme(
    state: State, jobs: list[Job], pair: int, slots: np.ndarray, sizes: list[float]
) -> np.ndarray:
    """The liftings of the programme that is most like the draft's parcels."""

    def unlikeness(programme: int) -> tuple[int, float]:
        liftings = [jobs[slot].size for slot in slots if jobs[slot].programme == programme]
        misfit = sum(abs(size - lifting.nominal) for size, lifting in zip(sizes, liftings, strict=False))
        return abs(len(liftings) - len(sizes)), misfit

    chosen = min(range(state.pairs["programmes"][pair]), key=unlikeness, default=0)
    state.pairs["programme"][pair] = chosen
    state.jobs["wanted"][slots] = state.jobs["programme"][slots] == chosen
    return np.asarray(slots[state.jobs["wanted"][slots]])


def _write_route(state: State, jobs: list[Job], vessel: int, steps: list[tuple[int, Step]]) -> None:
    aboard = sorted({job for job, _ in steps if jobs[job].aboard == vessel})
    order = [2 * job for job in aboard]
    for job, step in steps:
        stop = 2 * job + (not step.loads)
        free = jobs[job].vessels[vessel] and state.jobs["vessel"][job] == NONE
        if free and stop not in order and (step.loads or 2 * job in order):
            order.append(stop)
            # Until the slices are laid, an anchor only gives the order.
            state.stops["anchor"][stop] = step.start
            if step.loads:
                state.jobs["quantity"][job] = min(
                    max(step.quantity, jobs[job].size.least), jobs[job].size.most
                )
    order = [stop for stop in order if stop | 1 in order]
    state.visits["stop"][vessel, 1 : len(order) + 1] = order
    state.routes["length"][vessel] = len(order)
    state.jobs["vessel"][[stop >> 1 for stop in order]] = vessel


@kernel
def _make_hold(state: State) -> None:
    for job in range(len(state.jobs)):
        if not state.jobs[job].aboard:
            set_quantity(state, job, state.jobs[job].quantity)
        elif state.jobs[job].kind != PARCEL:
            allow_lateness(state, 2 * job + 1, 0.0)
    # Dropping a parcel moves the slices after it, which can cost a route another job.
    settled, first_pass = False, True
    while not settled:
        for pair in range(len(state.pairs)):
            if not state.pairs[pair].under_coa:
                _open_slices(state, pair, first_pass)
        first_pass = False
        for vessel in range(len(state.routes)):
            mend(state, vessel)
        settled = state.totals.pending == 0
        state.totals.pending = 0
    for job in range(len(state.jobs)):
        if state.jobs[job].aboard and state.jobs[job].kind != PARCEL:
            end_lateness(state, 2 * job + 1)
    for pair in range(len(state.pairs)):
        if state.pairs[pair].under_coa:
            settle_liftings(state, pair)
        else:
            _settle_or_drop(state, pair)
    for vessel in range(len(state.routes)):
        mend(state, vessel)
    state.totals.pending = 0
    copy_solution(state, state)


@subroutine
def _open_slices(state: State, pair: int, anchors_are_starts: bool) -> None:
    """Lay the slices end to end, or after the demand lost by their start. Each may be late for now."""
    for side in range(2):
        end = 0.0
        for rank in range(line_up(state, pair, side)):
            job = state.queues[side, rank]
            stop = state.stops[2 * job + side]
            if anchors_are_starts and state.stores[pair, side].priced:
                end = max(
                    end, offset_due(state, state.stores[pair, side], stop.anchor, state.jobs[job].quantity)
                )
            stop.anchor, stop.excused = end, NEVER if state.jobs[job].aboard else stop.limit
            set_slice(state, 2 * job + side, end)
            end += state.jobs[job].quantity


@subroutine
def _settle_or_drop(state: State, pair: int) -> None:
    while not settle_stock(state, pair)[0]:
        for vessel in range(len(state.routes)):
            mend(state, vessel)
        _open_slices(state, pair, False)
        for vessel in range(len(state.routes)):
            mend(state, vessel)
        state.totals.pending = 0
