"""Cargoes and parcels: when one can be loaded or discharged, and what comes of it.

A loading that would miss its window is not made. A discharge is made however late, and counts as a breach.
"""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.network.simulator.room import room, whole_fits_at
from laycan.solver.search.network.simulator.rows import (
    ABOARD,
    DELIVERED,
    ROUNDING,
    TRACE,
    WAITING,
    Operation,
    Tank,
)
from laycan.solver.search.network.simulator.stock import keep_in_hand
from laycan.solver.search.network.simulator.stowage import choose_holds, empty_room, fill_holds, may_drop
from laycan.solver.search.network.simulator.tables import Simulation
from laycan.solver.search.network.simulator.timing import next_start

ANY_HOLD = -1
# In jobs left: a discharge that is late weighs from the first to the second, and one never made the third.
_LATE, _VERY_LATE, _STRANDED = 1.5, 2.5, 3.0
_ON_TIME = 100 * ROUNDING


@subroutine
def room_for_job(sim: Simulation, vessel: int, index: int, among: int) -> float:
    """The most of the job that the vessel could load now, into those compartments; -1 if it may not."""
    ship, job = sim.ships[vessel], sim.jobs[index]
    if sim.progress[index].stage != WAITING or sim.handling[index, vessel].load_hours == inf:
        return -1.0
    if ship.sole or (job.sole and ship.aboard > 0) or ship.bound_to >= 0:
        return -1.0
    if job.programme >= 0 and 0 <= sim.contracts[job.pair].programme != job.programme:
        return -1.0
    afloat = sim.stays[vessel, sim.tanks[job.source].port].most_aboard - ship.aboard
    most = min(afloat, empty_room(sim, vessel, among))
    fits = most * (1 + 1e-9) >= max(job.least, job.reserved)
    return float(max(min(most, job.most), job.least)) if fits else -1.0


@subroutine
def fixed_hours(sim: Simulation, vessel: int, operation: Operation) -> float:
    tank, handling = sim.tanks[operation.storage], sim.handling[operation.job, vessel]
    return float(tank.setup_hours + (handling.load_hours if tank.supplies else handling.discharge_hours))


@subroutine
def window_of(sim: Simulation, operation: Operation) -> tuple[float, float]:
    job = sim.jobs[operation.job]
    if sim.tanks[operation.storage].supplies:
        return job.load_opens, job.load_closes
    return job.discharge_opens, job.discharge_closes


@subroutine
def job_start(sim: Simulation, vessel: int, operation: Operation, earliest: float, quantity: float) -> float:
    """The first start from `earliest`; infinite if the operation is not to be made."""
    ship, tank, job = sim.ships[vessel], sim.tanks[operation.storage], sim.jobs[operation.job]
    progress, (opens, closes) = sim.progress[operation.job], window_of(sim, operation)
    if earliest == inf or quantity <= TRACE:
        return inf
    hours = fixed_hours(sim, vessel, operation) + tank.transfer_hours
    hours += max(quantity, job.reserved) * tank.hours_per_unit
    fits_at = whole_fits_at(sim, tank, quantity)
    if tank.supplies:
        start = next_start(sim, ship, max(earliest, opens, fits_at), hours)
        is_optional = job.cargo >= 0 and not (job.required or job.prohibitive)
        in_time = start <= closes + _ON_TIME - is_optional * sim.tally.buffer_hours
        return start if in_time and progress.stage == WAITING else inf
    is_aboard = progress.stage == ABOARD and progress.vessel == vessel
    if not is_aboard or ship.bound_to >= 0 or not may_drop(sim, ship, tank.port):
        return inf
    return next_start(sim, ship, max(earliest, opens, fits_at if fits_at <= closes else -inf), hours)


@subroutine
def book_job(sim: Simulation, vessel: int, entry: Operation, tank: Tank) -> None:
    """All that a job's operation changes but for stock and the vessel's time."""
    ship, job, progress = sim.ships[vessel], sim.jobs[entry.job], sim.progress[entry.job]
    tally, closes, taken = sim.tally, window_of(sim, entry)[1], max(entry.quantity, job.reserved)
    if tally.buffer_hours and not tank.watched:
        keep_in_hand(sim, sim.lacks[tally.storages + entry.job], entry.start, closes)
    if tank.supplies:
        if not entry.holds or empty_room(sim, vessel, entry.holds) < taken * (1 - 1e-9):
            entry.holds = choose_holds(sim, vessel, taken, ANY_HOLD, entry.first_hold)
        progress.stage, progress.vessel, progress.quantity = ABOARD, vessel, entry.quantity
        progress.holds, ship.sole = entry.holds, job.sole
        if job.programme >= 0:
            contract = sim.contracts[job.pair]
            contract.left = (job.liftings if contract.programme < 0 else contract.left) - 1
            contract.programme = job.programme
            contract.behind += job.nominal - entry.quantity
    else:
        if tank.watched and whole_fits_at(sim, tank, entry.quantity) > entry.start + _ON_TIME:
            lack = sim.lacks[tank.number]
            lack.breach += max(entry.quantity - room(sim, tank, entry.start), TRACE)
            lack.fails_at = min(lack.fails_at, entry.start)
        progress.stage, entry.holds, ship.sole = DELIVERED, progress.holds, False
        progress.late_hours = entry.start - closes if entry.start > closes + _ON_TIME else 0.0
        cost, earned = sim.handling[entry.job, vessel].cost, job.freight * (entry.quantity - job.paid_from)
        tally.cost += cost - earned
        tally.least_cost += cost
        tally.earned += earned
    fill_holds(sim, vessel, progress.holds, tank.supplies)
    sign = 1.0 if tank.supplies else -1.0
    ship.aboard += sign * taken
    sim.tanks[job.sink].promised += sign * entry.quantity


@subroutine
def close_jobs(sim: Simulation) -> None:
    """Accounts for the jobs that were left, stranded or late, and for contracts that were not met."""
    tally = sim.tally
    for index in range(len(sim.jobs)):
        job, progress, lack = sim.jobs[index], sim.progress[index], sim.lacks[tally.storages + index]
        if progress.stage == DELIVERED and not progress.late_hours:
            continue
        if progress.stage != WAITING:
            late = _LATE + (_VERY_LATE - _LATE) * progress.late_hours / (progress.late_hours + 48)
            lack.breach += tally.job_units * (late if progress.stage == DELIVERED else _STRANDED)
            tally.faults += not job.opened_aboard
        elif job.required:
            lack.breach += tally.job_units
            tally.hopeless = True
        elif job.prohibitive:
            lack.strain += tally.job_units
            lack.stake += job.value
        else:
            tally.cost += job.value
            tally.forgone += job.value
        tally.least_cost += job.value * (progress.stage == WAITING)
        if lack.breach or lack.strain:
            lack.fails_at = job.load_opens
    for pair in range(len(sim.contracts)):
        contract = sim.contracts[pair]
        if contract.left or abs(contract.behind) > 100 * TRACE:
            lack = sim.lacks[contract.sink]
            lack.breach += tally.job_units * contract.left or min(abs(contract.behind), tally.job_units / 2)
            lack.fails_at = 0.0
            tally.hopeless |= contract.left > 0
