"""Touches that follow annealing: the best sizes for the routes, and parcels that look sane."""

from laycan.solver.run import Run
from laycan.solver.search.tramp.auto.chain import STRIDE, Chain, is_better
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.auto.rounding import with_round_sizes
from laycan.solver.search.tramp.kernel.changes import breach_and_cost
from laycan.solver.search.tramp.kernel.state import NONE, PARCEL, State

_TIDYING_ITERATIONS_PER_PARCEL = 60
_ROUND_FIGURES = (3, 5)


def sizes_matter(solution: State) -> bool:
    """They earn by the unit, or their port time and windows bear on hire and speeds."""
    jobs, totals = solution.jobs, solution.totals
    return bool(totals["has_margins"] or (totals["timed"] and (jobs["least"] < jobs["most"]).any()))


def resized(solution: State, best: Incumbent, run: Run) -> State:
    """The solution with the sizes that earn most, where sizes earn anything."""
    if not sizes_matter(solution) or breach_and_cost(solution)[0] > 0 or run.should_stop():
        return solution
    # Imported here so that a problem that needs no LP does not load HiGHS.
    with run.off_the_clock():
        from laycan.solver.search.tramp.auto.sizes_lp import with_best_sizes

    draft = with_best_sizes(best.problem, best.jobs, solution, run.remaining)
    return solution if draft is None else best.state_of(draft)


def recombine(best: Incumbent, chains: list[Chain], run: Run) -> bool:
    """Whether other routes of those that the chains have priced made a better plan."""
    if not len(best.state.pool) or best.profit is None or run.should_stop():
        return False
    with run.off_the_clock():
        from laycan.solver.search.tramp.auto.recombining import recombined

    draft = recombined(best, [chain.state for chain in chains], run)
    if draft is not None:
        best.offer(draft)
    return draft is not None


def tidy(best: Incumbent, run: Run) -> None:
    """At no cost in profit, have fewer parcels, which leaves visits for a replan, and rounder sizes."""
    jobs = best.state.jobs
    iterations = _TIDYING_ITERATIONS_PER_PARCEL * int(
        ((jobs["kind"] == PARCEL) & (jobs["vessel"] != NONE)).sum()
    )
    chain = Chain(best.state, run.seed)
    chain.state.totals["tidying"] = True
    while iterations and not run.should_stop():
        chain.forbid_breaches()
        iterations -= chain.walk(0.0, iterations, STRIDE)
    best.state = chain.kept
    for figures in _ROUND_FIGURES:
        if run.should_stop():
            return
        rounded = best.state_of(with_round_sizes(best.problem, best.draft(), figures))
        if not is_better(best.state, rounded):
            best.state = rounded
            return
