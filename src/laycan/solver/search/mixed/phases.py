"""The searches that make up a mixed one, and their shares of the run."""

from dataclasses import replace
from math import ceil

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.mixed.tramp_part import TrampPart
from laycan.solver.search.network import auto as network
from laycan.solver.search.network.search_threads import best_of
from laycan.solver.search.network.typical_sizes import measure, paired_storages
from laycan.solver.search.tramp import auto as tramp

# Shares of the run. The tramp search's is for a problem that is all jobs, and is less for others.
_TRAMP_ALONE, _TRAMP_EACH_TIME, _NETWORK_ALONE = 0.5, 0.2, 0.05
# With more network operations than this, there is no time to plan them twice.
_SMALL_NETWORK = 60
# With no limit, the network alone gets this many iterations: it is only a start.
_ITERATIONS_FOR_A_START = 500


def search(problem: Problem, run: Run) -> Outcome:
    if not problem.vessels:
        return network.search(problem, run)
    with run.off_the_clock():
        _load_kernels(problem)
    scale, phases = measure(problem), _Phases(run)
    has_network = len(problem.storages) > len(paired_storages(problem))
    share = (_TRAMP_EACH_TIME if has_network else _TRAMP_ALONE) * scale.job_operations / scale.operations
    starts = []
    if has_network and scale.operations - scale.job_operations <= _SMALL_NETWORK and len(problem.vessels) > 1:
        alone = phases.next(_NETWORK_ALONE)
        if run.time_limit is None and run.iterations is None:
            alone.iterations = _ITERATIONS_FOR_A_START
        served = network.search(_network_part(problem), alone).draft
        starts.append(_with_tramp_part(problem, served, phases.next(share)))
    starts.append(_with_tramp_part(problem, None, phases.next(share)))
    together = phases.next(1 - phases.given - share * has_network)
    together.iterations, together.improved = run.iterations, run.improved
    outcome = network.search(problem, together, starts)
    if not has_network or run.should_stop():
        return outcome
    # Some of the time is left for settling sizes and speeds.
    refilled = _with_tramp_part(problem, outcome.draft, phases.next(0.7 * share))
    return replace(outcome, draft=best_of(problem, run, outcome.draft, refilled))


def _load_kernels(problem: Problem) -> None:
    """A phase has a clock of its own, and could not stop the run's for this."""
    tramp.search(
        replace(TrampPart(problem).problem, cargoes=(), pairs=(), warm_start=None), Run(iterations=1)
    )
    network.load_kernels(problem)


def _with_tramp_part(problem: Problem, draft: Draft | None, run: Run) -> Draft:
    part = TrampPart(problem, draft)
    if not part.problem.cargoes and not part.problem.pairs:
        return part.kept
    return part.joined(tramp.search(part.problem, run).draft)


def _network_part(problem: Problem) -> Problem:
    """The paired storages stay, for the indices' sake, with nothing to ship and nothing to need."""
    storages = list(problem.storages)
    for number in paired_storages(problem):
        still = replace(storages[number], rate_per_hour=0.0, forecast=(), initial=storages[number].min)
        storages[number] = replace(still, product=len(problem.products), end_min=still.min, end_max=still.max)
    return replace(problem, cargoes=(), pairs=(), storages=tuple(storages), warm_start=None)


class _Phases:
    def __init__(self, run: Run) -> None:
        self._run, self.given = run, 0.0

    def next(self, share: float) -> Run:
        """Time that an earlier phase did not need is shared among the later ones."""
        run, before = self._run, self.given
        self.given += share
        return Run(
            time_limit=None if run.time_limit is None else run.remaining * share / max(1 - before, 1e-9),
            iterations=run.iterations and max(1, ceil(run.iterations * min(1.0, 4 * share))),
            seed=run.seed,
            threads=run.threads,
            cancelled=run.cancelled,
            progress=lambda done: run.progress(min(1.0, before + share * done)),
        )
