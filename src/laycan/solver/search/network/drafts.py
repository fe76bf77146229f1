"""Between drafts, which the rest of the solver reads, and the simulator's operations."""

from collections import Counter
from heapq import merge

import numpy as np

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.simulator.building_jobs import bits_of, compartments_in
from laycan.solver.search.network.simulator.rows import PASSES
from laycan.solver.search.network.simulator.tables import Simulation, new_operations

# A pair and a parcel's number.
_Parcel = tuple[int, int]


def draft_of(problem: Problem, sim: Simulation, operations: Table) -> Draft:
    draft: Draft = [[] for _ in problem.vessels]
    supplies, jobs = sim.tanks["supplies"].tolist(), sim.jobs[["cargo", "pair", "reserved"]].tolist()
    numbers = _parcel_numbers(sim, operations)
    columns = operations[["vessel", "storage", "compartment", "job", "holds", "quantity", "start"]]
    for vessel, storage, compartment, job, holds, quantity, start in columns.tolist():
        loads, compartments = supplies[storage], compartments_in(holds)
        cargo, pair, reserved = jobs[job] if job != NONE else (NONE, NONE, 0.0)
        if cargo != NONE:
            step = Step(loads, quantity, start, cargo, compartments=compartments)
        elif pair != NONE:
            step = Step(
                loads, quantity, start, NONE, storage, numbers[job], NONE, reserved, compartments, pair
            )
        else:
            step = Step(loads, quantity, start, storage=storage, compartment=compartment)
        draft[vessel].append(step)
    return draft


def _parcel_numbers(sim: Simulation, operations: Table) -> dict[int, int]:
    """By job: those aboard first, and then the others as they are loaded."""
    numbers: dict[int, int] = {}
    counts: Counter[int] = Counter()
    for job in [*np.flatnonzero(sim.jobs["opened_aboard"]).tolist(), *operations["job"].tolist()]:
        if job != NONE and job not in numbers:
            pair = int(sim.jobs["pair"][job])
            numbers[job] = counts[pair]
            counts[pair] += 1
    return numbers


def operations_of(problem: Problem, sim: Simulation, draft: Draft) -> Table:
    """A draft's steps in order of time, each to start no earlier than it does there.

    Jobs that are aboard and that it does not discharge are discharged after all else.
    """
    # Of two that start together the smaller ends first, and must be counted first.
    routes = ([(v, step) for step in steps] for v, steps in enumerate(draft))
    steps = list(merge(*routes, key=lambda placed: (placed[1].start, placed[1].quantity)))
    parcels = _parcel_jobs(problem, sim, [step for _, step in steps])
    rows = []
    for v, step in steps:
        job, storage = step.cargo, step.storage
        if step.cargo != NONE:
            storage = sim.jobs["source" if step.loads else "sink"][job]
        elif (pair := problem.pair_of(step)) != NONE and (
            job := parcels.get((pair, step.parcel), NONE)
        ) == NONE:
            continue
        compartment = max(step.compartment, 0) if job == NONE else NONE
        rows.append((v, storage, compartment, job, bits_of(step.compartments), step.quantity, step.start))
    planned = {row[3] for row in rows}
    for job in np.flatnonzero(sim.jobs["opened_aboard"]).tolist():
        if job not in planned:
            vessel = int(sim.jobs["opening_vessel"][job])
            rows.append((vessel, sim.jobs["sink"][job], NONE, job, 0, sim.jobs["least"][job], 0.0))
    names = ("vessel", "storage", "compartment", "job", "holds", "quantity", "start")
    operations = new_operations(len(rows), **dict(zip(names, zip(*rows, strict=True), strict=False)))
    operations["not_before"] = operations["start"]
    operations["rule"][operations["quantity"] == 0] |= PASSES
    return operations


def _parcel_jobs(problem: Problem, sim: Simulation, steps: list[Step]) -> dict[_Parcel, int]:
    jobs: dict[_Parcel, int] = {}
    for p, pair in enumerate(problem.pairs):
        own = np.flatnonzero(sim.jobs["pair"] == p).tolist()
        jobs |= {(p, number): job for number, job in enumerate(own[: len(pair.aboard)])}
        loadings = [
            step for step in steps if step.loads and step.cargo == NONE and problem.pair_of(step) == p
        ]
        free = own[len(pair.aboard) :]
        if pair.programmes:
            fitting = np.argmin([abs(len(liftings) - len(loadings)) for liftings in pair.programmes])
            free = [job for job in free if sim.jobs["programme"][job] == fitting]
        jobs |= {(p, step.parcel): job for step, job in zip(loadings, free, strict=False)}
    return jobs
