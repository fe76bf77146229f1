"""Shares a run between annealing and the proof."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import ceil, inf

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.mip.proving.parts import PartOf
from laycan.solver.search.tramp import auto
from laycan.solver.search.tramp.auto.incumbent import Incumbent
from laycan.solver.search.tramp.columns.effort import Effort, OutOfReachError
from laycan.solver.search.tramp.columns.loading import loading_kernels
from laycan.solver.search.tramp.columns.proof import Proof
from laycan.solver.search.tramp.columns.routes.building import costs_of

# The first plan: iterations for each cargo, and the most that they may take of the run.
_QUICK_ITERATIONS, _QUICK_SHARE = 30, 0.1
# The rest of a time limit is kept for annealing, in case the proof comes to nothing.
_PROOF_SHARE = 0.8
# The effort, in seconds of counted work, that goes with a limit on iterations, and with no limit.
_SECONDS_PER_ITERATION = 3e-5
_SECONDS_PER_CARGO, _LEAST_SECONDS, _MOST_SECONDS = 0.25, 1.0, 35.0
# The linear programs take a second at about so many cargoes and vessels together, and grow with their cube.
_ROWS_IN_A_SECOND = 220
# Those of sole cargoes are sparser and settle sooner, so one counts as this much of a row.
_SOLE_ROW = 0.3
# These keep the tables of legs and the simplex method's inverse under about 300 MB.
_MOST_LEGS, _MOST_ROWS = 2_000_000, 2000


def search_and_prove(problem: Problem, run: Run, seconds_without_limit: float | None) -> Outcome:
    seconds = _seconds_for_proof(problem, run, seconds_without_limit)
    if run.iterations == 0 or not _is_worth_trying(problem, inf if seconds_without_limit else seconds):
        return auto.search(problem, run)
    with loading_kernels(run):
        first = auto.search(problem, _quick_part(problem, run))
    if run.should_stop():
        return first
    best, costs = Incumbent(replace(problem, warm_start=first.draft), run), costs_of(problem)
    proof, at_first, iterations = Proof(problem, best, run, costs), best.profit, first.iterations or 0
    with Threads(run) as threads:
        effort = Effort(run, threads, _PROOF_SHARE * _seconds_for_proof(problem, run, seconds_without_limit))
        with suppress(OutOfReachError):
            proof.pursue(effort)
    if not proof.is_complete and not run.should_stop() and iterations != run.iterations:
        rest = PartOf(run, run.time_limit and run.remaining, run.iterations and run.iterations - iterations)
        done = effort.progress
        rest.progress = lambda share: run.progress(done + (1 - done) * share)
        # The quick plan alone would only hold the search back.
        start = best.draft() if best.profit != at_first or problem.warm_start else proof.suggestion
        iterations += _anneal(replace(problem, warm_start=start), rest, best)
    return Outcome(best.draft(), iterations, proof.is_complete, proof.bound, began_from=first.draft)


def _quick_part(problem: Problem, run: Run) -> Run:
    iterations = _QUICK_ITERATIONS * len(problem.cargoes)
    if run.iterations is None:
        return PartOf(run, run.time_limit and _QUICK_SHARE * run.remaining, iterations)
    return PartOf(run, run.time_limit and run.remaining, min(iterations, ceil(_QUICK_SHARE * run.iterations)))


def _anneal(problem: Problem, run: Run, best: Incumbent) -> int:
    """It may set out from less than the best plan, so what it shows on the way is first merged with that."""
    shown, show = Incumbent(replace(problem, warm_start=best.draft()), Run()), run.improved

    def no_worse(build: Callable[[], Draft]) -> Draft:
        shown.offer(build())
        return shown.draft()

    run.improved = lambda build: show(partial(no_worse, build))
    outcome = auto.search(problem, run)
    best.offer(outcome.draft)
    return outcome.iterations or 0


def _seconds_for_proof(problem: Problem, run: Run, without_limit: float | None) -> float:
    if run.iterations is not None:
        return _SECONDS_PER_ITERATION * run.iterations
    if run.time_limit is not None:
        return run.remaining
    return without_limit or min(_LEAST_SECONDS + _SECONDS_PER_CARGO * len(problem.cargoes), _MOST_SECONDS)


def _is_worth_trying(problem: Problem, seconds: float) -> bool:
    rows = len(problem.cargoes) + len(problem.vessels)
    legs = len(problem.vessels) * len(problem.ports) ** 2
    fits = rows <= _MOST_ROWS and legs <= _MOST_LEGS
    weighted = rows - (1 - _SOLE_ROW) * sum(cargo.sole for cargo in problem.cargoes)
    return fits and (weighted / _ROWS_IN_A_SECOND) ** 3 <= seconds / 2
