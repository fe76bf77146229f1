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

# Shares of the run. The tramp search's first is for a problem that is all jobs, and less for others.
_TRAMP_FIRST, _NETWORK_ALONE, _TRAMP_AFTER = 0.35, 0.1, 0.1
# With more network operations than this, there is no time to plan them twice.
_SMALL_NETWORK = 100


def search(problem: Problem, run: Run) -> Outcome:
    if not problem.vessels:
        return network.search(problem, run)
    with run.off_the_clock():
        _load_kernels(problem)
    scale, phases = measure(problem), _Phases(run)
    has_network = len(problem.storages) > len(paired_storages(problem))
    starts = []
    if has_network and scale.operations - scale.job_operations <= _SMALL_NETWORK and len(problem.vessels) > 1:
        alone = network.search(_network_part(problem), phases.next(_NETWORK_ALONE)).draft
        starts.append(_with_tramp_part(problem, alone, phases.next(_TRAMP_AFTER)))
    share = _TRAMP_FIRST * scale.job_operations / scale.operations
    starts.append(_with_tramp_part(problem, None, phases.next(share / (1 + len(starts)))))
    together = phases.next(1 - phases.given - _TRAMP_AFTER * has_network)
    outcome = network.search(
        problem, replace(together, iterations=run.iterations, improved=run.improved), starts
    )
    if not has_network or run.should_stop():
        return outcome
    # Some of its time is left for settling sizes and speeds.
    refilled = _with_tramp_part(problem, outcome.draft, phases.next(_TRAMP_AFTER / 2))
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
    paired = paired_storages(problem)
    idle = {"product": len(problem.products), "supplies": True, "rate_per_hour": 0.0, "forecast": ()}
    storages = tuple(
        replace(storage, **idle, initial=storage.min, end_min=storage.min, end_max=storage.max)  # type: ignore[arg-type]
        if number in paired
        else storage
        for number, storage in enumerate(problem.storages)
    )
    return replace(problem, cargoes=(), pairs=(), storages=storages, warm_start=None)


class _Phases:
    def __init__(self, run: Run) -> None:
        self._run, self.given = run, 0.0

    def next(self, share: float) -> Run:
        """Time that an earlier phase did not need is shared among the later ones."""
        run, before = self._run, self.given
        self.given += share
        return Run(
            time_limit=None if run.time_limit is None else run.remaining * share / (1 - before),
            iterations=run.iterations and ceil(run.iterations * min(1.0, 4 * share)),
            seed=run.seed,
            threads=run.threads,
            cancelled=run.cancelled,
            progress=lambda done: run.progress(min(1.0, before + share * done)),
        )
