"""What a solution costs, and a log of what changed in it, so that keeping or undoing a move is cheap."""

from laycan.solver.search.jit.decorators import kernel, subroutine
from laycan.solver.search.tramp.kernel.rows import Job
from laycan.solver.search.tramp.kernel.state import NONE, State

# A smaller difference in breach is rounding.
BREACH_TIE = 1e-7


@subroutine
def note_route(state: State, vessel: int) -> None:
    if not state.routes[vessel].changed:
        state.routes[vessel].changed = True
        state.changed_routes[state.totals.changed_routes] = vessel
        state.totals.changed_routes += 1


@subroutine
def note_pair(state: State, pair: int) -> None:
    if not state.pairs[pair].changed:
        state.pairs[pair].changed = True
        state.changed_pairs[state.totals.changed_pairs] = pair
        state.totals.changed_pairs += 1


@subroutine
def note_job(state: State, job: int) -> None:
    """Call it on changing a job or either of its stops."""
    if not state.jobs[job].changed:
        state.jobs[job].changed = True
        state.changed_jobs[state.totals.changed_jobs] = job
        state.totals.changed_jobs += 1
        if state.jobs[job].pair != NONE:
            note_pair(state, state.jobs[job].pair)


@subroutine
def is_left(job: Job) -> bool:
    return bool(job.wanted and job.vessel == NONE)


@subroutine
def relief(state: State, job: int) -> float:
    """The part of a left job's stake that a walk overlooks, so that the size of a prize does not freeze it.

    Such a job is priced as one breach, and that price rises for as long as the job is left.
    """
    terms = state.jobs[job]
    return float(terms.stake if terms.left_breach else max(0.0, terms.stake - state.totals.breach_price))


@subroutine
def price_of_leaving(state: State, job: int) -> float:
    terms = state.jobs[job]
    return float(terms.left_cost - relief(state, job) + state.totals.breach_price * terms.left_breach)


@kernel
def breach_and_cost(state: State) -> tuple[float, float]:
    """Lower is better, breach first."""
    breach = cost = 0.0
    for vessel in range(len(state.routes)):
        breach += state.routes[vessel].breach
        cost += state.routes[vessel].cost
    for job in range(len(state.jobs)):
        if is_left(state.jobs[job]):
            breach += state.jobs[job].left_breach
            cost += state.jobs[job].left_cost
    for pair in range(len(state.pairs)):
        breach += state.pairs[pair].breach
        cost += state.pairs[pair].cost
    return breach, cost


@subroutine
def added_by_changes(state: State, kept: State) -> tuple[float, float, float]:
    """The breach and the cost that the logged changes add to `kept`, and what both weigh in a walk."""
    breach = cost = overlooked = 0.0
    for index in range(state.totals.changed_routes):
        vessel = state.changed_routes[index]
        breach += state.routes[vessel].breach - kept.routes[vessel].breach
        cost += state.routes[vessel].cost - kept.routes[vessel].cost
    for index in range(state.totals.changed_jobs):
        job = state.changed_jobs[index]
        newly_left = int(is_left(state.jobs[job])) - int(is_left(kept.jobs[job]))
        if newly_left:
            breach += newly_left * state.jobs[job].left_breach
            cost += newly_left * state.jobs[job].left_cost
            overlooked += newly_left * relief(state, job)
    for index in range(state.totals.changed_pairs):
        pair = state.changed_pairs[index]
        breach += state.pairs[pair].breach - kept.pairs[pair].breach
        cost += state.pairs[pair].cost - kept.pairs[pair].cost
    return breach, cost, cost - overlooked + state.totals.breach_price * breach


@subroutine
def copy_route(source: State, target: State, vessel: int) -> None:
    target.routes[vessel] = source.routes[vessel]
    target.routes[vessel].changed = False
    for position in range(source.routes[vessel].length + 2):
        target.visits[vessel, position] = source.visits[vessel, position]


@subroutine
def copy_job(source: State, target: State, job: int) -> None:
    target.jobs[job] = source.jobs[job]
    target.jobs[job].changed = False
    target.stops[2 * job] = source.stops[2 * job]
    target.stops[2 * job + 1] = source.stops[2 * job + 1]


@subroutine
def copy_pair(source: State, target: State, pair: int) -> None:
    target.pairs[pair] = source.pairs[pair]
    target.pairs[pair].changed = False


@subroutine
def _copy_changes(logged: State, source: State, target: State) -> None:
    totals = logged.totals
    for index in range(totals.changed_routes):
        logged.routes[logged.changed_routes[index]].changed = False
        copy_route(source, target, logged.changed_routes[index])
    for index in range(totals.changed_jobs):
        logged.jobs[logged.changed_jobs[index]].changed = False
        copy_job(source, target, logged.changed_jobs[index])
    for index in range(totals.changed_pairs):
        logged.pairs[logged.changed_pairs[index]].changed = False
        copy_pair(source, target, logged.changed_pairs[index])
    totals.changed_routes = totals.changed_jobs = totals.changed_pairs = 0


@subroutine
def keep_changes(state: State, kept: State) -> None:
    """Bring `kept` up to `state`, and clear the log."""
    _copy_changes(state, state, kept)


@subroutine
def undo_changes(state: State, kept: State) -> None:
    """Take `state` back to `kept`, and clear the log."""
    _copy_changes(state, kept, state)


@kernel
def copy_solution(source: State, target: State) -> None:
    """Give `target` the whole solution of `source`, and an empty log. The two may be one."""
    for vessel in range(len(source.routes)):
        copy_route(source, target, vessel)
    for job in range(len(source.jobs)):
        copy_job(source, target, job)
    for pair in range(len(source.pairs)):
        copy_pair(source, target, pair)
    target.totals.changed_routes = target.totals.changed_jobs = target.totals.changed_pairs = 0
