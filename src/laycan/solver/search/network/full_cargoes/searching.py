"""The course of the search: short passes to find what suits the problem, then long ones."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from random import Random

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.budget import Budget
from laycan.solver.search.jit.decorators import load
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.network.full_cargoes.annealing import anneal
from laycan.solver.search.network.full_cargoes.building import build, for_thread
from laycan.solver.search.network.full_cargoes.drafts import draft_of, voyages_of
from laycan.solver.search.network.full_cargoes.fleet import classes_of_sisters
from laycan.solver.search.network.full_cargoes.rolling import Found, Pass, Style, priced, roll
from laycan.solver.search.network.full_cargoes.tables import Programme

# Where vessels are scarce, losses need heat to be mended. Where they are not, heat only wastes time.
_STYLES = (Style(heat=0.12, loss_cap=5.0), Style(heat=0.05, loss_cap=3.0))
_FROM_WARM_START = Style(heat=0.01, loss_cap=10.0)
# In round trips.
_FIRST_HORIZON = 1.5
# Iterations for each voyage in the list.
_SHORT_PASS, _UNLIMITED_PASS, _LONG_PASS = 10, 60, 600
_SHARE_OF_A_SHORT_PASS = 0.04
# Without a limit.
_MOST_ITERATIONS_IN_A_PASS, _PASSES_WITHOUT_GAIN = 20_000, 3
_NOTABLE_GAIN = 1e-3


def search(problem: Problem, run: Run) -> Outcome:
    """For a problem that `coverage.covers`."""
    classes = classes_of_sisters(problem)
    shared = build(problem, classes)
    programmes = [for_thread(shared, run.seed, thread) for thread in range(run.threads)]
    with run.off_the_clock():
        load(anneal, programmes[0], 0, 0.0, 0.0, 0.0)
    warm = voyages_of(problem, classes, shared, problem.warm_start) if problem.warm_start else None
    with Threads(run) as threads:
        course = _Course(programmes, run, threads, priced(programmes[0], warm))
        for found in course.improvements():
            run.improved(partial(draft_of, problem, classes, found.voyages, found.records))
    best = _in_convoy_where_that_pays(programmes[0], course.best)
    return Outcome(draft_of(problem, classes, best.voyages, best.records), course.budgets[0].iterations)


def _in_convoy_where_that_pays(p: Programme, best: Found) -> Found:
    """Sisters bound for one sink load a slot apart, as they could not berth together; unless that is dear."""
    p.terms["stagger"] = 0.0
    free = priced(p, best.voyages)
    return free if _is_notably_better(free, best) else best


def _is_notably_better(found: Found, other: Found) -> bool:
    return found.rank < (other.rank[0], other.cost - _NOTABLE_GAIN * abs(other.cost))


class _Course:
    """Each thread makes passes of its own, and after each they all know the best."""

    def __init__(self, programmes: list[Programme], run: Run, threads: Threads, first: Found) -> None:
        self._programmes, self._run, self._threads = programmes, run, threads
        self._random = Random(run.seed)
        self._style = _STYLES[0]
        self.best = first
        terms = programmes[0].terms
        self._end, self._first_horizon = float(terms["end"]), _FIRST_HORIZON * float(terms["voyage_hours"])
        self._size = len(programmes[0].voyages)
        patience = _PASSES_WITHOUT_GAIN * self._iterations(unlimited=True)
        self.budgets = [Budget(run, patience, threads.should_stop) for _ in programmes]

    def improvements(self) -> Iterator[Found]:
        budget = self.budgets[0]
        for number, jobs in enumerate(self._rounds()):
            if number and (budget.is_spent or budget.has_converged):
                return
            reports = [self._run.progress, *[lambda _: None] * (len(jobs) - 1)]
            tasks = [
                partial(roll, *each)
                for each in zip(self._programmes, jobs, self.budgets, reports, strict=True)
            ]
            found, job = min(
                zip(self._threads.in_step(tasks), jobs, strict=True), key=lambda each: each[0].rank
            )
            self._size = len(found.voyages) + 5
            if _is_notably_better(found, self.best):
                budget.note_gain()
            if found.rank < self.best.rank:
                self.best, self._style = found, job.style if job.style in _STYLES else self._style
                yield found

    def _iterations(self, *, unlimited: bool) -> float:
        if unlimited:
            return min(_UNLIMITED_PASS * self._size, _MOST_ITERATIONS_IN_A_PASS)
        return _LONG_PASS * self._size

    def _rounds(self) -> Iterator[list[Pass]]:
        """A pass for each thread."""
        budget, threads, nothing = self.budgets[0], range(len(self.budgets)), self.best.voyages[:0]

        def short(style: Style, *, warm: bool = False) -> Pass:
            voyages, horizon = (self.best.voyages, self._end) if warm else (nothing, self._first_horizon)
            iterations = min(_SHORT_PASS * self._size, _MOST_ITERATIONS_IN_A_PASS)
            return Pass(style, voyages, horizon, iterations, budget.share + _SHARE_OF_A_SHORT_PASS)

        if len(self.best.voyages):
            yield [short(_FROM_WARM_START, warm=True) for _ in threads]
        for first in range(0, len(_STYLES), len(threads)):
            yield [short(_STYLES[(first + thread) % len(_STYLES)]) for thread in threads]
        for number in count():
            yield [self._long(afresh=number % 2 == 0, usual=number == 0 == thread) for thread in threads]

    def _long(self, *, afresh: bool, usual: bool) -> Pass:
        """From nothing, or from some moment of the best list."""
        style = self._style if usual else self._random.choice([self._style, *_STYLES])
        if self.best.breach and not usual:
            style = style._replace(heat=3 * style.heat, loss_cap=10 * style.loss_cap)
        iterations = self._iterations(unlimited=self.budgets[0].unlimited)
        if afresh:
            return Pass(style, self.best.voyages[:0], self._first_horizon, iterations, 1.0)
        return Pass(
            style, self.best.voyages, self._random.uniform(self._first_horizon, self._end), iterations, 1.0
        )
